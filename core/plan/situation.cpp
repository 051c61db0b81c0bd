#include "core/plan/situation.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/geometry/polyline.h"
#include "core/plan/admissible_state.h"
#include "core/plan/moved_ugvs.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/energy.h"
#include "core/scenario/limits.h"
#include "core/scenario/route.h"
#include "core/scenario/validation.h"

namespace radiowing {
namespace {

/// A UAV that is off its path is taken to get back to it in this time, if it carries on.
constexpr double kRejoiningS = 10;
constexpr double kOnPlanS = 1;
constexpr double kOnPlanM = 2;
/// A UGV that is no further ahead counts as on time, which spares tracing its maps again.
constexpr double kPunctualS = 2;

void requireWithin(std::optional<double> value, double least, double most, const std::string& subject) {
    if (value && !(*value >= least && *value <= most))
        throw InputError(
            fmt::format("{} is {:g}, but must be from {:g} to {:g}", subject, *value, least, most));
}

void requireSound(const Scenario& scenario, const Situation& situation) {
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const Situation::OfUav& uav = situation.uavs[m];
        const std::string& name = scenario.uavs[m].name;
        for (int axis = 0; axis < 3; ++axis) {
            requireWithin(uav.position.value_or(Vec3{})[axis], -limits::kCoordinateM, limits::kCoordinateM,
                          "a coordinate of " + name);
            const double most_mps = 2 * scenario.flight.max_speed_mps;
            requireWithin(uav.velocity_mps.value_or(Vec3{})[axis], -most_mps, most_mps,
                          "a component of the velocity of " + name);
        }
        requireWithin(uav.battery_used_wh, 0, scenario.flight.battery_wh,
                      "the energy that " + name + " has used");
    }
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const Situation::OfUgv& ugv = situation.ugvs[n];
        const std::string& name = scenario.ugvs[n].name;
        if (ugv.late_s && ugv.driven_m)
            throw InputError("give either how late " + name + " is or how far it has driven");
        if (!scenario.ugvs[n].moves() && (ugv.late_s || ugv.driven_m || ugv.hold_s != 0))
            throw InputError(name + " stands still, and so cannot be late or held up");
        requireWithin(ugv.late_s, -planDurationS(scenario), situation.at_s, "the lateness of " + name);
        requireWithin(ugv.hold_s, 0, limits::kTimeS, "the time for which " + name + " is held up");
    }
}

template <class Vehicle>
int findVehicle(const std::vector<Vehicle>& vehicles, std::string_view kind, std::string_view name) {
    std::vector<std::string_view> names(vehicles.size());
    std::ranges::transform(vehicles, names.begin(),
                           [](const Vehicle& vehicle) { return std::string_view(vehicle.name); });
    for (int i = 0; i < countOf(names) && std::ranges::count(names, name) == 0; ++i) {
        if (name == std::to_string(i + 1)) return i;
    }
    return indexOfWord(kind, name, names);
}

class Resumer {
public:
    Resumer(const Result& flown, const Situation& situation, Report& notices)
        : old_(*flown.problem),
          plan_(flown.plan),
          situation_(situation),
          notices_(notices),
          slot_s_(old_.scenario.slot_s) {
        // A plan needs a leg to brake on, and one more.
        requireWithin(situation.at_s, old_.firstSlot() * slot_s_, (old_.slotCount() - 3) * slot_s_,
                      "the moment from which to plan, in seconds,");
        requireSound(old_.scenario, situation);
        slot_ = static_cast<int>(std::lround(situation.at_s / slot_s_));
    }

    std::shared_ptr<const Problem> run() {
        const auto problem = std::make_shared<Problem>(*changedProblem());
        Resumption resumed{.state = {}, .carrying_on = plan_, .link_rate_bps_hz = {}, .sent_mbit = {}};
        Plan& flight = resumed.carrying_on;
        for (int m = 0; m < old_.uavCount(); ++m) followUav(m, flight.paths.row(m));
        flyPast(*problem, resumed);
        for (int m = 0; m < old_.uavCount(); ++m) settleUav(*problem, m, resumed);
        for (int n = 0; n < old_.ugvCount(); ++n) settleBacklog(n, resumed.state.ugvs[n].backlog);
        // A UAV that is off its plan is off its mission too.
        for (int m = 0; m < old_.uavCount(); ++m) {
            if (!std::ranges::equal(flight.paths.row(m).subspan(slot_), plan_.paths.row(m).subspan(slot_)))
                flight.missions.clear();
        }
        problem->resumed = std::make_shared<const Resumption>(std::move(resumed));
        return problem;
    }

private:
    double nowS() const { return slot_ * slot_s_; }

