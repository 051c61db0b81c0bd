#include <fmt/core.h>

#include "core/base/error.h"
#include "core/geometry/polyline.h"
#include "core/geometry/world.h"
#include "core/scenario/drive.h"
#include "core/scenario/energy.h"
#include "core/scenario/flight_limits.h"
#include "core/scenario/limits.h"
#include "core/scenario/pads.h"
#include "core/scenario/route.h"
#include "core/scenario/tuning.h"
#include "core/scenario/validation.h"
#include "core/scenario/wind.h"

namespace radiowing {
namespace {

class Inspector {
public:
    explicit Inspector(const Scenario& scenario)
        : scenario_(scenario), limits_(scenario), world_(obstacleShapes(scenario), scenario.terrain) {}

    std::vector<Finding> run() && {
        inspectSize();
        inspectObjective();
        inspectWait();
        inspectAutopilot();
        inspectWind();
        for (int zone = 0; zone < countOf(scenario_.no_fly_zones); ++zone) inspectZone(zone);
        for (int m = 0; m < countOf(scenario_.uavs); ++m) {
            inspectEndpoint(m, &Uav::start, "start");
            inspectEndpoint(m, &Uav::end, "end");
            inspectPad(m);
            inspectReach(m);
            inspectBattery(m);
        }
        const Table<Vec3> positions = ugvPositions(scenario_);
        for (int n = 0; n < positions.rows(); ++n) inspectTrack(n, positions.row(n));
        return std::move(findings_);
    }

private:
    /// Sets the object and the place that the following findings refer to.
    void setSubject(ObjectId::Kind kind, int index, Vec3 position) {
        object_ = {kind, index};
        position_ = position;
    }
    void block(Message message) {
        findings_.push_back({.blocks_planning = true,
                             .message = std::move(message),
                             .object = object_,
                             .position = position_});
    }
    void warn(Message message) {
        findings_.push_back({.blocks_planning = false,
                             .message = std::move(message),
                             .object = object_,
                             .position = position_});
    }

    void inspectSize() {
        try {
            requireTraceable(scenario_);
        } catch (const InputError& error) {
            block(error.message());
            findings_.back().is_lack_of_vehicles = scenario_.ugvs.empty();
        }
        if (scenario_.uavs.empty()) {
            block("the scenario has no UAV; add one, or import with ⟦--fleet⟧");
            findings_.back().is_lack_of_vehicles = true;
        }
        const int links = countOf(scenario_.uavs) * scenario_.slot_count;
        if (scenario_.objective == ObjectiveKind::MinRate && links > 0 && links < countOf(scenario_.ugvs)) {
            warn(fmt::format("{} UGVs cannot all be served by {} links (UAVs times slots)",
                             scenario_.ugvs.size(), links));
        }
        if (static_cast<double>(links) * scenario_.swarm.particles > limits::kSwarmWaypoints) {
            block(
                fmt::format("the swarm would hold over {:g} waypoints; use fewer ⟦swarm.particles⟧ or slots",
                            limits::kSwarmWaypoints));
        }
    }

    void inspectEndpoint(int m, std::optional<Vec3> Uav::*which, std::string_view label) {
        const Uav& uav = scenario_.uavs[m];
        if (!(uav.*which)) return;
        const Vec3 point = *(uav.*which);
        setSubject(ObjectId::Kind::Uav, m, point);
        const std::string subject =
            fmt::format("the {} of {} at ({:g}, {:g}, {:g})", label, uav.name, point.x, point.y, point.z);
        if (limits_.volume.depth(point) < -kRuleTolerance) {
            const Vec3 within = limits_.volume.clamp(point);
            const std::string over_terrain =
                scenario_.terrain.hasNodes()
                    ? fmt::format(" above the ground, which is at z = {:.1f} m there",
                                  scenario_.terrain.levelAt(within.xy()))
                    : "";
            if (within.z != point.z) {
                block(fmt::format(
                    "{} is outside the altitude band of {:g} to {:g} m{}{}", subject,
                    scenario_.flight.min_altitude_m, scenario_.flight.max_altitude_m, over_terrain,
                    scenario_.terrain.heightOf(point) < 1 ? "; to fly from the ground, give it a pad" : ""));
            } else {
                block(fmt::format("{} is {:.1f} m outside the area", subject, -limits_.volume.depth(point)));
            }
        }
        const ObstacleApproach near = world_.nearest(point, point, limits_.clearance_m);
        if (near.distance_m < limits_.clearance_m - kRuleTolerance) {
            const std::string obstacle = obstacleName(scenario_, near.obstacle);
            block(near.distance_m < 0 ? fmt::format("{} is inside {}", subject, obstacle)
                                      : fmt::format("{} is {:.2f} m from {}, under the clearance of {:g} m",
                                                    subject, near.distance_m, obstacle, limits_.clearance_m));
        }
        for (int other = 0; other < m; ++other) {
            const std::optional<Vec3>& theirs = scenario_.uavs[other].*which;
            if (theirs && distance(*theirs, point) < limits_.separation_m - kRuleTolerance) {
                block(fmt::format("{} is {:.1f} m from that of {}, under the separation of {:g} m", subject,
                                  distance(*theirs, point), scenario_.uavs[other].name,
                                  limits_.separation_m));
            }
        }
    }

