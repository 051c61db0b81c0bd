#include "ui/panels/slice_controls.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QStandardItemModel>

#include "ui/panels/map_options.h"

namespace radiowing::ui {

namespace {

/// It follows the rows of the quantities.
constexpr int kGainsRow = 3;

}  // namespace

SliceControls::SliceControls(const Document& document, ViewState& state, const RadioPresenter& radio)
    : document_(document),
      state_(state),
      quantity_(new QComboBox),
      ugv_(new QComboBox),
      follows_(new QCheckBox(tr("Follow"))),
      is_shown_(new QCheckBox(tr("Altitude"))),
      layer_(new QSlider(Qt::Horizontal)),
      altitude_(new QLabel),
      datum_(new QComboBox) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    const auto add = [layout](QWidget* widget, const char* name, const QString& tip) {
        widget->setObjectName(name);
        widget->setToolTip(tip);
        layout->addWidget(widget);
    };
    const QString altitude_tip = tr("The map on the ground shows what a UAV gets at this altitude");
    auto* more = new QPushButton(tr("More…"));
    add(quantity_, "quantity",
        tr("What the colours show. SINR and rate take the plan's interference in this slot"));
    add(ugv_, "heatMapUgv",
        tr("The UGV that transmits; or at each place, the one that is heard worst or best"));
    add(follows_, "followLink",
        tr("The map keeps up with the selected vehicle's link, and with the UAV's height"));
    add(is_shown_, "altitudeSliderShown", altitude_tip);
    add(layer_, "altitudeSlider", altitude_tip);
    add(altitude_, "altitude", altitude_tip);
    add(datum_, "sliceDatum", tr("Whether the map keeps one height above the ground, or one z"));
    add(more, "mapOptionsButton", tr("Opacity, colour range, contours and a vertical slice"));
    quantity_->addItems({tr("Path loss"), tr("Signal (SINR)"), tr("Rate"), tr("Gain if there")});
    quantity_->setItemData(kGainsRow,
                           tr("What the objective would gain or lose if the selected UAV were elsewhere"),
                           Qt::ToolTipRole);
    ugv_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    ugv_->setMinimumContentsLength(7);
    layer_->setPageStep(1);
    layer_->setMinimumWidth(40);
    altitude_->setMinimumWidth(fontMetrics().horizontalAdvance("88.5 m"));
    datum_->addItems({tr("above ground"), tr("at one z")});

    const auto changing = [this](const std::function<void(Display&, int)>& set) {
        return [this, set](int value) { state_.change([&](Display& display) { set(display, value); }); };
    };
    connect(quantity_, &QComboBox::currentIndexChanged, this, changing([](Display& display, int row) {
                display.shows_gains = row == kGainsRow;
                if (!display.shows_gains) display.quantity = static_cast<Quantity>(row);
            }));
    connect(follows_, &QCheckBox::clicked, this, changing([](Display& display, int is_on) {
                display.follows_link = is_on != 0;
                display.follows_height = is_on != 0;
                if (is_on == 0) return;
                display.extreme.reset();
                display.ugv = std::max(display.ugv, 0);
            }));
    connect(ugv_, &QComboBox::currentIndexChanged, this,
            changing([this](Display& display, int row) { chooseUgv(display, row); }));
    connect(is_shown_, &QCheckBox::stateChanged, this,
            changing([](Display& display, int tick) { display.level_slice = tick == Qt::Checked; }));
    connect(layer_, &QSlider::valueChanged, this,
            changing([](Display& display, int layer) { display.layer = layer; }));
    connect(datum_, &QComboBox::currentIndexChanged, this,
            changing([this](Display& display, int row) { followGround(display, row == 0); }));
    connect(more, &QPushButton::clicked, this, [more, options = new MapOptions(state, radio, this)] {
        options->adjustSize();
        options->move(more->mapToGlobal(QPoint(more->width() - options->width(), -options->height())));
        options->show();
    });
    connect(&document, &Document::scenarioChanged, this, &SliceControls::listUgvs);
    connect(&document.maps(), &MapSupply::changed, this, &SliceControls::showDisplay);
    connect(&document, &Document::resultChanged, this, &SliceControls::showDisplay);
    connect(&state, &ViewState::sliceChanged, this, &SliceControls::showDisplay);
}

// The list's entries are: no map, each UGV, the worst UGV, and the best UGV.
void SliceControls::chooseUgv(Display& display, int row) const {
    const int beyond_ugvs = row - 1 - countOf(document_.scenario().ugvs);
    display.extreme = beyond_ugvs >= 0 ? std::optional(static_cast<Extreme>(beyond_ugvs)) : std::nullopt;
    display.ugv = display.extreme ? std::max(display.ugv, 0) : row - 1;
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
    ugv_->addItem(tr("No map"));
    for (int n = 0; n < countOf(document_.scenario().ugvs); ++n)
        ugv_->addItem(nameOf(document_.scenario(), {ObjectId::Kind::Ugv, n}));
    if (ugv_->count() > 1) ugv_->addItems({tr("Worst UGV"), tr("Best UGV")});
}

void SliceControls::showDisplay() {
    const Scenario& scenario = document_.scenario();
    const Display& display = state_.display();
    const QList<QWidget*> editors{quantity_, ugv_, is_shown_, layer_, datum_};
    for (QWidget* editor : editors) editor->blockSignals(true);
    const bool has_plan = document_.hasCurrentResult();
    quantity_->setCurrentIndex(display.shows_gains && has_plan ? kGainsRow
                                                               : static_cast<int>(display.quantity));
    static_cast<QStandardItemModel*>(quantity_->model())->item(kGainsRow)->setEnabled(has_plan);
    follows_->setChecked(display.follows_link && display.follows_height);
    const int row =
        1 + (display.extreme ? countOf(scenario.ugvs) + static_cast<int>(*display.extreme) : display.ugv);
    ugv_->setCurrentIndex(std::min(row, ugv_->count() - 1));
    is_shown_->setChecked(display.level_slice);
    layer_->setEnabled(display.level_slice);
    layer_->setMaximum(levelCount(scenario, display) - 1);
    layer_->setValue(display.layer);
    altitude_->setText(tr("%1 m").arg(levelPlane(scenario, display).at_m));
    datum_->setCurrentIndex(display.follows_ground ? 0 : 1);
    datum_->setVisible(scenario.terrain.hasNodes());
    for (QWidget* editor : editors) editor->blockSignals(false);
}

}  // namespace radiowing::ui
