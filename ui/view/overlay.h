#pragma once

#include <QString>
#include <optional>
#include <vector>

#include "ui/view/camera.h"
#include "ui/view/heat_map.h"

class QPainter;

namespace radiowing::ui {

/// What is written over the 3D picture. All text is plain, whatever it looks like.
struct Overlay {
    struct Label {
        Vec3 position;
        QString text;
        QColor colour;
    };

    std::vector<Label> vehicles;
    std::vector<Label> buildings;
    /// The colour bar, if a heat map is shown.
    std::optional<LossScale> scale;
    QString scale_caption;
    QString headline;
    QString credit;

    void paint(QPainter& painter, const Camera& camera) const;
};

}  // namespace radiowing::ui
