#pragma once

#include "core/solve/tour/workshop.h"

namespace radiowing::tour {

/// Counts the legs that break a rule which a timetable does not keep by itself: the clearance, the altitude
/// band over terrain, the turn limit, the pilot's sight and the separation. It follows the paths through
/// proposals.
class Breaches {
public:
    /// `timetable_of` gives the timetable that goes with a UAV's path, here and in each proposal.
    Breaches(const Workshop& workshop, const Paths& paths,
             std::function<const Timetable&(int uav)> timetable_of);

    int count() const { return count_; }
    /// The count if these UAVs' rows of `paths` took the place of those of `kept`.
    int propose(std::span<const int> uavs, const Paths& paths, const Paths& kept);
    void commit();

private:
    /// The legs before it are the onset's, which no tour can change.
    int firstOwnSlot(int uav) const;
    bool breaksOwnRule(int uav, std::span<const Vec3> path, int slot) const;
    int countConflicts(const Paths& paths, int uav, int other) const;
    int countTrespasses(int uav, int other) const;

    const Workshop& workshop_;
    const Problem& rules_;
    std::function<const Timetable&(int)> timetable_of_;
    /// [UAV, slot]: 1 if the leg that starts there breaks a rule by itself.
    Table<char> own_;
    /// [UAV, UAV of a lower index]: the legs on which the two are too close.
    Table<int> conflicts_;
    int count_ = 0;

    std::vector<std::pair<int, int>> proposed_flips_;
    Table<int> proposed_conflicts_;
    int proposed_count_ = 0;
};

}  // namespace radiowing::tour
