#pragma once

#include <QWidget>

#include "ui/document/view_state.h"

class QBoxLayout;
class QComboBox;
class QLabel;
class QSlider;

namespace radiowing::ui {

/// Chooses whose radio is shown, as what, and on which slices and surface.
class SliceControls : public QWidget {
    Q_OBJECT
public:
    SliceControls(const Document& document, ViewState& state);

private:
    QComboBox* addChoice(const char* name, const QString& tip, const QStringList& items,
                         const std::function<int(const Display&)>& get,
                         const std::function<void(Display&, int)>& set);
    /// A tick box and the slider that it enables.
    QSlider* addLevel(const char* name, const QString& text, const QString& tip, bool Display::*shown,
                      const std::function<int(const Display&)>& get,
                      const std::function<void(Display&, int)>& set);
    void followGround(Display& display, bool follows) const;
    void listUgvs();
    void showDisplay();

    const Document& document_;
    ViewState& state_;
    QBoxLayout* layout_;
    QComboBox* ugv_;
    QSlider* layer_;
    QLabel* altitude_;
    QComboBox* datum_;
    std::vector<std::function<void(const Display&)>> updates_;
};

}  // namespace radiowing::ui
