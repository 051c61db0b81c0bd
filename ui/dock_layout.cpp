#include "ui/dock_layout.h"

#include <QBoxLayout>
#include <QDockWidget>
#include <QMainWindow>
#include <QMenu>
#include <QToolBar>
#include <utility>

#include "ui/panels/chart_panel.h"
#include "ui/panels/collision_alarm.h"
#include "ui/panels/ground_commands.h"
#include "ui/panels/inspector.h"
#include "ui/panels/parameter_form.h"
#include "ui/panels/problem_list.h"
#include "ui/panels/run_list.h"
#include "ui/panels/scene_tree.h"
#include "ui/panels/search_panel.h"
#include "ui/panels/summary_panel.h"
#include "ui/panels/welcome.h"
#include "ui/panels/why_panel.h"
#include "ui/support/dialogs.h"

namespace radiowing::ui {
namespace {

/// Places within the two groups of tabs.
enum EditorTab { kParametersTab, kPropertiesTab, kSceneTab };
enum ChartTab { kChartsTab, kSearchTab, kRunsTab, kWhyTab };

QWidget* makeResultPanel(const QWidget& window, Studio& studio) {
    auto* panel = new QWidget;
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(1);
    column->addWidget(makeWelcome(window, studio.document, studio.runner));
    column->addWidget(makeCollisionAlarm(studio.document, studio.runner));
    column->addWidget(new ProblemList(studio.document, studio.state));
    column->addWidget(makeFitOffer(studio.document));
    column->addWidget(makeTreeOffer(studio.document));
    column->addWidget(new SummaryPanel(studio.document, studio.runner), 1);
    return panel;
}

}  // namespace

DockLayout::DockLayout(QMainWindow& window, Studio& studio, QMenu& view_menu)
    : QObject(&window), window_(window), studio_(studio) {
    Document& document = studio.document;
    ViewState& state = studio.state;
    view_menu.addSeparator();
    const auto makeDock = [&](const char* name, const QString& title, QWidget* panel) {
        auto* dock = new QDockWidget(title, &window);
        dock->setObjectName(name);
        dock->setWidget(panel);
        view_menu.addAction(dock->toggleViewAction());
        return dock;
    };
    result_ = makeDock("resultDock", tr("Result"), makeResultPanel(window, studio));
    editors_ = {makeDock("parametersDock", tr("Parameters"), new ParameterForm(document)),
                makeDock("propertiesDock", tr("Properties"), new Inspector(document, state, studio.replay)),
                makeDock("sceneDock", tr("Scene"), makeSceneTree(document, state))};
    charts_ = {makeDock("chartsDock", tr("Charts"), makeChartPanel(document, state)),
               makeDock("searchDock", tr("Search"), new SearchPanel(document, studio.runner, studio.replay)),
               makeDock("runsDock", tr("Runs"), new RunList(document, state)),
               makeDock("whyDock", tr("Why"), new WhyPanel(document, state, studio.replay))};
    addCommand(view_menu, "resetLayout", nullptr, tr("&Reset Layout"), {}, [this] { reset(); });
    reset();
    followWork();
}

void DockLayout::reset() {
    for (QToolBar* bar : window_.findChildren<QToolBar*>()) {
        window_.removeToolBarBreak(bar);
        window_.addToolBar(Qt::TopToolBarArea, bar);
        bar->show();
    }
    const QList<QDockWidget*> left = QList{result_} + editors_;
    for (QDockWidget* dock : left + charts_) {
        dock->setFloating(false);
        window_.removeDockWidget(dock);
    }
    window_.addDockWidget(Qt::LeftDockWidgetArea, result_);
    for (const auto& [tabs, side] :
         {std::pair(editors_, Qt::LeftDockWidgetArea), {charts_, Qt::RightDockWidgetArea}}) {
        window_.addDockWidget(side, tabs.front());
        for (int tab = 1; tab < tabs.size(); ++tab) window_.tabifyDockWidget(tabs[tab - 1], tabs[tab]);
    }
    for (QDockWidget* dock : left) dock->show();
    editors_[kParametersTab]->raise();
    constexpr int kLeftWidth = 312;
    window_.resizeDocks({result_}, {kLeftWidth}, Qt::Horizontal);
    // Only the ratio of these sizes counts: the two docks get equal heights.
    window_.resizeDocks({result_, editors_[kParametersTab]}, {1000, 1000}, Qt::Vertical);
    has_shown_charts_ = false;
    if (studio_.document.result() || studio_.runner.recording()) showCharts();
}

void DockLayout::showCharts() {
    // Once only, so that a panel which is then closed stays closed.
    if (has_shown_charts_) return;
    has_shown_charts_ = true;
    if (!std::ranges::all_of(charts_, &QWidget::isHidden)) return;
    for (QDockWidget* dock : charts_) dock->show();
    charts_[kChartsTab]->raise();
    constexpr double kShareOfWidth = 0.265;
    window_.resizeDocks({charts_[kChartsTab]}, {qRound(kShareOfWidth * window_.width())}, Qt::Horizontal);
}

void DockLayout::followWork() {
    connect(&studio_.runner, &PlanRunner::recordingChanged, this, [this] {
        if (!studio_.runner.recording() || studio_.runner.cause() != PlanRunner::Cause::User) return;
        // A search for a fleet has nothing to show until it ends.
        if (studio_.runner.sizedFleet() > 0) return charts_[kChartsTab]->raise();
        showCharts();
        charts_[kSearchTab]->raise();
    });
    connect(&studio_.document, &Document::resultChanged, this, [this] {
        if (studio_.document.result()) showCharts();
    });
    connect(&studio_.replay, &SearchReplay::ended, charts_[kChartsTab], &QWidget::raise);
    connect(&studio_.runner, &PlanRunner::held, charts_[kSearchTab], &QWidget::raise);
    connect(&studio_.document, &Document::opened, this, [this] {
        if (studio_.document.result()) charts_[kChartsTab]->raise();
    });
    connect(&studio_.state, &ViewState::inspectionChanged, this, [this] {
        const ViewState& state = studio_.state;
        const bool is_new = state.selected() != selected_ && state.selected() != ObjectId();
        selected_ = state.selected();
        // The Properties tab comes to the front, unless the user is stepping through the scene's list.
        if ((is_new || state.probe() || state.particle()) && !editors_[kSceneTab]->widget()->hasFocus())
            editors_[kPropertiesTab]->raise();
        if (is_new && static_cast<WhyPanel*>(charts_[kWhyTab]->widget())->hasSubject()) {
            charts_[kWhyTab]->show();
            charts_[kWhyTab]->raise();
        }
    });
}

}  // namespace radiowing::ui
