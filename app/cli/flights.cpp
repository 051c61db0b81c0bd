#include "app/cli/flights.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text/time_text.h"

namespace radiowing::cli {

std::optional<Autopilot> chosenAutopilot(const Arguments& arguments) {
    if (arguments.autopilot.empty()) return std::nullopt;
    return static_cast<Autopilot>(indexOfWord("autopilot", lowercase(arguments.autopilot), kAutopilotNames));
}

std::optional<double> chosenStartS(const Arguments& arguments) {
    // A time without a date is read as seconds since midnight, and so is far below this.
    constexpr double kEarliestDateS = 1e7;
    if (arguments.start_time.empty()) return std::nullopt;
    const double start_s = parseTimeS(arguments.start_time).value_or(0);
    if (start_s < kEarliestDateS)
        throw InputError("--start-time must be a date and time such as 2030-05-17T09:30:00Z");
    return start_s;
}

Result withOverrides(const Arguments& arguments, Result result,
                     std::initializer_list<std::string_view> allowed, std::string_view reason) {
    if (arguments.overrides.empty()) return result;
    for (const std::string& assignment : arguments.overrides) {
        if (std::ranges::none_of(allowed,
                                 [&](std::string_view key) { return trimmed(assignment).starts_with(key); }))
            throw InputError(fmt::format("{}, not {}", reason, assignment));
    }
    Scenario scenario = result.problem->scenario;
    applyOverrides(arguments, scenario);
    if (scenario.autopilot.kind != result.problem->scenario.autopilot.kind)
        throw InputError(
            "autopilot.kind says what the plan was made for; choose another autopilot with --autopilot");
    result.problem = std::make_shared<const Problem>(std::move(scenario), result.problem->map);
    return result;
}

nlohmann::ordered_json summaryOf(const Scenario& scenario, const FlightReview& review) {
    nlohmann::ordered_json summary{{"duration_s", review.durationS()},
                                   {"min_rate_bps_hz", review.min_rate_bps_hz},
                                   {"ugv_rate_bps_hz", review.ugv_rate_bps_hz},
                                   {"mean_off_plan_m", review.meanOffM()},
                                   {"obstacle_distance_m", nullptr},
                                   {"uav_distance_m", nullptr}};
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
