#pragma once

#include <set>

#include "core/solve/run/plan_options.h"
#include "core/solve/run/recording.h"

namespace radiowing::ui {

/// What the user has done to the leader of a paused search, for a branch to go on from.
class BranchDraft {
public:
    BranchDraft() = default;
    explicit BranchDraft(std::shared_ptr<const Frame> frame) : frame_(std::move(frame)) {}

    /// It needs a frame.
    const Paths& leader() const { return moved_ ? *moved_ : frame_->leader; }
    Branch branch() const { return {.frame = frame_, .leader = leader()}; }
    std::vector<Pin> pins() const;
    bool isPinned(int uav, int slot) const { return pinned_.contains({uav, slot}); }
    bool isEdited() const { return moved_ || !pinned_.empty(); }

    /// Whether the waypoint is in the air, and the scenario leaves it free.
    bool isMovable(const Scenario& scenario, int uav, int slot) const;
    /// The rest of a hover goes with the waypoint, and the flight on either side bends to follow.
    void move(const Scenario& scenario, int uav, int slot, Vec3 to);
    void togglePin(int uav, int slot);

private:
    std::shared_ptr<const Frame> frame_;
    std::optional<Paths> moved_;
    std::set<std::pair<int, int>> pinned_;
};

}  // namespace radiowing::ui
