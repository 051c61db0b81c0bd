#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "app/cli/flights.h"
#include "core/io/flights/logged_flight.h"
#include "core/io/result_file.h"
#include "core/io/text/time_text.h"
#include "core/plan/blame_text.h"
#include "core/plan/gauge.h"
#include "core/plan/overrides.h"
#include "core/scenario/route.h"

namespace radiowing::cli {
namespace {

void sayUgvs(const Scenario& scenario, const FlightReview& review, nlohmann::ordered_json& summary) {
    for (int n = 0; n < countOf(review.ugvs); ++n) {
        nlohmann::ordered_json own{{"name", scenario.ugvs[n].name}, {"logged", review.ugvs[n].has_value()}};
        std::vector<std::string> parts;
        if (const std::optional<UgvReview>& ugv = review.ugvs[n]) {
            own.update({{"mean_off_plan_m", ugv->mean_off_m},
                        {"most_off_path_m", ugv->most_off_path_m},
                        {"final_late_s", ugv->final_late_s},
                        {"worst_late_s", ugv->worst_late_s}});
            parts.push_back(fmt::format(
                "{:+.1f} s late at the end, {:+.1f} at worst; {:.1f} m from its planned position on average",
                ugv->final_late_s, ugv->worst_late_s, ugv->mean_off_m));
        }
        if (scenario.ugvs[n].hasData()) {
            const UgvDelivery& delivery = review.deliveries[n];
            own.update({{"delivered_share", delivery.delivered_share},
                        {"delivered_mbit", delivery.backlog.delivered_mbit},
                        {"missed_mbit", delivery.missed_mbit}});
            parts.push_back(fmt::format("delivered {} of its data", percentText(delivery.delivered_share)));
        }
        if (!parts.empty()) say(fmt::format("  {:12} {}", scenario.ugvs[n].name, fmt::join(parts, "; ")));
        summary["ugvs"].push_back(std::move(own));
    }
}

void sayBlame(const Scenario& scenario, const FlightReview& review, nlohmann::ordered_json& summary) {
    const auto toJson = [](const Blame& blame) {
        return nlohmann::ordered_json{{"unhindered", blame.unhindered},
                                      {"lost_to_uavs", blame.lost_to_uavs},
                                      {"lost_to_ugvs", blame.lost_to_ugvs}};
    };
    summary["losses"]["min_rate_bps_hz"] = toJson(review.min_rate_blame);
    if (review.share_blame) summary["losses"]["delivered_share"] = toJson(*review.share_blame);
    say(describeBlame(scenario, review));
}

}  // namespace

Exit runReview(const Arguments& arguments) {
    const std::vector<PlanStart> starts = planStartsOf(arguments);
    const Result result = withReviewOverrides(*loadPlannedFile(arguments.input).result, arguments.overrides);
    const Scenario& scenario = result.problem->scenario;
    const std::vector<std::filesystem::path> paths(arguments.logs.begin(), arguments.logs.end());
    const LoggedFlight flight = loadLoggedFlight(result, paths, starts);
    const FlightReview& review = flight.review;
    const double planned_bps_hz = evaluate(*result.problem, result.plan).min_rate_bps_hz;

    sayAll(flight.report);
    if (review.delivered_share)
        say(fmt::format("at the flown positions {} of the data arrives",
                        percentText(*review.delivered_share)));
    say(fmt::format(
        "the flown positions get a min rate of {} (planned {}), and the flight took {:.0f} s "
        "(planned {:.0f})",
        result.problem->rateUnit().text(review.min_rate_bps_hz, 2),
        result.problem->rateUnit().number(planned_bps_hz, 2), review.durationS(), planDurationS(scenario)));
    nlohmann::ordered_json summary = summaryOf(scenario, review);
    for (int m = 0; m < countOf(review.uavs); ++m) {
        const UavReview& uav = review.uavs[m];
        summary["uavs"][m]["logged"] = flight.is_logged[m] != 0;
        if (flight.is_logged[m] == 0) continue;
        say(fmt::format(
            "  {:12} {:+.1f} s late at the end, {:+.1f} at worst; {:.1f} m from its planned position on "
            "average, {:.1f} at most; within {:.1f} m of its path",
            scenario.uavs[m].name, uav.final_late_s, uav.worst_late_s, uav.mean_off_m, uav.most_off_m,
            uav.most_off_path_m));
    }
    sayUgvs(scenario, review, summary);
    sayBlame(scenario, review, summary);
    if (review.obstacle)
        say(fmt::format("closest to an obstacle: {:.1f} m, {} to {}", review.obstacle->distance_m,
                        scenario.uavs[review.obstacle->uav].name,
                        obstacleName(scenario, review.obstacle->other)));
    if (review.uav_pair) say(fmt::format("closest to another UAV: {:.1f} m", review.uav_pair->distance_m));
    sayEach("warning", flight.warnings);
    summary["planned_min_rate_bps_hz"] = planned_bps_hz;
    summary["planned_duration_s"] = planDurationS(scenario);
    summary["plan_start"] =
        flight.start_utc_s ? nlohmann::ordered_json(isoTime(*flight.start_utc_s)) : nullptr;
    summary["report"] = sentencesOf(flight.report);
    summary["warnings"] = textsOf(flight.warnings);
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
