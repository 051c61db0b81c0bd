#include "ui/panels/slice_controls.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QSlider>

#include "ui/support/text.h"

namespace radiowing::ui {

SliceControls::SliceControls(const Document& document, ViewState& state)
    : document_(document),
      state_(state),
      ugv_(new QComboBox),
      layer_(new QSlider(Qt::Horizontal)),
      altitude_(new QLabel) {
    ugv_->setObjectName("heatMapUgv");
    ugv_->setToolTip(tr("Show the path loss from this UGV"));
    ugv_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    ugv_->setMinimumContentsLength(6);
    layer_->setObjectName("altitudeSlider");
    layer_->setToolTip(tr("Altitude of the heat map"));
    layer_->setFixedWidth(100);
    layer_->setPageStep(1);
    altitude_->setMinimumWidth(fontMetrics().horizontalAdvance("188.5 m"));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{new QLabel(tr("Heat map")), ugv_, layer_, altitude_})
        layout->addWidget(widget);

    connect(ugv_, &QComboBox::currentIndexChanged, this, [this](int index) { state_.setUgv(index - 1); });
    connect(layer_, &QSlider::valueChanged, &state, &ViewState::setLayer);
    connect(&document, &Document::scenarioChanged, this, &SliceControls::listUgvs);
    connect(&document, &Document::problemChanged, this, &SliceControls::showAltitude);
    connect(&state, &ViewState::sliceChanged, this, &SliceControls::showAltitude);
}

void SliceControls::listUgvs() {
    const QSignalBlocker quiet(ugv_);
    ugv_->clear();
    ugv_->addItem(tr("None"));
    for (const Ugv& ugv : document_.scenario().ugvs) ugv_->addItem(toQt(ugv.name));
    if (state_.ugv() + 1 >= ugv_->count()) state_.setUgv(0);
    ugv_->setCurrentIndex(std::min(state_.ugv() + 1, ugv_->count() - 1));
}

void SliceControls::showAltitude() {
    layer_->setEnabled(document_.problem() != nullptr);
    if (!document_.problem()) return;
    const Grid& grid = document_.problem()->map.grid;
    layer_->setMaximum(grid.nz - 1);
    altitude_->setText(tr("%1 m").arg(grid.centre({0, 0, layer_->value()}).z));
}

}  // namespace radiowing::ui
