#pragma once
// What lies beyond the site's edge. Nothing is known of it, so it is plain land or water that fades away.

#include "core/scenario/scenario.h"
#include "ui/view/mesh.h"

namespace radiowing::ui {

// These two follow the theme.
QColor distantLandColour();
QColor skyColour();

Mesh surroundingsMesh(const Scenario& scenario);

}  // namespace radiowing::ui
