#pragma once

#include <QPointF>
#include <QSizeF>
#include <optional>

#include "core/geometry/vector.h"

namespace radiowing::ui {

/// Orbits a point with the vertical kept upright, as in a map program. Pixels are the widget's.
struct Camera {
    static constexpr double kViewAngleDeg = 30;

    Vec3 focus;
    /// Where the eye is, seen from the focus: anticlockwise from east, and above the horizon.
    double azimuth_rad = toRadians(-35);
    double elevation_rad = toRadians(38);
    double range_m = 1000;
    QSizeF viewport{800, 600};

    Vec3 eye() const { return focus - forward() * range_m; }
    Vec3 forward() const {
        return atHeight(heading(azimuth_rad) * -std::cos(elevation_rad), -std::sin(elevation_rad));
    }
    Vec3 right() const { return atHeight(leftOf(heading(azimuth_rad)), 0); }
    Vec3 up() const { return cross(right(), forward()); }
    /// At the focus.
    double metresPerPixel() const;

    /// Nothing for a point behind the eye.
    std::optional<QPointF> project(Vec3 point) const;
    /// The unit direction from the eye through a pixel.
    Vec3 rayThrough(QPointF pixel) const;

    void orbit(QPointF drag);
    /// Slides over the ground.
    void pan(QPointF drag);
    /// Scales the range, keeping what is under the pixel in place.
    void zoom(double factor, QPointF pixel);
    /// Moves to where the box just fills the viewport, from the present direction.
    void frame(const Box& box);
};

}  // namespace radiowing::ui
