#pragma once

// The parts of the picture that stand still.

#include "core/scenario/scenario.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

inline constexpr QRgb kGuessedRoofColour = 0xf3dfae;
inline constexpr QRgb kZoneColour = 0xff4040;

/// The area, from its lowest ground up to the highest roof or the lowest altitude: what the camera should
/// take in.
Box siteBounds(const Scenario& scenario);

/// Points on the ground and on the tallest roofs. A camera that sees them all sees the whole site.
std::vector<Vec3> siteOutline(const Scenario& scenario);

/// Whether the ground has nothing on it that gives the eye a scale.
bool isBare(const Scenario& scenario);
/// Lines across the area at round values of x and y.
std::vector<std::array<Vec2, 2>> gridLines(const Area& area);

/// How far above the ground a line must be drawn, so that the two do not flicker through each other.
double lineLiftM(const Scenario& scenario);
/// What is drawn of a building. Beyond the area only its outline is.
std::vector<Prism> partsOnGround(const Building& building, const Area& area);

struct BuildingMeshes {
    /// The buildings that are drawn as their prisms.
    Mesh plain;
    /// The others, as their city model has them, and the prisms that stand for those in radio and flight.
    Mesh shells;
    Mesh prisms;
};
BuildingMeshes buildingMeshes(const Scenario& scenario, bool with_windows);

/// The outlines of buildings and trees, as far as they lie beyond the area.
Mesh outlyingMesh(const Scenario& scenario);
Mesh zoneMesh(const Scenario& scenario);

/// The prism of a building, a zone or trees, with its heights as values of z. A zone is often far taller than
/// any flight, so it is cut off just above the highest altitude.
Prism shapeAsDrawn(const Scenario& scenario, ObjectId object);

}  // namespace radiowing::ui
