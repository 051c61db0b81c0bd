#pragma once

// What OpenStreetMap's tags mean for a scenario.

#include <map>
#include <optional>
#include <string>

#include "core/scenario/scenario.h"

namespace radiowing::geo {

using Tags = std::map<std::string, std::string, std::less<>>;

/// Empty if absent.
std::string tagOf(const Tags& tags, std::string_view key);

/// "22", "22 m", "12,5", "40'", "40 ft", "6'2\"" and the like, in metres; of a list, the largest.
std::optional<double> parseLengthM(std::string_view text);

bool isBuilding(const Tags& tags);
bool isBuildingPart(const Tags& tags);

struct Height {
    double top_m;
    HeightSource source;
};

/// From the height tag, else from the levels.
std::optional<Height> heightOf(const Tags& tags);
/// The underside of a raised building or part; 0 on the ground.
double minHeightM(const Tags& tags);
std::optional<Material> materialOf(const Tags& tags);

/// For a way that a robot could drive along in the open.
std::optional<double> roadWidthM(const Tags& tags);
std::optional<Cover> coverOf(const Tags& tags);

}  // namespace radiowing::geo
