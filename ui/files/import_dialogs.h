#pragma once

#include <QString>
#include <functional>

#include "core/io/site_import.h"

class QWidget;

namespace radiowing::ui {

/// Shows the site and its report, and lets the user crop it, say where heights come from and add a fleet.
/// Nothing if cancelled.
std::optional<ImportedSite> askAboutSite(QWidget* parent, const QString& path);

enum class Importing { Routes, RadioMaps, Links, Measurements };

/// Calls `import`; while it fails, shows why, with the options for that kind of file, and tries again. For
/// measurements the options are shown first, since a transmit power that is left out is no failure. Returns
/// whether it succeeded.
bool importWithRetries(QWidget* parent, Importing kind,
                       const std::function<void(const ImportOptions&)>& import);

}  // namespace radiowing::ui
