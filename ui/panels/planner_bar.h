#pragma once

#include <QToolBar>

#include "ui/document/plan_runner.h"

class QComboBox;
class QSpinBox;

namespace radiowing::ui {

/// The planner, the seed, Optimise and Stop.
class PlannerBar : public QToolBar {
    Q_OBJECT

public:
    PlannerBar(const Document& document, PlanRunner& runner);

    QAction* optimiseAction() const { return optimise_; }
    QAction* stopAction() const { return stop_; }

private:
    QComboBox* algorithm_;
    QSpinBox* seed_;
    QAction* optimise_;
    QAction* stop_;
};

}  // namespace radiowing::ui
