// Resamples a digital elevation model onto the scenario's own grid, by inverse mapping: each node is
// projected into the file, and takes the bilinear interpolation of the pixels there. A "level" is the height
// of the ground, and a "void" is a pixel that has no level. Nodes that get no level are interpolated from the
// others.

#include <fmt/core.h>
#include <gdal_alg.h>

#include "core/base/notice.h"
#include "core/base/text.h"
#include "core/io/export/geoid.h"
#include "core/io/files.h"
#include "core/io/geo/height_units.h"
#include "core/io/raster/raster_file.h"
#include "core/io/raster/raster_import.h"
#include "core/scenario/ground.h"
#include "core/scenario/validation.h"
#include "core/scenario/water.h"

namespace radiowing {
namespace {

using raster::RasterFile;

constexpr double kNoLevel = std::numeric_limits<double>::quiet_NaN();
/// No land is lower or higher, so any other value marks a void, whether the file says so or not.
constexpr double kLowestLandM = -500;
constexpr double kHighestLandM = 9000;

/// From a file's values to metres above mean sea level.
struct VerticalScale {
    double metres_per_value = 1;
    double offset_m = 0;
};

double verticalUnitM(const RasterFile& file, const ImportOptions& options, Report& report) {
    if (!options.terrain_unit.empty())
        return geo::choseFeet("terrain unit", options.terrain_unit) ? kFootM : 1;
    const std::optional<OGRSpatialReference> system = file.system(options);
    if (system && system->IsVertical() != 0) return system->GetTargetLinearUnits("VERT_CS");
    const std::string stated = lowercase(file.dataset().GetRasterBand(1)->GetUnitType());
    if (containsAny(stated, {"ft", "foot", "feet"})) return kFootM;
    if (stated == "m" || stated.starts_with("met") || !system || system->IsProjected() == 0) return 1;
    const double unit_m = system->GetLinearUnits();
    if (!geo::isFoot(unit_m)) return 1;
    noteGuess(report, "the terrain's levels are in feet, as its coordinates are", "⟦--terrain-unit⟧");
    return unit_m;
}

VerticalScale verticalScaleOf(const RasterFile& file, const Scenario& scenario, const ImportOptions& options,
                              Report& report) {
    const double unit_m = verticalUnitM(file, options, report);
    GDALRasterBand& band = *file.dataset().GetRasterBand(1);
    VerticalScale scale{.metres_per_value = band.GetScale() * unit_m, .offset_m = band.GetOffset() * unit_m};
    const std::optional<OGRSpatialReference> system = file.system(options);
    if (file.isSrtm()) {
        report.emplace_back("Its levels are above the EGM96 geoid, which is mean sea level.");
    } else if (const char* datum = system ? system->GetAttrValue("VERT_CS") : nullptr) {
        report.push_back(
            fmt::format("Its levels are in {}, which is taken for mean sea level.", excerpt(datum)));
    } else if (system && system->GetAxesCount() == 3 && scenario.origin) {
        scale.offset_m -= geoidHeightM(*scenario.origin);
        report.emplace_back(
            "Its levels are above the ellipsoid, and are brought to mean sea level by the EGM96 geoid.");
    } else {
        noteGuess(report, "the file names no vertical datum, so its levels are above mean sea level",
                  "⟦--set elevation_m⟧");
    }
    return scale;
}

/// One file's levels under the site.
class LevelSource {
public:
    LevelSource(const InputFile& input, const Scenario& scenario, const ImportOptions& options,
                Report& report)
        : file_(input),
          placement_(file_, scenario, options, report),
          scale_(verticalScaleOf(file_, scenario, options, report)) {
        if (file_.dataset().GetRasterCount() >= 3)
            throw InputError("it has colours, and so is a picture, not a grid of levels");
    }

    const RasterFile& file() const { return file_; }
    double pixelSizeM(Vec2 place) const { return placement_.pixelSizeM(place); }

