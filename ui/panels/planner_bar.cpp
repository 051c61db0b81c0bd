#include "ui/panels/planner_bar.h"

#include <QApplication>
#include <QComboBox>
#include <QLabel>
#include <QSpinBox>

#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {

PlannerBar::PlannerBar(const Document& document, PlanRunner& runner)
    : QToolBar(tr("Planner")),
      algorithm_(new QComboBox),
      seed_(new QSpinBox),
      optimise_(new QAction(icon("optimise"), tr("&Optimise"), this)),
      stop_(new QAction(icon("stop"), tr("&Stop"), this)) {
    setObjectName("plannerBar");
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    algorithm_->setObjectName("algorithm");
    for (const AlgorithmInfo& algorithm : algorithms()) {
        algorithm_->addItem(toQt(algorithm.name));
        algorithm_->setItemData(algorithm_->count() - 1, toQt(algorithm.summary), Qt::ToolTipRole);
    }
    seed_->setRange(0, 999'999);
    seed_->setValue(1);
    seed_->setToolTip(tr("The same seed gives the same plan"));
    optimise_->setShortcut(Qt::Key_F5);
    stop_->setShortcut(Qt::Key_Escape);
    stop_->setToolTip(tr("Stop, and keep the best feasible plan so far"));

    addWidget(new QLabel(tr(" Planner ")));
    addWidget(algorithm_);
    addWidget(new QLabel(tr("  Seed ")));
    addWidget(seed_);
    auto* swarm = new QAction(icon("swarm"), tr("&Paper's Swarm"), this);
    swarm->setShortcut(Qt::Key_F6);
    swarm->setToolTip(tr("Optimise with the paper's algorithm, ws-pso-cm"));
    addActions({optimise_, swarm, stop_});
    widgetForAction(swarm)->setObjectName("swarmButton");
    widgetForAction(optimise_)->setObjectName("optimiseButton");
    widgetForAction(stop_)->setObjectName("stopButton");

    connect(optimise_, &QAction::triggered, this, [this, &runner] {
        // A tool button takes no focus, so a value still being typed would be left out of the run.
        if (QWidget* editor = QApplication::focusWidget()) editor->clearFocus();
        runner.start(algorithm_->currentText().toStdString(), seed_->value());
    });
    connect(swarm, &QAction::triggered, this, [this] {
        algorithm_->setCurrentText("ws-pso-cm");
        optimise_->trigger();
    });
    connect(stop_, &QAction::triggered, &runner, &PlanRunner::stop);
    const auto enable = [this, swarm, &document, &runner] {
        swarm->setEnabled(!runner.isRunning());
        optimise_->setEnabled(!runner.isRunning());
        stop_->setEnabled(runner.isRunning() || document.isTracing());
    };
    connect(&runner, &PlanRunner::runningChanged, this, enable);
    connect(&document, &Document::problemChanged, this, enable);
    enable();
}

}  // namespace radiowing::ui
