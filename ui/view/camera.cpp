#include "ui/view/camera.h"

#include <utility>

namespace radiowing::ui {

double Camera::metresPerPixel() const {
    return 2 * range_m * std::tan(toRadians(kViewAngleDeg / 2)) / viewport.height();
}

std::optional<QPointF> Camera::project(Vec3 point) const {
    const Vec3 offset = point - eye();
    const double depth_m = dot(offset, forward());
    if (depth_m <= 0) return std::nullopt;
    const double pixels_per_m = (flat ? 1 : range_m / depth_m) / metresPerPixel();
    return QPointF(viewport.width() / 2 + dot(offset, right()) * pixels_per_m,
                   viewport.height() / 2 - dot(offset, up()) * pixels_per_m);
}

Ray Camera::rayThrough(QPointF pixel) const {
    const Vec3 aside =
        right() * (pixel.x() - viewport.width() / 2) + up() * (viewport.height() / 2 - pixel.y());
    if (flat) return {eye() + aside * metresPerPixel(), forward()};
    return {eye(), unit(forward() * range_m + aside * metresPerPixel())};
}

void Camera::orbit(QPointF drag) {
    constexpr double kRadiansPerPixel = 0.006;
    azimuth_rad -= drag.x() * kRadiansPerPixel;
    elevation_rad = std::clamp(elevation_rad + drag.y() * kRadiansPerPixel, toRadians(2), toRadians(90));
}

void Camera::pan(QPointF drag) {
    const Vec3 away = atHeight(heading(azimuth_rad) * -1, 0);
    focus +=
        (away * (drag.y() / std::max(std::sin(elevation_rad), 0.25)) - right() * drag.x()) * metresPerPixel();
}

void Camera::zoom(double factor, QPointF pixel, double level_m) {
    constexpr double kNearestM = 5;
    constexpr double kFarthestM = 1e6;
    factor = std::clamp(range_m * factor, kNearestM, kFarthestM) / range_m;
    const Ray ray = rayThrough(pixel);
    // Near the horizon the point under the pixel is too far away to steer by.
    if (ray.direction.z < -0.1) focus = mix(ray.meets(2, level_m).value_or(focus), focus, factor);
    range_m *= factor;
}

void Camera::refocus(Vec3 point) {
    if (!flat) range_m = distance(eye(), point);
    focus = point;
}

void Camera::riseAbove(const Terrain& terrain) {
    constexpr double kLeastHeightM = 1;
    while (elevation_rad < kPi / 2 && terrain.heightOf(eye()) < kLeastHeightM)
        elevation_rad = std::min(elevation_rad + toRadians(0.25), kPi / 2);
}

void Camera::frame(const Box& box) {
    constexpr double kFilled = 0.94;
    const double tan_up = std::tan(toRadians(kViewAngleDeg / 2)) * kFilled;
    const double tan_right = tan_up * viewport.width() / viewport.height();
    focus = atHeight(box.centre().xy(), box.low.z);
    if (flat) {
        range_m = std::max(box.size().x / tan_right, box.size().y / tan_up) / 2;
        // The eye stands a fixed way back from the focus, which must clear a mountain too.
        focus.z = box.high.z;
        return;
    }
    // Perspective puts the box off centre; a few passes of fitting and recentring settle it.
    for (int pass = 0; pass < 6; ++pass) {
        Box picture;
        const double range_before_m = std::exchange(range_m, 1);
        for (const double x : {box.low.x, box.high.x}) {
            for (const double y : {box.low.y, box.high.y}) {
                for (const double z : {box.low.z, box.high.z}) {
                    const Vec3 offset = Vec3{x, y, z} - focus;
                    const Vec2 aside{dot(offset, right()), dot(offset, up())};
                    range_m = std::max(range_m,
                                       std::max(std::abs(aside.x) / tan_right, std::abs(aside.y) / tan_up) -
                                           dot(offset, forward()));
                    picture.include(
                        atHeight(aside * (range_before_m / (range_before_m + dot(offset, forward()))), 0));
                }
            }
        }
        if (pass % 2 == 1 && pass < 5)
            pan(QPointF(-picture.centre().x, picture.centre().y) / metresPerPixel());
    }
}

}  // namespace radiowing::ui
