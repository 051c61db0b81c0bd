#pragma once

// What a project remembers of the window: the camera, the moment, the heat map and the runs that are
// compared.

#include "ui/render/studio.h"

namespace radiowing::ui {

/// As JSON.
std::string savedViewOf(const Studio& studio);
/// What is missing or impossible stays as it is, since no view should keep a project from opening.
void restoreView(Studio& studio, const std::string& json);

}  // namespace radiowing::ui