    /// The last planned time until which the UGV has driven no further than this.
    double timeToDriveS(int ugv, double driven_m) const {
        const std::span<const Vec3> planned = old_.ugv_positions.row(ugv);
        // Positions that are a slot apart cut the corners, so the route is followed in shorter steps.
        constexpr int kStepsInSlot = 10;
        const Ugv& own = old_.scenario.ugvs[ugv];
        double along_m = 0;
        double best_s = 0;
        double least_m = driven_m;
        Vec2 place = planned.front().xy();
        for (int step = 1; step <= kStepsInSlot * (countOf(planned) - 1); ++step) {
            const double time_s = step * slot_s_ / kStepsInSlot;
            const Vec2 next = routePositionAt(own, time_s);
            along_m += distance(std::exchange(place, next), next);
            // While it stands, any time fits, and the nearest to now is taken.
            if (std::abs(along_m - driven_m) > least_m ||
                (std::abs(along_m - driven_m) == least_m && time_s > nowS()))
                continue;
            least_m = std::abs(along_m - driven_m);
            best_s = time_s;
        }
        constexpr double kCutCornersShare = 1.01;
        requireWithin(driven_m, 0, std::ceil(kCutCornersShare * along_m),
                      "the distance that " + own.name + " has driven");
        return best_s;
    }

    double lateS(int n) const {
        const Situation::OfUgv& ugv = situation_.ugvs[n];
        double late_s = ugv.late_s.value_or(0);
        if (ugv.driven_m) late_s = nowS() - timeToDriveS(n, *ugv.driven_m);
        if (!ugv.late_s && !ugv.driven_m && ugv.track && old_.scenario.ugvs[n].moves())
            late_s = passagesOfUgv(old_, n, *ugv.track).lateAtS(nowS());
        return late_s < 0 && late_s >= -kPunctualS ? 0
                                                   : std::min(std::round(late_s / slot_s_) * slot_s_, nowS());
    }

    /// With the new zones, and with each UGV delayed so that it is now where it really is.
    std::shared_ptr<const Problem> changedProblem() const {
        Scenario scenario = old_.scenario;
        std::ranges::copy(situation_.new_zones, std::back_inserter(scenario.no_fly_zones));
        Table<int> planned_slot(old_.ugvCount(), old_.slotCount());
        bool is_any_ahead = false;
        for (int n = 0; n < old_.ugvCount(); ++n) {
            std::vector<UgvDelay> delays;
            const double late_s = lateS(n);
            const double hold_s = std::round(situation_.ugvs[n].hold_s / slot_s_) * slot_s_;
            if (late_s != 0) delays.push_back({.at_s = nowS() - std::max(late_s, 0.0), .by_s = late_s});
            if (hold_s > 0) delays.push_back({.at_s = nowS(), .by_s = hold_s});
            is_any_ahead = is_any_ahead || late_s < 0;
            for (int t = 0; t < old_.slotCount(); ++t)
                planned_slot(n, t) =
                    static_cast<int>(std::lround(undelayedTimeS(delays, t * slot_s_) / slot_s_));
            std::ranges::copy(delays, std::back_inserter(scenario.ugvs[n].delays));
        }
        requireWellFormed(scenario);
        if (!is_any_ahead || old_.uses_exact_positions)
            return old_.with(scenario, mapsOfMovedUgvs(old_, scenario, planned_slot));
        if (old_.map.source != kTracedSource)
            throw InputError(
                "a UGV that is ahead of its plan gets to places for which the imported maps have no losses");
        return old_.with(scenario, traceRadioMap(scenario).value());
    }

