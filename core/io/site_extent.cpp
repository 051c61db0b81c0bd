#include <fmt/core.h>

#include "core/io/site_import.h"

namespace radiowing {
namespace {

/// Keeps the maps of a four-UGV mission within a few hundred megabytes.
constexpr double kMostCellsInAMap = 1.2e6;
/// Cells grow to at most this many times their default size.
constexpr double kMostCellGrowth = 100;

}  // namespace

void fitArea(Scenario& scenario, const Box& box, Report& report) {
    const double usual_cell_m = RadioSettings().cell_m;
    const double band_m = scenario.flight.max_altitude_m - scenario.flight.min_altitude_m;
    const auto cellsInMap = [&](double size_m) {
        return box.size().x * box.size().y / square(size_m) * Grid::cellsAcross(band_m, size_m);
    };
    double cell_m = usual_cell_m;
    while (cellsInMap(cell_m) > kMostCellsInAMap && cell_m < kMostCellGrowth * usual_cell_m)
        cell_m += usual_cell_m;
    scenario.radio.cell_m = cell_m;
    std::erase_if(report, [](const Notice& notice) {
        return notice.message.marked().starts_with("The site is large");
    });
    if (cell_m > usual_cell_m)
        report.push_back(fmt::format("The site is large, so ⟦radio.cell_m⟧ is {:g} m.", cell_m));
    scenario.area = {.x_min = std::floor(box.low.x / cell_m) * cell_m,
                     .x_max = std::ceil(box.high.x / cell_m) * cell_m,
                     .y_min = std::floor(box.low.y / cell_m) * cell_m,
                     .y_max = std::ceil(box.high.y / cell_m) * cell_m};
}

void fitMapsToRelief(Scenario& scenario, Report& report) {
    // Even if only the needed cells are traced, the 3D view holds one whole map in memory.
    constexpr double kMostCellsOnAHillside = 1e7;
    if (!scenario.terrain.hasNodes() || cellsInOneMap(scenario) <= kMostCellsInAMap) return;
    RadioSettings& radio = scenario.radio;
    const double step_m = radio.cell_m;
    while (cellsInOneMap(scenario) > kMostCellsOnAHillside &&
           radio.cell_m + step_m <= kMostCellGrowth * RadioSettings().cell_m)
        radio.cell_m += step_m;
    radio.maps = MapExtent::Needed;
    std::erase_if(report,
                  [](const Notice& notice) { return notice.message.marked().starts_with("The site is "); });
    report.push_back(
        fmt::format("The site is large and steep, so its radio maps are worked out only where a plan needs "
                    "them, in cells of {:g} m.",
                    radio.cell_m));
}

}  // namespace radiowing
