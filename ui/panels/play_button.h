#pragma once

#include <QToolButton>

#include "ui/support/pictures.h"

namespace radiowing::ui {

/// Checked while playing, when it shows the pause sign.
class PlayButton : public QToolButton {
public:
    explicit PlayButton(const QString& tip) {
        setCheckable(true);
        setAutoRaise(true);
        setToolTip(tip);
        setAccessibleName(tip);
        setIcon(ui::icon("play"));
        connect(this, &QToolButton::toggled, this,
                [this](bool playing) { setIcon(ui::icon(playing ? "pause" : "play")); });
    }
};

}  // namespace radiowing::ui
