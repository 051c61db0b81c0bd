#include "core/plan/alternatives.h"

#include <fmt/core.h>

#include "core/goal/data_objective.h"

namespace radiowing {
namespace {

/// Two plans whose figures differ by less than this share are as good as each other.
constexpr double kAlikeShare = 0.01;

/// By how much a plan is better than an alternative: as a share of its own min rate, of the data, or of the
/// alternative's effort. It is NaN if neither gives every UGV a rate.
double leadOver(const Alternative& simple, const Ledger& planned, ObjectiveKind objective) {
    if (objective == ObjectiveKind::MinRate || !planned.delivery || !simple.job)
        return 1 - simple.min_rate_bps_hz / planned.minRateBpsHz();
    const JobFigures& own = *planned.delivery;
    const JobFigures& other = *simple.job;
    if (objective == ObjectiveKind::Delay ||
        (objective != ObjectiveKind::Data && own.is_complete && other.is_complete))
        return 1 - (effortOf(objective, own) + kNoMbit) / (effortOf(objective, other) + kNoMbit);
    // A finish and an energy count only when all data arrives.
    if (objective != ObjectiveKind::Data && own.is_complete != other.is_complete)
        return own.is_complete ? 1 : -1;
    return own.delivered_share - other.delivered_share;
}

}  // namespace

Alternative alternativeOf(Alternative::Kind kind, const Ledger& ledger) {
    return {.kind = kind, .min_rate_bps_hz = ledger.minRateBpsHz(), .job = ledger.delivery};
}

std::string_view titleOf(Alternative::Kind kind) {
    constexpr std::array<std::string_view, Alternative::kNames.size()> kTitles{
        "Fixed masts", "Parking", "Following", "Touring", "One more channel", "Carrying on"};
    return kTitles[static_cast<std::size_t>(kind)];
}

std::vector<Message> adviceOf(const Result& result, const Ledger& planned) {
    const Scenario& scenario = result.problem->scenario;
    std::vector<Message> advice;
    for (const Alternative& simple : result.alternatives) {
        const double lead = leadOver(simple, planned, scenario.objective);
        const std::string_view verdict = lead < -kAlikeShare ? "does better" : "does as well, to within 1%";
        if (simple.kind == Alternative::Kind::Mast && lead < kAlikeShare)
            advice.emplace_back(
                fmt::format("A fixed mast at each UAV's start {}, so nothing needs to fly", verdict));
        if (simple.kind == Alternative::Kind::Parking && lead < kAlikeShare)
            advice.emplace_back(fmt::format("Parking {}", verdict));
        if (simple.kind == Alternative::Kind::AnotherChannel && lead < -kAlikeShare / 2)
            advice.emplace_back(
                fmt::format("Another channel gains more than the optimiser did; try ⟦radio.channels⟧={}",
                            scenario.radio.channels + 1));
    }
    return advice;
}

}  // namespace radiowing
