#include <type_traits>
#include <vector>

#include "core/scenario/limits.h"
#include "core/scenario/parameters.h"

namespace radiowing {
namespace {

template <class Field>
constexpr Parameter::Kind kindOf() {
    using Kind = Parameter::Kind;
    if (std::is_same_v<Field, bool>) return Kind::Flag;
    if (std::is_same_v<Field, int>) return Kind::Integer;
    if (std::is_enum_v<Field>) return Kind::Choice;
    return std::is_same_v<Field, double> ? Kind::Real : Kind::OptionalReal;
}

/// Makes the getter and the setter of a field from a chain of member pointers. `(scenario.*....*Path)` is a
/// fold expression over the operator `.*`. For the chain `a, b` it expands to `scenario.*a.*b`.
template <auto... Path>
Parameter::Access field() {
    using Field = std::remove_reference_t<decltype((std::declval<Scenario&>().*....*Path))>;
    return {.kind = kindOf<Field>(),
            .get = [](const Scenario& scenario) -> Parameter::Value {
                if constexpr (std::is_enum_v<Field>) {
                    return static_cast<int>((scenario.*....*Path));
                } else {
                    return (scenario.*....*Path);
                }
            },
            .set =
                [](Scenario& scenario, Parameter::Value value) {
                    if constexpr (kindOf<Field>() == Parameter::Kind::OptionalReal) {
                        (scenario.*....*Path) = value;
                    } else if constexpr (std::is_enum_v<Field>) {
                        (scenario.*....*Path) = static_cast<Field>(static_cast<int>(*value));
                    } else {
                        (scenario.*....*Path) = static_cast<Field>(*value);
                    }
                }};
}

// Each macro spells a parameter's key from the member's own name, so the two cannot drift apart.
// A row of the tables below holds: key and access, label, unit, minimum, maximum, help, and any choices.
#define TOP(name) #name, field < &Scenario::name>()
#define IN(section, name) \
#section "." #name, field < &Scenario::section, &decltype(Scenario::section)::name>()

/// Marks a parameter that came after release 0.2.
Parameter later(Parameter parameter) {
    parameter.is_always_saved = false;
    return parameter;
}

std::vector<Parameter> timeAndRadioParameters() {
    return {
        {"slots", field<&Scenario::slot_count>(), "Slots", "", 2, limits::kSlots,
         "The number of time steps, T. With their length, it sets the job's duration."},
        {TOP(slot_s), "Slot length", "s", 0.01, limits::kSlotS, "Time from one slot to the next."},
        later(
            {TOP(objective), "Goal", "", 0, kObjectiveNames.size() - 1,
             "min_rate seeks the highest rate for the worst-served UGV. The others need UGVs with data: data "
             "brings in the most of it, delay the freshest, time finishes soonest, and energy uses the "
             "least.",
             kObjectiveNames}),
        {TOP(elevation_m), "Elevation", "m", -500, 9000,
         "Height of z = 0 above mean sea level, for the home of a mission and for GeoJSON."},

        {IN(radio, max_power_w), "Max power", "W", 1e-6, 1000,
         "Highest transmit power of a UGV that has none of its own."},
        {IN(radio, noise_dbm), "Noise", "dBm", -200, 0, "Noise power at a UAV's receiver."},
        {IN(radio, min_rate_bps_hz), "Min link rate", "bps/Hz", 0, 50,
         "Every scheduled link must reach this rate."},
        {IN(radio, max_rate_bps_hz), "Max link rate", "bps/Hz", 0.01, 100,
         "The highest rate that the radio's modulation can carry."},
        {IN(radio, max_wait_s), "Longest wait", "s", 0, limits::kTimeS,
         "The longest that a UGV may go without a link, before its first and after its last too. For the "
         "joint planner."},
        {IN(radio, separate_channels), "Separate channels", "", 0, 1,
         "Each UAV has a channel of its own, as wide as the shared one, so links do not interfere."},
        {IN(radio, bandwidth_hz), "Bandwidth", "Hz", 1, 1e10,
         "The width of a channel, which turns bps/Hz into Mbit/s. The noise follows it only with a noise "
         "figure."},
        later({IN(radio, noise_figure_db), "Noise figure", "dB", 0, 60,
               "Sets the noise to this much above the thermal noise of the bandwidth."}),
        later({IN(radio, channels), "Channels", "", 1, 1000,
               "How many channels the planner may give to the UAVs. Only links on one channel disturb each "
               "other."}),
        later({IN(radio, carrier_sense_dbm), "Carrier sense", "dBm", -200, 0,
               "UGVs that hear each other above this level take turns, as in Wi-Fi. Unset, they send over "
               "one another."}),
        later({IN(radio, handover_s), "Handover", "s", 0, 600,
               "The time that is lost when a UAV changes its UGV."}),
        later({IN(radio, power_control), "Power control", "", 0, 1,
               "The planner chooses each link's power. Without this, a UGV always sends at its highest."}),
        later({IN(radio, fade_margin_db), "Fade margin", "dB", 0, 30,
               "The joint planner counts fully on a step of a rate table, and on whether two UGVs hear each "
               "other, only with this much to spare. Unset, it is 3 dB for the min rate and 0 for data."}),
        later({IN(radio, link_policy), "Links in flight", "", 0, kLinkPolicyNames.size() - 1,
               "With timetable, UGVs send when the schedule says. With need, each UAV chooses in each slot, "
               "from "
               "the backlogs and the signals. The stress test, a review and robust plans go by this.",
               kLinkPolicyNames}),
        {IN(radio, frequency_hz), "Frequency", "Hz", 0.4e9, 40e9, "Carrier frequency."},
        {IN(radio, cell_m), "Cell size", "m", 0.1, 500, "Side of a cube of the radio map."},
        {IN(radio, maps), "Radio maps to keep", "", 0, kMapExtentNames.size() - 1,
         "whole traces every cell and keeps them in the result; needed traces what the planner asks for, and "
         "judges the plan at its exact positions.",
         kMapExtentNames},
        {IN(radio, ugv_antenna_height_m), "Antenna height", "m", 0.01, 500,
         "Height of a UGV's antenna above the ground."},
        {IN(radio, ugv_antenna), "UGV antenna", "", 0, kBuiltInAntennas - 1,
         "The antenna of every UGV that has none of its own. Dipole and monopole stand upright, with a null "
         "straight up.",
         std::span(kAntennaNames).first(kBuiltInAntennas)},
        {IN(radio, uav_antenna), "UAV antenna", "", 0, kAntennaNames.size() - 1,
         "The antenna of every UAV. A monopole hangs beneath it; pattern is the Planet file imported for the "
         "UAVs.",
         kAntennaNames},
    };
}

std::vector<Parameter> flightParameters() {
    return {
        {IN(flight, max_speed_mps), "Max speed", "m/s", 0.01, 500, "Highest speed of a UAV."},
        {IN(flight, max_turn_deg), "Max turn", "deg", 1, 180,
         "Largest angle between consecutive legs. A hover has no heading."},
        {IN(flight, min_altitude_m), "Min altitude", "m", 0, limits::kHeightM,
         "Floor of the flight volume, above the ground."},
        {IN(flight, max_altitude_m), "Max altitude", "m", 0, limits::kHeightM,
         "Ceiling of the flight volume, above the ground."},
        {IN(flight, min_separation_m), "Separation", "m", 0, 1000,
         "Least distance between UAVs, along whole legs."},
        {IN(flight, clearance_m), "Clearance", "m", 0, 100,
         "Least distance from buildings and no-fly zones, along whole legs."},
        {IN(flight, max_climb_mps), "Max climb", "m/s", 0.01, 500, "Highest vertical speed, up or down."},
        {IN(flight, max_accel_mps2), "Max acceleration", "m/s²", 0.01, 500,
         "Highest acceleration. With this limit a UAV also starts and ends at rest."},

        {IN(flight, battery_wh), "Battery", "Wh", 0.1, 1e5,
         "The energy that a UAV has for propulsion, take-off and landing included."},
        {IN(flight, battery_reserve_percent), "Reserve", "%", 0, 99,
         "The share of the battery that must be left after landing."},
        {IN(flight, battery_rule), "Battery rule", "", 0, kBatteryRuleNames.size() - 1,
         "enforce makes a flight that eats into the reserve infeasible, and warn only reports it. With auto, "
         "the joint planner keeps within the battery where it can, and warns otherwise.",
         kBatteryRuleNames},
        later({IN(flight, battery_swap_s), "Battery swap", "s", 0, limits::kTimeS,
               "A UAV that stands on its pad for this long has a fresh battery."}),
        later({IN(flight, pilot_sight), "Pilot's sight", "", 0, 1,
               "Each UAV must keep a line of sight from its pad, for the pilot's eyes and control link."}),
        later({IN(flight, wind_mps), "Wind", "m/s", 0, 40,
               "The strongest wind to fly in. A mission's legs leave speed to spare for it, and it costs "
               "energy."}),
        later({IN(flight, wind_from_deg), "Wind from", "deg", 0, 360,
               "Where the wind comes from, clockwise from north. Unset, it may come from any side."}),
        later({IN(flight, max_pause_s), "Longest pause", "s", 0, 600,
               "A mission must bear a delay this long. ArduCopter waits for the clock only at stops that can "
               "absorb it."}),

        later({IN(flight, separate_by), "Keep apart by", "", 0, kSeparateByNames.size() - 1,
               "With space, the routes of a mission keep the separation wherever there is room, so that no "
               "lateness brings two UAVs together. With time, they may cross, a longest pause apart.",
               kSeparateByNames}),

        later({IN(aircraft, mass_kg), "Mass", "kg", 0.01, 1000,
               "At take-off, with battery and payload. Without it or a hover power or time, the aircraft is "
               "an ideal machine of 20 N with no motor losses."}),
        later({IN(aircraft, hover_power_w), "Hover power", "W", 1, 1e6,
               "What the aircraft draws from its battery in a hover. Unset, it is 120 W for each kilogram."}),
        later({IN(aircraft, hover_time_s), "Hover time", "s", 1, 1e5,
               "How long it hovers on a whole battery. This takes the place of the hover power."}),
        later({IN(aircraft, max_airspeed_mps), "Top airspeed", "m/s", 1, 500,
               "The highest speed through the air, at the tilt that the autopilot allows. Unset, it matters "
               "only in wind, and is that of the aircraft in the autopilot's simulator."}),
    };
}

std::vector<Parameter> fieldParameters() {
    constexpr double kFar = limits::kCoordinateM;
    return {
        {IN(autopilot, kind), "Missions for", "", 0, kAutopilotKindNames.size() - 1,
         "With px4 or ardupilot a plan is a mission of long legs and holds, as that autopilot flies it. With "
         "none it has a waypoint in every slot.",
         kAutopilotKindNames},
        {IN(autopilot, cruise_mps), "Cruise speed", "m/s", 0.2, 50,
         "The speed until a mission sets another: WPNAV_SPEED or MPC_XY_CRUISE. Each of these limits is the "
         "factory's while it is unset."},
        {IN(autopilot, max_speed_mps), "Top speed", "m/s", 0.2, 50,
         "The highest speed that a mission can set: MPC_XY_VEL_MAX. ArduCopter has no such limit."},
        {IN(autopilot, accel_mps2), "Acceleration", "m/s²", 0.2, 20,
         "Horizontal acceleration: WPNAV_ACCEL or MPC_ACC_HOR."},
        {IN(autopilot, jerk_mps3), "Jerk", "m/s³", 0.5, 80,
         "Rate of change of the acceleration: WPNAV_JERK or MPC_JERK_AUTO."},
        {IN(autopilot, climb_mps), "Climb", "m/s", 0.1, 20,
         "Speed of a climb: WPNAV_SPEED_UP or MPC_Z_V_AUTO_UP."},
        {IN(autopilot, descent_mps), "Descent", "m/s", 0.1, 20,
         "Speed of a descent: WPNAV_SPEED_DN or MPC_Z_V_AUTO_DN."},
        {IN(autopilot, vertical_accel_mps2), "Vertical accel.", "m/s²", 0.2, 20,
         "Vertical acceleration: WPNAV_ACCEL_Z, or both MPC_ACC_UP_MAX and MPC_ACC_DOWN_MAX."},
        {IN(autopilot, radius_m), "Waypoint radius", "m", 0.05, 200,
         "How near a waypoint counts as reached: WPNAV_RADIUS or NAV_ACC_RAD."},

        {IN(errors, position_m), "Position", "m", 0, 100,
         "Standard deviation of a UAV's position along each axis, in the stress test and robust plans."},
        {IN(errors, uav_drift_s), "UAV timing", "s", 0, 600,
         "Standard deviation of how early or late a UAV is by the end of a plan with a waypoint in every "
         "slot."},
        {IN(errors, start_s), "Mission start", "s", 0, 600,
         "Standard deviation of how early or late an autopilot begins a planned mission. Unset, it is what "
         "that autopilot's logs show."},
        {IN(errors, leg_s), "Mission leg", "s", 0, 600,
         "Standard deviation of the time that each leg of such a mission takes."},
        later({IN(errors, pause_share), "Paused missions", "", 0, 1,
               "The share of a UAV's missions in which its pilot halts it once, at a random moment."}),
        later({IN(errors, pause_s), "Pause", "s", 0, 600, "How long such a halt lasts."}),
        {IN(errors, ugv_drift_s), "UGV timing", "s", 0, 600,
         "Standard deviation of how early or late a UGV is by the end of the mission."},
        later({IN(errors, ugv_late_s), "UGV late start", "s", 0, 600,
               "Each UGV sets off late by a random time, up to this."}),
        later({IN(errors, ugv_stops_per_min), "UGV stops", "/min", 0, 60,
               "How often a UGV with limits on its driving stops for people or doors."}),
        later({IN(errors, ugv_stop_s), "UGV stop", "s", 0, 600, "How long such a stop lasts on average."}),
        later({IN(errors, ugvs_are_rovers), "UGVs are rovers", "", 0, 1,
               "UGVs that were planned without such limits drive as ArduRover does, and so run late and stop "
               "too."}),
        {IN(errors, map_db), "Map", "dB", 0, 40,
         "Standard deviation of the true path loss about the map, in shadow."},
        {IN(errors, map_sight_share), "Map in sight", "", 0, 10,
         "The map's error where there is a line of sight, as a share of its error without one."},
        {IN(errors, map_correlation_m), "Map correlation", "m", 0.1, 10000,
         "Distance over which the map's error falls to 1/e of its correlation."},
        {IN(errors, draws), "Flights", "", 1, 100000, "How many times the stress test flies the plan."},
        {IN(area, x_min), "West edge", "m", -kFar, kFar, "Smallest x of the flight area."},
        {IN(area, x_max), "East edge", "m", -kFar, kFar, "Largest x of the flight area."},
        {IN(area, y_min), "South edge", "m", -kFar, kFar, "Smallest y of the flight area."},
        {IN(area, y_max), "North edge", "m", -kFar, kFar, "Largest y of the flight area."},

    };
}

std::vector<Parameter> methodParameters() {
    return {
        {IN(tracer, model), "Model", "", 0, kRadioModelNames.size() - 1,
         "hybrid adds scattering and clutter to the rays, to agree with measurements; geometric is the rays "
         "alone.",
         kRadioModelNames},
        {IN(tracer, shadow_db), "Scattering loss", "dB", 0, 60,
         "Hybrid model: how far below free space the scattered power in a shallow shadow lies."},
        {IN(tracer, shadow_share), "Scattering share", "", 0, 1,
         "Hybrid model: the share of the direct path's diffraction loss that scattered power suffers too."},
        {IN(tracer, clutter_scale), "Clutter", "", 0, 10,
         "Hybrid model: scales the loss of long, low links to trees and other things not in the scene."},
        {IN(tracer, offset_db), "Offset", "dB", -200, 200,
         "Hybrid model: added to every loss, for cables, mounts and the like."},
        {IN(tracer, prune_db), "Pruning", "dB", 10, 200,
         "Hybrid model: paths this much weaker than the direct and scattered power are not traced."},
        {IN(tracer, direct), "Direct path", "", 0, 1, "The line of sight."},
        {IN(tracer, ground_reflection), "Ground reflection", "", 0, 1, "Paths that bounce off the ground."},
        {IN(tracer, wall_reflection), "Wall reflection", "", 0, 1, "Paths that bounce off walls."},
        {IN(tracer, roof_reflection), "Roof reflection", "", 0, 1,
         "Paths that bounce off roofs below the antenna."},
        {IN(tracer, roof_diffraction), "Roof diffraction", "", 0, 1,
         "Paths bent over roofs and hills (ITU-R P.526)."},
        {IN(tracer, corner_diffraction), "Corner diffraction", "", 0, 1,
         "Paths bent round vertical corners (UTD)."},
        {IN(tracer, reflection_order), "Reflection order", "", 0, kMostReflections,
         "Most bounces on one path, the ground's included."},
        {IN(tracer, polarisation), "Polarisation", "", 0, kPolarisationNames.size() - 1,
         "The polarisation of the UGV's antenna. The UAV receives both.", kPolarisationNames},
        {IN(tracer, ground_material), "Ground", "", 0, kMaterialNames.size() - 1, "Material of the ground.",
         kMaterialNames},
        {IN(tracer, max_excess_loss_db), "Deepest shadow", "dB", 10, 200,
         "No link loses more than this beyond free space, before the offset and calibration."},

        {IN(joint, effort), "Search effort", "", 0.01, 1000,
         "Scales the joint planner's work, and so its time."},
        {IN(joint, bound_effort), "Bound effort", "", 0, 1000,
         "Scales the work on the upper bound, for every planner. At 0 only a loose bound is given; from 2 up "
         "it branches."},

        {IN(joint, calm_percent), "Trade rate for smoothness", "%", 0, 50,
         "The joint planner may give up this much rate for less flying, fewer handovers and wider margins. "
         "Unset, it is 1 with a limit on acceleration or a real radio, and else 0."},
        {IN(joint, robust), "Plan for errors", "", 0, 1,
         "Leaves room for errors of position, timing and radio map. The plan promises less, and keeps more "
         "of it in flight."},
    };
}

std::vector<Parameter> paperParameters() {
    return {
        {IN(sca, rounds), "Outer rounds", "", 1, 100, "Most rounds of scheduling and path search."},
        {IN(sca, tolerance), "Tolerance", "", 1e-9, 1,
         "A loop ends when its objective rises by less than this fraction (epsilon)."},
        {IN(sca, max_iterations), "Max iterations", "", 1, 1000, "Most iterations of one SCA loop."},
        {IN(sca, penalty), "Binary penalty", "", 0, 1000,
         "Weight that drives the relaxed schedule to 0 or 1 (eta)."},
        {IN(sca, initial_share), "Initial share", "", 1e-4, 1,
         "Every entry of the relaxed schedule starts here."},
        {IN(sca, rebalance), "Rebalance", "", 0, 1,
         "After rounding, exchange links while that helps the worst-served UGV."},
        {IN(sca, reference_loss_db), "Reference loss", "dB", 0, 120,
         "Loss at 1 m in the warm start's line-of-sight model (L0)."},

        {IN(swarm, particles), "Particles", "", 2, 10000,
         "Size of the swarm, and of the genetic algorithm's population."},
        {IN(swarm, iterations), "Iterations", "", 1, 100000, "Iterations or generations in each round."},
        {IN(swarm, inertia), "Inertia", "", 0, 2, "Share of its velocity that a particle keeps (omega)."},
        {IN(swarm, cognitive), "Cognitive pull", "", 0, 10, "Pull towards a particle's own best (h1)."},
        {IN(swarm, social), "Social pull", "", 0, 10, "Pull towards the swarm's best (h2)."},
        {IN(swarm, cross_rate), "Cross rate", "", 0, 1, "Chance that a particle is blended with another."},
        {IN(swarm, mutation_rate), "Mutation rate", "", 0, 1, "Chance that a particle is shaken."},
        {IN(swarm, mutation), "Mutation", "", 0, kPerturbationNames.size() - 1,
         "How a particle, or a child of the genetic algorithm, is shaken: by one smooth bend, or, as in the "
         "paper, by independent noise on each waypoint.",
         kPerturbationNames},
        {IN(swarm, mutation_scale), "Mutation size", "", 0, 10,
         "Largest shake, as a share of the largest step along an axis."},
        {IN(swarm, scatter), "Scatter", "", 0, kPerturbationNames.size() - 1,
         "How particles start around the warm start: with smooth bends, or, as in the authors' code, with "
         "independent noise on each waypoint.",
         kPerturbationNames},
        {IN(swarm, repair_sweeps), "Repair passes", "", 0, 1000,
         "Passes that nudge a particle towards the flight rules after each move. At 0 there are only the "
         "paper's penalties."},
        {IN(swarm, rate_weight), "Rate weight", "", 0, 1000,
         "Weight of the smallest summed rate in the fitness (alpha)."},
        {IN(swarm, speed_weight), "Speed weight", "", 0, 1000,
         "Penalty for excess speed, climb and acceleration (beta)."},
        {IN(swarm, turn_weight), "Turn weight", "", 0, 1000, "Penalty for excess turn (gamma)."},
        {IN(swarm, collision_weight), "Collision weight", "", 0, 1000,
         "Penalty for each metre of lost clearance or separation (kappa)."},

        {IN(ga, cross_rate), "Cross rate", "", 0, 1, "Chance that a child blends two parents."},
        {IN(ga, mutation_rate), "Mutation rate", "", 0, 1, "Chance that a child is shaken."},
        {IN(ga, mutation_scale), "Mutation size", "", 0, 10,
         "Largest shake, as a share of the largest step along an axis."},
    };
}

#undef TOP
#undef IN

}  // namespace

std::span<const Parameter> parameters() {
    static const std::vector<Parameter> table = [] {
        std::vector<Parameter> all = timeAndRadioParameters();
        std::ranges::copy(flightParameters(), std::back_inserter(all));
        std::ranges::copy(fieldParameters(), std::back_inserter(all));
        std::ranges::copy(methodParameters(), std::back_inserter(all));
        std::ranges::copy(paperParameters(), std::back_inserter(all));
        return all;
    }();
    return table;
}

}  // namespace radiowing
