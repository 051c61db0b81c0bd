#include "ui/panels/search_panel.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>
#include <QSlider>
#include <QSpinBox>

#include "core/figure/history_figures.h"
#include "ui/charts/figure_view.h"
#include "ui/charts/search_figures.h"
#include "ui/panels/play_button.h"
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"

namespace radiowing::ui {

SearchPanel::SearchPanel(const Document& document, PlanRunner& runner, SearchReplay& replay)
    : document_(document),
      runner_(runner),
      replay_(replay),
      chart_(new FigureView("convergenceChart", "convergence")),
      fitness_(new FigureView("fitnessChart", "fitness")),
      spread_(new FigureView("spreadChart", "spread")),
      shares_(new FigureView("sharesChart", "relaxed-schedule")),
      descent_(new FigureView("descentChart", "descent")),
      play_(new PlayButton(tr("Pause the search, or let it go on"))),
      slider_(new QSlider(Qt::Horizontal)),
      state_(new QLabel),
      branch_(new QToolButton) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 2);
    layout->setSpacing(2);
    for (FigureView* chart : {chart_, fitness_, spread_, shares_, descent_}) {
        chart->setMinimumHeight(110);
        layout->addWidget(chart, chart == chart_ || chart == shares_ || chart == descent_ ? 3 : 2);
    }
    state_->setObjectName("searchState");
    state_->setTextFormat(Qt::PlainText);
    state_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    state_->setIndent(6);
    layout->addWidget(state_);
    layout->addLayout(makeTransport());
    layout->addLayout(makeBreakpoints());

    chart_timer_.setSingleShot(true);
    chart_timer_.setInterval(400);
    connect(&chart_timer_, &QTimer::timeout, this, &SearchPanel::showCharts);
    connect(&document, &Document::resultChanged, this, &SearchPanel::showCharts);
    connect(&runner, &PlanRunner::recordingChanged, this, &SearchPanel::showCharts);
    connect(&replay, &SearchReplay::changed, this, &SearchPanel::showReplay);
    connect(&replay, &SearchReplay::draftChanged, this, &SearchPanel::showReplay);
    showReplay();
}

QLayout* SearchPanel::makeTransport() {
    const auto stepButton = [this](const char* name, const char* icon_name, const QString& tip,
                                   const QKeySequence& key, const std::function<void()>& step) {
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setIcon(icon(icon_name));
        button->setAutoRaise(true);
        button->setAutoRepeat(true);
        button->setShortcut(key);
        button->setToolTip(tr("%1 (%2)").arg(tip, key.toString(QKeySequence::NativeText)));
        button->setAccessibleName(tip);
        connect(button, &QToolButton::clicked, this, step);
        return button;
    };
    QToolButton* back = stepButton("previousIteration", "previous", tr("One iteration back"), tr("Shift+F10"),
                                   [this] { replay_.seek(replay_.position() - 1); });
    steps_ = {stepButton("nextIteration", "next", tr("One iteration on"), Qt::Key_F10,
                         [this] { replay_.step(RunGate::Step::Iteration); }),
              stepButton("nextStage", "stage", tr("On to the next stage"), Qt::Key_F11,
                         [this] { replay_.step(RunGate::Step::Stage); })};
    play_->setObjectName("searchPlay");
    slider_->setObjectName("searchSlider");
    slider_->setToolTip(tr("Scrub through the search. The far end shows the plan."));
    branch_->setObjectName("branch");
    branch_->setText(tr("Branch"));
    branch_->setToolTip(
        tr("Go on from this iteration as a new run, with any settings and waypoints that you have changed. "
           "The old run is finished beside it"));
    connect(play_, &QToolButton::clicked, &replay_, &SearchReplay::setPlaying);
    connect(slider_, &QSlider::valueChanged, &replay_, &SearchReplay::seek);
    connect(branch_, &QToolButton::clicked, this, [this] {
        takeTypedValue();
        replay_.branch();
    });

    auto* row = new QHBoxLayout;
    row->setContentsMargins(2, 0, 4, 0);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{back, play_, steps_[0], steps_[1], slider_, branch_})
        row->addWidget(widget);
    return row;
}

