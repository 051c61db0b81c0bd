#include "app/cli/flights.h"

#include <nlohmann/json.hpp>

namespace radiowing::cli {

std::vector<PlanStart> planStartsOf(const Arguments& arguments) {
    std::vector<PlanStart> starts(arguments.log_starts.size());
    std::ranges::transform(arguments.log_starts, starts.begin(), parsePlanStart);
    return starts;
}

nlohmann::ordered_json summaryOf(const Scenario& scenario, const FlightReview& review) {
    nlohmann::ordered_json summary{{"duration_s", review.durationS()},
                                   {"min_rate_bps_hz", review.min_rate_bps_hz},
                                   {"min_rate_mbps", toMbps(scenario.radio, review.min_rate_bps_hz)},
                                   {"ugv_rate_bps_hz", review.ugv_rate_bps_hz},
                                   {"mean_off_plan_m", review.meanOffM()},
                                   {"obstacle_distance_m", nullptr},
                                   {"uav_distance_m", nullptr}};
    if (review.delivered_share) summary["delivered_share"] = *review.delivered_share;
    if (review.obstacle) summary["obstacle_distance_m"] = review.obstacle->distance_m;
    if (review.uav_pair) summary["uav_distance_m"] = review.uav_pair->distance_m;
    for (int m = 0; m < countOf(review.uavs); ++m) {
        const UavReview& uav = review.uavs[m];
        summary["uavs"].push_back({{"name", scenario.uavs[m].name},
                                   {"duration_s", uav.duration_s},
                                   {"mean_off_plan_m", uav.mean_off_m},
                                   {"most_off_plan_m", uav.most_off_m},
                                   {"most_off_path_m", uav.most_off_path_m},
                                   {"final_late_s", uav.final_late_s},
                                   {"worst_late_s", uav.worst_late_s}});
    }
    return summary;
}

nlohmann::ordered_json summaryOf(const Scenario& scenario, const SimulatedMissions& simulated) {
    nlohmann::ordered_json summary{{"autopilot", nameOf(simulated.autopilot)},
                                   {"items", simulated.items},
                                   {"take_off_s", simulated.take_off_s}};
    summary.update(summaryOf(scenario, simulated.review));
    return summary;
}

}  // namespace radiowing::cli