    /// Replaces the planned path by the logged one, and from its end or from now on by the plan as late as
    /// the UAV then is.
    void followUav(int uav, std::span<Vec3> path) const {
        const std::optional<FlightTrack>& track = situation_.uavs[uav].track;
        if (!track) return;
        const Scenario& scenario = old_.scenario;
        const std::span<const Vec3> planned = plan_.paths.row(uav);
        const double known_s = std::min(track->time_s.back(), nowS());
        const double late_s = passagesOfUav(old_, planned, *track).lateAtS(known_s);
        const auto plannedAt = [&](double time_s) {
            return pointAtIndex(planned, std::max(time_s - late_s, 0.0) / slot_s_);
        };
        const Vec3 offset = track->at(known_s) - plannedAt(known_s);
        // No log is exactly on its plan, and a UAV that is this close can simply go on with it.
        const bool keeps_to_plan = std::abs(late_s) <= kOnPlanS && norm(offset) <= kOnPlanM;
        if (keeps_to_plan)
            notices_.push_back(
                fmt::format("{} is within {:g} s and {:g} m of its plan, and is taken to be on it",
                            scenario.uavs[uav].name, kOnPlanS, kOnPlanM));
        for (int t = old_.firstSlot(); t < (keeps_to_plan ? slot_ - 1 : countOf(path)); ++t) {
            const double time_s = t * slot_s_;
            path[t] = time_s <= known_s
                          ? track->at(time_s)
                          : plannedAt(time_s) + offset * std::max(1 - (time_s - known_s) / kRejoiningS, 0.0);
            if (scenario.uavs[uav].pad && scenario.terrain.heightOf(path[t]) < kLoggedGroundM)
                path[t] = padOf(scenario, uav).value();
        }
    }

    /// Sets the state and the record of the links. With logs, the links are those of the scenario's policy.
    void flyPast(const Problem& changed, Resumption& resumed) const {
        std::vector<std::optional<FlightTrack>> ugv_tracks;
        for (const Situation::OfUgv& ugv : situation_.ugvs) ugv_tracks.push_back(ugv.track);
        const bool has_ugv_logs =
            std::ranges::any_of(ugv_tracks, [](const auto& track) { return track.has_value(); });
        Problem past = has_ugv_logs ? *problemAsDriven(old_, ugv_tracks) : changed;
        if (!has_ugv_logs && resumed.carrying_on.paths == plan_.paths)
            past.scenario.radio.link_policy = LinkPolicy::Timetable;
        Plan& flight = resumed.carrying_on;
        Ledger ledger;
        withConditionsAsFlown(past, plan_, flight.paths, [&](const Conditions& conditions) {
            resumed.state = stateAt(slot_, past, startOf(past), plan_, conditions);
            ledger = simulate(past, startOf(past), plan_, conditions);
        });
        resumed.link_rate_bps_hz = ledger.link_rate_bps_hz;
        if (ledger.delivery) resumed.sent_mbit = ledger.delivery->sent_mbit;
        for (int m = 0; m < old_.uavCount(); ++m) {
            std::ranges::fill(resumed.link_rate_bps_hz.row(m).subspan(slot_), 0);
            if (ledger.delivery) std::ranges::fill(resumed.sent_mbit.row(m).subspan(slot_), 0);
            for (int t = old_.firstSlot(); t < slot_; ++t) {
                int& ugv = flight.schedule(m, t);
                if (ledger.chosen_links) ugv = (*ledger.chosen_links)(m, t);
                if (ledger.chosen_links && ugv != kIdle) flight.power_w(ugv, t) = old_.maxPowerW(ugv);
                if (ledger.link_rate_bps_hz(m, t) == 0 && old_.scenario.radio.min_rate_bps_hz > 0)
                    ugv = kIdle;
            }
        }
    }

