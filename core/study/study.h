#pragma once

#include <cstdint>
#include <filesystem>

#include "core/scenario/scenario.h"

namespace radiowing {

/// One parameter and the values that it takes, as `--set` spells them.
struct Sweep {
    std::string key;
    std::vector<std::string> values;

    bool operator==(const Sweep&) const = default;
};

/// One planner with one seed at one point of the sweeps; all three are indices.
struct StudyRun {
    int point;
    int planner;
    int seed;
};

/// Every planner, with every seed, at every combination of the sweeps' values.
struct Study {
    std::string name;
    Scenario scenario;
    /// Maps from another tool; empty traces them.
    std::filesystem::path radio_map;
    std::vector<std::string> planners;
    /// The first runs fastest, and is the charts' x axis.
    std::vector<Sweep> sweeps;
    std::vector<std::uint64_t> seeds;

    int pointCount() const;
    /// One for each sweep.
    std::vector<std::string> valuesAt(int point) const;
    Scenario scenarioAt(int point) const;

    /// Runs are numbered seed by seed, so that a study cut short has some of everything.
    int runCount() const { return pointCount() * countOf(planners) * countOf(seeds); }
    StudyRun run(int index) const {
        return {index / countOf(planners) % pointCount(), index % countOf(planners),
                index / countOf(planners) / pointCount()};
    }
    int indexOf(StudyRun run) const {
        return (run.seed * pointCount() + run.point) * countOf(planners) + run.planner;
    }

    bool operator==(const Study&) const = default;
};

/// Throws InputError for an unknown planner or parameter, a value out of range or given twice, or too many
/// runs.
void requireSound(const Study& study);

/// From "radio.max_power_w=0.5,1,2".
Sweep parseSweep(std::string_view text);

/// Seeds 1 to `count`.
std::vector<std::uint64_t> firstSeeds(double count);

/// Such as "joint, seed 3, radio.max_power_w=2".
std::string describeRun(const Study& study, int index);

}  // namespace radiowing
