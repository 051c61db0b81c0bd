#include "core/plan/flight_review.h"

#include <fmt/core.h>

#include <numeric>

#include "core/plan/heard_losses.h"
#include "core/plan/moved_ugvs.h"
#include "core/plan/rules.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// Slower legs count as standing.
constexpr double kUavMovingMps = 0.8;
constexpr double kUgvMovingMps = 0.2;

double largerInSize(double one, double other) {
    return std::abs(other) > std::abs(one) ? other : one;
}

UavReview reviewUav(const Problem& problem, std::span<const Vec3> path, const FlightTrack& track) {
    UavReview review;
    for (int t = problem.firstSlot(); t < countOf(path); ++t) {
        const double off_m = distance(path[t], track.at(t * problem.scenario.slot_s));
        review.mean_off_m += off_m / (countOf(path) - problem.firstSlot());
        review.most_off_m = std::max(review.most_off_m, off_m);
    }
    const Passages passages = passagesOfUav(problem, path, track);
    for (const Passages::Passage& passage : passages.passed()) {
        review.final_late_s = passage.lateS();
        review.worst_late_s = largerInSize(review.worst_late_s, passage.lateS());
        review.most_off_path_m =
            std::max(review.most_off_path_m, distance(passage.place, track.at(passage.real_s)));
    }
    review.duration_s = planDurationS(problem.scenario) + review.final_late_s;
    return review;
}

UgvReview reviewUgv(const Problem& problem, int ugv, const FlightTrack& track) {
    const Passages passages = passagesOfUgv(problem, ugv, track);
    UgvReview review;
    int logged_slots = 0;
    for (int t = 0; t < problem.slotCount(); ++t) {
        const double time_s = t * problem.scenario.slot_s;
        if (time_s > track.time_s.back()) break;
        ++logged_slots;
        review.mean_off_m += distance(problem.ugv_positions(ugv, t).xy(), track.at(time_s).xy());
        review.final_late_s = passages.lateAtS(time_s);
        review.worst_late_s = largerInSize(review.worst_late_s, review.final_late_s);
    }
    review.mean_off_m /= std::max(logged_slots, 1);
    for (const Passages::Passage& passage : passages.passed())
        review.most_off_path_m =
            std::max(review.most_off_path_m, distance(passage.place.xy(), track.at(passage.real_s).xy()));
    return review;
}

/// The ledgers are those of the plan, of the UAVs' tracks alone, of the UGVs' alone, and of both.
template <class Figure>
Blame blameOf(const std::array<Ledger, 4>& ledgers, Figure figure) {
    const double whole = figure(ledgers[0]) - figure(ledgers[3]);
    const double uavs =
        (figure(ledgers[0]) - figure(ledgers[1]) + figure(ledgers[2]) - figure(ledgers[3])) / 2;
    return {.unhindered = figure(ledgers[0]), .lost_to_uavs = uavs, .lost_to_ugvs = whole - uavs};
}

}  // namespace

double FlightReview::durationS() const {
    return std::ranges::max(uavs, {}, &UavReview::duration_s).duration_s;
}

double FlightReview::meanOffM() const {
    double sum_m = 0;
    for (const UavReview& uav : uavs) sum_m += uav.mean_off_m;
    return sum_m / countOf(uavs);
}

Plan planAsFlown(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks) {
    Plan flown = plan;
    flown.missions.clear();
    for (int m = 0; m < problem.uavCount(); ++m) {
        for (int t = 0; t < problem.slotCount(); ++t)
            flown.paths(m, t) = tracks[m].at(t * problem.scenario.slot_s);
    }
    return flown;
}

FlightTrack plannedTrack(const Problem& problem, const Plan& plan, int uav) {
    FlightTrack track;
    for (int t = 0; t < problem.slotCount(); ++t) track.add(t * problem.scenario.slot_s, plan.paths(uav, t));
    return track;
}

ObstacleApproach nearestAsFlown(const Problem& problem, int uav, Vec3 from, Vec3 to, double within_m) {
    constexpr double kNearPadM = 10;
    const std::optional<Vec2>& pad = problem.scenario.uavs[uav].pad;
    return pad && distance(from.xy(), *pad) < kNearPadM ? problem.obstacles.nearestSolid(from, to, within_m)
                                                        : problem.obstacles.nearest(from, to, within_m);
}

