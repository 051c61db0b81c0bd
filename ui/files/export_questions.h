#pragma once

// What the window asks before an export. Each returns nothing, or false, if the user backs out.

#include <QWidget>

#include "core/io/export/exporter.h"

namespace radiowing::ui {

/// Gives an out-of-date plan the obstacles of `now`, so that take-off pads and geofences allow for new ones.
/// If the plan breaks their clearance, or the terrain has changed, the user is asked first. If they go on,
/// the obstacles that are in the way are left out. After a change of terrain, the plan is returned as it was
/// made.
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

/// The format of its missions; null if the user cancels.
const ExportFormat* askForGroundStation(QWidget& window);

}  // namespace radiowing::ui
