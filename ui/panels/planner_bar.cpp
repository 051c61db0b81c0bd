#include "ui/panels/planner_bar.h"

#include <QApplication>
#include <QComboBox>
#include <QInputDialog>
#include <QMenu>
#include <QSpinBox>
#include <QToolButton>

#include "core/scenario/presets.h"
#include "core/solve/planner.h"
#include "ui/panels/parameter_form.h"
#include "ui/support/dialogs.h"
#include "ui/support/text.h"

namespace radiowing::ui {

PlannerBar::PlannerBar(Document& document, PlanRunner& runner, QMenu& menu)
    : QToolBar(tr("Planner")),
      document_(document),
      runner_(runner),
      algorithm_(new QComboBox),
      seed_(new QSpinBox) {
    setObjectName("plannerBar");
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    algorithm_->setObjectName("algorithm");
    algorithm_->setToolTip(tr("The planner"));
    for (const AlgorithmInfo& algorithm : algorithms()) {
        algorithm_->addItem(toQt(algorithm.name));
        algorithm_->setItemData(algorithm_->count() - 1, translated(algorithm.summary), Qt::ToolTipRole);
    }
    seed_->setRange(0, 9999);
    seed_->setValue(1);
    seed_->setPrefix(tr("Seed "));
    seed_->setToolTip(tr("The same seed gives the same plan"));

    optimise_ = addCommand(menu, "optimise", "optimise", tr("&Optimise"), Qt::Key_F5,
                           [this] { start(algorithm_->currentText(), PlanRunner::Cause::User); });
    QAction* swarm = addCommand(menu, "swarm", "swarm", tr("&Paper's Swarm"), Qt::Key_F6,
                                [this] { start("ws-pso-cm", PlanRunner::Cause::User); });
    QAction* stop = addCommand(menu, "stop", "stop", tr("&Stop"), Qt::Key_Escape, [this] { runner_.stop(); });
    automatic_ = addCommand(menu, "autoPlan", "auto", tr("&Auto-Plan"), {}, [this] { planAutomatically(); });
    QAction* stress = addCommand(menu, "stress", "stress", tr("Stress &Test"), Qt::Key_F7,
                                 [this] { document_.startStressTest(); });
    QAction* size =
        addCommand(menu, "sizeFleet", "uav", tr("How Many &Drones…"), {}, [this] { askToSizeFleet(); });
    size->setIconText(tr("How Many?"));
    size->setToolTip(tr("Find the smallest fleet that is expected to deliver enough of the data"));
    swarm->setToolTip(tr("Plan once with the paper's algorithm, ws-pso-cm, and watch its swarm (F6)"));
    stop->setToolTip(tr("Stop, and keep the best feasible plan so far (Esc)"));
    automatic_->setToolTip(tr("Plan again after every edit"));
    automatic_->setCheckable(true);
    stress->setToolTip(tr("Fly the plan many times with position, timing and map errors (F7)"));
    QMenu* limits = menu.addMenu(tr("Ai&rcraft"));
    for (const Preset& preset : presets()) {
        addCommand(*limits, std::string(preset.name).c_str(), nullptr, translated(preset.summary), {},
                   [this, &preset] { usePreset(this, document_, preset.name); });
    }

    addWidget(algorithm_);
    addWidget(seed_);
    addActions({optimise_, swarm, stop, automatic_, stress, size});
    for (QAction* action : {optimise_, swarm, stop, automatic_, stress, size})
        widgetForAction(action)->setObjectName(action->objectName() + "Button");
    // Without its word, the whole bar fits a window of 1366 pixels.
    stop->setPriority(QAction::LowPriority);

    // Through the event loop, so that everything has heard of the edit first.
    auto_timer_.setSingleShot(true);
    connect(&auto_timer_, &QTimer::timeout, this, &PlannerBar::planAutomatically);
    connect(&document, &Document::scenarioChanged, this, [this] { auto_timer_.start(0); });
    const auto enable = [this, swarm, stop, stress, size] {
        for (QAction* action : {optimise_, swarm, size}) action->setEnabled(!runner_.isRunning());
        stop->setEnabled(runner_.isRunning() || document_.maps().isBusy());
        // The paper's swarm seeks only the min rate, and a fleet is sized only for data.
        swarm->setVisible(document_.scenario().objective == ObjectiveKind::MinRate);
        size->setVisible(hasData(document_.scenario()));
        stress->setEnabled(document_.result().has_value());
    };
    connect(&runner, &PlanRunner::runningChanged, this, enable);
    connect(&document.maps(), &MapSupply::changed, this, enable);
    connect(&document, &Document::resultChanged, this, enable);
    connect(&document, &Document::scenarioChanged, this, enable);
    enable();
}

void PlannerBar::askToSizeFleet() {
    bool is_accepted = false;
    const double percent = QInputDialog::getDouble(this, tr("How Many Drones"),
                                                   tr("The share of the data to expect in flight (%)"),
                                                   wanted_percent_, 1, 100, 1, &is_accepted);
    if (!is_accepted) return;
    wanted_percent_ = percent;
    runner_.startSizing(percent / 100, seed_->value());
}

void PlannerBar::start(const QString& algorithm, PlanRunner::Cause cause) {
    // A tool button takes no focus, so a value still being typed would be left out of the run.
    QWidget* editor = QApplication::focusWidget();
    if (editor != nullptr && cause == PlanRunner::Cause::User) editor->clearFocus();
    runner_.start(algorithm.toStdString(), seed_->value(), cause);
}

void PlannerBar::planAutomatically() {
    // A plan stays current when only the planners' settings change, but new settings call for a new run.
    const bool is_planned =
        document_.hasCurrentResult() && document_.result()->problem->scenario == document_.scenario();
    if (automatic_->isChecked() && !is_planned && !runner_.isRunning() &&
        std::ranges::none_of(document_.findings(), &Finding::blocks_planning))
        start(algorithm_->currentText(), PlanRunner::Cause::Edit);
}

}  // namespace radiowing::ui
