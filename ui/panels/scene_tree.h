#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

namespace radiowing::ui {

/// The vehicles, buildings and zones by name. It follows the selection, and sets it.
QWidget* makeSceneTree(const Document& document, ViewState& state);

/// A button that shows while a route is longer than the mission.
QWidget* makeFitOffer(Document& document);

}  // namespace radiowing::ui
