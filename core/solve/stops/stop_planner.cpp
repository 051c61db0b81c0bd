#include "core/solve/stops/stop_planner.h"

#include <fmt/core.h>

#include "core/plan/evaluation.h"
#include "core/plan/open_ground.h"
#include "core/scenario/energy.h"
#include "core/scenario/limits.h"
#include "core/scenario/route.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/flight/margins.h"
#include "core/solve/robust/expected_map.h"
#include "core/solve/run/stand_in.h"
#include "core/solve/schedule/schedulers.h"
#include "core/solve/search/corridor.h"
#include "core/solve/stops/stop_annealer.h"
#include "core/solve/stops/stop_fit.h"

namespace radiowing::stops {
namespace {

/// The cooling schedules of the two passes of annealing: the first explores, and the second refines. They are
/// hotter than those for single waypoints, because moving a stop changes tens of slots.
constexpr std::array<search::Cooling, 2> kStopPasses{{
    {.moves_per_waypoint = 60,
     .first_temperature = 0.25,
     .last_temperature = 0.025,
     .first_softness = 5,
     .last_softness = 2},
    {.moves_per_waypoint = 60,
     .first_temperature = 0.05,
     .last_temperature = 0.0005,
     .first_softness = 2,
     .last_softness = 0.5},
}};
/// A mission with fewer waypoints is cheap to anneal, so it gets as many moves as one with this many. A
/// higher value gives short missions a longer search.
constexpr double kAnnealedWaypoints = 1000;
/// In one pass, a link may begin or end this much sooner or later. More leeway needs more maps to be traced.
constexpr double kLinkLeewayS = 15;
/// The share of a run's time that has passed when the dense plan is made, and when the stops are annealed.
constexpr double kDensePlannedShare = 0.65;
constexpr double kStopsAnnealedShare = 0.92;
/// The share of one pass's time that goes to tracing the maps around the paths.
constexpr double kPassTracingShare = 0.3;
/// While the dense plan is made, stops are fitted to it whenever its value has grown by this factor. A lower
/// factor gives a stopped run a better mission, and spends more time on fitting.
constexpr double kRefittingGain = 1.5;

/// PX4 begins a leg before it has quite ended the last, and so cuts the corner by up to this share of its
/// radius.
constexpr double kCornerShare = 0.35;

double cornerCutM(const LegModel& legs) {
    return legs.tuning().autopilot == Autopilot::Px4 ? kCornerShare * legs.tuning().radius_m : 0;
}

/// A UAV that needs longer than the mission lasts to fly straight to its end and come to rest.
struct Overrun {
    const Uav* uav;
    int needed_s;
};

std::optional<Overrun> worstOverrun(const Scenario& scenario, const LegModel& legs) {
    std::optional<Overrun> worst;
    for (const Uav& uav : scenario.uavs) {
        const auto range = uav.start && uav.end ? legs.travelRange(*uav.start, *uav.end) : std::nullopt;
        if (!range || range->least_s <= lastArrivalS(scenario, legs)) continue;
        const int needed_s = range->least_s + legs.settlingS();
        if (!worst || needed_s > worst->needed_s) worst = Overrun{.uav = &uav, .needed_s = needed_s};
    }
    return worst;
}

int slotsWithTimeToSpare(const Scenario& scenario, const Overrun& overrun) {
    return static_cast<int>(
        std::min<double>(std::ceil(2 * overrun.needed_s / scenario.slot_s) + 1, limits::kSlots));
}

class StopPlanner {
public:
    StopPlanner(Run& run, const DensePlanner& planner, StopOptions options)
        : run_(run),
          problem_(run.problem()),
          planner_(planner),
          legs_(problem_.scenario),
          options_(options),
          random_(run.options().seed) {}

    StopOutcome run(const Paths& first_flight) {
        if (worstOverrun(problem_.scenario, legs_))
            return {.failure = explainNoMission(problem_.scenario, legs_)};
        // A first mission follows the first flight, so that the run has an answer from the start.
        std::optional<Fitted> direct = fit(takingTurns(problem_, first_flight));
        StopOutcome outcome;
        if (direct) {
            outcome.direct = flown(direct->plan);
            run_.offer(*outcome.direct);
            run_.report({.leader = &first_flight, .recorded = true});
        }
        const std::optional<Plan> dense = planDensely(first_flight);
        run_.enter(Phase::Mission, 0);
        std::optional<Fitted> fitted = dense ? fit(*dense) : std::nullopt;
        if (!fitted && (run_.hasPlan() || direct) && !run_.stopped()) {
            run_.notice(fmt::format(
                "{}, so the mission was made from an earlier one; it may be far from the best",
                dense ? "no stops could be fitted to the dense plan" : "no dense plan kept the rules"));
            fitted = run_.hasPlan() ? fit(run_.best()) : direct;
        }
        if (fitted) outcome.plan = improved(*fitted);
        // If any stops were found, the rules that they broke are the cause of a failure.
        if (fitted || direct || run_.hasPlan()) return outcome;
        return {.failure = explainNoMission(problem_.scenario, legs_)};
    }

private:
    /// The stops could not keep up with a dense plan that flies faster than the wind lets them.
    FlightWithMargins slowedForWind(const Paths& first_flight) const {
        const double top_mps = topPlannedSpeedMps(problem_.scenario, legs_.tuning().autopilot);
        if (top_mps < problem_.scenario.flight.max_speed_mps) {
            Problem slower = problem_;
            slower.scenario.flight.max_speed_mps = top_mps;
            slower.limits = FlightLimits(slower.scenario);
            Paths paths = findFirstFlight(slower, run_.shouldStop());
            if (isFlyable(slower, paths)) return {.rules = std::move(slower), .paths = std::move(paths)};
        }
        return {.rules = problem_, .paths = first_flight};
    }

