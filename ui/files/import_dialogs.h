#pragma once

// The functions that ask show a preview of the import, and return nothing if it is cancelled.

#include "core/download/site_download.h"
#include "core/io/maps/map_set.h"
#include "core/io/site_import.h"
#include "ui/files/import_form.h"

namespace radiowing::ui {

/// Whether it has no place on Earth and holds nothing, so that an import may put it anywhere.
bool isBlank(const Scenario& scenario);

/// The user may also crop the site, choose its set-up, and add a fleet.
std::optional<ImportedSite> askAboutSite(QWidget* parent, const QString& path);
std::optional<ImportedSite> askAboutDownloadedSite(QWidget* parent, const download::DownloadedSite& site);

/// The scenario with the routes in it. An empty one moves to where they are.
std::optional<ImportedSite> askAboutRoutes(QWidget* parent, const QString& path, const Scenario& scenario);

std::optional<MapSet> askAboutMaps(QWidget* parent, const QString& path, const Scenario& scenario);

/// For tables of links: calls `import`; while it fails, shows why, with the options, and tries again. For
/// measurements the options are shown first, since a transmit power that is left out is no failure. Returns
/// whether it succeeded.
bool importWithRetries(QWidget* parent, Importing kind,
                       const std::function<void(const ImportOptions&)>& import);

}  // namespace radiowing::ui
