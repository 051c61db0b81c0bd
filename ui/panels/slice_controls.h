#pragma once

#include <QWidget>

#include "ui/document/document.h"
#include "ui/document/view_state.h"

class QComboBox;
class QLabel;
class QSlider;

namespace radiowing::ui {

/// Chooses whose heat map is shown, and at what altitude.
class SliceControls : public QWidget {
    Q_OBJECT

public:
    SliceControls(const Document& document, ViewState& state);

private:
    void listUgvs();
    void showAltitude();

    const Document& document_;
    ViewState& state_;
    QComboBox* ugv_;
    QSlider* layer_;
    QLabel* altitude_;
};

}  // namespace radiowing::ui
