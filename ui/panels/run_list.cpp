#include "ui/panels/run_list.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QInputDialog>
#include <QKeyEvent>
#include <QTimer>
#include <QToolButton>
#include <QTreeWidget>

#include "core/plan/gauge.h"
#include "core/scenario/parameters.h"
#include "core/scenario/radios.h"
#include "ui/charts/figure_view.h"
#include "ui/panels/side_by_side.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/support/user_units.h"

namespace radiowing::ui {
namespace {

/// How a run's scenario differs from the first run's.
QString differences(const Scenario& scenario, const Scenario& first) {
    QStringList changes;
    Scenario rest = scenario;
    if (scenario.radio.rate_table != first.radio.rate_table) {
        const Radio* radio = radioOf(scenario);
        changes << (radio != nullptr ? toQt(radio->name) : RunList::tr("own rates"));
        rest.radio.rate_table = first.radio.rate_table;
    }
    for (const Parameter& parameter : parameters()) {
        if (parameter.get(scenario) != parameter.get(first))
            changes << RunList::tr("%1 %2 %3")
                           .arg(fullLabel(parameter),
                                parameter.get(scenario) ? shownValue(parameter, scenario)
                                                        : RunList::tr("unset"),
                                toQt(unitsOf(parameter).shown))
                           .trimmed();
        parameter.access.set(rest, parameter.get(first));
    }
    if (scenario.uavs.size() != first.uavs.size()) {
        changes << RunList::tr("fleet of %1").arg(scenario.uavs.size());
        rest.uavs = first.uavs;
    }
    if (rest != first) changes << RunList::tr("edited scene");
    return changes.join(", ");
}

QString runTitle(const KeptRun& run) {
    return QString::number(run.number) + ' ' +
           (run.name.empty() ? plannerTitle(run.result.algorithm) : toQt(run.name));
}

/// Runs are compared in one unit, which is Mbit/s as soon as any of them has a real radio.
RateUnit unitFor(const Result& result, const std::deque<KeptRun>& runs) {
    const bool has_real_radio = std::ranges::any_of(
        runs, [](const KeptRun& run) { return !run.result.problem->scenario.radio.rate_table.empty(); });
    return has_real_radio ? megabitsOf(result.problem->scenario.radio) : RateUnit();
}

}  // namespace

RunList::RunList(Document& document, ViewState& state)
    : document_(document),
      state_(state),
      table_(new QTreeWidget),
      chart_(new FigureView("runsChart", "runs")) {
    table_->setObjectName("runs");
    table_->setHeaderLabels({tr("Run"), tr("bps/Hz"), tr("Expect"), tr("Bad day"), tr("Collide"), tr("Gap"),
                             tr("Took"), tr("Seed"), tr("Differs by")});
    for (const auto& [column, tip] : {std::pair(2, tr("On average, in simulated flights with errors")),
                                      {3, tr("Only one of those flights in twenty does worse")},
                                      {4, tr("The share of those flights that hit an obstacle")},
                                      {5, tr("The most that it can be below the best possible plan")}})
        table_->headerItem()->setToolTip(column, tip);
    table_->setRootIsDecorated(false);
    table_->setFrameShape(QFrame::NoFrame);
    table_->header()->setMinimumSectionSize(20);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->setToolTip(tr("Tick runs to compare them; double-click one to bring it back"));
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(table_, 1);
    layout->addWidget(makeCommands(document));
    layout->addWidget(chart_, 1);

    connect(&document, &Document::resultChanged, this, &RunList::listRuns);
    connect(&document, &Document::outlookChanged, this, &RunList::listRuns);
    connect(&document, &Document::runsChanged, this, &RunList::listRuns);
    connect(&state, &ViewState::comparisonChanged, this, &RunList::listRuns);
    connect(table_, &QTreeWidget::itemChanged, &state, [&state](QTreeWidgetItem* item) {
        state.compare(item->data(0, Qt::UserRole).toInt(), item->checkState(0) == Qt::Checked);
    });
    connect(table_, &QTreeWidget::itemActivated, this,
            [&document](QTreeWidgetItem* item) { document.showRun(item->data(0, Qt::UserRole).toInt()); });
    chartRuns();
}

QWidget* RunList::makeCommands(Document& document) {
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(4, 0, 4, 2);
    const auto add = [&](const char* name, const QString& text, const QKeySequence& key,
                         const std::function<void(const KeptRun&)>& command) {
        auto* action = new QAction(text, this);
        connect(action, &QAction::triggered, this, [this, command] {
            const int current = table_->indexOfTopLevelItem(table_->currentItem());
            // A copy, since the command changes the list.
            if (current >= 0) command(KeptRun(document_.runs()[current]));
        });
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        row->addWidget(button);
        action->setObjectName(name);
        action->setShortcut(key);
        action->setEnabled(false);
        table_->addAction(action);
        connect(table_, &QTreeWidget::currentItemChanged, action,
                [action](QTreeWidgetItem* item) { action->setEnabled(item != nullptr); });
    };
    add("showRun", tr("Show"), {}, [&document](const KeptRun& run) { document.showRun(run.number); });
    add("nameRun", tr("Name…"), Qt::Key_F2, [this, &document](const KeptRun& run) {
        bool is_given = false;
        const QString name =
            QInputDialog::getText(this, tr("Name the Run"), tr("The name of run %1").arg(run.number),
                                  QLineEdit::Normal, toQt(run.name), &is_given);
        if (is_given) document.renameRun(run.number, name);
    });
    add("deleteRun", tr("Delete"), {}, [&document](const KeptRun& run) { document.deleteRun(run.number); });
    side_by_side_ = new QToolButton;
    side_by_side_->setObjectName("showSideBySide");
    side_by_side_->setText(tr("Side by Side"));
    side_by_side_->setToolTip(tr("Replay the two runs that are ticked, with one camera"));
    side_by_side_->setEnabled(false);
    connect(side_by_side_, &QToolButton::clicked, this, [this] {
        const std::vector<const KeptRun*> runs = tickedRuns();
        (new SideBySide(*runs.front(), *runs.back(), state_.display(), window()))->show();
    });
    row->addWidget(side_by_side_);
    row->addStretch();
    table_->setContextMenuPolicy(Qt::ActionsContextMenu);
    table_->installEventFilter(this);
    return bar;
}

bool RunList::eventFilter(QObject*, QEvent* event) {
    // In this list Delete means the run, and not the object that is selected in the view.
    const bool is_key = event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
    if (!is_key || !static_cast<QKeyEvent*>(event)->matches(QKeySequence::Delete)) return false;
    event->accept();
    if (event->type() == QEvent::KeyPress) findChild<QAction*>("deleteRun")->trigger();
    return true;
}

void RunList::listRuns() {
    const std::deque<KeptRun>& runs = document_.runs();
    const QSignalBlocker quiet(table_);
    // Rows are reused, since this may be called from a click on one.
    while (table_->topLevelItemCount() > countOf(runs)) delete table_->topLevelItem(0);
    for (int row = 0; row < countOf(runs); ++row) {
        const Result& result = runs[row].result;
        QTreeWidgetItem* item =
            row < table_->topLevelItemCount() ? table_->topLevelItem(row) : new QTreeWidgetItem(table_);
        const StressReport* outlook = runs[row].outlook.get();
        const RateUnit unit = unitFor(result, runs);
        table_->headerItem()->setText(
            1, std::ranges::all_of(runs, [](const KeptRun& run) { return run.job.has_value(); })
                   ? tr("Planned")
                   : toQt(unit.name));
        const bool is_shown = &runs[row] == document_.shownRun();
        QStringList cells{
            runTitle(runs[row]) + (runs[row].was_stopped ? tr(", stopped") : QString()) +
                (is_shown ? tr(" (in view)") : QString()),
            toQt(unit.number(result.min_rate_bps_hz, 3)),
            outlook != nullptr ? toQt(unit.number(outlook->expected_min_rate_bps_hz, 2)) : QString(),
            outlook != nullptr ? toQt(unit.number(outlook->min_rate_bps_hz.p5, 2)) : QString(),
            outlook != nullptr ? QString::number(100 * outlook->collision_share, 'f', 1) + '%' : QString(),
            result.gapPercent() ? QString::number(*result.gapPercent(), 'f', 1) + '%' : QString(),
            tr("%1 s").arg(result.seconds, 0, 'f', 1),
            QString::number(result.seed),
            differences(result.problem->scenario, runs.front().result.problem->scenario)};
        if (const std::optional<JobFigures>& job = runs[row].job) {
            const Gauge gauge(result.problem->scenario);
            cells[1] = toQt(std::isnan(gauge.of(*job)) ? percentText(job->delivered_share)
                                                       : gauge.text(gauge.of(*job), 0));
            if (outlook != nullptr && outlook->job) {
                cells[2] = toQt(percentText(outlook->job->whole.expected_share));
                cells[3] = toQt(percentText(outlook->job->whole.delivered_share.p5));
            }
        }
        QFont font = table_->font();
        font.setBold(is_shown);
        for (int column = 0; column < cells.size(); ++column) {
            item->setText(column, cells[column]);
            item->setFont(column, font);
        }
        item->setData(0, Qt::UserRole, runs[row].number);
        item->setData(0, Qt::DecorationRole, QColor(colourOfRun(runs[row].number - 1)));
        item->setCheckState(0,
                            state_.comparedRuns().contains(runs[row].number) ? Qt::Checked : Qt::Unchecked);
    }
    table_->viewport()->update();
    chartRuns();
}

std::vector<const KeptRun*> RunList::tickedRuns() const {
    std::vector<const KeptRun*> ticked;
    for (const KeptRun& run : document_.runs()) {
        if (state_.comparedRuns().contains(run.number)) ticked.push_back(&run);
    }
    return ticked;
}

void RunList::chartRuns() {
    side_by_side_->setEnabled(tickedRuns().size() == 2);
    Figure figure{.x_label = "Planning time (s)", .y_label = {}};
    for (const KeptRun& run : document_.runs()) {
        if (!state_.comparedRuns().contains(run.number)) continue;
        const RateUnit unit = unitFor(run.result, document_.runs());
        const Gauge gauge(run.result.problem->scenario);
        const std::string label = run.job ? gauge.label() : unit.label("Min rate");
        // Runs for different objectives share no axis, so the first run that is ticked sets it.
        if (!figure.series.empty() && label != figure.y_label) {
            figure.notes.push_back(tr("Run %1 has another objective.").arg(run.number).toStdString());
            continue;
        }
        figure.y_label = label;
        Series& series = figure.series.emplace_back(seriesOfRun(runTitle(run).toStdString(), run.number - 1));
        for (const HistoryPoint& point : run.result.history) {
            const double y = run.job ? gauge.of(point) : unit.of(point.min_rate_bps_hz);
            if (std::isfinite(point.seconds + y)) series.points.push_back({point.seconds, y});
        }
    }
    chart_->setVisible(!figure.series.empty());
    chart_->setFigure(std::move(figure));
}

}  // namespace radiowing::ui
