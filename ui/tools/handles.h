#pragma once

#include "ui/tools/tool.h"

namespace radiowing::ui {

/// Something in the view that can be dragged.
struct Handle {
    enum class Role {
        /// A waypoint or a corner; a new one before it; the whole object.
        Point,
        NewPoint,
        Body,
        /// A UAV's start (part 0) or end.
        End,
        EndHeight,
        Roof,
        AreaCorner,
        /// In the plan; the part is the slot.
        Flight,
        FlightHeight,
        /// In a mission; the part is the stop.
        Stop,
        StopHeight,
        /// In the leader of a paused search; the part is the slot.
        Leader,
        LeaderHeight,
        /// A slice of the heat map. The part is the axis that is normal to it.
        Slice
    };

    Role role;
    ObjectId object;
    int part;
    Vec3 position;

    bool changesHeight() const {
        return role == Role::EndHeight || role == Role::Roof || role == Role::FlightHeight ||
               role == Role::StopHeight || role == Role::LeaderHeight || (role == Role::Slice && part == 2);
    }
    /// Whether it keeps its height above the ground while it is dragged sideways, rather than its z.
    bool followsGround() const {
        return role == Role::Body || role == Role::End || role == Role::Flight || role == Role::Stop ||
               role == Role::Leader || object.kind == ObjectId::Kind::Ugv;
    }
    bool changesFlight() const { return role == Role::Flight || role == Role::FlightHeight; }
    bool changesStop() const { return role == Role::Stop || role == Role::StopHeight; }
    bool changesLeader() const { return role == Role::Leader || role == Role::LeaderHeight; }
    /// Where and how it is drawn; nothing if it is behind the eye.
    std::optional<Sketch::Grip> grip(const Camera& camera) const;
};

/// The selected object's handles and, with `all`, also the main ones of everything else.
std::vector<Handle> handlesOf(const Workbench& bench, bool all);

std::optional<Handle> handleUnder(const Workbench& bench, QPointF pixel);

/// For handles that change the scenario.
void moveHandle(Scenario& scenario, const Handle& handle, Vec3 to);

}  // namespace radiowing::ui
