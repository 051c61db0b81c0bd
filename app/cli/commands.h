#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace radiowing::cli {

enum class Exit { Done = 0, Infeasible = 1, BadInput = 2 };

/// The command line, parsed. Each command reads the members it has flags for.
struct Arguments {
    std::string input;
    std::string output;
    std::vector<std::string> overrides;
    bool json = false;
    std::uint64_t seed = 1;
    int threads = 0;
    bool no_cache = false;

    std::string algorithm;
    std::string radio_map;
    std::optional<double> time_limit_s;

    /// Empty, or UAVs and UGVs.
    std::vector<int> fleet;
    std::optional<double> default_height_m;
};

// Each throws InputError for bad input.
Exit runImport(const Arguments& arguments);
Exit runMap(const Arguments& arguments);
Exit runPlan(const Arguments& arguments);
Exit runCheck(const Arguments& arguments);
Exit runExport(const Arguments& arguments);
Exit runParameters(const Arguments& arguments);

}  // namespace radiowing::cli
