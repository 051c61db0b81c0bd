#pragma once

#include <unordered_map>

#include "core/solve/tour/roadmap.h"
#include "core/solve/tour/tour.h"

namespace radiowing::tour {

/// Gives a tour its bends and its times. It remembers the ways that it has found, so each thread needs its
/// own.
class Pilot {
public:
    explicit Pilot(const Roadmap& roadmap) : roadmap_(roadmap), legs_(roadmap.legs()) {}

    /// Returns false if two places have no way between them. The timetable may end too late.
    bool schedule(int uav, const Tour& tour, Timetable& timetable);

    /// The same, but it shortens the tour's stays and slow legs until it ends in time, beginning with the
    /// visit `yielding`. Returns false if that is not enough.
    bool scheduleInTime(int uav, Tour& tour, int yielding, Timetable& timetable);

    double spareS(const Timetable& timetable) const {
        return legs_.latestArrivalS() - timetable.back().arrive_s;
    }

private:
    using Ends = std::pair<Vec3, Vec3>;
    struct HashOfEnds {
        std::size_t operator()(const Ends& ends) const;
    };

    /// Null if there is no way. The bends last until the next call.
    const std::vector<Vec3>* bendsBetween(Vec3 from, Vec3 to);
    /// Adds a straight leg. `wanted_s` is when the UAV would leave the last halt, and becomes its arrival.
    bool addLeg(Timetable& timetable, double& wanted_s, const Visit& next, int index) const;
    /// Adds the way to a visit, with any take-off or landing.
    bool goOn(int uav, Timetable& timetable, double wanted_s, const Visit& next, int index);

    const Roadmap& roadmap_;
    const Legs& legs_;
    std::unordered_map<Ends, std::optional<std::vector<Vec3>>, HashOfEnds> known_bends_;
    /// The corners of the way at hand.
    std::vector<Vec3> corners_;
};

/// Takes up to `time_s` from a visit's stay, and then from its leg. Returns what it could not take.
double shorten(Visit& visit, double time_s);

}  // namespace radiowing::tour
