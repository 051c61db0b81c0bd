#pragma once

#include <QObject>

#include "ui/render/studio.h"

class QDockWidget;
class QMainWindow;
class QMenu;

namespace radiowing::ui {

/// The panels around the view. The result and what is edited are on the left. The charts have the whole right
/// side, and leave it to the view until there is something to chart.
class DockLayout : public QObject {
    Q_OBJECT
public:
    /// `view_menu` gets a switch for each panel, and Reset Layout.
    DockLayout(QMainWindow& window, Studio& studio, QMenu& view_menu);

private:
    /// Puts every panel and tool bar where it was at first.
    void reset();
    void showCharts();
    void followWork();

    QMainWindow& window_;
    Studio& studio_;
    QDockWidget* result_;
    /// Each group shares a place, as tabs.
    QList<QDockWidget*> editors_;
    QList<QDockWidget*> charts_;
    bool has_shown_charts_ = false;
    ObjectId selected_;
};

}  // namespace radiowing::ui
