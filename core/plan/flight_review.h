#pragma once

// A flight beside its plan, whether it was logged or simulated. The schedule and the powers keep to the
// clock.

#include "core/autopilot/track.h"
#include "core/plan/problem.h"

namespace radiowing {

struct UavReview {
    /// From the plan's start until the UAV has done all of it.
    double duration_s = 0;
    /// From where the plan has it at the same time, over the plan's slots.
    double mean_off_m = 0;
    double most_off_m = 0;
    /// From the planned path, whenever it passes.
    double most_off_path_m = 0;
    /// How much later than planned it passes the plan's points: the last, and the one that is most off its
    /// time. Negative is early.
    double final_late_s = 0;
    double worst_late_s = 0;
};

/// The nearest that something came, over whole tracks: take-off and landing too.
struct Encounter {
    double distance_m;
    double time_s;
    int uav;
    /// The obstacle, or the other UAV.
    int other;
};

struct FlightReview {
    /// Obstacles farther than this are not looked for.
    static constexpr double kFarM = 50;

    std::vector<UavReview> uavs;
    /// At the flown positions. A link below the minimum rate carries nothing.
    std::vector<double> ugv_rate_bps_hz;
    double min_rate_bps_hz = 0;
    /// Its distance is 0 where a UAV enters the obstacle.
    std::optional<Encounter> obstacle;
    std::optional<Encounter> uav_pair;

    /// Of the slowest UAV.
    double durationS() const;
    /// Over all UAVs.
    double meanOffM() const;
};

/// The plan, with the paths that these tracks have at its slots. There is a track for each UAV, with time 0
/// at the plan's first slot.
Plan planAsFlown(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks);

/// The track of a UAV that keeps to its plan.
FlightTrack plannedTrack(const Problem& problem, const Plan& plan, int uav);

/// The nearest approaches in such tracks.
std::optional<Encounter> nearestObstacle(const Problem& problem, std::span<const FlightTrack> tracks);
std::optional<Encounter> nearestUavs(std::span<const FlightTrack> tracks);

FlightReview reviewFlight(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks);

/// A sentence for each of the two that breaks its rule, beginning with `subject`, such as "as simulated".
std::vector<std::string> closeCalls(const Problem& problem, const std::optional<Encounter>& obstacle,
                                    const std::optional<Encounter>& uav_pair, std::string_view subject);

}  // namespace radiowing