    void inspectPad(int m) {
        const std::string& name = scenario_.uavs[m].name;
        const std::optional<Vec3> pad = padOf(scenario_, m);
        setSubject(ObjectId::Kind::Uav, m,
                   firstPlaceOf(scenario_, m).value_or(limits_.volume.bounds().centre()));
        if (!pad) {
            if (scenario_.flight.pilot_sight)
                block(fmt::format("⟦flight.pilot_sight⟧ is from a UAV's pad, and {} has none", name));
            return;
        }
        const std::string subject = fmt::format("the pad of {} at ({:g}, {:g})", name, pad->x, pad->y);
        const Vec3 floor = limits_.volume.clamp(*pad);
        if (floor.xy() != pad->xy())
            return block(
                fmt::format("{} is {:.1f} m outside the area", subject, distance(floor.xy(), pad->xy())));
        if (scenario_.flight.max_altitude_m < kLeastGateM)
            block(fmt::format("a take-off needs a ⟦flight.max_altitude_m⟧ of at least {:g}", kLeastGateM));
        const Vec3 gate = scenario_.terrain.above(pad->xy(), lowestGateM(scenario_));
        const ObstacleApproach near = world_.nearestSolid(*pad, gate, limits_.clearance_m);
        if (near.distance_m < limits_.clearance_m - kRuleTolerance) {
            const std::string obstacle = obstacleName(scenario_, near.obstacle);
            block(near.distance_m <= 0
                      ? fmt::format("a take-off from {} would be inside {}", subject, obstacle)
                      : fmt::format(
                            "a take-off from {} would pass {:.2f} m from {}, under the clearance of {:g} m",
                            subject, near.distance_m, obstacle, limits_.clearance_m));
        }
        for (int other = 0; other < m; ++other) {
            const std::optional<Vec2>& theirs = scenario_.uavs[other].pad;
            if (theirs && distance(*theirs, pad->xy()) < limits_.separation_m)
                warn(
                    fmt::format("{} is {:.1f} m from that of {}, under the separation, so the two must take "
                                "turns over them",
                                subject, distance(*theirs, pad->xy()), scenario_.uavs[other].name));
        }
    }

    void inspectReach(int m) {
        const Uav& uav = scenario_.uavs[m];
        if (!uav.start || !uav.end) return;
        setSubject(ObjectId::Kind::Uav, m, *uav.end);
        const int legs = scenario_.slot_count - 1;
        const double apart_m = distance(*uav.start, *uav.end);
        const double rise_m = std::abs(uav.end->z - uav.start->z);
        if (apart_m > limits_.rangeM(legs) + kRuleTolerance) {
            block(fmt::format(
                "the end of {} is out of reach: it is {:.1f} m from the start, and {} slots allow {:.1f} m",
                uav.name, apart_m, scenario_.slot_count, limits_.rangeM(legs)));
        } else if (rise_m > limits_.climb_m * legs + kRuleTolerance) {
            block(
                fmt::format("the end of {} is out of reach: it is {:.1f} m above or below the start, and "
                            "⟦flight.max_climb_mps⟧ allows {:.1f} m",
                            uav.name, rise_m, limits_.climb_m * legs));
        }
    }

    void inspectBattery(int m) {
        const FlightSettings& flight = scenario_.flight;
        const double least_wh = leastBatteryUseWh(scenario_, m);
        if (least_wh <= usableBatteryWh(flight)) return;
        setSubject(ObjectId::Kind::Uav, m,
                   scenario_.uavs[m].start.value_or(limits_.volume.bounds().centre()));
        const std::string message = fmt::format(
            "{} needs at least {:.1f} Wh for {:g} s with take-off and landing, and its battery has {:.1f} Wh "
            "above the reserve",
            scenario_.uavs[m].name, least_wh, planDurationS(scenario_), usableBatteryWh(flight));
        if (enforcesBattery(scenario_)) {
            block(message +
                  "; give it a pad, where it can get a fresh battery, shorten the mission, raise "
                  "⟦flight.battery_wh⟧ or set ⟦flight.battery_rule⟧=warn");
        } else {
            warn(message);
        }
    }

