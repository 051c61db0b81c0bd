#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

namespace radiowing::ui {

/// The vehicles, buildings and zones by name. It follows the selection, and sets it.
QWidget* makeSceneTree(const Document& document, ViewState& state);

/// What is wrong with the scenario; a click selects the object at fault. Hidden while all is well.
QWidget* makeProblemList(const Document& document, ViewState& state);

}  // namespace radiowing::ui
