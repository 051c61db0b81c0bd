#include "ui/panels/slice_controls.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QSlider>

#include "ui/view/heat_map.h"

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
    datum_ = addChoice(
        "sliceDatum", tr("Whether the slice follows the ground, or is level at one z"),
        {tr("above ground"), tr("level")},
        [](const Display& display) { return display.follows_ground ? 0 : 1; },
        [this](Display& display, int index) { followGround(display, index == 0); });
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

void SliceControls::followGround(Display& display, bool follows) const {
    // The slice stays where it is in the middle of the site.
    const Scenario& scenario = document_.scenario();
    const SlicePlane before = levelPlane(scenario, display);
    const Vec2 middle = flightVolume(scenario).centre().xy();
    display.follows_ground = follows;
    display.layer = layerAt(
        scenario, display,
        before.follows_ground ? scenario.terrain.above(middle, before.at_m) : atHeight(middle, before.at_m));
}

void SliceControls::listUgvs() {
    const QSignalBlocker quiet(ugv_);
    ugv_->clear();
    ugv_->addItem(tr("None"));
    for (int n = 0; n < countOf(document_.scenario().ugvs); ++n)
        ugv_->addItem(nameOf(document_.scenario(), {ObjectId::Kind::Ugv, n}));
}

void SliceControls::showDisplay() {
    const Scenario& scenario = document_.scenario();
    {
        const QSignalBlocker quiet(layer_);
        layer_->setMaximum(levelCount(scenario, state_.display()) - 1);
    }
    for (const auto& update : updates_) update(state_.display());
    altitude_->setText(tr("%1 m").arg(levelPlane(scenario, state_.display()).at_m));
    datum_->setVisible(scenario.terrain.hasNodes());
    findChild<QCheckBox*>("altitudeSliderShown")
        ->setText(scenario.terrain.hasNodes() ? tr("At") : tr("Level"));
}

}  // namespace radiowing::ui
