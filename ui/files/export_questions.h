#pragma once

// What the window asks before an export. Each returns nothing, or false, if the user backs out.

#include <QWidget>

#include "core/io/export/exporter.h"

namespace radiowing::ui {

/// A plan from before the latest edits, among the obstacles of `now`, so that pads and fences take new ones
/// into account. If it breaks their clearance, the user is asked, and then gets the plan as it was made. So
/// too if the terrain has changed.
std::optional<Result> askAboutNewObstacles(QWidget& window, const Result& result, const Scenario& now);

struct DensePlanAnswer {
    Autopilot autopilot;
    /// Otherwise the dense plan is exported as it is.
    bool plans_again;
};
/// Offers to plan a mission in place of exporting a dense plan as one.
std::optional<DensePlanAnswer> askAboutDensePlan(QWidget& window, Autopilot usual);

/// For the formats that take a rate; for the others `options` is left as it is.
bool askForRate(QWidget& window, const ExportFormat& format, ExportOptions& options);

/// The file dialog asks about the name that was typed. This asks about the others that would be replaced.
bool askToReplace(QWidget& window, const std::vector<std::filesystem::path>& files);

}  // namespace radiowing::ui
