#include "core/plan/blame_text.h"

#include <fmt/core.h>

#include "core/plan/gauge.h"

namespace radiowing {

std::string describeBlame(const Scenario& scenario, const FlightReview& review) {
    const bool is_job = scenario.objective != ObjectiveKind::MinRate && review.share_blame;
    const Blame& blame = is_job ? *review.share_blame : review.min_rate_blame;
    const RateUnit unit = rateUnitOf(scenario.radio);
    const auto effect = [&](double lost) {
        const auto amount = [&](double size) {
            return is_job ? fmt::format("{:.1f} points", 100 * size) : unit.text(size, 2);
        };
        const std::string text = amount(std::abs(lost));
        return text == amount(0) ? "lost nothing" : fmt::format("{} {}", lost < 0 ? "gained" : "lost", text);
    };
    const bool has_ugv_logs =
        std::ranges::any_of(review.ugvs, [](const auto& ugv) { return ugv.has_value(); });
    return fmt::format("of the {} that the plan gets by {} when all keep to it, the UAVs {}{}",
                       is_job ? percentText(blame.unhindered) : unit.text(blame.unhindered, 2),
                       linkPolicyName(scenario.radio.link_policy), effect(blame.lost_to_uavs),
                       has_ugv_logs ? " and the UGVs " + effect(blame.lost_to_ugvs) : "");
}

}  // namespace radiowing
