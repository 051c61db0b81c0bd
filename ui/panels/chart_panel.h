#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

namespace radiowing::ui {

/// The plan's charts over time, one under another, with the timeline's cursor on each.
QWidget* makeChartPanel(const Document& document, ViewState& state);

}  // namespace radiowing::ui
