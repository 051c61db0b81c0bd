#include "ui/panels/timeline.h"

#include <QBoxLayout>
#include <QLabel>
#include <QSlider>

#include "ui/panels/play_button.h"

namespace radiowing::ui {

Timeline::Timeline(const Document& document, ViewState& state)
    : document_(document),
      state_(state),
      play_(new PlayButton(tr("Play or pause the mission"))),
      slider_(new QSlider(Qt::Horizontal)),
      label_(new QLabel) {
    play_->setObjectName("playButton");
    slider_->setObjectName("slotSlider");
    slider_->setToolTip(tr("The time slot shown"));
    slider_->setTickPosition(QSlider::TicksBelow);
    label_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Slot %1, %2 s").arg(888).arg(888.8)));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(play_);
    layout->addWidget(slider_, 1);
    layout->addWidget(label_);

    timer_.setInterval(33);
    connect(&timer_, &QTimer::timeout, this, &Timeline::advance);
    connect(play_, &QToolButton::clicked, this, &Timeline::setPlaying);
    connect(slider_, &QSlider::valueChanged, this, [this](int slot) {
        setPlaying(false);
        state_.setTime(slot);
    });
    connect(&state, &ViewState::timeChanged, this, &Timeline::showTime);
    connect(&document, &Document::scenarioChanged, this, &Timeline::showTime);
    connect(&document, &Document::opened, this, [this] { setPlaying(false); });
}

void Timeline::setPlaying(bool playing) {
    play_->setChecked(playing);
    if (!playing) return timer_.stop();
    if (state_.time() >= slider_->maximum()) state_.setTime(0);
    played_to_ = state_.time();
    since_tick_.start();
    timer_.start();
}

void Timeline::showTime() {
    const QSignalBlocker quiet(slider_);
    slider_->setMaximum(document_.scenario().slot_count - 1);
    slider_->setTickInterval(slider_->maximum() / 50 + 1);
    slider_->setValue(state_.slot());
    label_->setText(
        tr("Slot %1, %2 s").arg(state_.slot()).arg(state_.time() * document_.scenario().slot_s, 0, 'f', 1));
}

void Timeline::advance() {
    // Real time is too slow to watch; a mission of any length plays in this long.
    constexpr double kPlayingMs = 8000;
    // A click on a chart or a waypoint has set the time.
    if (state_.time() != played_to_) return setPlaying(false);
    const double last = slider_->maximum();
    state_.setTime(
        std::min(last, state_.time() + last * static_cast<double>(since_tick_.restart()) / kPlayingMs));
    played_to_ = state_.time();
    if (state_.time() >= last) setPlaying(false);
}

}  // namespace radiowing::ui
