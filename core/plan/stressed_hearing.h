#pragma once

// What the UAVs hear in one flight with errors. Tracing every link of every flight would be too slow, so only
// the planned positions are traced exactly. The radio maps then tell how the loss changes when a vehicle is
// somewhere else.

#include "core/plan/exact_losses.h"
#include "core/plan/flight_errors.h"

namespace radiowing {

/// A plan and its losses without errors. All simulated flights share them.
struct NominalFlight {
    /// With LinkPolicy::Need it serves for flights under either policy. Nothing if stopped.
    static std::optional<NominalFlight> of(const Problem& problem, const Plan& plan, LinkPolicy policy,
                                           const std::stop_token& stop);

    const Problem& problem;
    const Plan& plan;
    RobotDelays robots;
    /// Holds the tiles around the planned paths, which is all that most flights need. For a UGV that stands
    /// still, slot 0 holds those of all slots.
    RadioMap map;
    ExactLosses exact;
    /// See mapErrorShares().
    Table<float> error_shares;
};

class StressedHearing {
public:
    StressedHearing(const NominalFlight& nominal, const FlightErrors& errors);

    /// See Conditions::hear. The moments are kMoments.
    void hear(int uav, int slot, std::span<const int> senders, Table<double>& loss_db);
    /// See Conditions::ugv_error_db.
    double ugvErrorDb(int ugv, int other, int slot) const;

private:
    /// To within a slot's drive.
    Vec3 ugvPlace(int ugv, int slot) const;
    double mapErrorByFactorsDb(int ugv, int slot, const FlightErrors::MapFactor& of_receiver);

    const NominalFlight& nominal_;
    const FlightErrors& errors_;
    /// For each UGV: the place where it was last listened to, and its factor there.
    std::vector<std::optional<std::pair<Vec2, FlightErrors::MapFactor>>> transmitters_;
};

}  // namespace radiowing
