#pragma once

// Means over a study's trials, with their intervals.

#include <functional>

#include "core/base/statistics.h"
#include "core/study/study_folder.h"

namespace radiowing {

/// What the study's intervals are taken over: the widest of "sites", "placements" and "seeds" that it varies.
/// Trials on one site resemble each other, and so do those of one placement, so counting them all as
/// independent would make an interval too narrow.
std::string_view intervalLevel(const Study& study);

/// Averages over seeds, then over placements, then over sites; the interval is that of the widest level. A
/// trial whose value is not finite is left out. Nothing if all are.
std::optional<Estimate> estimateOfTrials(const Study& study,
                                         const std::function<double(int trial)>& value_of);

/// Null unless the run has a plan.
const RunRecord* successOf(const Study& study, const RunRecords& records, StudyRun run);

/// The runs of one planner at one point that have a plan, by trial.
std::vector<const RunRecord*> successesOf(const Study& study, const RunRecords& records, int point,
                                          int planner);

/// Over those runs.
std::optional<Estimate> estimateOfRuns(const Study& study, const RunRecords& records, int point, int planner,
                                       const std::function<double(const RunRecord&)>& value_of);

/// The mean over the layouts of the tightest bound that any run of each has proved; nothing if none has a
/// plan.
std::optional<double> boundAt(const Study& study, const RunRecords& records, int point);

}  // namespace radiowing
