#pragma once

#include "ui/view/overlay.h"

namespace radiowing::ui {

inline constexpr QRgb kSketchColour = 0x1667d9;

/// What a mouse tool draws over the view. It is never part of an exported picture.
struct Sketch {
    struct Grip {
        enum class Shape { Dot, Plus, Square, Lift, Slide, Pin };

        QPointF centre;
        Shape shape;
        QColor colour;
        bool filled = false;
    };

    std::vector<std::vector<Vec3>> lines;
    std::vector<Grip> grips;
    std::vector<Overlay::Flag> flags;
    /// A rectangle that is being dragged out on the screen.
    std::optional<QRectF> band;
    /// Shown beside `caption_at`.
    QString caption;
    QPointF caption_at;

    void paint(QPainter& painter, const Camera& camera) const;
};

}  // namespace radiowing::ui
