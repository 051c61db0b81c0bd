#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <utility>

#include "app/cli/common.h"
#include "core/base/notice.h"
#include "core/base/text.h"
#include "core/io/file_kind.h"
#include "core/io/files.h"
#include "core/io/planet_file.h"
#include "core/io/raster/raster_import.h"
#include "core/io/rates/rate_import.h"
#include "core/io/result_file.h"
#include "core/io/routes/route_import.h"
#include "core/io/scenario_json.h"
#include "core/io/site_crop.h"
#include "core/scenario/ground.h"
#include "core/scenario/parameters.h"
#include "core/scenario/presets.h"
#include "core/scenario/route.h"
#include "core/scenario/validation.h"

namespace radiowing::cli {
namespace {

/// Trees have no FileKind of their own. Their file is read as a site, of which only the trees are taken.
bool importsTrees(const Arguments& arguments) {
    return arguments.import_as == "trees";
}

FileKind kindToImport(const Arguments& arguments) {
    constexpr std::array<std::string_view, 9> kNames{"site",    "routes", "maps",       "antenna", "terrain",
                                                     "picture", "trees",  "rate-table", "rate-log"};
    constexpr std::array kKinds{FileKind::Site,    FileKind::Routes,    FileKind::RadioMaps,
                                FileKind::Antenna, FileKind::Terrain,   FileKind::Picture,
                                FileKind::Site,    FileKind::RateTable, FileKind::RateLog};
    if (!arguments.import_as.empty()) return kKinds[indexOfWord("kind", arguments.import_as, kNames)];
    const FileKind kind = kindOfFile(arguments.input, arguments.import);
    const bool adds_land = !arguments.terrain.empty() || !arguments.picture.empty() ||
                           !arguments.trees.empty() || arguments.plant_painted_trees;
    if (kind == FileKind::Scenario && (adds_land || !arguments.fleet.empty()) && arguments.into.empty())
        return kind;
    // A Google Earth file may hold both, and only routes can be added to a scenario.
    if (kind == FileKind::Site && !arguments.into.empty() &&
        isOneOf(extensionOf(arguments.input), {".kml", ".kmz"}))
        return FileKind::Routes;
    if (kind == FileKind::Result) return FileKind::RadioMaps;
    if (std::ranges::count(kKinds, kind) > 0) return kind;
    throw InputError(
        arguments.input +
        ": this is not map data (OpenStreetMap, GeoJSON, KML, .shp, .gpkg), a city model (CityJSON, CityGML, "
        ".obj, .ply, a Mitsuba scene), a route (GPX, KML, a table, NMEA, RTKLIB, SUMO, .plan), "
        "radio maps (a folder, .txt, .p2m, .mat, .h5), an antenna (.msi, .pln), terrain (.tif, .hgt, .asc) "
        "or a picture (.tif, .png, .jpg); --as names its kind. Is it a scenario? To add to it, use "
        "--terrain, --trees, --picture, --plant-painted-trees or --fleet, or import another file --into it");
}

ImportedSite importScenario(const Arguments& arguments, FileKind kind) {
    if (kind == FileKind::Antenna && (arguments.into.empty() || arguments.carrier.empty()))
        throw InputError(arguments.input +
                         ": an antenna needs --into SCENARIO, and --for uavs, ugvs or a UGV's name");
    if (kind != FileKind::Antenna && !arguments.carrier.empty())
        throw InputError("--for is for antenna files alone");
    if (importsTrees(arguments) && arguments.into.empty())
        throw InputError(arguments.input + ": trees are added to a site; name it with --into");
    if ((kind == FileKind::RateTable || kind == FileKind::RateLog) && arguments.into.empty())
        throw InputError(arguments.input + ": rates are given to a scenario's radio; name it with --into");
    if (kind == FileKind::Scenario) return {.scenario = loadAnyScenario(arguments.input), .report = {}};
    if (arguments.into.empty()) {
        if (kind == FileKind::Site) return importSite(arguments.input, arguments.import);
        if (kind == FileKind::Routes) return importRoutesAlone(arguments.input, arguments.import);
        return siteOfRaster(arguments.input, arguments.import);
    }
    if (kind == FileKind::Site && !importsTrees(arguments))
        throw InputError(
            arguments.input +
            ": a site makes a new scenario, so --into does not apply; --as routes takes its lines as "
            "routes, and --as trees its features as trees");
    return {.scenario = loadAnyScenario(arguments.into), .report = {}};
}

/// --layer, --height-field and --levels-field apply only to the main file.
ImportOptions optionsForFurtherFiles(const Arguments& arguments) {
    ImportOptions options = arguments.import;
    options.layers.clear();
    options.height_field.clear();
    options.levels_field.clear();
    return options;
}

/// The terrain, the picture and the trees, from the main file and from those that options name.
void addLand(const Arguments& arguments, FileKind kind, ImportedSite& site) {
    Scenario& scenario = site.scenario;
    const ImportOptions further = optionsForFurtherFiles(arguments);
    const auto note = [&](const Report& report) {
        std::ranges::copy(report, std::back_inserter(site.report));
    };
    if ((kind == FileKind::Terrain && !arguments.terrain.empty()) ||
        (kind == FileKind::Picture && !arguments.picture.empty()))
        throw InputError(
            "a scenario has one terrain and one picture; pack several tiles of terrain into one archive");
    if (kind == FileKind::Terrain) note(importTerrain(arguments.input, scenario, arguments.import));
    if (!arguments.terrain.empty()) note(importTerrain(arguments.terrain, scenario, further));
    if (kind == FileKind::Picture) note(importPicture(arguments.input, scenario, arguments.import));
    if (!arguments.picture.empty()) note(importPicture(arguments.picture, scenario, further));
    if (importsTrees(arguments)) note(importTrees(arguments.input, scenario, arguments.import));
    ImportOptions for_trees = further;
    for_trees.crs.clear();
    for (const std::string& file : arguments.trees) note(importTrees(file, scenario, for_trees));
    if (!arguments.plant_painted_trees) return;
    const double height_m = arguments.import.tree_height_m.value_or(kTreeHeightM);
    note({fmt::format("{} painted patch(es) are now trees of {:g} m.", plantPaintedTrees(scenario, height_m),
                      height_m)});
}

void addRates(const Arguments& arguments, FileKind kind, ImportedSite& site) {
    const auto read = kind == FileKind::RateLog ? importRateLog : importRateTable;
    noteAll(site.report, read(arguments.input, site.scenario, arguments.import));
    // A new table lifts the limits on a link's rate, but those of --set stand.
    for (const std::string& assignment : arguments.overrides) applyOverride(site.scenario, assignment);
    requireWellFormed(site.scenario);
}

void reportDuration(const Arguments& arguments, ImportedSite& site) {
    const Scenario& scenario = site.scenario;
    if (arguments.fit_mission)
        site.report.push_back(fmt::format("The mission lasts {:g} s, in {} slots.", planDurationS(scenario),
                                          scenario.slot_count));
    for (const Ugv& ugv : scenario.ugvs) {
        if (outlastsPlan(scenario, ugv))
            site.report.push_back(
                fmt::format("{} takes {:.0f} s, and the mission covers the first {:g} s; --fit-mission makes "
                            "it long enough.",
                            ugv.name, routeDurationS(ugv), planDurationS(scenario)));
    }
}

Exit importMaps(Arguments arguments) {
    if (arguments.into.empty()) {
        // A file that is no map at all should say so first.
        openMapSet(arguments.input, {}, arguments.import);
        throw InputError(arguments.input +
                         ": radio maps are fitted to a scenario's routes and grid; name it with --into, and "
                         "write -o MAP.h5");
    }
    if (extensionOf(arguments.output) == ".json")
        throw InputError(arguments.output + ": radio maps are saved as HDF5; write -o MAP.h5");
    arguments.radio_map = arguments.input;
    arguments.input = arguments.into;
    return runMap(arguments);
}

/// Does all that the options add to what was read, and saves it.
Exit finishImport(const Arguments& arguments, FileKind kind, ImportedSite site) {
    Scenario& scenario = site.scenario;
    if (arguments.crop_m) cropSiteToEdges(site, *arguments.crop_m);
    if (arguments.crop_deg) cropSiteToDegrees(site, *arguments.crop_deg);
    addLand(arguments, kind, site);
    noteAll(site.report, applyOverrides(arguments, scenario));
    if (kind == FileKind::RateTable || kind == FileKind::RateLog) addRates(arguments, kind, site);
    if (kind == FileKind::Routes && !arguments.into.empty())
        std::ranges::copy(importRoutes(arguments.input, scenario, arguments.import),
                          std::back_inserter(site.report));
    for (const std::string& file : arguments.routes)
        std::ranges::copy(importRoutes(file, scenario, optionsForFurtherFiles(arguments)),
                          std::back_inserter(site.report));
    noteAll(site.report, applyDrive(arguments, scenario));
    if (arguments.fit_mission) fitSlotsToRoutes(scenario);
    if (!arguments.fleet.empty()) {
        // Routes that were brought along stay.
        const std::vector<Ugv> given = scenario.ugvs;
        const bool needs_more_ugvs = given.empty() || arguments.fleet[1] > countOf(given);
        addFleet(site, arguments.fleet[0], needs_more_ugvs ? arguments.fleet[1] : 0, arguments.seed,
                 arguments.drive);
        std::ranges::copy(given, scenario.ugvs.begin());
        noteAll(site.report, applyPad(arguments, scenario));
    }
    if (kind == FileKind::Antenna)
        std::ranges::copy(importAntenna(arguments.input, arguments.carrier, scenario),
                          std::back_inserter(site.report));
    reportDuration(arguments, site);
    sayAll(site.report);
    keepImportNotices(scenario, site.report);
    saveScenario(scenario, arguments.output);

    say(fmt::format("wrote {} with {} UAVs and {} UGVs", arguments.output, scenario.uavs.size(),
                    scenario.ugvs.size()));
    printJson(arguments, {{"output", arguments.output},
                          {"buildings", scenario.buildings.size()},
                          {"vegetation", scenario.vegetation.size()},
                          {"roads", scenario.roads.size()},
                          {"uavs", scenario.uavs.size()},
                          {"ugvs", scenario.ugvs.size()},
                          {"report", sentencesOf(site.report)},
                          {"guesses", sentencesOf(noticesOfKind(site.report, NoticeKind::Guess))},
                          {"warnings", sentencesOf(noticesOfKind(site.report, NoticeKind::Warning))}});
    return Exit::Done;
}

}  // namespace

Exit runImport(const Arguments& arguments) {
    requireSafeOutput(arguments);
    const FileKind kind = kindToImport(arguments);
    return kind == FileKind::RadioMaps ? importMaps(arguments)
                                       : finishImport(arguments, kind, importScenario(arguments, kind));
}

Exit runDownload(const Arguments& arguments) {
    requireSafeOutput(arguments);
    // A mistake in these should not cost the servers a request.
    Scenario trial;
    if (!arguments.preset.empty()) applyPreset(trial, arguments.preset);
    for (const std::string& assignment : arguments.overrides) applyOverride(trial, assignment);

    download::SiteRequest request = arguments.site;
    request.with_terrain = request.with_terrain && arguments.terrain.empty();
    download::Settings settings = arguments.servers;
    settings.on_status = say;
    return finishImport(arguments, FileKind::Site,
                        download::siteOfPlace(request, arguments.import, settings));
}

}  // namespace radiowing::cli
