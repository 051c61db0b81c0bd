#pragma once

// How many UAVs a job needs. It plans and stresses fleets of one, two, three and more, until one is expected
// to deliver enough in flight.

#include "core/job/plan_job.h"

namespace radiowing {

inline constexpr double kUsualWantedShare = 0.95;
inline constexpr int kUsualMostUavs = 8;

struct SizeJob {
    /// Its UAVs are the first of each fleet; see resizeFleet().
    const Scenario& scenario;
    /// It is called once, and may give the maps of `scenario` itself.
    MapSupplier maps;
    /// For each size's run. Its stop token ends the whole search.
    PlanOptions options{};
    double wanted_share = kUsualWantedShare;
    int most_uavs = kUsualMostUavs;
    /// Hears of each size when it has been tried.
    std::function<void(int uav_count, const PlanJobOutcome&)> on_tried{};
    /// Hears of each result that a stop would then leave, for a caller that cannot wait for the search to
    /// end.
    std::function<void(const Result&)> on_interim{};
};

/// Returns the plan of the smallest fleet that is enough, or else of the best one, with Result::sizing. It
/// gives up when two more UAVs have gained next to nothing. A scenario for the min rate is planned for
/// `data`.
///
/// Throws InputError if the scenario has no data, or cannot be planned with one UAV.
PlanJobOutcome runSizeJob(const SizeJob& job);

}  // namespace radiowing
