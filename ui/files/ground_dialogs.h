#pragma once

// Previews of what is imported into an open site. They return nothing if they are cancelled.

#include <QWidget>

#include "core/io/file_kind.h"
#include "core/io/site_import.h"

namespace radiowing::ui {

struct RasterAnswer {
    ImportedSite site;
    /// Otherwise it is the scenario that was given, with the raster in it.
    bool is_new_site;
};

/// For FileKind::Terrain and FileKind::Picture. A new site can be cropped.
std::optional<RasterAnswer> askAboutRaster(QWidget* parent, const QString& path, FileKind kind,
                                           const Scenario& scenario);

/// The scenario with the trees of a GIS file in it.
std::optional<ImportedSite> askAboutTrees(QWidget* parent, const QString& path, const Scenario& scenario);

/// Whether a file's name says that it holds trees. Its shapes could as well be buildings, or fixed nodes.
bool isNamedForTrees(const QString& path);

}  // namespace radiowing::ui
