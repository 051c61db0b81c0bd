#pragma once

// Changes to a scenario that the tools and the panels share.

#include "core/scenario/scenario.h"

namespace radiowing::ui {

using Kind = ObjectId::Kind;

inline double toDecimetre(double length_m) {
    return std::round(length_m * 10) / 10;
}

/// Anticlockwise from the south-west.
Ring cornersOf(const Area& area);

/// A building, a no-fly zone or trees.
inline bool isSolid(ObjectId object) {
    return object.kind == Kind::Building || object.kind == Kind::Zone || object.kind == Kind::Vegetation;
}

// The outline and the base height of an object that is a solid.
Prism& shapeOf(Scenario& scenario, ObjectId object);
double& baseOf(Scenario& scenario, ObjectId object);

/// A UGV's route, or a solid's footprint.
std::vector<Vec2>& pointsOf(Scenario& scenario, ObjectId object);
std::string& nameIn(Scenario& scenario, ObjectId object);

// These give the new object a name that is not taken, and return it.
ObjectId addUgv(Scenario& scenario, std::vector<Vec2> route);
/// A UGV that stands still and holds data.
ObjectId addSensor(Scenario& scenario, Vec2 place);
ObjectId addUav(Scenario& scenario, Vec3 start, std::optional<Vec3> end);
ObjectId addSolid(Scenario& scenario, ObjectId::Kind kind, Ring footprint);
/// Over the outline of a building, trees or a patch of ground, and named after that.
ObjectId addZoneOver(Scenario& scenario, Ring outline, const std::string& name);
/// The shape's height counts from the ground. On a slope a wood is split into pieces of one name, and the
/// first piece is returned.
ObjectId addTrees(Scenario& scenario, const Prism& shape, const std::string& prefix);

// A solid that these move or reshape stays on the ground.

void movePoint(Scenario& scenario, ObjectId object, int part, Vec2 to);

/// Before point number `part`; on a timed route, halfway in time.
void insertPoint(Scenario& scenario, ObjectId object, int part, Vec2 point);

/// Removes that waypoint or corner, or frees that end of a UAV or takes its pad away. Removes the whole
/// object if `part` is -1, or if too little of it would be left. Returns whether the object is still there.
bool removePart(Scenario& scenario, ObjectId object, int part);

/// A route, a footprint with its holes, or a UAV's ends, which keep their heights above the ground.
void shiftObject(Scenario& scenario, ObjectId object, Vec2 by_m);

// Several objects at once.
void removeObjects(Scenario& scenario, std::vector<ObjectId> objects);
/// Of one kind.
void swapObjects(Scenario& scenario, ObjectId one, ObjectId other);
/// A scenario that holds only these, on flat ground.
Scenario copyOfObjects(const Scenario& scenario, const std::vector<ObjectId>& objects);
/// Adds all objects of such a copy, moved by `by_m` and stood on the ground, under names that are not taken.
std::vector<ObjectId> pasteObjects(Scenario& scenario, Scenario copy, Vec2 by_m);
std::vector<ObjectId> allObjects(const Scenario& scenario);

}  // namespace radiowing::ui
