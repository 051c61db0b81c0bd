#include "ui/panels/search_panel.h"

#include <QBoxLayout>
#include <QSlider>

#include "core/figure/history_figures.h"
#include "ui/charts/figure_view.h"
#include "ui/panels/play_button.h"

namespace radiowing::ui {

SearchPanel::SearchPanel(const Document& document, const PlanRunner& runner, SearchReplay& replay)
    : document_(document),
      runner_(runner),
      replay_(replay),
      chart_(new FigureView("convergenceChart", "convergence")),
      fitness_(new FigureView("fitnessChart", "fitness")),
      play_(new PlayButton(tr("Pause or replay the search"))),
      slider_(new QSlider(Qt::Horizontal)) {
    play_->setObjectName("searchPlay");
    slider_->setObjectName("searchSlider");
    slider_->setToolTip(tr("Scrub through the search. The far end shows the plan."));
    const auto stepButton = [this](const char* name, const QString& tip, int step) {
        auto* button = new QToolButton;
        button->setObjectName(QString(name) + "Iteration");
        button->setIcon(icon(name));
        button->setAutoRaise(true);
        button->setAutoRepeat(true);
        button->setToolTip(tip);
        connect(button, &QToolButton::clicked, this,
                [this, step] { replay_.seek(replay_.position() + step); });
        return button;
    };
    auto* controls = new QHBoxLayout;
    controls->setSpacing(2);
    controls->setContentsMargins(2, 0, 4, 2);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{stepButton("previous", tr("One iteration back"), -1), play_,
                                         stepButton("next", tr("One iteration on"), 1), slider_})
        controls->addWidget(widget);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(chart_, 1);
    layout->addWidget(fitness_, 1);
    layout->addLayout(controls);

    chart_timer_.setSingleShot(true);
    chart_timer_.setInterval(300);
    connect(&chart_timer_, &QTimer::timeout, this, &SearchPanel::showHistory);
    connect(&document, &Document::resultChanged, this, &SearchPanel::showHistory);
    connect(&replay, &SearchReplay::changed, this, &SearchPanel::showReplay);
    connect(play_, &QToolButton::clicked, &replay, &SearchReplay::setPlaying);
    connect(slider_, &QSlider::valueChanged, &replay, &SearchReplay::seek);
    showReplay();
}

void SearchPanel::showReplay() {
    const QSignalBlocker quiet(slider_);
    slider_->setMaximum(replay_.length());
    slider_->setValue(replay_.position());
    slider_->setEnabled(replay_.length() > 0);
    play_->setEnabled(replay_.length() > 0);
    play_->setChecked(replay_.isPlaying());
    if (!replay_.frame() && !runner_.isRunning()) {
        showHistory();
    } else if (!chart_timer_.isActive()) {
        chart_timer_.start();
    }
}

void SearchPanel::showHistory() {
    std::vector<HistoryPoint> history =
        document_.result() ? document_.result()->history : std::vector<HistoryPoint>();
    Gauge gauge(document_.result() ? document_.result()->problem->scenario : document_.scenario());
    if (replay_.frame() && runner_.recording()) {
        gauge = runner_.recording()->gauge();
        history = runner_.recording()->history();
        history.resize(std::min(countOf(history), replay_.frame()->history_size));
    }
    chart_->setFigure(convergenceFigure(history, gauge));
    fitness_->setFigure(fitnessFigure(history));
    fitness_->setVisible(!fitness_->figure().isEmpty());
}

}  // namespace radiowing::ui