QLayout* SearchPanel::makeBreakpoints() {
    auto* row = new QHBoxLayout;
    row->setContentsMargins(6, 0, 4, 0);
    row->setSpacing(4);
    row->addWidget(new QLabel(tr("Break:")));
    const auto add = [row](const char* name, const QString& text, const QString& tip) {
        auto* box = new QCheckBox(text);
        box->setObjectName(name);
        box->setToolTip(tip);
        row->addWidget(box);
        return box;
    };
    QCheckBox* stage =
        add("breakOnStage", tr("stage"), tr("Pause the search when a new stage or round begins"));
    QCheckBox* better =
        add("breakOnBetter", tr("better plan"), tr("Pause the search when it finds a better plan"));
    QCheckBox* stall = add("breakOnStall", tr("stall"),
                           tr("Pause the search after this many iterations without a better plan"));
    auto* iterations = new QSpinBox;
    iterations->setObjectName("stallIterations");
    iterations->setToolTip(stall->toolTip());
    iterations->setRange(1, 999);
    iterations->setValue(10);
    row->addWidget(iterations);
    row->addStretch();
    const auto take = [this, stage, better, stall, iterations] {
        runner_.setBreakpoints(
            {.on_new_stage = stage->isChecked(),
             .on_better_plan = better->isChecked(),
             .stall_iterations = stall->isChecked() ? std::optional(iterations->value()) : std::nullopt});
    };
    for (QCheckBox* box : {stage, better, stall}) connect(box, &QCheckBox::toggled, this, take);
    connect(iterations, &QSpinBox::valueChanged, this, take);
    return row;
}

QString SearchPanel::describeState() const {
    if (!replay_.isPaused()) return {};
    if (replay_.draft().isEdited()) return tr("Press Branch to go on with these waypoints");
    if (!runner_.isRunning()) return tr("Paused in the recording");
    const std::optional<RunGate::Reason> reason = runner_.heldFor();
    if (!reason) return tr("Working on to the next pause…");
    if (const int ahead = replay_.length() - 1 - replay_.position(); ahead > 0)
        return tr("The search is held, %1 iteration(s) ahead").arg(ahead);
    const std::array reasons{tr("The search is held"), tr("Held: a new stage has begun"),
                             tr("Held: it has found a better plan"), tr("Held: it has stalled")};
    return reasons[static_cast<std::size_t>(*reason)];
}

void SearchPanel::showReplay() {
    const QSignalBlocker quiet(slider_);
    slider_->setMaximum(replay_.length());
    slider_->setValue(replay_.position());
    slider_->setEnabled(replay_.length() > 0);
    play_->setEnabled(replay_.length() > 0);
    play_->setChecked(replay_.isPlaying());
    for (QToolButton* step : steps_) step->setEnabled(replay_.frame() != nullptr);
    branch_->setEnabled(replay_.isPaused());
    state_->setText(describeState());
    if (replay_.isPlaying() || (!replay_.frame() && runner_.isRunning())) {
        if (!chart_timer_.isActive()) chart_timer_.start();
    } else if (!replay_.frame() || charted_frame_.lock() != replay_.frame()) {
        showCharts();
    }
}

void SearchPanel::showCharts() {
    const std::shared_ptr<const Frame>& frame = replay_.frame();
    charted_frame_ = frame;
    const std::optional<Result>& result = document_.result();
    std::vector<HistoryPoint> history = result ? result->history : std::vector<HistoryPoint>();
    Gauge gauge(result ? result->problem->scenario : document_.scenario());
    if (frame && runner_.recording()) {
        gauge = runner_.recording()->gauge();
        history = runner_.recording()->history();
        history.resize(std::min(countOf(history), frame->history_size));
    }
    const auto show = [](FigureView* view, Figure figure) {
        view->setVisible(!figure.isEmpty());
        view->setFigure(std::move(figure));
    };
    chart_->setFigure(convergenceFigure(history, gauge));
    show(shares_, frame ? sharesFigure(*frame, document_.scenario()) : Figure());
    show(fitness_, shares_->isHidden() ? fitnessFigure(history) : Figure());
    show(spread_, fitness_->isHidden() ? Figure() : spreadFigure(history));
    show(descent_, descentFigure(replay_.framesSoFar()));
}

}  // namespace radiowing::ui
