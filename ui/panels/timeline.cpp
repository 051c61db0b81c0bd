#include "ui/panels/timeline.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QSlider>

#include "core/scenario/route.h"
#include "ui/panels/play_button.h"
#include "ui/support/plain_words.h"

namespace radiowing::ui {

Timeline::Timeline(const Document& document, ViewState& state)
    : document_(document),
      state_(state),
      play_(new PlayButton(tr("Play or pause the mission"))),
      slider_(new QSlider(Qt::Horizontal)),
      label_(new QLabel),
      speed_(new QComboBox) {
    speed_->setObjectName("playbackSpeed");
    speed_->setToolTip(tr("How fast the mission is played"));
    for (const double speed : {0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 100.0})
        speed_->addItem(speed == 1 ? tr("Real time") : tr("%1×").arg(speed), speed);
    play_->setObjectName("playButton");
    slider_->setObjectName("slotSlider");
    slider_->setToolTip(tr("The moment shown"));
    slider_->setTickPosition(QSlider::TicksBelow);
    label_->setMinimumWidth(fontMetrics().horizontalAdvance(tr("Slot %1, %2 s").arg(888).arg(888.8)));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(play_);
    layout->addWidget(slider_, 1);
    layout->addWidget(label_);
    layout->addWidget(speed_);

    timer_.setInterval(33);
    connect(&timer_, &QTimer::timeout, this, &Timeline::advance);
    connect(play_, &QToolButton::clicked, this, &Timeline::setPlaying);
    connect(slider_, &QSlider::valueChanged, this, [this](int slot) {
        setPlaying(false);
        state_.setTime(slot);
    });
    connect(&state, &ViewState::timeChanged, this, &Timeline::showTime);
    connect(&document, &Document::scenarioChanged, this, &Timeline::showTime);
    connect(&document, &Document::opened, this, [this] {
        setPlaying(false);
        is_speed_chosen_ = false;
        suitSpeedToDuration();
    });
    connect(&document, &Document::scenarioChanged, this, &Timeline::suitSpeedToDuration);
    connect(speed_, &QComboBox::activated, this, [this] { is_speed_chosen_ = true; });
}

void Timeline::suitSpeedToDuration() {
    // A short flight is replayed after every run, so it plays at double speed. A long one would be hard to
    // follow at that speed.
    constexpr double kShortPlanS = 30;
    if (!is_speed_chosen_)
        speed_->setCurrentIndex(
            speed_->findData(planDurationS(document_.scenario()) <= kShortPlanS ? 2.0 : 1.0));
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
    const Scenario& scenario = document_.scenario();
    label_->setText(
        isCountedInSlots(scenario)
            ? tr("Slot %1, %2 s").arg(state_.slot()).arg(state_.time() * scenario.slot_s, 0, 'f', 1)
            : tr("%1 of %2")
                  .arg(momentText(scenario, state_.time()), momentText(scenario, scenario.slot_count - 1)));
}

void Timeline::advance() {
    // A click on a chart or a waypoint has set the time.
    if (state_.time() != played_to_) return setPlaying(false);
    const double last = slider_->maximum();
    const double played_s =
        speed_->currentData().toDouble() * static_cast<double>(since_tick_.restart()) / 1000;
    state_.setTime(std::min(last, state_.time() + played_s / document_.scenario().slot_s));
    played_to_ = state_.time();
    if (state_.time() >= last) setPlaying(false);
}

}  // namespace radiowing::ui
