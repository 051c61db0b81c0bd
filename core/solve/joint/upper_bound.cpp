#include "core/solve/joint/upper_bound.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/plan/rates.h"

namespace radiowing::joint {
namespace {

/// Cells times modes in one sweep, above which UAVs are not paired; and in all sweeps together.
constexpr double kMostPairWork = 6e9;
constexpr double kUsualWork = 8e9;
constexpr double kFewestSweeps = 6;
constexpr double kMostSweeps = 12;

/// Of a good link's bits in the first sweep, and the share of that left by the last.
constexpr double kFirstSoftness = 0.07;
constexpr double kLastSoftnessShare = 0.25;

/// Of a weight's logarithm, for each unit of shortfall.
constexpr double kFirstStep = 0.12;
constexpr double kLongestStep = 2;
constexpr double kStepGrowth = 1.2;
constexpr double kStepShrinkage = 0.75;

}  // namespace

double linkCountBoundBpsHz(const Problem& problem) {
    const double share_of_slots = std::min(1.0, 1.0 * problem.uavCount() / problem.ugvCount());
    // A plan can reach this exactly, and must not pass it by rounding.
    return rateBpsHz(problem, problem.scenario.radio.max_power_w, 0) * share_of_slots * (1 + 1e-9);
}

UpperBound::UpperBound(const Context& context)
    : context_(context), weights_(context.problem.ugvCount()), steps_(weights_.size()) {
    const Problem& problem = context.problem;
    // No UGV can do better than its best link in every slot, and all together have only so many links.
    double links_needed = 0;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const std::span<const double> best = context.best_rates.row(n);
        bound_bps_hz_ =
            std::min(bound_bps_hz_, std::accumulate(best.begin(), best.end(), 0.0) / problem.slotCount());
        links_needed += weights_[n] = 1 / std::ranges::max(best);
    }
    bound_bps_hz_ = problem.ugvCount() > problem.uavCount() * problem.slotCount()
                        ? 0
                        : std::min(bound_bps_hz_, problem.uavCount() / links_needed);
    // A plan can reach these two exactly, and must not pass them by rounding.
    bound_bps_hz_ *= 1 + 1e-9;
    const double effort = problem.scenario.joint.bound_effort;
    if (bound_bps_hz_ == 0 || context.lattices.empty() || effort == 0) return;
    for (double& weight : weights_) weight /= links_needed;

    double cells = 0;
    for (const Lattice& lattice : context.lattices) {
        for (int t = 0; t < problem.slotCount(); ++t) cells += countOf(lattice.open(t));
    }
    const double pair_work = cells * pairModeCount(problem.ugvCount());
    // A pair's modes interfere, so on separate channels they would understate what it can get.
    const bool paired = problem.linksInterfere() && problem.uavCount() > 1 && problem.ugvCount() > 1 &&
                        pair_work <= kMostPairWork * effort;
    for (int m = 0; m < problem.uavCount();) {
        const int size = paired && m + 1 < problem.uavCount() ? 2 : 1;
        teams_.emplace_back(context, m, size);
        m += size;
    }
    const double work = paired ? pair_work : cells * (problem.ugvCount() + 20) * 4;
    planned_sweeps_ =
        static_cast<int>(std::ceil(effort * std::clamp(kUsualWork / work, kFewestSweeps, kMostSweeps)));
}

bool UpperBound::canImprove() const {
    constexpr int kWindow = 4;
    constexpr double kStalledShare = 5e-4;
    const int sweeps = countOf(history_);
    return sweeps < planned_sweeps_ &&
           (sweeps <= kWindow ||
            history_[sweeps - 1 - kWindow] - bound_bps_hz_ >
                bound_bps_hz_ * kStalledShare / square(context_.problem.scenario.joint.bound_effort));
}

bool UpperBound::sweep() {
    const int sweeps = countOf(history_);
    const double done = static_cast<double>(sweeps) / std::max(planned_sweeps_ - 1, 1);
    const double softness_bits =
        context_.link_bits * kFirstSoftness * std::pow(kLastSoftnessShare, std::min(done, 1.0));
    std::vector<std::vector<double>> team_bits(teams_.size(), std::vector<double>(weights_.size()));
    std::vector<std::optional<double>> totals(teams_.size());
    parallelFor(countOf(teams_), [&](int i) {
        totals[i] = teams_[i].sweep(weights_, {sweeps % 2 == 1, softness_bits}, team_bits[i]);
    });
    double total = 0;
    std::vector<double> ugv_bits(weights_.size());
    for (std::size_t i = 0; i < teams_.size(); ++i) {
        if (!totals[i]) return false;
        total += *totals[i];
        std::ranges::transform(ugv_bits, team_bits[i], ugv_bits.begin(), std::plus());
    }
    // Sums of floats are good to 6e-8 a term.
    const int slot_count = context_.problem.slotCount();
    bound_bps_hz_ = std::min(bound_bps_hz_, total / slot_count * (1 + 1e-4 + 2e-7 * slot_count));
    history_.push_back(bound_bps_hz_);
    stepWeights(ugv_bits);
    return true;
}

void UpperBound::stepWeights(const std::vector<double>& ugv_bits) {
    // The bound falls when weight moves to the UGVs that get least. Steps grow while a weight keeps its
    // direction and shrink when it turns, since the slope's size says little here (Rprop).
    const double mean = std::inner_product(weights_.begin(), weights_.end(), ugv_bits.begin(), 0.0);
    double total = 0;
    for (std::size_t n = 0; n < weights_.size(); ++n) {
        const double shortfall = std::clamp(1 - ugv_bits[n] / std::max(mean, 1e-9), -1.0, 1.0);
        const double size =
            steps_[n] == 0
                ? kFirstStep
                : std::min(std::abs(steps_[n]) * (steps_[n] * shortfall > 0 ? kStepGrowth : kStepShrinkage),
                           kLongestStep);
        steps_[n] = std::copysign(size, shortfall);
        total += weights_[n] = std::max(weights_[n] * std::exp(size * shortfall), 1e-6);
    }
    for (double& weight : weights_) weight /= total;
}

}  // namespace radiowing::joint
