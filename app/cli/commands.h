#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/download/site_download.h"
#include "core/io/import_options.h"
#include "core/scenario/settings.h"

namespace radiowing::cli {

enum class Exit { Done = 0, Infeasible = 1, BadInput = 2 };

/// The command line, parsed. Each command reads the members it has flags for.
struct Arguments {
    std::string input;
    /// The table that probe and calibrate read.
    std::string links;
    std::string output;
    std::string preset;
    /// Names of radios, and files of rate tables.
    std::vector<std::string> radios;
    std::vector<std::string> overrides;
    std::optional<Vec2> pad;
    std::string drive;
    bool json = false;
    std::uint64_t seed = 1;
    int threads = 0;

    bool no_cache = false;
    std::string radio_map;
    std::string algorithm;
    std::optional<double> time_limit_s;
    bool robust = false;
    std::optional<double> wanted_share;
    std::optional<int> most_uavs;
    bool fit_mission = false;
    /// A result to start from.
    std::string previous;
    /// Each is UAV=SLOT,X,Y,Z.
    std::vector<std::string> pins;
    /// What explain is asked about. The UAV is given by its name, or by its number from 1.
    std::string uav;
    int slot = 0;

    /// What replan is told of the flight. A vehicle is given by its name, or by its number from 1.
    struct Replan {
        std::optional<double> at_s;
        /// Each is UGV=SECONDS.
        std::vector<std::string> holds;
        std::vector<std::string> lateness;
        std::vector<std::string> withdrawn;
        std::vector<Area> zones;
    } replan;

    ImportOptions import;
    std::string into;
    std::string import_as;
    std::string carrier;
    std::vector<std::string> routes;
    std::string terrain;
    std::string picture;
    std::vector<std::string> trees;
    bool plant_painted_trees = false;
    /// Empty, or UAVs and UGVs.
    std::vector<int> fleet;
    /// West, south, east and north.
    std::optional<std::array<double, 4>> crop_m;
    std::optional<std::array<double, 4>> crop_deg;

    /// What download is asked for, besides the place.
    download::SiteRequest site;
    download::Settings servers;

    /// A project's run, by its number or name.
    std::string run;
    std::string plot;
    std::string content;
    std::string autopilot;
    std::string start_time;
    /// When the pause begins, and how long it lasts.
    std::optional<std::array<double, 2>> pause_s;
    std::optional<double> rate_hz;
    /// The flight logs that review and replan read, and where the plan starts in them.
    std::vector<std::string> logs;
    std::vector<std::string> log_starts;
    /// Passed on to the desktop program, which draws.
    std::vector<std::string> drawing;

    struct Study {
        std::string scenario;
        std::vector<std::string> sweeps;
        std::vector<std::string> planners;
        std::optional<int> seeds;
        std::vector<std::string> sites;
        std::optional<int> placements;
        int jobs = 0;
        std::string shard;
        /// Given, perhaps without folders, to make the tables without running anything.
        std::optional<std::vector<std::string>> merge;
        bool no_figures = false;
        std::optional<int> run;
    } study;
};

// Each throws InputError for bad input.
Exit runImport(const Arguments& arguments);
Exit runDownload(const Arguments& arguments);
Exit runMap(const Arguments& arguments);
Exit runProbe(const Arguments& arguments);
Exit runCalibrate(const Arguments& arguments);
Exit runPlan(const Arguments& arguments);
Exit runReplan(const Arguments& arguments);
Exit runSize(const Arguments& arguments);
Exit runCheck(const Arguments& arguments);
Exit runExplain(const Arguments& arguments);
Exit runRuns(const Arguments& arguments);
Exit runStress(const Arguments& arguments);
Exit runExport(const Arguments& arguments);
Exit runSimulate(const Arguments& arguments);
Exit runReview(const Arguments& arguments);
Exit runStudyCommand(const Arguments& arguments);
Exit runParameters(const Arguments& arguments);

}  // namespace radiowing::cli
