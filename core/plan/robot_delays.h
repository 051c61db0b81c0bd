#pragma once

// How late a UGV runs in the stress test, besides its drift. Any UGV may set off late. A robot, which is a
// UGV with limits or any with errors.ugvs_are_rovers, also stops for people and doors, and never gets ahead.
// The stops come as a Poisson process and have exponential lengths. If a robot was planned without limits, it
// also falls behind as ArduRover would.

#include "core/base/random.h"
#include "core/base/table.h"
#include "core/scenario/scenario.h"

namespace radiowing {

class RobotDelays {
public:
    /// The UGVs are on time in `first_slot`.
    RobotDelays(const Scenario& scenario, int first_slot);

    /// Draws one drive. `clock` has, for each slot, the planned time in slots of the place that the UGV has
    /// then reached; it comes with the drift alone.
    void delay(int ugv, Random& random, std::span<double> clock) const;

    // The lateness in one slot, without the drift.
    double meanS(int ugv, int slot) const;
    double deviationS(int ugv, int slot) const;
    /// Their sum in the last slot, for the UGV that is latest.
    double usualMostS() const;

private:
    bool isRobot(int ugv) const;
    double elapsedS(int slot) const;
    double meanStops(int ugv, int slot) const;

    const Scenario& scenario_;
    int first_slot_;
    /// [UGV, slot]: what a rover would lose to its limits.
    Table<double> lag_s_;
};

}  // namespace radiowing