    /// Fills in the levels that are still missing, where this file has them. Also marks the places that lie
    /// within the file, even if they are on a void.
    void sample(std::span<const Vec2> places, std::span<double> level_m, std::vector<bool>& is_covered) {
        std::vector<Vec2> pixels(places.size());
        std::ranges::transform(places, pixels.begin(), [&](Vec2 place) { return placement_.pixelOf(place); });
        window_ = file_.windowAround(pixels);
        if (window_.columns == 0) return;
        values_.resize(static_cast<std::size_t>(window_.columns) * window_.rows);
        GDALRasterBand& band = *file_.dataset().GetRasterBand(1);
        file_.read(band, window_, GDT_Float32, values_.data());
        int has_no_data = 0;
        const double no_data = band.GetNoDataValue(&has_no_data);
        // The values are floats, so they match the file's "no data" value only to a float's precision.
        constexpr double kFloatPrecision = 1e-7;
        for (float& value : values_) {
            const double metres = value * scale_.metres_per_value + scale_.offset_m;
            const bool is_no_data =
                has_no_data != 0 && std::abs(value - no_data) <= kFloatPrecision * std::abs(no_data);
            const bool is_land = metres >= kLowestLandM && metres <= kHighestLandM;
            value = static_cast<float>(!is_no_data && is_land ? metres : kNoLevel);
        }
        for (std::size_t i = 0; i < places.size(); ++i) {
            if (!file_.holds(pixels[i])) continue;
            is_covered[i] = true;
            if (std::isnan(level_m[i])) level_m[i] = levelAt(pixels[i]);
        }
    }

private:
    /// Bilinear interpolation between the four nearest pixel centres. Voids are left out and the other
    /// weights are rescaled, as in GDAL's warper. A point within a void has no level.
    double levelAt(Vec2 pixel) const {
        const auto valueAt = [&](double x, double y) {
            return values_[window_.indexOf(static_cast<int>(std::floor(x)), static_cast<int>(std::floor(y)))];
        };
        if (std::isnan(valueAt(pixel.x, pixel.y))) return kNoLevel;
        const Vec2 first{std::floor(pixel.x - 0.5) + 0.5, std::floor(pixel.y - 0.5) + 0.5};
        double sum_m = 0;
        double weights = 0;
        for (const Vec2 centre : {first, first + Vec2{1, 0}, first + Vec2{0, 1}, first + Vec2{1, 1}}) {
            const double value_m = valueAt(centre.x, centre.y);
            if (std::isnan(value_m)) continue;
            const double weight = (1 - std::abs(pixel.x - centre.x)) * (1 - std::abs(pixel.y - centre.y));
            sum_m += weight * value_m;
            weights += weight;
        }
        return sum_m / weights;
    }

    RasterFile file_;
    raster::Placement placement_;
    VerticalScale scale_;
    raster::Window window_;
    std::vector<float> values_;
};

/// Chooses a grid under the area and a margin around it. The cell starts small and doubles until it is about
/// as large as the file's pixels, and then until the grid is small enough.
Grid nodesFor(const Scenario& scenario, double pixel_m) {
    // Smaller cells, or more of them, would slow the tracer for little gain.
    constexpr double kLeastCellM = 2.5;
    constexpr double kMostCellsASide = 400;
    // Larger cells would round off the ridges of a coarse file, whose pixels do not line up with the nodes.
    constexpr double kCoarseCellM = 10;
    // The cell doubles while a pixel is wider than this many cells.
    constexpr double kMostCellsAPixel = 1.5;
    constexpr double kMarginM = 40;
    const Box box = flightVolume(scenario).grown(kMarginM);
    double cell_m = kLeastCellM;
    while (cell_m * kMostCellsAPixel < std::min(pixel_m, kCoarseCellM) ||
           std::max(box.size().x, box.size().y) / cell_m > kMostCellsASide)
        cell_m *= 2;
    const Vec3 corner{std::floor(box.low.x / cell_m) * cell_m, std::floor(box.low.y / cell_m) * cell_m, 0};
    Grid nodes = Grid::covering({corner, atHeight(box.high.xy(), 0)}, cell_m);
    ++nodes.nx;
    ++nodes.ny;
    return nodes;
}

/// Fills each void by inverse distance weighting of the levels on its rim, with GDALFillNodata.
void fillVoids(Table<double>& level_m) {
    if (std::ranges::none_of(level_m.flat(), [](double value) { return std::isnan(value); })) return;
    const GDALDatasetUniquePtr grid = geo::rasterInMemory(level_m.columns(), level_m.rows(), 1, GDT_Float64);
    GDALRasterBand& band = *grid->GetRasterBand(1);
    const auto copy = [&](GDALRWFlag way) {
        return band.RasterIO(way, 0, 0, level_m.columns(), level_m.rows(), level_m.flat().data(),
                             level_m.columns(), level_m.rows(), GDT_Float64, 0, 0, nullptr) == CE_None;
    };
    band.SetNoDataValue(kNoLevel);
    CPLStringList options;
    options.AddString("TEMP_FILE_DRIVER=MEM");
    const bool is_filled =
        copy(GF_Write) &&
        GDALFillNodata(&band, nullptr, 0, 0, 0, options.List(), nullptr, nullptr) == CE_None && copy(GF_Read);
    if (!is_filled || std::ranges::any_of(level_m.flat(), [](double value) { return std::isnan(value); }))
        throw InputError("its voids cannot be filled: " + geo::gdalMessage());
}

class TerrainReader {
public:
    TerrainReader(const std::filesystem::path& path, const Scenario& scenario, const ImportOptions& options,
                  Report& report)
        : scenario_(scenario), report_(report) {
        Report said;
        for (const InputFile& file : raster::rastersIn(path, options))
            namingPackedFile(file, [&] { sources_.emplace_back(file, scenario, options, said); });
        // The tiles of one set give the same notes, so each note is reported once.
        noteAll(report, said);
    }

