#include "core/io/city/city_import.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/io/city/placement.h"
#include "core/io/city/readers.h"
#include "core/io/city/site_builder.h"
#include "core/io/file_format.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/notices.h"
#include "core/scenario/ground.h"
#include "core/scenario/validation.h"

namespace radiowing::city {
namespace {

Model readModel(const std::vector<InputFile>& files, const ImportOptions& options) {
    Model model;
    LayerFilter filter(options);
    for (const InputFile& file : files) {
        if (!isCityFormat(formatOf(file)) || !filter.wants(file.path().stem())) continue;
        namingPackedFile(file, [&] { readObj(file, model); });
    }
    filter.requireAllFound();
    if (model.faces.empty()) throw InputError("the model has no faces; points and lines make no solids");
    return model;
}

std::string describeSite(const Scenario& scenario) {
    std::size_t walls = 0;
    for (const Building& building : scenario.buildings)
        forEachRing(building.shape, [&](const Ring& ring) { walls += ring.size(); });
    return fmt::format(
        "Read a city model as {} prisms with {} walls, and {} of vegetation, in {:g} x {:g} m.",
        scenario.buildings.size(), walls, scenario.vegetation.size(),
        scenario.area.x_max - scenario.area.x_min, scenario.area.y_max - scenario.area.y_min);
}

void checkSizeOfModel(const Scenario& scenario, Report& report) {
    constexpr double kLowestM = 1.5;
    constexpr double kTallestM = 900;
    if (scenario.buildings.empty()) return noteWarning(report, "the site has no buildings");
    double tallest_m = 0;
    for (const Building& building : scenario.buildings)
        tallest_m = std::max(tallest_m, building.shape.height_m);
    if (tallest_m < kLowestM || tallest_m > kTallestM)
        noteWarning(
            report,
            fmt::format("the tallest building is {:g} m high; check --length-unit and --up-axis", tallest_m));
}

}  // namespace

bool holdsCityModel(const std::vector<InputFile>& files) {
    return std::ranges::any_of(files, [](const InputFile& file) { return isCityFormat(formatOf(file)); });
}

ImportedSite importCityModel(const std::vector<InputFile>& files, const ImportOptions& options) {
    const geo::ConfinedGdal gdal;
    ImportedSite site;
    Scenario& scenario = site.scenario;
    Model model = readModel(files, options);
    scenario.origin = placeModel(model, options, site.report);
    const double datum_m = buildSite(model, site);
    if (scenario.origin) scenario.elevation_m = datum_m;
    if (datum_m != 0)
        site.report.push_back(
            fmt::format("The lowest ground, at {:g} m in the model, is now z = 0.", datum_m));
    site.report.insert(site.report.begin(), describeSite(scenario));
    requireWellFormed(scenario);
    checkSizeOfModel(scenario, site.report);
    return site;
}

}  // namespace radiowing::city
