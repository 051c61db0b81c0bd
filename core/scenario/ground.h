#pragma once

// Standing things on a scenario's ground.

#include "core/scenario/scenario.h"

namespace radiowing {

/// Of trees that state none. These are our own round figures, on the large side.
inline constexpr double kTreeHeightM = 15;
inline constexpr double kWoodHeightM = 20;
inline constexpr double kScrubHeightM = 3;
inline constexpr double kCrownDiameterM = 8;

/// The lowest ground under a footprint, rounded down to the centimetre.
double baseUnderM(const Terrain& terrain, const Prism& shape);

/// An octagon that encloses a round crown.
Prism crownShape(Vec2 trunk, double diameter_m, double height_m);

/// Trees of the shape's height above the ground everywhere. A prism's top is level, so on a slope they come
/// in pieces, and the height of each is that of the trees and the ground's rise under it.
std::vector<Vegetation> plantedOn(const Terrain& terrain, const Prism& shape, const std::string& name);

/// Turns the patches of `ground` that are painted as trees into vegetation on grass. Returns how many.
int plantPaintedTrees(Scenario& scenario, double height_m = kTreeHeightM);

/// Gives the scenario another ground. Buildings, zones, trees, the UAVs' ends and surveyed links keep their
/// places and their heights above the ground, and no roof is buried. Returns how many roofs that raised.
int moveOntoTerrain(Scenario& scenario, const Terrain& terrain);

}  // namespace radiowing
