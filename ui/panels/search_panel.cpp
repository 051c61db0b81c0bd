#include "ui/panels/search_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QSlider>

#include "ui/charts/convergence_chart.h"
#include "ui/panels/play_button.h"

namespace radiowing::ui {

SearchPanel::SearchPanel(const Document& document, const PlanRunner& runner, SearchReplay& replay)
    : document_(document),
      runner_(runner),
      replay_(replay),
      chart_(new ConvergenceChart),
      play_(new PlayButton(tr("Pause or replay the search"))),
      slider_(new QSlider(Qt::Horizontal)) {
    slider_->setObjectName("searchSlider");
    slider_->setToolTip(tr("Scrub through the search; the arrow keys step. The far end shows the plan."));
    auto* controls = new QHBoxLayout;
    controls->addWidget(play_);
    controls->addWidget(slider_);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 4, 4);
    layout->addWidget(chart_, 1);
    layout->addLayout(controls);

    chart_timer_.setSingleShot(true);
    chart_timer_.setInterval(200);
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
    if (!replay_.frame()) {
        showHistory();
    } else if (!chart_timer_.isActive()) {
        chart_timer_.start();
    }
}

void SearchPanel::showHistory() {
    if (replay_.frame() && runner_.recording()) {
        std::vector<HistoryPoint> history = runner_.recording()->history();
        history.resize(std::min(countOf(history), replay_.frame()->history_size));
        chart_->setHistory(history);
    } else {
        chart_->setHistory(document_.result() ? document_.result()->history
                                              : std::span<const HistoryPoint>());
    }
}

}  // namespace radiowing::ui
