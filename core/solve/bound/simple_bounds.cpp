#include "core/solve/bound/simple_bounds.h"

#include <numeric>

#include "core/plan/rates.h"
#include "core/solve/bound/reach_bounds.h"

namespace radiowing::bound {
namespace {

/// A plan can reach these bounds exactly. This factor keeps rounding errors from putting the plan above them.
constexpr double kAboveRounding = 1 + 1e-9;
/// A fixed power may be too low by the rules' tolerance, so UGVs count as heard only with this factor to
/// spare.
constexpr double kAboveTolerance = 1.01;

/// Divides the UGVs greedily into groups in which everybody hears everybody, and returns the groups' sizes.
std::vector<int> earshotGroups(const Problem& problem, int slot) {
    const UgvLosses& losses = problem.ugvLosses();
    std::vector<std::vector<int>> groups;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const auto hears = [&](int other) {
            return problem.link_model.surelyHears(std::max(problem.maxPowerW(n), problem.maxPowerW(other)) *
                                                  gainFromLoss(losses.lossDb(n, other, slot)) /
                                                  kAboveTolerance);
        };
        const auto joined = std::ranges::find_if(
            groups, [&](const auto& group) { return std::ranges::all_of(group, hears); });
        (joined != groups.end() ? *joined : groups.emplace_back()).push_back(n);
    }
    std::vector<int> sizes(groups.size());
    std::ranges::transform(groups, sizes.begin(), countOf<std::vector<int>>);
    return sizes;
}

/// `best_rates` is [UGV, slot], and no link carries more.
double boundOfBestRates(const Problem& problem, const Table<double>& best_rates) {
    double bound_bps_hz = kInfinity;
    // The mean number of links in a slot that would give every UGV 1 bps/Hz.
    double links_needed = 0;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const std::span<const double> best = best_rates.row(n);
        bound_bps_hz =
            std::min(bound_bps_hz, std::accumulate(best.begin(), best.end(), 0.0) / problem.slotCount());
        links_needed += 1 / std::ranges::max(best);
    }
    return std::min(bound_bps_hz, mostLinksInASlot(problem) / links_needed) * kAboveRounding;
}

}  // namespace

/// If k UGVs that all hear each other send on one channel, each has at most 1 / k of the time. Such a group
/// therefore has at most one slot's worth on each channel. With power control it could be too quiet to hear.
double mostLinksInASlot(const Problem& problem) {
    if (!problem.sharesAir() || problem.scenario.radio.power_control) return problem.uavCount();
    const int slot_count = countMovers(problem.scenario) > 0 ? problem.slotCount() : 1;
    double links = 0;
    for (int t = 0; t < slot_count; ++t) {
        int in_slot = 0;
        for (const int size : earshotGroups(problem, t)) in_slot += std::min(size, problem.channelCount());
        links += std::min(in_slot, problem.uavCount());
    }
    return links / slot_count;
}

double linkCountBoundBpsHz(const Problem& problem) {
    return boundOfBestRates(problem, highestRates(problem, problem.slotCount() - 1));
}

double bestCellBoundBpsHz(const search::Context& context) {
    const Problem& problem = context.problem;
    if (problem.ugvCount() > problem.uavCount() * problem.slotCount()) return 0;
    return boundOfBestRates(problem, context.best_rates);
}

}  // namespace radiowing::bound
