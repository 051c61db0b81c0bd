#include "core/solve/tour/breaches.h"

#include <numeric>

#include "core/plan/open_ground.h"
#include "core/plan/rules.h"
#include "core/plan/sight.h"

namespace radiowing::tour {

Breaches::Breaches(const Workshop& workshop, const Paths& paths,
                   std::function<const Timetable&(int)> timetable_of)
    : workshop_(workshop),
      rules_(workshop.rules),
      timetable_of_(std::move(timetable_of)),
      own_(paths.rows(), paths.columns()),
      conflicts_(paths.rows(), paths.rows()) {
    std::vector<int> uavs(paths.rows());
    std::iota(uavs.begin(), uavs.end(), 0);
    propose(uavs, paths, Paths(paths.rows(), paths.columns(), {kInfinity, kInfinity, kInfinity}));
    commit();
}

int Breaches::firstOwnSlot(int uav) const {
    const Onset* onset = workshop_.roadmap.legs().onset();
    return onset != nullptr ? onset->uavs[uav].rest_slot : 0;
}

bool Breaches::breaksOwnRule(int uav, std::span<const Vec3> path, int slot) const {
    const FlightLimits& limits = rules_.limits;
    if (rules_.scenario.flight.max_turn_deg < 180 &&
        turnRad(legFrom(path, slot - 1), legFrom(path, slot)) > limits.turn_rad)
        return true;
    const Scenario& scenario = rules_.scenario;
    // A pad's vertical has been checked with the scenario, and margins do not apply to it.
    if (isOverPad(scenario, uav, path[slot]) && isOverPad(scenario, uav, path[slot + 1]) &&
        std::min(path[slot].z, path[slot + 1].z) < workshop_.roadmap.legs().gate(uav).z + kHoverM)
        return false;
    // The flight is only sketched here, so its line of sight needs some room.
    constexpr double kSightRoomM = 0.5;
    const std::optional<Vec2>& pad = scenario.uavs[uav].pad;
    if (scenario.flight.pilot_sight && pad && path[slot] != path[slot + 1] &&
        sightMarginM(rules_, *pad, path[slot + 1]) < kSightRoomM)
        return true;
    if (workshop_.roadmap.isOpen()) return false;
    const auto isStranded = [&](int end) {
        return !rules_.isFixed(uav, end) && !isNearOpenGround(rules_, path[end]);
    };
    if (workshop_.needs_open_ground &&
        ((slot == 0 && isStranded(0)) || (slot + 2 == countOf(path) && isStranded(slot + 1))))
        return true;
    return !rules_.obstacles.isClear(path[slot], path[slot + 1],
                                     rules_.clearanceM(uav, slot) - kRuleTolerance) ||
           (limits.volume.followsTerrain() && depthInVolumeM(rules_, uav, path[slot]) < -kRuleTolerance);
}

/// The pairs of legs that come too close, whenever they are flown.
int Breaches::countTrespasses(int uav, int other) const {
    const double separation_m = rules_.limits.distanceM(uav, other, 0, workshop_.missionS()) - kRuleTolerance;
    const Timetable& own = timetable_of_(uav);
    const Timetable& theirs = timetable_of_(other);
    int trespasses = 0;
    for (int i = std::min(1, countOf(own) - 1); i < countOf(own); ++i) {
        for (int k = std::min(1, countOf(theirs) - 1); k < countOf(theirs); ++k) {
            if (segmentDistance(own[std::max(i - 1, 0)].place, own[i].place, theirs[std::max(k - 1, 0)].place,
                                theirs[k].place) < separation_m)
                ++trespasses;
        }
    }
    return trespasses;
}

int Breaches::countConflicts(const Paths& paths, int uav, int other) const {
    if (workshop_.has_territories) return countTrespasses(uav, other);
    const int last_leg = paths.columns() - 2;
    int conflicts = 0;
    const int first_leg = std::min(firstOwnSlot(uav), firstOwnSlot(other));
    for (int t = first_leg; t <= last_leg; ++t) {
        const int slack = workshop_.slack_slots[t];
        const Vec3 offset = paths(uav, t) - paths(other, t);
        if (dot(offset, offset) > square(rules_.limits.separation_m + (slack + 2) * rules_.limits.leg_m))
            continue;
        if (isParked(rules_.scenario, uav, paths.row(uav), t)) continue;
        double apart_m = areBothFlying(rules_.scenario, paths, uav, other, t)
                             ? norm(nearestOffset(paths, uav, other, t))
                             : kInfinity;
        for (int at = std::max(t - slack, first_leg); slack > 0 && at <= std::min(t + slack, last_leg);
             ++at) {
            if (!isParked(rules_.scenario, other, paths.row(other), at))
                apart_m = std::min(apart_m, segmentDistance(paths(uav, t), paths(uav, t + 1),
                                                            paths(other, at), paths(other, at + 1)));
        }
        if (apart_m < rules_.separationM(uav, other, t) - kRuleTolerance) ++conflicts;
    }
    return conflicts;
}

int Breaches::propose(std::span<const int> uavs, const Paths& paths, const Paths& kept) {
    proposed_flips_.clear();
    proposed_conflicts_ = conflicts_;
    proposed_count_ = count_;
    for (const int m : uavs) {
        const std::span<const Vec3> path = paths.row(m);
        const auto hasMoved = [&](int slot) { return slot >= 0 && path[slot] != kept(m, slot); };
        for (int t = firstOwnSlot(m); t + 1 < countOf(path); ++t) {
            if (!hasMoved(t - 1) && !hasMoved(t) && !hasMoved(t + 1)) continue;
            const bool was_broken = own_(m, t) != 0;
            if (breaksOwnRule(m, path, t) == was_broken) continue;
            proposed_flips_.emplace_back(m, t);
            proposed_count_ += was_broken ? -1 : 1;
        }
        for (int other = 0; other < paths.rows(); ++other) {
            if (other == m) continue;
            int& conflicts = proposed_conflicts_(std::max(m, other), std::min(m, other));
            proposed_count_ -= conflicts;
            conflicts = countConflicts(paths, std::max(m, other), std::min(m, other));
            proposed_count_ += conflicts;
        }
    }
    return proposed_count_;
}

void Breaches::commit() {
    for (const auto& [m, t] : proposed_flips_) own_(m, t) = own_(m, t) != 0 ? 0 : 1;
    conflicts_ = proposed_conflicts_;
    count_ = proposed_count_;
}

}  // namespace radiowing::tour
