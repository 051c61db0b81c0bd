#pragma once

#include <QWidget>

#include "ui/document/plan_runner.h"

namespace radiowing::ui {

/// Shown while a worrying share of the current plan's flights would collide. It offers a plan that leaves
/// room for errors.
QWidget* makeCollisionAlarm(Document& document, PlanRunner& runner);

}  // namespace radiowing::ui
