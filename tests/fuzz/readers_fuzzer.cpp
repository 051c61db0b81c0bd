// A libFuzzer target for the readers of users' files. An input is a file's name, a line break, and the
// file's bytes. A reader may refuse it with an InputError; anything else is a finding.

#include <unistd.h>

#include <fstream>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/file_kind.h"
#include "core/io/file_preview.h"
#include "core/io/files.h"
#include "core/io/flights/log_readers.h"
#include "core/io/flights/mission_reader.h"
#include "core/io/links/link_table.h"
#include "core/io/maps/map_set.h"
#include "core/io/planet_file.h"
#include "core/io/raster/raster_import.h"
#include "core/io/rates/rate_import.h"
#include "core/io/routes/route_import.h"
#include "core/io/scenario_json.h"
#include "core/io/text/encoding.h"
#include "core/study/study_file.h"

namespace {

using namespace radiowing;

Scenario tinyScenario() {
    Scenario scenario;
    scenario.origin = {50, 14};
    scenario.area = {0, 10, 0, 10};
    scenario.slot_count = 2;
    scenario.flight.max_altitude_m = 20;
    scenario.ugvs = {{"UGV", {{0, 0}, {10, 10}}, 5}};
    return scenario;
}

void readAnyFile(const std::filesystem::path& path) {
    Scenario scenario = tinyScenario();
    if (path.filename() == "links.csv") {
        Report report;
        readSurvey(path, scenario, {}, report);
        readLinkTable(path, scenario, {}, report);
        return;
    }
    if (path.filename() == "rates.csv") {
        importRateLog(path, scenario);
        return;
    }
    if (path.stem() == "mission") {
        loadMission(path, Autopilot::ArduPilot);
        return;
    }
    if (path.stem() == "log") {
        Report report;
        const std::string bytes = readBytes(path, 1 << 24);
        if (path.extension() == ".tlog") parseTelemetryLog(bytes, scenario, report);
        if (path.extension() == ".bin") parseDataFlashLog(bytes, scenario, report);
        if (path.extension() == ".ulg") parseULog(bytes, scenario, report);
        parseLogTable(decodeTable(bytes, {}, report), scenario, report);
        return;
    }
    previewFile(path, {});
    switch (kindOfFile(path)) {
        case FileKind::Scenario:
            // What was read must survive a save.
            scenario = loadScenario(path);
            if (parseScenario(scenarioToJson(scenario)) != scenario) std::abort();
            break;
        case FileKind::Study: loadStudy(path); break;
        case FileKind::Site: importSite(path); break;
        case FileKind::Routes: importRoutesAlone(path); break;
        case FileKind::RadioMaps: fitMapSet(openMapSet(path, scenario), scenario); break;
        case FileKind::Antenna: importAntenna(path, "ugvs", scenario); break;
        case FileKind::Terrain: importTerrain(path, scenario); break;
        case FileKind::Picture: importPicture(path, scenario); break;
        case FileKind::RateTable: importRateTable(path, scenario); break;
        case FileKind::RateLog:
        case FileKind::Result: break;
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view input(reinterpret_cast<const char*>(data), size);
    const std::string_view name = input.substr(0, input.find('\n'));
    if (name.size() == size ||
        !isOneOf(name, {"a.json",       "a.osm",   "a.geojson", "a.gpx",       "a.kml",   "a.pbf",
                        "a.xml",        "a.nmea",  "a.pos",     "a.plan",      "a.zip",   "a.csv.gz",
                        "a.csv",        "a.txt",   "a.p2m",     "a.mat",       "a.msi",   "links.csv",
                        "mission.plan", "log.csv", "log.tlog",  "(0,0)/a.txt", "a.obj",   "a.ply",
                        "a.gml",        "a.asc",   "a.tif",     "rates.csv",   "log.bin", "log.ulg"}))
        return 0;

    static const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("radiowing-fuzz-" + std::to_string(::getpid()));
    createFolder((folder / name).parent_path());
    std::ofstream(folder / name, std::ios::binary) << input.substr(name.size() + 1);
    try {
        readAnyFile(folder / name);
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
