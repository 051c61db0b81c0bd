#include "ui/panels/map_options.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QSlider>

namespace radiowing::ui {
namespace {

template <class Widget>
Widget* makeNamed(const char* name, const QString& tip) {
    auto* widget = new Widget;
    widget->setObjectName(name);
    widget->setToolTip(tip);
    return widget;
}

QSlider* makePercentSlider(const char* name, const QString& tip) {
    auto* slider = makeNamed<QSlider>(name, tip);
    slider->setOrientation(Qt::Horizontal);
    slider->setRange(0, 100);
    return slider;
}

}  // namespace

MapOptions::MapOptions(ViewState& state, const RadioPresenter& radio, QWidget* parent)
    : QFrame(parent, Qt::Popup),
      state_(state),
      radio_(radio),
      opacity_(makePercentSlider("mapOpacity", tr("Below full opacity the ground's own colours mix in"))),
      has_own_range_(makeNamed<QCheckBox>(
          "ownRange", tr("Unless it is set, the range suits all UGVs, slots and altitudes"))),
      low_(makeNamed<QDoubleSpinBox>("rangeLow", tr("The low end of the colours"))),
      high_(makeNamed<QDoubleSpinBox>("rangeHigh", tr("The high end of the colours"))),
      fades_(makeNamed<QCheckBox>(
          "fades",
          tr("Without this, the colours are the colour map's own, and their order shows in greyscale"))),
      contours_(makeNamed<QCheckBox>("contours", tr("A line at each number of the legend"))),
      upright_(makeNamed<QComboBox>("uprightSlice", tr("Drag its diamond in the view to move it"))),
      has_isosurface_(makeNamed<QCheckBox>(
          "isoSliderShown", tr("A skin around all the air where the radio is better than one value"))),
      iso_share_(makePercentSlider("isoSlider", tr("That value, from the worst to the best"))) {
    setFrameShape(QFrame::StyledPanel);
    has_own_range_->setText(tr("Own colour range"));
    fades_->setText(tr("Fade weak signal"));
    contours_->setText(tr("Contour lines"));
    has_isosurface_->setText(tr("3D contour"));
    upright_->addItems({tr("None"), tr("North to south"), tr("East to west")});
    opacity_->setMinimum(10);
    auto* range = new QHBoxLayout;
    for (QDoubleSpinBox* end : {low_, high_}) {
        end->setRange(-999, 999);
        end->setDecimals(1);
        end->setKeyboardTracking(false);
        range->addWidget(end);
        connect(end, &QDoubleSpinBox::valueChanged, this, &MapOptions::takeRange);
    }
    auto* form = new QFormLayout(this);
    form->addRow(tr("Opacity"), opacity_);
    form->addRow(has_own_range_, range);
    form->addRow(fades_);
    form->addRow(contours_);
    form->addRow(tr("Vertical slice"), upright_);
    form->addRow(has_isosurface_, iso_share_);

    const auto follow = [this](QCheckBox* box, bool Display::*member) {
        connect(box, &QCheckBox::clicked, this,
                [this, member](bool on) { state_.change([&](Display& display) { display.*member = on; }); });
    };
    follow(fades_, &Display::fades);
    follow(contours_, &Display::contours);
    follow(has_isosurface_, &Display::isosurface);
    for (const auto& [slider, member] :
         {std::pair(opacity_, &Display::opacity), {iso_share_, &Display::iso_share}}) {
        connect(slider, &QSlider::valueChanged, this, [this, share = member](int percent) {
            state_.change([&](Display& display) { display.*share = percent / 100.0; });
        });
    }
    connect(has_own_range_, &QCheckBox::clicked, this, &MapOptions::takeRange);
    connect(upright_, &QComboBox::currentIndexChanged, this, [this](int index) {
        state_.change([&](Display& display) {
            display.upright_axis = index > 0 ? std::optional(index - 1) : std::nullopt;
        });
    });
    connect(&state, &ViewState::sliceChanged, this, &MapOptions::showDisplay);
    connect(&radio, &RadioPresenter::shown, this, &MapOptions::showDisplay);
    showDisplay();
}

void MapOptions::takeRange() {
    // The end that was not changed gives way, so that the range is never empty.
    double low = low_->value();
    double high = high_->value();
    if (sender() == high_) low = std::min(low, high - 1);
    high = std::max(high, low + 1);
    state_.change([&](Display& display) {
        display.colour_range =
            has_own_range_->isChecked() ? std::optional(std::pair(low, high)) : std::nullopt;
    });
}

void MapOptions::showDisplay() {
    const Display& display = state_.display();
    const QList<QWidget*> editors{opacity_, low_, high_, upright_, iso_share_};
    for (QWidget* editor : editors) editor->blockSignals(true);
    opacity_->setValue(qRound(100 * display.opacity));
    has_own_range_->setChecked(display.colour_range.has_value());
    const auto [low, high] =
        display.colour_range.value_or(std::pair(radio_.scale().low(), radio_.scale().high()));
    for (const auto& [end, value] : {std::pair(low_, low), {high_, high}}) {
        // Setting it again would wipe out what is being typed.
        if (end->value() != value) end->setValue(value);
        end->setEnabled(display.colour_range.has_value());
    }
    fades_->setChecked(display.fades);
    contours_->setChecked(display.contours);
    upright_->setCurrentIndex(display.upright_axis.value_or(-1) + 1);
    has_isosurface_->setChecked(display.isosurface);
    iso_share_->setValue(qRound(100 * display.iso_share));
    iso_share_->setEnabled(display.isosurface);
    for (QWidget* editor : editors) editor->blockSignals(false);
}

}  // namespace radiowing::ui
