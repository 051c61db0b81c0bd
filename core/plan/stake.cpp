#include "core/plan/stake.h"

#include <fmt/core.h>

#include "core/goal/min_rate.h"

namespace radiowing {
namespace {

/// Less than this, in any stake's unit, is an error of rounding.
constexpr double kNoGain = 1e-6;

double worthIn(Stake stake, const Problem& problem, const Ledger& ledger) {
    switch (stake) {
        case Stake::MinRate: return problem.rateUnit().of(ledger.minRateBpsHz());
        case Stake::Delivered: return 100 * ledger.delivery.value().delivered_share;
        case Stake::Finish: return -ledger.delivery.value().end_s;
        case Stake::Energy: return -ledger.delivery.value().energy_wh;
        case Stake::Wait: break;
    }
    return -ledger.delivery.value().mean_wait_s;
}

}  // namespace

Stake stakeBetween(const Problem& problem, const Ledger& one, const Ledger& other) {
    if (problem.objective == minRateObjective()) return Stake::MinRate;
    const ObjectiveKind objective = problem.scenario.objective;
    const auto differs = [&](Stake stake) { return std::abs(gainIn(stake, problem, one, other)) > kNoGain; };
    if (objective != ObjectiveKind::Delay && differs(Stake::Delivered)) return Stake::Delivered;
    if (objective == ObjectiveKind::Time && differs(Stake::Finish)) return Stake::Finish;
    if (objective == ObjectiveKind::Energy && differs(Stake::Energy)) return Stake::Energy;
    return Stake::Wait;
}

double gainIn(Stake stake, const Problem& problem, const Ledger& before, const Ledger& after) {
    return worthIn(stake, problem, after) - worthIn(stake, problem, before);
}

std::string_view nameOf(Stake stake) {
    constexpr std::array kNames{"min rate", "delivered share", "finish", "energy", "mean wait"};
    return kNames[static_cast<std::size_t>(stake)];
}

std::string_view unitOf(Stake stake, const RadioSettings& radio) {
    if (stake == Stake::MinRate) return rateUnitOf(radio).name;
    if (stake == Stake::Delivered) return "%";
    return stake == Stake::Energy ? "Wh" : "s";
}

std::string describeGain(Stake stake, const RadioSettings& radio, double gain) {
    if (std::abs(gain) <= kNoGain) return fmt::format("the {} would stay the same", nameOf(stake));
    const bool is_better_if_higher = stake == Stake::MinRate || stake == Stake::Delivered;
    // Two digits, and never an exponent.
    const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(std::abs(gain)))));
    return fmt::format("the {} would {} by {:.{}f}{}{}", nameOf(stake),
                       (gain > 0) == is_better_if_higher ? "rise" : "fall", std::abs(gain), decimals,
                       stake == Stake::Delivered ? "" : " ", unitOf(stake, radio));
}

}  // namespace radiowing
