#pragma once

#include <QFrame>

#include "ui/view/radio_presenter.h"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QSlider;

namespace radiowing::ui {

/// A popup with the heat map's look, its vertical slice and its 3D contour.
class MapOptions : public QFrame {
    Q_OBJECT
public:
    MapOptions(ViewState& state, const RadioPresenter& radio, QWidget* parent);

private:
    void takeRange();
    void showDisplay();

    ViewState& state_;
    const RadioPresenter& radio_;
    QSlider* opacity_;
    QCheckBox* has_own_range_;
    QDoubleSpinBox* low_;
    QDoubleSpinBox* high_;
    QCheckBox* fades_;
    QCheckBox* contours_;
    QComboBox* upright_;
    QCheckBox* has_isosurface_;
    QSlider* iso_share_;
};

}  // namespace radiowing::ui
