#pragma once

#include <QTimer>
#include <QWidget>

#include "ui/render/studio.h"

class QComboBox;
class QSlider;

namespace radiowing::ui {

class PlayButton;

/// A window that replays the searches or the flights of two runs, with one camera. It has copies of the runs,
/// so the document may change meanwhile.
class SideBySide : public QWidget {
    Q_OBJECT

public:
    SideBySide(const KeptRun& left, const KeptRun& right, const Display& display, QWidget* parent);
    ~SideBySide() override;

    Studio& studio(int side) { return studios_[side]; }

private:
    QLayout* makeSide(int side, const KeptRun& run, const Display& display);
    void shareCameraOf(int side);
    void showMoment();
    void advance();

    std::array<Studio, 2> studios_;
    QComboBox* film_;
    PlayButton* play_;
    QSlider* slider_;
    QTimer timer_;
    bool is_sharing_camera_ = false;
};

}  // namespace radiowing::ui