    /// A mission waits for its start and lands slowly, so its dense plan may use that much less.
    void leaveEnergyForMission(Scenario& dense, const Paths& paths) const {
        if (!enforcesBattery(dense)) return;
        const std::vector<double> transits_m = transitsToAllowM(problem_, paths);
        double extra_wh = 0;
        for (int m = 0; m < paths.rows(); ++m) {
            const Vec3 first = paths.row(m).front();
            const Vec3 last = paths.row(m).back();
            extra_wh =
                std::max(extra_wh, takeOffAndLandingWh(problem_.scenario, m, first, last, transits_m[m]) -
                                       takeOffAndLandingWh(dense, m, first, last));
        }
        dense.flight.battery_reserve_percent += 100 * extra_wh / dense.flight.battery_wh;
    }

    std::optional<Plan> planDensely(const Paths& first_flight) {
        run_.workUntil(kDensePlannedShare);
        // A robust search adds margins of its own.
        const double stray_m =
            cornerCutM(legs_) + (options_.is_robust ? 0 : problem_.scenario.errors.position_m);
        const FlightWithMargins slower = slowedForWind(first_flight);
        FlightWithMargins wider =
            findFlightWithMargins(slower.rules, stray_m, slower.paths, run_.shouldStop());
        Problem& dense = wider.rules;
        dense.scenario.autopilot.kind = AutopilotKind::None;
        leaveEnergyForMission(dense.scenario, wider.paths);
        double fitted_value = 0;
        std::optional<Plan> plan = searchStandIn(
            run_, dense, [&](Run& inner) { planner_(inner, wider.paths); },
            [&](const Progress& progress) {
                // Stops are fitted during the search, so that a run that is stopped early has a good mission.
                if (progress.best && progress.best_value > kRefittingGain * fitted_value) {
                    fitted_value = progress.best_value;
                    if (const std::optional<Fitted> fitted = fit(*progress.best))
                        run_.offer(flown(fitted->plan));
                }
                run_.report(progress, progress.point.fitness);
            });
        if (plan && !run_.stopped()) run_.noteDenseRate(evaluate(dense, *plan).min_rate_bps_hz);
        return plan;
    }

    std::optional<Fitted> fit(const Plan& guide) const {
        return fitMission(problem_, legs_, guide, options_.is_robust);
    }
    Plan flown(Plan plan) const { return stops::flown(problem_, legs_, std::move(plan)); }

    /// The UGVs that may send in each slot: those with a link at about that time, or a link then in the
    /// guide.
    Senders sendersFor(const Fitted& fitted) const {
        if (problem_.scenario.radio.max_wait_s) return everySender(problem_);
        const auto leeway_slots = static_cast<int>(std::ceil(kLinkLeewayS / problem_.scenario.slot_s));
        Senders senders = sendersAround(problem_, fitted.plan.schedule, leeway_slots);
        forEachLink(fitted.guide_links, [&](int, int n, int t) { senders(n, t) = 1; });
        return senders;
    }

    /// Makes one pass of annealing. Returns false if the run was stopped before the pass could begin.
    bool anneal(Fitted& fitted, int pass) {
        const double pass_share = (kStopsAnnealedShare - kDensePlannedShare) / countOf(kStopPasses);
        run_.workUntil(kDensePlannedShare + pass_share * (pass + kPassTracingShare));
        const Scenario& scenario = problem_.scenario;
        const MapFilter filter =
            filterFor(options_.is_robust ? MapView::Expected : MapView::Plain, run_.shouldStop());
        const std::optional<Problem> cells =
            corridorProblem(run_, fitted.rules, fitted.plan.paths, sendersFor(fitted), filter);
        if (!cells) return false;

        run_.workUntil(kDensePlannedShare + pass_share * (pass + 1));
        const double effort =
            scenario.joint.effort * std::max(kAnnealedWaypoints / countOf(fitted.plan.paths.flat()), 1.0);
        search::Context context = corridorContext(run_, *cells);
        // Fitting the stops may have cost a UGV all its links. It still counts as served if the guide serves
        // it, so that the annealing brings its links back.
        context.served_ugvs.clear();
        for (int n = 0; n < problem_.ugvCount(); ++n) {
            if (std::ranges::count(fitted.guide_links.flat(), n) > 0) context.served_ugvs.push_back(n);
        }
        fitted.plan =
            annealStops(context, legs_, fitted.traffic, fitted.plan, kStopPasses[pass].scaled(effort),
                        random_.split(), [&](double done) { return run_.advance(done); });
        return true;
    }

