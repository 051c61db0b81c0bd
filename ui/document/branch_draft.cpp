#include "ui/document/branch_draft.h"

#include "core/scenario/pads.h"

namespace radiowing::ui {

std::vector<Pin> BranchDraft::pins() const {
    std::vector<Pin> pins;
    pins.reserve(pinned_.size());
    for (const auto& [uav, slot] : pinned_)
        pins.push_back({.uav = uav, .slot = slot, .position = leader()(uav, slot)});
    return pins;
}

bool BranchDraft::isMovable(const Scenario& scenario, int uav, int slot) const {
    const Uav& vehicle = scenario.uavs[uav];
    return !(slot == 0 && vehicle.start) && !(slot + 1 == scenario.slot_count && vehicle.end) &&
           !isOverPad(scenario, uav, leader()(uav, slot));
}

void BranchDraft::move(const Scenario& scenario, int uav, int slot, Vec3 to) {
    Paths paths = leader();
    const std::span<Vec3> path = paths.row(uav);
    const Airspace airspace = airspaceOf(scenario);
    const Vec3 from = path[slot];
    const Vec3 shift = airspace.clamp(to) - from;
    // A raised cosine of this half-width adds about half of the top speed.
    constexpr double kSlotsPerLeg = 3;
    const double reach = 2 + kSlotsPerLeg * norm(shift) / (scenario.flight.max_speed_mps * scenario.slot_s);
    for (const int step : {-1, 1}) {
        const auto isFree = [&](int t) {
            return t >= 0 && t < countOf(path) && isMovable(scenario, uav, t) && !isPinned(uav, t);
        };
        int t = slot + step;
        for (; isFree(t) && distance(path[t], from) < kHoverM; t += step) path[t] += shift;
        int free_slots = 0;
        while (free_slots < reach && isFree(t + step * free_slots)) ++free_slots;
        for (int away = 1; away <= free_slots; ++away, t += step)
            path[t] = airspace.clamp(path[t] + shift * square(std::cos(kPi / 2 * away / (free_slots + 1))));
    }
    path[slot] += shift;
    moved_ = std::move(paths);
}

void BranchDraft::togglePin(int uav, int slot) {
    if (pinned_.erase({uav, slot}) == 0) pinned_.emplace(uav, slot);
}

}  // namespace radiowing::ui
