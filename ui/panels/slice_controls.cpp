#include "ui/panels/slice_controls.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QSlider>

namespace radiowing::ui {

SliceControls::SliceControls(const Document& document, ViewState& state)
    : document_(document), state_(state), layout_(new QHBoxLayout(this)), altitude_(new QLabel) {
    layout_->setContentsMargins(0, 0, 0, 0);
    addChoice(
        "quantity", tr("What the colours show. SINR and rate take the plan's interference in this slot"),
        {tr("Path loss"), tr("SINR"), tr("Rate")},
        [](const Display& display) { return static_cast<int>(display.quantity); },
        [](Display& display, int index) { display.quantity = static_cast<Quantity>(index); });
    ugv_ = addChoice(
        "heatMapUgv", tr("The UGV that transmits"), {},
        [](const Display& display) { return display.ugv + 1; },
        [](Display& display, int index) { display.ugv = index - 1; });
    ugv_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    ugv_->setMinimumContentsLength(5);
    layer_ = addLevel(
        "altitudeSlider", tr("Level"), tr("Altitude of the horizontal slice, in metres"),
        &Display::level_slice, [](const Display& display) { return display.layer; },
        [](Display& display, int layer) { display.layer = layer; });
    layer_->setPageStep(1);
    altitude_->setMinimumWidth(fontMetrics().horizontalAdvance("88.5 m"));
    layout_->addWidget(altitude_);
    addChoice(
        "uprightSlice", tr("A vertical slice; drag its diamond in the view"),
        {tr("No wall"), tr("Wall N–S"), tr("Wall E–W")},
        [](const Display& display) { return display.upright_axis.value_or(-1) + 1; },
        [](Display& display, int index) {
            display.upright_axis = index > 0 ? std::optional(index - 1) : std::nullopt;
        });
    addLevel(
        "isoSlider", tr("Surface"), tr("The value that the isosurface follows, from the worst to the best"),
        &Display::isosurface, [](const Display& display) { return qRound(display.iso_share * 100); },
        [](Display& display, int percent) { display.iso_share = percent / 100.0; });

    connect(&document, &Document::scenarioChanged, this, &SliceControls::listUgvs);
    connect(&document.maps(), &MapSupply::changed, this, &SliceControls::showDisplay);
    connect(&state, &ViewState::sliceChanged, this, &SliceControls::showDisplay);
}

QComboBox* SliceControls::addChoice(const char* name, const QString& tip, const QStringList& items,
                                    const std::function<int(const Display&)>& get,
                                    const std::function<void(Display&, int)>& set) {
    auto* combo = new QComboBox;
    combo->setObjectName(name);
    combo->setToolTip(tip);
    combo->addItems(items);
    layout_->addWidget(combo);
    connect(combo, &QComboBox::currentIndexChanged, this,
            [this, set](int index) { state_.change([&](Display& display) { set(display, index); }); });
    updates_.emplace_back([combo, get](const Display& display) {
        const QSignalBlocker quiet(combo);
        combo->setCurrentIndex(std::min(get(display), combo->count() - 1));
    });
    return combo;
}

QSlider* SliceControls::addLevel(const char* name, const QString& text, const QString& tip,
                                 bool Display::*shown, const std::function<int(const Display&)>& get,
                                 const std::function<void(Display&, int)>& set) {
    auto* box = new QCheckBox(text);
    auto* slider = new QSlider(Qt::Horizontal);
    box->setObjectName(QString(name) + "Shown");
    slider->setObjectName(name);
    slider->setMinimumWidth(40);
    for (QWidget* widget : std::initializer_list<QWidget*>{box, slider}) {
        widget->setToolTip(tip);
        layout_->addWidget(widget);
    }
    connect(box, &QCheckBox::clicked, this,
            [this, shown](bool on) { state_.change([&](Display& display) { display.*shown = on; }); });
    connect(slider, &QSlider::valueChanged, this,
            [this, set](int value) { state_.change([&](Display& display) { set(display, value); }); });
    updates_.emplace_back([box, slider, shown, get](const Display& display) {
        const QSignalBlocker quiet(slider);
        box->setChecked(display.*shown);
        slider->setEnabled(display.*shown);
        slider->setValue(get(display));
    });
    return slider;
}

void SliceControls::listUgvs() {
    const QSignalBlocker quiet(ugv_);
    ugv_->clear();
    ugv_->addItem(tr("None"));
    for (int n = 0; n < countOf(document_.scenario().ugvs); ++n)
        ugv_->addItem(nameOf(document_.scenario(), {ObjectId::Kind::Ugv, n}));
}

void SliceControls::showDisplay() {
    const FlightSettings& flight = document_.scenario().flight;
    const double cell_m = document_.scenario().radio.cell_m;
    {
        const QSignalBlocker quiet(layer_);
        layer_->setMaximum(
            static_cast<int>(Grid::cellsAcross(flight.max_altitude_m - flight.min_altitude_m, cell_m)) - 1);
    }
    for (const auto& update : updates_) update(state_.display());
    altitude_->setText(tr("%1 m").arg(flight.min_altitude_m + (layer_->value() + 0.5) * cell_m));
}

}  // namespace radiowing::ui
