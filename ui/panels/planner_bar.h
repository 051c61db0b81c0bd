#pragma once

#include <QTimer>
#include <QToolBar>

#include "core/job/size_job.h"
#include "ui/document/plan_runner.h"

class QComboBox;
class QMenu;

namespace radiowing::ui {

/// The planner, and the buttons that plan. `menu` gets those commands, and the rarer ones.
class PlannerBar : public QToolBar {
    Q_OBJECT
public:
    PlannerBar(Document& document, PlanRunner& runner, QMenu& menu);

    void optimise() { optimise_->trigger(); }
    /// Whether an automatic run is about to start.
    bool isPending() const { return auto_timer_.isActive(); }

private:
    void start(const QString& algorithm, PlanRunner::Cause cause);
    void planAutomatically();
    void askForSeed();
    void askToSizeFleet();

    Document& document_;
    PlanRunner& runner_;
    QComboBox* algorithm_;
    int seed_ = 1;
    QAction* optimise_;
    QAction* automatic_;
    QTimer auto_timer_;
    double wanted_percent_ = 100 * kUsualWantedShare;
};

}  // namespace radiowing::ui
