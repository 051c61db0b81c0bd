#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include <csignal>

#include "app/cli/commands.h"
#include "app/drawing_options.h"
#include "core/base/text.h"
#include "core/io/import_option_table.h"
#include "core/scenario/radios.h"
#include "core/solve/planner.h"

namespace {

using namespace radiowing::cli;
using radiowing::DrawingOption;
using radiowing::Importing;
using radiowing::kDrawingOptions;
using Command = Exit (*)(const Arguments&);

/// The one file that includes CLI11, which is slow to compile.
class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", RADIOWING_VERSION);
        app_.require_subcommand(1);
        app_.footer(
            "Exit status: 0 done, 1 no feasible plan, no fleet that is enough, a failed check or an "
            "unfinished study, 2 bad input or "
            "usage.");
        addImport();
        addDownload();
        addMap();
        addProbe();
        addCalibrate();
        addPlan();
        addReplan();
        addSize();
        add("check", "Recompute a result's rates and each rule's margin", runCheck, "RESULT.h5");
        addRuns();
        addExplain();
        addStress();
        addExport();
        addSimulate();
        addReview();
        addStudy();
        add("parameters", "List every parameter with its default, range and meaning", runParameters);
    }

    Exit run(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? Exit::Done : Exit::BadInput;
        }
        return chosen_(arguments_);
    }

