#pragma once

#include "core/autopilot/stops.h"

namespace radiowing::stops {

/// A fast approximation of how the autopilot flies straight up or down. Legs of a few lengths are simulated.
/// Any other is the longest of those that fits into it, with a cruise added where that one is fastest.
class VerticalLegs {
    struct Sample;

public:
    explicit VerticalLegs(const Tuning& tuning);

    class Motion {
    public:
        Motion(const Sample& sample, double length_m);

        /// From leaving until the leg counts as reached, and until the UAV is at rest.
        double travelS() const;
        double endS() const;
        /// The share of the leg that has been flown, from 0 to 1.
        double shareAt(double elapsed_s) const;

    private:
        const Sample* sample_;
        double length_m_;
        double cruise_s_;
    };

    /// Nothing if the leg is too short to be told from an error of height.
    std::optional<Motion> motionOf(VerticalLeg kind, double length_m) const;

private:
    struct Sample {
        double length_m = 0;
        double travel_s = 0;
        double fastest_at_s = 0;
        double fastest_mps = 0;
        /// At equal steps of time.
        std::vector<double> covered_m;
    };

    /// For each kind of leg, the shortest first.
    std::vector<std::vector<Sample>> samples_;
};

}  // namespace radiowing::stops
