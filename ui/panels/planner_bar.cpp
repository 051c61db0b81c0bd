#include "ui/panels/planner_bar.h"

#include <QApplication>
#include <QComboBox>
#include <QInputDialog>
#include <QMenu>
#include <QToolButton>

#include "core/solve/planner.h"
#include "ui/support/dialogs.h"
#include "ui/support/text.h"

namespace radiowing::ui {

PlannerBar::PlannerBar(Document& document, PlanRunner& runner, QMenu& menu)
    : QToolBar(tr("Planner")), document_(document), runner_(runner), algorithm_(new QComboBox) {
    setObjectName("plannerBar");
    setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    algorithm_->setObjectName("algorithm");
    algorithm_->setToolTip(tr("The planner"));
    for (const AlgorithmInfo& algorithm : algorithms()) {
        algorithm_->addItem(translated(algorithm.title), toQt(algorithm.name));
        algorithm_->setItemData(algorithm_->count() - 1,
                                tr("%1 (%2)").arg(translated(algorithm.summary), toQt(algorithm.name)),
                                Qt::ToolTipRole);
    }
    optimise_ = addCommand(menu, "optimise", "optimise", tr("&Plan"), Qt::Key_F5,
                           [this] { start(algorithm_->currentData().toString(), PlanRunner::Cause::User); });
    QAction* swarm = addCommand(menu, "swarm", "swarm", tr("Watch the Paper's A&lgorithm"), Qt::Key_F6,
                                [this] { start("ws-pso-cm", PlanRunner::Cause::User); });
    QAction* debug = addCommand(menu, "debug", "next", tr("De&bug the Search"), tr("Shift+F5"), [this] {
        takeTypedValue();
        runner_.startHeld(algorithm_->currentData().toString().toStdString(), seed_);
    });
    debug->setToolTip(tr("Plan, and hold the search at its first iteration (Shift+F5)"));
    QAction* stop = addCommand(menu, "stop", "stop", tr("&Stop"), Qt::Key_Escape, [this] { runner_.stop(); });
    automatic_ = addCommand(menu, "autoPlan", "auto", tr("&Auto-Plan"), {}, [this] { planAutomatically(); });
    QAction* stress = addCommand(menu, "stress", "stress", tr("Stress &Test"), Qt::Key_F7,
                                 [this] { document_.startStressTest(); });
    QAction* size =
        addCommand(menu, "sizeFleet", "uav", tr("How Many &Drones…"), {}, [this] { askToSizeFleet(); });
    size->setIconText(tr("How Many?"));
    size->setToolTip(tr("Find the smallest fleet that is expected to deliver enough of the data"));
    swarm->setToolTip(tr("Plan once with the paper's algorithm, ws-pso-cm, and watch its swarm (F6)"));
    stop->setToolTip(tr("Stop, and keep the best plan so far (Esc)"));
    automatic_->setToolTip(tr("Plan again after every edit"));
    automatic_->setCheckable(true);
    stress->setToolTip(tr("Fly the plan many times with position, timing and map errors (F7)"));
    addCommand(menu, "seed", nullptr, tr("S&eed…"), {}, [this] { askForSeed(); });

    addWidget(algorithm_);
    addActions({optimise_, stop, size});
    for (QAction* action : {optimise_, stop, size})
        widgetForAction(action)->setObjectName(action->objectName() + "Button");
    // Without its word, the whole bar fits a window of 1366 pixels.
    stop->setPriority(QAction::LowPriority);

    // Through the event loop, so that everything has heard of the edit first.
    auto_timer_.setSingleShot(true);
    connect(&auto_timer_, &QTimer::timeout, this, &PlannerBar::planAutomatically);
    connect(&document, &Document::scenarioChanged, this, [this] { auto_timer_.start(0); });
    const auto enable = [this, swarm, debug, stop, stress, size] {
        for (QAction* action : {optimise_, swarm, debug, size}) action->setEnabled(!runner_.isRunning());
        stop->setEnabled(runner_.hasUnfinishedRuns() || document_.maps().isBusy());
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

void PlannerBar::askForSeed() {
    seed_ = QInputDialog::getInt(this, tr("Seed"),
                                 tr("Planning is partly random. The same seed gives the same plan, and "
                                    "another may give a better one."),
                                 seed_, 0);
}

void PlannerBar::askToSizeFleet() {
    bool is_accepted = false;
    const double percent = QInputDialog::getDouble(this, tr("How Many Drones"),
                                                   tr("How much of the data must arrive, on average (%)?"),
                                                   wanted_percent_, 1, 100, 1, &is_accepted);
    if (!is_accepted) return;
    wanted_percent_ = percent;
    runner_.startSizing(percent / 100, seed_);
}

void PlannerBar::start(const QString& algorithm, PlanRunner::Cause cause) {
    if (cause == PlanRunner::Cause::User) takeTypedValue();
    runner_.start(algorithm.toStdString(), seed_, cause);
}

void PlannerBar::planAutomatically() {
    // A plan stays current when only the planners' settings change, but new settings call for a new run.
    const bool is_planned =
        document_.hasCurrentResult() && document_.result()->problem->scenario == document_.scenario();
    if (automatic_->isChecked() && !is_planned && !runner_.isRunning() && !runner_.isPaused() &&
        std::ranges::none_of(document_.findings(), &Finding::blocks_planning))
        start(algorithm_->currentData().toString(), PlanRunner::Cause::Edit);
}

}  // namespace radiowing::ui
