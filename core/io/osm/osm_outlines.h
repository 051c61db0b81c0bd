#pragma once

// From chains of corners, some of whose places may be missing, to shapes.

#include "core/io/geo/features.h"
#include "core/io/osm/osm_data.h"

namespace radiowing::geo {

using Chain = std::vector<OsmCorner>;

bool isClosed(const Chain& chain);
bool hasAllPlaces(const Chain& chain);

/// Joins chains end to end, as a multipolygon's ways make up its rings.
std::vector<Chain> joinedChains(std::vector<Chain> chains);

/// Through the corners that have a place.
std::vector<Vec2> knownPlaces(const Chain& chain);

/// The stretches between missing corners.
Geometry linesAlong(const Chain& chain);

/// For a ring with gaps: its known corners, and over each gap the rectangle that is square to its longest
/// known wall. That gives a lost corner of a rectangular building back. Null with fewer than three corners.
Geometry enclosingSurface(const Chain& chain);

/// Rings within others become holes, and those within holes islands.
Geometry surfaceOfRings(const std::vector<Chain>& rings);

}  // namespace radiowing::geo
