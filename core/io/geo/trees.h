#pragma once

// Single trees, rows, woods and scrub.

#include "core/io/geo/features.h"
#include "core/io/import_options.h"

namespace radiowing::geo {

/// `dimension` is 0 for a point, 1 for a line and 2 for an area.
bool isVegetation(const Tags& tags, int dimension);

/// Whether a layer's name or a feature's class, such as "street_trees", says that it is of trees.
bool namesTrees(std::string_view name);

/// Gives a feature of a GIS layer the tag that OpenStreetMap has for trees of its dimension.
void tagAsTrees(Tags& tags, int dimension);

/// Adds the vegetation in and near the scenario's area, standing on its ground. The features are projected.
/// Returns how many of them that was.
int addVegetation(const std::vector<Feature>& features, const ImportOptions& options, Scenario& scenario,
                  Report& report);

}  // namespace radiowing::geo
