#pragma once

#include <filesystem>

#include "core/plan/result.h"
#include "core/plan/stress.h"

namespace radiowing {

/// What a result file or a map file holds; a map file has no plan.
struct ResultFile {
    std::shared_ptr<const Problem> problem;
    std::optional<Result> result;
    /// As stored, for checking against the routes; empty in a map file.
    Table<Vec3> ugv_positions;
    /// As stored, for checking against the plan.
    std::optional<double> delivered_share;
};

/// Of a project, the run that is in view. Throws InputError naming the file and the dataset at fault.
ResultFile loadResultFile(const std::filesystem::path& path);
/// The same, and the file must hold a plan.
ResultFile loadPlannedFile(const std::filesystem::path& path);
/// The scenario alone, from a scenario, map, result or project file.
Scenario loadAnyScenario(const std::filesystem::path& path);

void saveRadioMap(const Scenario& scenario, const RadioMap& map, const std::filesystem::path& path);
/// `stress` is of this result, with kSummarySeed; without one, the file lacks the figures of that test.
void saveResult(const Result& result, const std::filesystem::path& path,
                const StressReport* stress = nullptr);

}  // namespace radiowing
