#pragma once

#include "ui/document/plan_runner.h"

namespace radiowing::ui {

/// Three ways on, for the first minute. It is hidden until it is shown, and again once any work begins. Its
/// buttons trigger the actions of the window.
QWidget* makeWelcome(const QWidget& window, const Document& document, const PlanRunner& runner);

}  // namespace radiowing::ui
