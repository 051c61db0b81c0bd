#pragma once

#include <QWidget>

#include "ui/document/search_replay.h"

namespace radiowing::ui {

/// For the status bar: what the workers are doing. Hidden while they rest.
QWidget* makeProgressStatus(const Document& document, const PlanRunner& runner, const SearchReplay& replay);

}  // namespace radiowing::ui
