#pragma once

// Drawing for the command line. Both functions throw InputError.

#include <QMap>
#include <QString>

#include "core/io/export/export_choices.h"

namespace radiowing::ui {

/// Whether this export shows the 3D view, which needs a display.
bool showsView(const QString& output, const QString& content);

/// Draws a chart, the view or a video from a scenario or result file. `options` holds those of
/// app/drawing_options.h that were given, by name.
void drawToFile(const QString& input, const QString& output, const QString& content,
                const QMap<QString, QString>& options);

/// Draws a study's figures from the runs in the folder that holds `study_file`.
void drawStudyFigures(const QString& study_file);

/// `missions` is the export that it goes with, and may be empty.
void drawBriefing(const QString& input, const QString& output, const QString& missions,
                  const ExportChoices& choices);

}  // namespace radiowing::ui
