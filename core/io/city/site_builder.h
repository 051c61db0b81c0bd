#pragma once

#include "core/io/city/model.h"
#include "core/io/site_import.h"

namespace radiowing::city {

/// Gives a site the terrain, buildings, vegetation and area of a model that is in metres. Returns the
/// model's z of the lowest ground, which is the site's z = 0.
double buildSite(const Model& model, ImportedSite& site);

}  // namespace radiowing::city
