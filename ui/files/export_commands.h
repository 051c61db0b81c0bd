#pragma once

#include <QWidget>

#include "core/io/export/exporter.h"
#include "ui/render/studio.h"

class QMenu;
class QToolBar;

namespace radiowing::ui {

/// The Export menu: pictures, charts, videos and every format of the core.
class ExportCommands : public QObject {
    Q_OBJECT
public:
    ExportCommands(QWidget& window, Studio& studio);

    void addTo(QMenu& menu, QToolBar& bar);

signals:
    void done(const QString& message);

private:
    ExportOptions usualOptions() const;
    void exportBriefing();
    void exportMissions();
    void exportFile(const ExportFormat& format);
    void planMissionFor(Autopilot autopilot);
    void showReport(const ExportReport& report);
    void addCharts(QMenu& menu);
    /// Nothing for an empty path.
    void tellSaved(const QString& path);

    QWidget& window_;
    Studio& studio_;
};

}  // namespace radiowing::ui
