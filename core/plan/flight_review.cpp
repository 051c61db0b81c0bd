#include "core/plan/flight_review.h"

#include <fmt/core.h>

#include "core/plan/heard_losses.h"
#include "core/plan/rules.h"
#include "core/plan/simulate.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace {

/// A hovering UAV is on time whenever it is there, so lateness is measured only where the plan moves.
constexpr double kMovingMps = 0.8;
/// A track is resampled at this step, which is the resolution of the measured lateness. A long track gets a
/// longer step, since time and memory grow with the number of samples times the number of points.
constexpr double kMatchingStepS = 0.1;
constexpr int kMostMatchedSamples = 20'000;

/// Returns the time at which the track passes each point.
///
/// The nearest sample may be the wrong one, because a path can visit a place more than once. So this uses a
/// form of dynamic time warping (Sakoe and Chiba, "Dynamic programming algorithm optimization for spoken word
/// recognition", 1978): dynamic programming matches the points to samples in order, with the least sum of
/// distances.
std::vector<double> passingTimesS(const FlightTrack& points, const FlightTrack& track) {
    // A second off the planned time costs as much as this distance. It is small, so it only decides between
    // two passes of one place.
    constexpr double kPunctualityMps = 0.01;
    const double first_s = track.time_s.front();
    const double span_s = track.time_s.back() - first_s;
    const double step_s = std::max(kMatchingStepS, span_s / kMostMatchedSamples);
    std::vector<Vec3> samples(static_cast<std::size_t>(span_s / step_s) + 1);
    for (int j = 0; j < countOf(samples); ++j) samples[j] = track.at(first_s + j * step_s);

    // least[j] is the least sum with the points so far matched at or before sample j.
    std::vector<double> least(samples.size());
    Table<char> is_matched_at(countOf(points.position), countOf(samples));
    for (int i = 0; i < is_matched_at.rows(); ++i) {
        for (int j = 0; j < countOf(samples); ++j) {
            // A sample stands for the track up to half-way to its neighbours. By the samples alone, a slow
            // pass would seem nearer than a fast one.
            const Vec3 nearest =
                nearestOnSegment(points.position[i], mix(samples[j], samples[std::max(j - 1, 0)], 0.5),
                                 mix(samples[j], samples[std::min(j + 1, countOf(samples) - 1)], 0.5));
            const double here = least[j] + distance(points.position[i], nearest) +
                                kPunctualityMps * std::abs(first_s + j * step_s - points.time_s[i]);
            const bool is_best_so_far = j == 0 || here < least[j - 1];
            is_matched_at(i, j) = is_best_so_far ? 1 : 0;
            least[j] = is_best_so_far ? here : least[j - 1];
        }
    }

    // Backtrack from the last point to read off the best matching.
    std::vector<double> times_s(points.position.size());
    int j = countOf(samples) - 1;
    for (int i = countOf(times_s) - 1; i >= 0; --i) {
        while (is_matched_at(i, j) == 0) --j;
        times_s[i] = first_s + j * step_s;
    }
    return times_s;
}

UavReview reviewUav(const Problem& problem, std::span<const Vec3> path, const FlightTrack& track) {
    const double slot_s = problem.scenario.slot_s;
    UavReview review;
    // The midpoints of the legs on which the UAV should be moving, with their planned times.
    FlightTrack moving;
    for (int t = 0; t < countOf(path); ++t) {
        const double off_m = distance(path[t], track.at(t * slot_s));
        review.mean_off_m += off_m / countOf(path);
        review.most_off_m = std::max(review.most_off_m, off_m);
        if (norm(legFrom(path, t)) >= kMovingMps * slot_s)
            moving.add((t + 0.5) * slot_s, mix(path[t], path[t + 1], 0.5));
    }
    const std::vector<double> passed_s = passingTimesS(moving, track);
    for (int i = 0; i < countOf(passed_s); ++i) {
        review.final_late_s = passed_s[i] - moving.time_s[i];
        if (std::abs(review.final_late_s) > std::abs(review.worst_late_s))
            review.worst_late_s = review.final_late_s;
        review.most_off_path_m =
            std::max(review.most_off_path_m, distance(moving.position[i], track.at(passed_s[i])));
    }
    review.duration_s = planDurationS(problem.scenario) + review.final_late_s;
    return review;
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
    // A log does not show the ground to a centimetre.
    constexpr double kLoggedGroundM = 0.3;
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

FlightReview reviewFlight(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks) {
    FlightReview review;
    for (int m = 0; m < problem.uavCount(); ++m)
        review.uavs.push_back(reviewUav(problem, plan.paths.row(m), tracks[m]));
    const Paths flown = planAsFlown(problem, plan, tracks).paths;
    const HeardLosses heard = *HeardLosses::of(problem, flown, sendersAround(problem, plan.schedule, 0));
    const Ledger ledger =
        simulate(problem, startOf(problem), plan, withLosses(flown, heard.table(), WeakLinks::Fail));
    review.ugv_rate_bps_hz = ledger.ugv_rate_bps_hz;
    review.min_rate_bps_hz = ledger.minRateBpsHz();
    if (ledger.delivery) review.delivered_share = ledger.delivery->delivered_share;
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