    Plan improved(Fitted& fitted) {
        noteNarrowMargins(run_, fitted);
        Plan plan = flown(fitted.plan);
        keep(plan);
        if (!options_.anneals) return plan;
        for (int pass = 0; pass < countOf(kStopPasses) && anneal(fitted, pass); ++pass) {
            plan = flown(fitted.plan);
            keep(plan);
        }
        return plan;
    }

    void keep(const Plan& plan) {
        run_.adopt(plan, run_.stopped() ? Adoption::IfBetter : Adoption::Always);
        run_.report({.iteration = iteration_, .leader = &plan.paths, .recorded = true});
        ++iteration_;
    }

    Run& run_;
    const Problem& problem_;
    const DensePlanner& planner_;
    LegModel legs_;
    StopOptions options_;
    Random random_;
    int iteration_ = 0;
};

}  // namespace

std::vector<double> missionMarginsM(const Problem& problem, const LegModel& legs, bool is_robust) {
    // Over ten minutes a UAV draws many errors of position, so even a plain mission allows for one standard
    // deviation.
    const double position_m = problem.scenario.errors.position_m;
    const double corner_m = cornerCutM(legs);
    std::vector<double> margins_m{corner_m + position_m, corner_m, 0};
    if (is_robust) margins_m.insert(margins_m.begin(), corner_m + 2 * position_m);
    margins_m.erase(std::unique(margins_m.begin(), margins_m.end()), margins_m.end());
    return margins_m;
}

std::optional<Fitted> fitMission(const Problem& problem, const LegModel& legs, const Plan& guide,
                                 bool is_robust) {
    return fitWithMargins(problem, legs, guide, missionMarginsM(problem, legs, is_robust));
}

void flyMission(const Problem& problem, const LegModel& legs, Plan& plan, int m) {
    Stops& stops = plan.missions[m];
    const MissionRules rules = missionRulesOf(problem.scenario, legs.tuning().autopilot, stops);
    for (int i = 1; i < countOf(stops); ++i)
        fitSpeed(stops, i, rules.tuning, legs.mostGroundSpeedMps(stops[i - 1].position, stops[i].position));
    const FlightTrack track = flyStops(stops, rules);
    for (int t = 0; t < problem.slotCount(); ++t) {
        const Vec3 point = track.at(t * problem.scenario.slot_s);
        // A stop may lie on a face of the volume, and PX4 overshoots it by millimetres.
        const Vec3 inside = problem.limits.volume.clamp(point);
        const double lowest_z = problem.scenario.terrain.levelAt(inside.xy());
        plan.paths(m, t) = isOverPad(problem.scenario, m, inside)
                               ? atHeight(inside.xy(), std::clamp(point.z, lowest_z, inside.z))
                               : inside;
    }
    // After a short last leg, PX4 is still creeping over its last centimetres.
    constexpr double kCreepM = 0.1;
    Vec3& last = plan.paths.row(m).back();
    if (const std::optional<Vec3>& end = problem.scenario.uavs[m].end;
        end && distance(last, *end) > kRuleTolerance && distance(last, *end) < kCreepM)
        last = *end;
}

Plan flown(const Problem& problem, const LegModel& legs, Plan plan) {
    for (int m = 0; m < problem.uavCount(); ++m) flyMission(problem, legs, plan, m);
    return plan;
}

Message explainNoMission(const Scenario& scenario, const LegModel& legs) {
    const std::string_view title = titleOf(legs.tuning().autopilot);
    if (const std::optional<Overrun> overrun = worstOverrun(scenario, legs))
        return fmt::format(
            "{} needs {} s to take {} straight to its end and come to rest, and the mission lasts "
            "{:g} s; give it more time, such as ⟦slots⟧={}",
            title, overrun->needed_s, overrun->uav->name, planDurationS(scenario),
            slotsWithTimeToSpare(scenario, *overrun));
    return fmt::format(
        "no mission for {} was found that keeps clear of the obstacles and the other UAVs, and "
        "ends in time; it stops at every bend, so give it more slots or more room",
        title);
}

void noteNarrowMargins(Run& run, const Fitted& fitted) {
    if (!fitted.has_full_slack)
        run.notice(
            "the UAVs have little room to pass each other, so they keep their separation only if they "
            "keep time better than their autopilot usually does");
    for (const Notice& concession : describeConcessions(fitted.rules)) run.notice(concession.message);
}

bool lengthenForAutopilot(Scenario& scenario) {
    const std::optional<Overrun> overrun = worstOverrun(scenario, LegModel(scenario));
    if (overrun) scenario.slot_count = slotsWithTimeToSpare(scenario, *overrun);
    return overrun.has_value();
}

StopOutcome planForAutopilot(Run& run, const Paths& first_flight, const DensePlanner& planner,
                             StopOptions options) {
    return StopPlanner(run, planner, options).run(first_flight);
}

}  // namespace radiowing::stops