    /// The levels of the result are above mean sea level.
    Terrain read() {
        const double pixel_m = sources_.front().pixelSizeM(flightVolume(scenario_).centre().xy());
        const Grid nodes = nodesFor(scenario_, pixel_m);
        // The nodes come first. The middles of the cells follow, and serve only to measure the terrain's
        // error.
        std::vector<Vec2> places;
        for (const double offset : {0.0, 0.5}) {
            for (int node = 0; node < nodes.cellCount(); ++node)
                places.push_back(nodes.corner_m.xy() +
                                 Vec2{nodes.cell(node).x + offset, nodes.cell(node).y + offset} *
                                     nodes.cell_m);
        }
        std::vector<double> sampled_m(places.size(), kNoLevel);
        std::vector<bool> is_covered(places.size());
        for (LevelSource& source : sources_) source.sample(places, sampled_m, is_covered);
        describeGaps(std::span(places).first(nodes.cellCount()), sampled_m, is_covered);

        Table<double> level_m(nodes.ny, nodes.nx);
        std::copy_n(sampled_m.begin(), nodes.cellCount(), level_m.flat().begin());
        fillVoids(level_m);
        Terrain terrain(nodes.corner_m.xy(), nodes.cell_m, std::move(level_m));
        double missed_m = 0;
        for (std::size_t i = nodes.cellCount(); i < places.size(); ++i) {
            if (isInArea(places[i]) && !std::isnan(sampled_m[i]))
                missed_m = std::max(missed_m, sampled_m[i] - terrain.levelAt(places[i]));
        }
        describeDetail(pixel_m, nodes.cell_m, missed_m);
        return withLevelWater(scenario_, terrain, pixel_m, report_);
    }

private:
    bool isInArea(Vec2 place) const {
        const Area& area = scenario_.area;
        return place.x >= area.x_min && place.x <= area.x_max && place.y >= area.y_min &&
               place.y <= area.y_max;
    }

    void describeGaps(std::span<const Vec2> nodes, std::span<const double> level_m,
                      const std::vector<bool>& is_covered) {
        int within = 0;
        int beyond = 0;
        int voids = 0;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if (!isInArea(nodes[i])) continue;
            ++within;
            beyond += is_covered[i] ? 0 : 1;
            voids += is_covered[i] && std::isnan(level_m[i]) ? 1 : 0;
        }
        if (beyond == within) throw InputError(raster::describeMiss(sources_.front().file(), scenario_));
        if (beyond + voids == within) throw InputError("it has only voids under the site");
        if (beyond > 0)
            noteWarning(report_, fmt::format("{:.3g}% of the area lies beyond the terrain file, and takes "
                                             "its levels from the file's edge",
                                             100.0 * beyond / within));
        if (voids > 0)
            noteWarning(
                report_,
                fmt::format("filled voids at {} node(s), {:.3g}% of the area, from the ground around them",
                            voids, 100.0 * voids / within));
    }

    void describeDetail(double pixel_m, double cell_m, double missed_m) {
        constexpr double kCoarsePixelM = 15;
        report_.push_back(
            fmt::format("Its pixels are {:.3g} m apart, and the terrain's nodes {:g} m. Midway between "
                        "those, the file's ground is at most {:.1f} m higher.",
                        pixel_m, cell_m, missed_m));
        if (sources_.front().file().isSrtm()) {
            noteWarning(report_,
                        "SRTM is coarse, and its radar saw roofs and treetops as ground. It can be 10 m or "
                        "more off, so "
                        "leave room in ⟦flight.min_altitude_m⟧, or use a survey of the bare ground");
        } else if (pixel_m > kCoarsePixelM) {
            noteWarning(
                report_,
                "this terrain is coarse, and if it is from SRTM or another satellite it includes roofs and "
                "treetops; leave room in ⟦flight.min_altitude_m⟧");
        }
    }

    const Scenario& scenario_;
    Report& report_;
    /// A list, since a source refers to its own file.
    std::list<LevelSource> sources_;
};

}  // namespace

Report importTerrain(const std::filesystem::path& path, Scenario& scenario, const ImportOptions& options) {
    return namingFile(path, [&] {
        const geo::ConfinedGdal gdal;
        Report report;
        const Terrain above_sea = TerrainReader(path, scenario, options, report).read();
        const auto toCentimetres = [](double length_m) { return std::round(length_m * 100); };
        const LevelRange range = above_sea.levelsIn(flightVolume(scenario));
        Table<double> level_m = above_sea.nodeLevelsM();
        for (double& node_m : level_m.flat())
            node_m = (toCentimetres(node_m) - toCentimetres(range.lowest_m)) / 100;

        Scenario placed = scenario;
        placed.elevation_m = toCentimetres(range.lowest_m) / 100;
        report.insert(
            report.begin(),
            fmt::format("The ground rises by {:.1f} m from z = 0, which is {:.1f} m above sea level.",
                        range.riseM(), *placed.elevation_m));
        if (const int raised =
                moveOntoTerrain(placed, {above_sea.cornerM(), above_sea.cellM(), std::move(level_m)});
            raised > 0)
            report.push_back(fmt::format(
                "{} building(s) on steep ground are made taller, so that their uphill side is not buried.",
                raised));
        fitMapsToRelief(placed, report);
        requireWellFormed(placed);
        scenario = std::move(placed);
        return report;
    });
}

}  // namespace radiowing