    void inspectObjective() {
        const std::string_view name = kObjectiveNames[static_cast<std::size_t>(scenario_.objective)];
        if (scenario_.objective == ObjectiveKind::MinRate) {
            if (hasData(scenario_))
                warn(
                    "the UGVs have data, but the plan seeks the min rate; ⟦objective⟧=data plans for the "
                    "data");
            return;
        }
        if (!hasData(scenario_) && !scenario_.ugvs.empty())
            block(fmt::format("⟦objective⟧={} needs data, and no UGV holds or streams any", name));
        if (scenario_.radio.max_wait_s)
            block(fmt::format(
                "⟦objective⟧={} does not go with ⟦radio.max_wait_s⟧; set that to ⟦null⟧, and give "
                "the UGVs a deadline",
                name));
    }

    /// Every UGV needs a link in each stretch of slots that is longer than radio.max_wait_s. The shortest
    /// such stretch must therefore offer at least as many links as there are UGVs.
    void inspectWait() {
        const std::optional<double> max_wait_s = scenario_.radio.max_wait_s;
        if (!max_wait_s || scenario_.uavs.empty()) return;
        const double stretch_slots = std::floor((*max_wait_s + kRuleTolerance) / scenario_.slot_s) + 1;
        if (stretch_slots <= scenario_.slot_count &&
            stretch_slots * countOf(scenario_.uavs) < countOf(scenario_.ugvs))
            block(
                fmt::format("{} UAVs cannot each time reach all {} UGVs within ⟦radio.max_wait_s⟧ of {:g} s",
                            scenario_.uavs.size(), scenario_.ugvs.size(), *max_wait_s));
    }

    /// A mission cannot change how the autopilot accelerates and turns, so the flight rules must allow both.
    void inspectAutopilot() {
        const std::optional<Autopilot> autopilot = plannedAutopilot(scenario_.autopilot);
        if (!autopilot) return;
        const std::string_view title = titleOf(*autopilot);
        const double accel_mps2 = tuningOf(*autopilot, scenario_.autopilot).accel_mps2;
        if (scenario_.flight.max_accel_mps2.value_or(kInfinity) < accel_mps2)
            block(fmt::format(
                "{} accelerates at {:g} m/s², and ⟦flight.max_accel_mps2⟧ allows less; raise that, "
                "or tune the aircraft and set ⟦autopilot.accel_mps2⟧",
                title, accel_mps2));
        if (scenario_.flight.max_turn_deg < 180)
            block(fmt::format("{} turns on the spot between legs; set ⟦flight.max_turn_deg⟧=180", title));
        if (scenario_.slot_s < limits::kAutopilotLeastSlotS)
            block(fmt::format("a mission for {} needs a ⟦slot_s⟧ of at least {:g}", title,
                              limits::kAutopilotLeastSlotS));
        if (planDurationS(scenario_) > limits::kAutopilotMissionS)
            block(fmt::format("a mission for {} can last at most {:g} s", title, limits::kAutopilotMissionS));
    }

    void inspectWind() {
        constexpr double kLeastHeadwayMps = 1.5;
        const FlightSettings& flight = scenario_.flight;
        const std::optional<Autopilot> autopilot = plannedAutopilot(scenario_.autopilot);
        if (autopilot && flight.wind_mps > 0 && sureSpeedMps(scenario_, *autopilot) < kLeastHeadwayMps)
            block(
                fmt::format("an aircraft with a top airspeed of {:g} m/s cannot make headway against the "
                            "gusts of a {:g} m/s wind; see ⟦flight.wind_mps⟧ and ⟦aircraft.max_airspeed_mps⟧",
                            topAirspeedMps(scenario_, *autopilot), flight.wind_mps));
        if (autopilot) return;
        const std::optional<double> airspeed_mps = scenario_.aircraft.max_airspeed_mps;
        if (airspeed_mps ? flight.max_speed_mps + flight.wind_mps > *airspeed_mps : flight.wind_mps > 0)
            warn(
                fmt::format("only an autopilot's mission is slowed for the wind and the top airspeed; this "
                            "plan needs {:g} m/s through the air, unless you lower ⟦flight.max_speed_mps⟧",
                            flight.max_speed_mps + flight.wind_mps));
    }

    void inspectZone(int zone) {
        const Prism solid = solidOf(scenario_.no_fly_zones[zone]);
        const double ground_m = scenario_.terrain.levelsUnder(solid).lowest_m;
        if (solid.height_m > ground_m) return;
        setSubject(ObjectId::Kind::Zone, zone, scenario_.terrain.above(solid.footprint.front(), 0));
        warn(fmt::format(
            "{} lies wholly under the ground, and so keeps no UAV out: its top is at z = {:.1f} m, and the "
            "ground at {:.1f} m or more; raise its base or its height",
            obstacleName(scenario_, countOf(scenario_.buildings) + zone), solid.height_m, ground_m));
    }