private:
    /// The options that follow belong to this command.
    void add(const std::string& name, const std::string& summary, Command command,
             const std::string& input = {}, const std::string& output = {}) {
        command_ = app_.add_subcommand(name, summary)->callback([this, command] { chosen_ = command; });
        command_->add_flag("--json", arguments_.json, "Print the summary as JSON, for scripts");
        if (!input.empty()) command_->add_option(input, arguments_.input, "What to read")->required();
        if (!output.empty()) option("-o,--output", arguments_.output, output, "What to write")->required();
    }

    template <class Value>
    CLI::Option* option(const std::string& name, Value& value, const std::string& shape,
                        const std::string& help) {
        return command_->add_option(name, value, help)->option_text(shape)->allow_extra_args(false);
    }

    /// Exactly `count` numbers with commas between them.
    CLI::Option* numbers(const std::string& name, std::size_t count, const std::string& shape,
                         const std::string& help,
                         const std::function<void(const std::vector<double>&)>& take) {
        const auto parse = [=](const std::string& text) {
            std::vector<double> values;
            for (const std::string_view part : radiowing::split(text, ","))
                values.push_back(radiowing::parseNumber(part).value_or(NAN));
            if (values.size() != count ||
                std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
                throw CLI::ValidationError(name, "must be " + shape);
            take(values);
        };
        return command_->add_option_function<std::string>(name, parse, help)->option_text(shape);
    }

    void addOverrides() {
        option("--preset", arguments_.preset, "NAME",
               "ardupilot or px4 plan a mission for that autopilot, and x500-ardupilot, x500-px4 and "
               "sitl-ardupilot also set an airframe; multirotor is a tuned aircraft on a timed "
               "trajectory, and paper the paper's ideal UAV");
        std::string choices =
            "The radio, or a table of Mbit/s against SNR or sensitivity; give both for a radio's "
            "band and ways with your own rates";
        for (const radiowing::Radio& radio : radiowing::radios())
            choices += fmt::format("\n{:8} {}", radio.name, radio.summary);
        option("--radio", arguments_.radios, "NAME|FILE.csv", choices);
        option("--set", arguments_.overrides, "KEY=VALUE",
               "Change a parameter; repeatable. See the parameters command");
        option("--drive", arguments_.drive, "ardurover|ideal",
               "How the UGVs drive: within ArduRover's limits, or at one speed from the first instant");
        numbers("--pad", 2, "X,Y",
                "Fly from the ground here; each UAV gets a spot of its own, in place of its start and end",
                [this](const auto& place) {
                    arguments_.pad = {place[0], place[1]};
                });
    }

    void addSeed() {
        option("--seed", arguments_.seed, "N", "The same seed gives the same answer; default 1")
            ->check(CLI::Range(std::int64_t{0}, INT64_MAX));
    }

    void addThreads() {
        option("--threads", arguments_.threads, "N", "Most threads to use; 0 uses every core")
            ->check(CLI::Range(0, 4096));
    }

    void addFileOptions(std::span<const Importing> kinds) {
        for (const radiowing::ImportOption* declared : radiowing::importOptionsFor(kinds)) {
            const auto take = [this, declared](const std::string& text) {
                declared->set(arguments_.import, text);
            };
            const std::string help(declared->help);
            CLI::Option* added = command_->add_option(std::string(declared->flag), help);
            added->each(take)->option_text(std::string(declared->shape));
            if (std::holds_alternative<std::vector<std::string> radiowing::ImportOptions::*>(
                    declared->member))
                added->take_all();
        }
    }

    void addRadioMap() {
        option("--radio-map", arguments_.radio_map, "PATH",
               "Take the maps from a map or result file, or from another tool's file or folder");
    }

    void addTracing() {
        addOverrides();
        addThreads();
        command_->add_flag("--no-cache", arguments_.no_cache,
                           "Neither read nor write the cache of traced maps");
        addRadioMap();
        addFileOptions(std::array{Importing::RadioMaps});
    }

    void addImport() {
        add("import",
            "Make a scenario from map data, a city model or routes, or add terrain, an antenna, rates or "
            "radio maps to one",
            runImport, "FILE", "SCENARIO.json");
        option("--into", arguments_.into, "SCENARIO",
               "Add the file to this scenario, or fit the radio maps to it");
        option("--for", arguments_.carrier, "WHO", "Who carries the antenna: uavs, ugvs or a UGV's name");
        option("--as", arguments_.import_as, "KIND",
               "Read the file as site, routes, maps, antenna, terrain, picture, trees, rate-table or "
               "rate-log, whatever it looks like");
        addFileOptions(radiowing::kImportedIntoScenarios);
        addSiteOptions();
    }

    void addDownload() {
        namespace download = radiowing::download;
        add("download",
            "Make a scenario from a place's name or coordinates, with OpenStreetMap's data and open terrain. "
            "No other command uses the network",
            runDownload, {}, "SCENARIO.json");
        command_->add_option("PLACE", arguments_.site.place, "A name or an address, or LATITUDE,LONGITUDE")
            ->required();
        numbers("--size", 2, "WIDTH,HEIGHT",
                "Metres from west to east, and from south to north; default: as suits the place",
                [this](const auto& sides) {
                    arguments_.site.size_m = {sides[0], sides[1]};
                });
        option("--match", arguments_.site.match, "N", "Which of the places of that name; default 1");
        command_->add_flag_callback(
            "--no-terrain", [this] { arguments_.site.with_terrain = false; }, "Leave the ground flat");
        command_->add_flag("--refresh", arguments_.servers.refreshes,
                           "Ask again for what was downloaded in the last week");
        for (std::size_t i = 0; i < download::kServices.size(); ++i) {
            const download::ServiceInfo& service = download::kServices[i];
            option(fmt::format("--{}-url", service.name), arguments_.servers.urls[i], "URL",
                   fmt::format("Default: ${}, or else {}", service.variable, service.usual_url));
        }
        option("--timeout", arguments_.servers.timeout_s, "SECONDS", "For each request; default 120");
        addFileOptions(std::array{Importing::Site});
        addSiteOptions();
    }

    /// What can be added to a site, wherever it is from.
    void addSiteOptions() {
        option("--route", arguments_.routes, "FILE", "Add the routes in this file too; repeatable");
        addLandOptions();
        option("--fleet", arguments_.fleet, "UAVS,UGVS", "Put UGVs on the roads and UAVs in free air")
            ->delimiter(',')
            ->expected(2)
            ->allow_extra_args();
        numbers("--crop", 4, "WEST,SOUTH,EAST,NORTH", "Keep this area, in the scenario's metres",
                [this](const auto& edges) {
                    arguments_.crop_m = {edges[0], edges[1], edges[2], edges[3]};
                });
        numbers("--crop-degrees", 4, "WEST,SOUTH,EAST,NORTH", "The same in degrees",
                [this](const auto& edges) {
                    arguments_.crop_deg = {edges[0], edges[1], edges[2], edges[3]};
                });
        command_->add_flag("--fit-mission", arguments_.fit_mission,
                           "Make the mission as long as its longest route takes");
        addSeed();
        addOverrides();
    }

    void addLandOptions() {
        option("--terrain", arguments_.terrain, "DEM",
               "Stand the site on this GeoTIFF, SRTM tile or ESRI grid");
        option("--picture", arguments_.picture, "FILE", "Drape this georeferenced image over the ground");
        option("--trees", arguments_.trees, "FILE", "Add the features of this GIS file as trees; repeatable");
        command_->add_flag("--plant-painted-trees", arguments_.plant_painted_trees,
                           "Turn the ground that is painted as trees into real ones");
    }

    void addMap() {
        add("map", "Trace the radio maps alone", runMap, "SCENARIO", "MAP.h5");
        addTracing();
    }

    void addLinkTable(const std::string& name, Importing kind) {
        command_
            ->add_option(name, arguments_.links,
                         "A table with tx_x, tx_y, tx_z, rx_x, rx_y, rx_z, or the same in degrees")
            ->required();
        addFileOptions(std::array{kind});
        addOverrides();
        addThreads();
    }

    void addProbe() {
        add("probe", "Trace the links of a table at their exact positions", runProbe, "SCENARIO", "OUT.csv");
        addLinkTable("LINKS.csv", Importing::Links);
    }

    void addCalibrate() {
        add("calibrate", "Fit the radio model to measured loss or received power", runCalibrate, "SCENARIO",
            "SCENARIO.json");
        addLinkTable("MEASURED.csv", Importing::Measurements);
        option("--plot", arguments_.plot, "FILE",
               "Also save predicted against measured loss: .pdf, .svg, .png or .csv");
    }

    void addPlan() {
        add("plan", "Plan paths, schedule and power", runPlan, "SCENARIO", "RESULT.h5");
        std::string choices = "The planner; the first is the default";
        for (const auto& algorithm : radiowing::algorithms())
            choices += fmt::format("\n{:12} {}", algorithm.name, algorithm.summary);
        option("--algorithm", arguments_.algorithm, "NAME", choices);
        option("--from", arguments_.previous, "RESULT.h5",
               "Start from this plan, which is of the scenario before an edit");
        option("--pin", arguments_.pins, "UAV=SLOT,X,Y,Z", "Hold this waypoint in place; repeatable");
        addPlanning();
    }

    void addReplan() {
        Arguments::Replan& now = arguments_.replan;
        add("replan", "Plan the rest of a flight from some moment, as planned or as logged", runReplan,
            "RESULT.h5", "NEW.h5");
        command_->add_option("LOG", arguments_.logs, "The logs so far, as for review");
        option("--at", now.at_s, "SECONDS",
               "The moment, from the plan's start; default: where the first of the logs ends");
        option("--hold", now.holds, "UGV=SECONDS",
               "It stands still for this long from then on; repeatable. A vehicle is a name, or a number "
               "from 1");
        option("--late", now.lateness, "UGV=SECONDS", "It is this far behind its plan by then; repeatable");
        option("--without", now.withdrawn, "UAV", "It serves nobody from then on, and goes home; repeatable");
        numbers("--no-fly", 4, "WEST,SOUTH,EAST,NORTH",
                "A new zone at all heights, in the scenario's metres; repeatable",
                [&now](const auto& edges) {
                    now.zones.push_back(
                        {.x_min = edges[0], .x_max = edges[2], .y_min = edges[1], .y_max = edges[3]});
                })
            ->trigger_on_parse();
        addPlanStart();
        option("--time-limit", arguments_.time_limit_s, "SECONDS",
               "Stop after this long and keep the best plan");
        addSeed();
        addThreads();
    }

    void addSize() {
        add("size", "Find the smallest fleet that delivers enough of the data, and its plan", runSize,
            "SCENARIO", "RESULT.h5");
        option("--share", arguments_.wanted_share, "SHARE",
               "The share of the data to expect in flight, from 0 to 1; default 0.95");
        option("--most-uavs", arguments_.most_uavs, "N", "The largest fleet to try; default 8");
        addPlanning();
    }

    void addPlanning() {
        option("--time-limit", arguments_.time_limit_s, "SECONDS",
               "Stop each run after this long and keep its best plan");
        command_->add_flag("--robust", arguments_.robust,
                           "Plan for the errors.* parameters; the same as --set joint.robust=true");
        addSeed();
        addTracing();
    }

    void addRuns() {
        add("runs", "List a project's runs, or write one as a result. Other commands take the run in view",
            runRuns, "PROJECT");
        CLI::Option* run = option("--run", arguments_.run, "N|NAME", "The run to write");
        run->needs(option("-o,--output", arguments_.output, "RESULT.h5", "Where to write it")->needs(run));
    }

    void addExplain() {
        add("explain",
            "Say why a UAV is where it is in one slot: its link budget, its choices and its limits",
            runExplain, "RESULT.h5");
        option("--uav", arguments_.uav, "UAV", "Its name, or its number from 1; default 1");
        option("--slot", arguments_.slot, "N", "From 0")->required();
    }

    void addStress() {
        add("stress", "Fly a plan many times with position, timing and map errors", runStress, "RESULT.h5");
        option("--set", arguments_.overrides, "KEY=VALUE",
               "Change one of the errors.* parameters, the wind or radio.link_policy; repeatable");
        option("--autopilot", arguments_.autopilot, "px4|ardupilot",
               "Fly the missions that export would write for this autopilot");
        addSeed();
        addThreads();
    }

    void addExport() {
        add("export", "Write trajectories, missions, a briefing, maps, figures or a video", runExport, "FILE",
            "OUT.EXT");
        command_->footer(
            "Trajectories: .csv .mat .geojson .kml    Missions: .plan .waypoints    ParaView: .vtm .vtp "
            ".vti\n"
            "Timed trajectories: .csv (--content timed or crazyswarm), .zip for Skybrush, .txt for MRS\n"
            "View and charts: .png .pdf .svg    Video: .mp4 .webm .gif    Maps: .h5    Scenario: .json  "
            "  Sionna: .xml\nns-3: .ns_movements, with tables of losses and links\n"
            "For the UGVs: .plan and .waypoints (--content rovers) for ArduRover, .yaml for Nav2");
        option("--content", arguments_.content, "NAME",
               "For .csv: trajectories, timed, crazyswarm, transmit, maps or a chart\nFor pictures: view or "
               "a chart\nFor video: flight or search\nFor .plan and .waypoints: missions or rovers\nFor "
               ".pdf: also briefing, the one document for the day\n"
               "Charts: plan-view, gantt, schedule, rate, rate-by-slot, sinr-by-slot, power, speed, turn, "
               "backlog, delivery, fleet-size, convergence, fitness, calibration");
        option("--autopilot", arguments_.autopilot, "px4|ardupilot",
               "Default: the one planned for, or else px4 for .plan and ardupilot for .waypoints");
        option("--start-time", arguments_.start_time, "TIME",
               "Time of slot 0, as in 2030-05-17T09:30:00Z. ArduPilot waits for it, and KML, Nav2's "
               "waypoints and the table of transmissions show it");
        option("--rate", arguments_.rate_hz, "HZ",
               "Rows a second of a timed trajectory; default 20, or 5 for Skybrush and MRS");
        for (const DrawingOption& drawing : kDrawingOptions) {
            const std::string name = std::string("--") + drawing.name;
            if (*drawing.shape == 0) {
                command_->add_flag_callback(
                    name, [this, name] { arguments_.drawing.push_back(name); }, drawing.help);
            } else {
                command_
                    ->add_option_function<std::string>(
                        name,
                        [this, name](const std::string& value) {
                            arguments_.drawing.push_back(fmt::format("{}={}", name, value));
                        },
                        drawing.help)
                    ->option_text(drawing.shape);
            }
        }
        addOverrides();
    }

    void addSimulate() {
        add("simulate", "Work out how an autopilot flies a .plan or .waypoints file", runSimulate, "MISSION",
            "TRACK.csv");
        option("--autopilot", arguments_.autopilot, "px4|ardupilot", "Which autopilot flies it")->required();
        option("--set", arguments_.overrides, "KEY=VALUE",
               "An autopilot.* limit in place of the factory's, flight.wind_mps, flight.wind_from_deg or "
               "aircraft.max_airspeed_mps; repeatable");
        numbers("--pause", 2, "AT,SECONDS", "Halt the UAV this long after the start, for so many seconds",
                [this](const auto& times_s) {
                    arguments_.pause_s = {times_s[0], times_s[1]};
                });
        option("--start-time", arguments_.start_time, "TIME",
               "When the mission is started, as in 2030-05-17T09:30:00Z, for its waits for the clock");
    }

    void addPlanStart() {
        option("--plan-start", arguments_.log_starts, "TIME,...",
               "The plan's first slot, as in 2030-05-17T09:30:00Z or in the logs' own seconds, for all logs "
               "or for each; default: found from the flight")
            ->delimiter(',');
    }

    void addReview() {
        add("review", "Set a day's logs beside its plan: lateness, closest approach, and who lost what",
            runReview, "RESULT.h5");
        command_
            ->add_option("LOG", arguments_.logs,
                         "The UAVs' and UGVs' .tlog, .BIN or .ulg files or tables, in any order")
            ->required();
        addPlanStart();
        option("--set", arguments_.overrides, "radio.link_policy=POLICY",
               "How the radios really chose their links");
    }

    void addStudy() {
        Arguments::Study& study = arguments_.study;
        add("study",
            "Compare planners over sites, fleets, seeds and parameter sweeps; resumes where it stopped",
            runStudyCommand, "STUDY.json", "FOLDER");
        CLI::Option* scenario = option("--scenario", study.scenario, "FILE", "In place of the study's own");
        option("--sites", study.sites, "FILE,...", "Several scenarios, in place of the study's own")
            ->delimiter(',')
            ->excludes(scenario);
        option("--placements", study.placements, "N",
               "Place each site's fleet anew in N ways, in place of the study's own");
        option("--planners", study.planners, "NAME,...", "In place of the study's own")->delimiter(',');
        option("--sweep", study.sweeps, "KEY=VALUE,...",
               "A parameter, uavs or radio, in place of the study's own; repeatable");
        option("--seeds", study.seeds, "N", "Seeds 1 to N, in place of the study's own");
        option("--jobs", study.jobs, "N", "Runs at once; default one for each core")
            ->check(CLI::Range(0, 4096));
        CLI::Option* shard =
            option("--shard", study.shard, "I/N", "Make only the I-th of N shares of the runs, I from 1");
        const auto merge = [&study](std::vector<std::string> folders) {
            std::erase(folders, "");
            study.merge = folders;
        };
        command_
            ->add_option_function<std::vector<std::string>>(
                "--merge", merge, "Run nothing; make the tables from FOLDER and these other folders")
            ->option_text("[FOLDER...]")
            ->expected(0, -1)
            ->excludes(shard);
        command_->add_flag("--no-figures", study.no_figures, "Write the tables and the figures' data alone");
        option("--run", study.run, "N", "What a worker process is started with")->group("");
        addRadioMap();
        addOverrides();
    }

    CLI::App app_{"Plans UAV flights that collect data from ground robots among buildings.", "radiowing-cli"};
    CLI::App* command_ = nullptr;
    Arguments arguments_;
    Command chosen_ = nullptr;
};

}  // namespace

int main(int argc, char** argv) {
    // Past a file size limit a write should fail, like any other, and not end the program.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return static_cast<int>(CommandLine().run(argc, argv));
    } catch (const std::bad_alloc&) {
        std::fputs("error: out of memory; use a larger radio.cell_m, a smaller area or fewer slots\n",
                   stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "error: %s\n", error.what());
    }
    return static_cast<int>(Exit::BadInput);
}