std::optional<Encounter> nearestObstacle(const Problem& problem, std::span<const FlightTrack> tracks) {
    std::optional<Encounter> nearest;
    for (int m = 0; m < countOf(tracks); ++m) {
        const FlightTrack& track = tracks[m];
        for (int i = 1; i < countOf(track.position); ++i) {
            const double within_m = nearest ? nearest->distance_m : FlightReview::kFarM;
            if (within_m == 0) return nearest;
            const Vec3 from = track.position[i - 1];
            const Vec3 to = track.position[i];
            // Before and after the plan, a UAV is meant to touch the ground.
            const bool is_in_plan =
                track.time_s[i - 1] >= 0 && track.time_s[i] <= planDurationS(problem.scenario);
            const ObstacleApproach near = is_in_plan ? nearestAsFlown(problem, m, from, to, within_m)
                                                     : problem.obstacles.nearestSolid(from, to, within_m);
            if (near.distance_m < within_m)
                nearest = Encounter{.distance_m = std::max(near.distance_m, 0.0),
                                    .time_s = track.time_s[i],
                                    .uav = m,
                                    .other = near.obstacle};
        }
    }
    return nearest;
}

std::optional<Encounter> nearestUavs(const Scenario& scenario, std::span<const FlightTrack> tracks) {
    const auto stands = [&](int uav, double time_s) {
        return scenario.uavs[uav].pad && scenario.terrain.heightOf(tracks[uav].at(time_s)) < kLoggedGroundM;
    };
    std::optional<Encounter> nearest;
    for (int m = 0; m < countOf(tracks); ++m) {
        for (int other = 0; other < countOf(tracks); ++other) {
            if (other == m) continue;
            const FlightTrack& track = tracks[m];
            for (int i = 1; i < countOf(track.position); ++i) {
                if (stands(m, track.time_s[i]) || stands(other, track.time_s[i])) continue;
                const auto apart = [&](int at) {
                    return track.position[at] - tracks[other].at(track.time_s[at]);
                };
                const double distance_m = norm(nearestOnSegment(Vec3{}, apart(i - 1), apart(i)));
                if (!nearest || distance_m < nearest->distance_m)
                    nearest = Encounter{
                        .distance_m = distance_m, .time_s = track.time_s[i], .uav = m, .other = other};
            }
        }
    }
    return nearest;
}

Passages passagesOfUav(const Problem& problem, std::span<const Vec3> path, const FlightTrack& track) {
    // A track that ends in the air, this far from the plan's end, has been cut short.
    constexpr double kShortOfEndM = 30;
    constexpr double kInAirM = 3;
    const Scenario& scenario = problem.scenario;
    const Vec3 last = track.position.back();
    const bool ends_early =
        track.time_s.back() < planDurationS(scenario) - scenario.slot_s ||
        (scenario.terrain.heightOf(last) > kInAirM && distance(last, path.back()) > kShortOfEndM);
    return {path, scenario.slot_s, problem.firstSlot(), kUavMovingMps, track, ends_early};
}

Passages passagesOfUgv(const Problem& problem, int ugv, const FlightTrack& track) {
    // A robot's heights are mostly the noise of its receiver.
    std::vector<Vec3> path(problem.ugv_positions.row(ugv).begin(), problem.ugv_positions.row(ugv).end());
    FlightTrack level = track;
    for (Vec3& point : path) point.z = 0;
    for (Vec3& point : level.position) point.z = 0;
    return {path, problem.scenario.slot_s, 0, kUgvMovingMps, level, /*may_end_early=*/true};
}

std::shared_ptr<const Problem> problemAsDriven(const Problem& problem, UgvTracks ugv_tracks) {
    Scenario driven = problem.scenario;
    Table<int> planned_slot(problem.ugvCount(), problem.slotCount());
    for (int n = 0; n < problem.ugvCount(); ++n) {
        std::iota(planned_slot.row(n).begin(), planned_slot.row(n).end(), 0);
        if (n >= countOf(ugv_tracks) || !ugv_tracks[n] || !driven.ugvs[n].moves()) continue;
        const FlightTrack& track = *ugv_tracks[n];
        const Passages passages = passagesOfUgv(problem, n, track);
        Ugv& ugv = driven.ugvs[n];
        ugv.route.clear();
        ugv.times_s.clear();
        ugv.repeat = RouteRepeat::Once;
        ugv.delays.clear();
        for (int t = 0; t < problem.slotCount(); ++t) {
            const double time_s = t * driven.slot_s;
            const double reached_s = std::max(time_s - passages.lateAtS(time_s), 0.0);
            planned_slot(n, t) = static_cast<int>(
                std::min<double>(std::round(reached_s / driven.slot_s), problem.slotCount() - 1));
            ugv.times_s.push_back(time_s);
            const bool is_logged = time_s >= track.time_s.front() && time_s <= track.time_s.back();
            ugv.route.push_back(is_logged ? track.at(time_s).xy()
                                          : routePositionAt(problem.scenario.ugvs[n], reached_s));
        }
    }
    return problem.with(driven, mapsOfMovedUgvs(problem, driven, planned_slot));
}

