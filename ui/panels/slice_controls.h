#pragma once

#include <QWidget>

#include "ui/view/radio_presenter.h"

class QCheckBox;
class QComboBox;
class QLabel;
class QSlider;

namespace radiowing::ui {

/// Chooses the heat map's UGV, quantity and altitude. A button opens the other options.
class SliceControls : public QWidget {
    Q_OBJECT
public:
    SliceControls(const Document& document, ViewState& state, const RadioPresenter& radio);

private:
    void chooseUgv(Display& display, int row) const;
    void followGround(Display& display, bool follows) const;
    void listUgvs();
    void showDisplay();

    const Document& document_;
    ViewState& state_;
    QComboBox* quantity_;
    QComboBox* ugv_;
    QCheckBox* follows_;
    QCheckBox* is_shown_;
    QSlider* layer_;
    QLabel* altitude_;
    QComboBox* datum_;
};

}  // namespace radiowing::ui
