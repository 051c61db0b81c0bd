#pragma once

// Compares a logged or simulated flight with its plan. The links are those of the scenario's
// radio.link_policy.

#include "core/autopilot/track.h"
#include "core/base/notice.h"
#include "core/plan/passages.h"
#include "core/plan/simulate.h"

namespace radiowing {

/// A log does not show the ground to a centimetre, so a UAV that is lower than this stands on it.
inline constexpr double kLoggedGroundM = 0.3;

struct UavReview {
    /// From the plan's start until the UAV has done all of it.
    double duration_s = 0;
    /// The distance from the planned position at the same time: its mean and its maximum over the slots.
    double mean_off_m = 0;
    double most_off_m = 0;
    /// The largest distance from the planned path, regardless of timing.
    double most_off_path_m = 0;
    /// How late the UAV passes the plan's last point, and its largest timing error at any point. A negative
    /// value means early.
    double final_late_s = 0;
    double worst_late_s = 0;
};

struct UgvReview {
    /// As for a UAV. The lateness is that at the plan's end, or at the log's if that comes first.
    double mean_off_m = 0;
    double most_off_path_m = 0;
    double final_late_s = 0;
    double worst_late_s = 0;
};

/// For each UGV: its track, with time 0 at the plan's first slot, or nothing if it is taken to have kept
/// time.
using UgvTracks = std::span<const std::optional<FlightTrack>>;

/// How much of a figure was lost, and through whom. Each side's part is the mean of what it costs alone and
/// of what it adds to the other's (its Shapley value), so the two add up to the whole loss.
struct Blame {
    /// With every vehicle on its plan.
    double unhindered = 0;
    double lost_to_uavs = 0;
    double lost_to_ugvs = 0;
};

/// The closest approach of a UAV to an obstacle or to another UAV. Take-off and landing count too.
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
    /// Nothing if no UGV has data.
    std::optional<double> delivered_share;
    std::vector<UgvDelivery> deliveries;
    /// Empty unless UGVs' tracks were given; nothing for one without a track.
    std::vector<std::optional<UgvReview>> ugvs;
    /// Of the min rate in bps/Hz, and of the delivered share.
    Blame min_rate_blame;
    std::optional<Blame> share_blame;

    /// The duration of the slowest UAV's flight.
    double durationS() const;
    /// The mean of mean_off_m over all UAVs.
    double meanOffM() const;
};

/// The plan, with the paths that these tracks have at its slots. There is a track for each UAV, with time 0
/// at the plan's first slot.
Plan planAsFlown(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks);

/// The track of a UAV that keeps to its plan.
FlightTrack plannedTrack(const Problem& problem, const Plan& plan, int uav);

/// As nearestToLeg(), for a UAV that has strayed from its plan: the ground is no obstacle anywhere near its
/// pad.
ObstacleApproach nearestAsFlown(const Problem& problem, int uav, Vec3 from, Vec3 to, double within_m);

/// The closest approaches. The tracks are timed as for planAsFlown().
std::optional<Encounter> nearestObstacle(const Problem& problem, std::span<const FlightTrack> tracks);
std::optional<Encounter> nearestUavs(const Scenario& scenario, std::span<const FlightTrack> tracks);

FlightReview reviewFlight(const Problem& problem, const Plan& plan, std::span<const FlightTrack> tracks,
                          UgvTracks ugv_tracks = {});

// How a vehicle's track keeps to its plan.
Passages passagesOfUav(const Problem& problem, std::span<const Vec3> path, const FlightTrack& track);
Passages passagesOfUgv(const Problem& problem, int ugv, const FlightTrack& track);

/// The problem with its UGVs where they really were. After its track's end, each goes on as late as it was.
std::shared_ptr<const Problem> problemAsDriven(const Problem& problem, UgvTracks ugv_tracks);

/// Calls `use` with what a flight along these paths meets, without errors in the maps.
void withConditionsAsFlown(const Problem& problem, const Plan& plan, const Paths& flown,
                           const std::function<void(const Conditions&)>& use);

/// What the plan delivers under those conditions.
Ledger ledgerAsFlown(const Problem& problem, const Plan& plan, const Paths& flown);

/// Returns a warning if `obstacle` breaks the clearance, and another if `uav_pair` breaks the separation.
/// Each begins with `subject`, such as "as simulated".
Report closeCalls(const Problem& problem, const std::optional<Encounter>& obstacle,
                  const std::optional<Encounter>& uav_pair, std::string_view subject);

}  // namespace radiowing