void withConditionsAsFlown(const Problem& problem, const Plan& plan, const Paths& flown,
                           const std::function<void(const Conditions&)>& use) {
    const LinkPolicy policy = problem.scenario.radio.link_policy;
    const HeardLosses heard = *HeardLosses::of(
        problem, flown,
        policy == LinkPolicy::Need ? everySender(problem) : sendersAround(problem, plan.schedule, 0));
    Conditions conditions = withLosses(flown, heard.table(), WeakLinks::Fail);
    conditions.policy = policy;
    use(conditions);
}

Ledger ledgerAsFlown(const Problem& problem, const Plan& plan, const Paths& flown) {
    Ledger ledger;
    withConditionsAsFlown(problem, plan, flown, [&](const Conditions& conditions) {
        ledger = simulate(problem, startOf(problem), plan, conditions);
    });
    return ledger;
}

FlightReview reviewFlight(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks,
                          UgvTracks ugv_tracks) {
    FlightReview review;
    for (int m = 0; m < problem.uavCount(); ++m)
        review.uavs.push_back(reviewUav(problem, plan.paths.row(m), tracks[m]));
    for (int n = 0; n < countOf(ugv_tracks); ++n)
        review.ugvs.push_back(ugv_tracks[n] ? std::optional(reviewUgv(problem, n, *ugv_tracks[n]))
                                            : std::nullopt);

    const Paths flown = planAsFlown(problem, plan, tracks).paths;
    std::array<Ledger, 4> ledgers;
    ledgers[2] = ledgers[0] = ledgerAsFlown(problem, plan, plan.paths);
    ledgers[3] = ledgers[1] = ledgerAsFlown(problem, plan, flown);
    if (std::ranges::any_of(ugv_tracks, [](const auto& track) { return track.has_value(); })) {
        const std::shared_ptr<const Problem> driven = problemAsDriven(problem, ugv_tracks);
        ledgers[2] = ledgerAsFlown(*driven, plan, plan.paths);
        ledgers[3] = ledgerAsFlown(*driven, plan, flown);
    }
    const Ledger& ledger = ledgers.back();
    review.ugv_rate_bps_hz = ledger.ugv_rate_bps_hz;
    review.min_rate_bps_hz = ledger.minRateBpsHz();
    review.min_rate_blame = blameOf(ledgers, [](const Ledger& each) { return each.minRateBpsHz(); });
    if (ledger.delivery) {
        review.delivered_share = ledger.delivery->delivered_share;
        review.deliveries = ledger.delivery->ugvs;
        review.share_blame =
            blameOf(ledgers, [](const Ledger& each) { return each.delivery.value().delivered_share; });
    }
    review.obstacle = nearestObstacle(problem, tracks);
    review.uav_pair = nearestUavs(problem.scenario, tracks);
    return review;
}

Report closeCalls(const Problem& problem, const std::optional<Encounter>& obstacle,
                  const std::optional<Encounter>& uav_pair, std::string_view subject) {
    // A smaller violation would be lost when the message rounds the distance.
    constexpr double kNoticeableM = 0.05;
    const Scenario& scenario = problem.scenario;
    const auto when = [](double time_s) {
        return fmt::format("{:.0f} s {} the plan's start", std::abs(time_s), time_s < 0 ? "before" : "after");
    };
    Report calls;
    if (obstacle &&
        (obstacle->distance_m == 0 || obstacle->distance_m < problem.limits.clearance_m - kNoticeableM)) {
        const std::string how = obstacle->distance_m == 0
                                    ? "flies into"
                                    : fmt::format("comes within {:.1f} m of", obstacle->distance_m);
        noteWarning(calls, fmt::format("{}, {} {} {}, {}; the clearance is {:g} m", subject,
                                       scenario.uavs[obstacle->uav].name, how,
                                       obstacleName(scenario, obstacle->other), when(obstacle->time_s),
                                       problem.limits.clearance_m));
    }
    if (uav_pair && uav_pair->distance_m < problem.limits.separation_m - kNoticeableM)
        noteWarning(calls,
                    fmt::format("{}, {} and {} come within {:.1f} m, {}; the separation is {:g} m", subject,
                                scenario.uavs[uav_pair->uav].name, scenario.uavs[uav_pair->other].name,
                                uav_pair->distance_m, when(uav_pair->time_s), problem.limits.separation_m));
    return calls;
}

}  // namespace radiowing