    void settleUav(const Problem& changed, int uav, Resumption& resumed) const {
        const Situation::OfUav& given = situation_.uavs[uav];
        const std::span<Vec3> path = resumed.carrying_on.paths.row(uav);
        State::OfUav& state = resumed.state.uavs[uav];
        const Vec3 velocity_mps = state.velocity_mps;
        state.position = given.position.value_or(path[slot_]);
        state.velocity_mps = given.velocity_mps.value_or(velocity_mps);
        makeAdmissible(changed, uav, state, notices_);
        const Vec3 offset = *state.position - path[slot_];
        if (offset != Vec3{} || state.velocity_mps != velocity_mps) {
            for (int t = slot_; t < countOf(path); ++t)
                path[t] += offset * std::max(1 - (t - slot_) * slot_s_ / kRejoiningS, 0.0);
            path[slot_] = *state.position;
            // Searches read the velocity from the path.
            if (slot_ > 0) path[slot_ - 1] = path[slot_] - state.velocity_mps * slot_s_;
        }
        // From here on the past is the recorded path, which may differ a little from what was simulated.
        state.energy_wh = flightEnergyWh(old_.scenario, uav, path.first(slot_ + 1));
        if (given.battery_used_wh)
            state.extra_wh =
                *given.battery_used_wh - presentBatteryUseWh(old_.scenario, uav, path.first(slot_ + 1));
        state.is_withdrawn = state.is_withdrawn || given.is_withdrawn;
        if (state.is_withdrawn)
            std::ranges::fill(resumed.carrying_on.schedule.row(uav).subspan(slot_), kIdle);
    }

    /// The newest data is what waits. The difference from the simulation counts as delivered, or as not.
    void settleBacklog(int ugv, Backlog& backlog) const {
        const std::optional<double>& waiting_mbit = situation_.ugvs[ugv].backlog_mbit;
        if (!waiting_mbit) return;
        const std::string& name = old_.scenario.ugvs[ugv].name;
        if (!old_.scenario.ugvs[ugv].hasData()) throw InputError(name + " has no data, and so no backlog");
        const DataSource& source = old_.data_sources[ugv];
        const double made_mbit = source.madeBy(slot_ - 1);
        requireWithin(waiting_mbit, 0, made_mbit + kNoMbit, "the backlog of " + name + ", in Mbit,");
        const double gone_mbit = std::max(made_mbit - *waiting_mbit, 0.0);
        const double delivered_mbit = std::clamp(
            backlog.delivered_mbit + gone_mbit - source.goneAt(backlog, slot_ - 1), 0.0, gone_mbit);
        backlog.spared_mbit_slots =
            std::max(backlog.spared_mbit_slots +
                         (delivered_mbit - backlog.delivered_mbit) * (old_.slotCount() - slot_),
                     0.0);
        backlog.gone_mbit = gone_mbit;
        backlog.delivered_mbit = delivered_mbit;
    }

    const Problem& old_;
    const Plan& plan_;
    const Situation& situation_;
    Report& notices_;
    double slot_s_;
    int slot_ = 0;
};

}  // namespace

int findUav(const Scenario& scenario, std::string_view name) {
    return findVehicle(scenario.uavs, "UAV", name);
}

int findUgv(const Scenario& scenario, std::string_view name) {
    return findVehicle(scenario.ugvs, "UGV", name);
}

NoFlyZone zoneAtAllHeights(const Scenario& scenario, Ring footprint) {
    const Box volume = flightVolume(scenario);
    const double base_m = volume.low.z - scenario.flight.min_altitude_m;
    return {.shape = {.footprint = std::move(footprint), .height_m = volume.high.z - base_m + 1},
            .base_m = base_m};
}

std::string describeResumption(const Problem& problem) {
    const Scenario& scenario = problem.scenario;
    std::vector<std::string> withdrawn;
    for (int m = 0; m < problem.uavCount(); ++m) {
        if (!problem.mayServe(m, problem.firstSlot())) withdrawn.push_back(scenario.uavs[m].name);
    }
    return fmt::format("planned anew from {:g} s on{}; the figures are of the whole flight",
                       problem.firstSlot() * scenario.slot_s,
                       withdrawn.empty() ? "" : ", without " + someOf(withdrawn));
}

std::shared_ptr<const Problem> resumedProblem(const Result& flown, const Situation& situation,
                                              Report& notices) {
    return Resumer(flown, situation, notices).run();
}

}  // namespace radiowing
