#pragma once

#include "core/mission/autopilot_mission.h"
#include "core/plan/flight_review.h"

namespace radiowing {

/// Missions as their autopilot's model flies them.
struct SimulatedMissions {
    Autopilot autopilot;
    /// The number of items in the longest mission, without home.
    int items = 0;
    /// From starting the missions until the last UAV is ready for the plan's first slot.
    double take_off_s = 0;
    /// One for each UAV, with time 0 at that slot.
    std::vector<FlightTrack> tracks{};
    FlightReview review{};
};

/// What a fleet meets. The time of the pause counts from the plan's first slot.
struct FleetMishaps {
    Wind wind{};
    std::optional<Pause> pause{};
    int paused_uav = 0;
};

/// Flies the missions in the autopilot's model, and sets the flights beside the plan.
SimulatedMissions simulateFleet(const Result& result, const std::vector<UavMission>& missions,
                                Autopilot autopilot, const FleetMishaps& mishaps = {});

/// The plan's missions for this autopilot, flown by its model. It needs no geographic origin.
SimulatedMissions simulatePlan(const Result& result, Autopilot autopilot, Report& warnings);

}  // namespace radiowing