    void inspectTrack(int n, std::span<const Vec3> track) {
        inspectCrossings(n, track);
        inspectUndrivenPart(n);
        inspectPunctuality(n, track.back());
        const auto outsideM = [&](Vec3 point) {
            return distance(point.xy(), limits_.volume.clamp(point).xy());
        };
        const Vec3 farthest = std::ranges::max(track, {}, outsideM);
        setSubject(ObjectId::Kind::Ugv, n, farthest);
        if (outsideM(farthest) > kRuleTolerance)
            warn(fmt::format("{} drives up to {:.1f} m outside the area", scenario_.ugvs[n].name,
                             outsideM(farthest)));
    }

    void inspectUndrivenPart(int n) {
        const Ugv& ugv = scenario_.ugvs[n];
        if (!outlastsPlan(scenario_, ugv)) return;
        const RouteParts parts = partsOfRoute(scenario_, n);
        setSubject(ObjectId::Kind::Ugv, n,
                   scenario_.terrain.above(parts.undriven.front(), scenario_.radio.ugv_antenna_height_m));
        warn(fmt::format(
            "{} drives only {:.0f} m of its {:.0f} m route, which takes {:.0f} s; the mission lasts {:g} s",
            ugv.name, polylineLength<Vec2>(parts.driven), routeLengthM(ugv), routeDurationS(ugv),
            planDurationS(scenario_)));
        findings_.back().is_mended_by_fitting = true;
    }

    /// An autopilot's mission is meant to be flown, so its UGVs are real too.
    void inspectPunctuality(int n, Vec3 last) {
        // A robot that is nearer than this to its planned place is heard about as well.
        constexpr double kHarmlessLagM = 50;
        const Ugv& ugv = scenario_.ugvs[n];
        if (scenario_.autopilot.kind == AutopilotKind::None || scenario_.errors.ugvs_are_rovers) return;
        const double late_s = roverLatenessS(ugv, planDurationS(scenario_));
        if (late_s * ugv.speed_mps < kHarmlessLagM) return;
        setSubject(ObjectId::Kind::Ugv, n, last);
        warn(fmt::format(
            "{} is taken to keep {:g} m/s from the start and through its corners, and a real rover "
            "would end {:.0f} s late; use ⟦--drive ardurover⟧",
            ugv.name, ugv.speed_mps, late_s));
    }

    /// Warns if a UGV drives through a building. Only the first such building is reported.
    void inspectCrossings(int n, std::span<const Vec3> track) {
        const Ugv& ugv = scenario_.ugvs[n];
        for (int t = 0; t < countOf(track); ++t) {
            const std::optional<int> solid = world_.solidAt(track[t]);
            if (!solid || *solid >= countOf(scenario_.buildings)) continue;
            setSubject(ObjectId::Kind::Ugv, n, track[t]);
            warn(fmt::format("{} is inside {} in slot {}", ugv.name, obstacleName(scenario_, *solid), t));
            return;
        }
        const std::vector<Vec3> lap =
            draped(scenario_.terrain, lapOf(ugv), scenario_.radio.ugv_antenna_height_m);
        for (int i = 1; i < countOf(lap); ++i) {
            for (const ObstacleApproach& near : world_.allWithin(lap[i - 1], lap[i], kRuleTolerance)) {
                if (near.distance_m >= 0 || near.obstacle >= countOf(scenario_.buildings)) continue;
                setSubject(ObjectId::Kind::Ugv, n, near.on_leg);
                warn(fmt::format("the route of {} passes through {}", ugv.name,
                                 obstacleName(scenario_, near.obstacle)));
                return;
            }
        }
    }

    const Scenario& scenario_;
    FlightLimits limits_;
    World world_;
    std::vector<Finding> findings_;
    ObjectId object_;
    Vec3 position_;
};

}  // namespace

std::vector<Finding> inspectScenario(const Scenario& scenario) {
    return Inspector(scenario).run();
}

Report requirePlannable(const Scenario& scenario) {
    std::string reasons;
    Report warnings;
    for (const Finding& finding : inspectScenario(scenario)) {
        if (finding.blocks_planning) {
            reasons += (reasons.empty() ? "" : "; ") + finding.message.marked();
        } else {
            noteWarning(warnings, finding.message);
        }
    }
    if (!reasons.empty()) throw InputError("this scenario cannot be planned: " + reasons);
    return warnings;
}

}  // namespace radiowing
