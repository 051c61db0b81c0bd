#pragma once

#include "core/radio/fan.h"

namespace radiowing {

/// The wedge that an image's rays fill in plan view, beyond its window.
class Beam {
public:
    Beam(const Fan::Origin& origin, const WallGrid& walls) {
        if (!origin.window) return;
        outward_ = walls[origin.window->wall].outward();
        window_m_ = dot(origin.window->from - origin.eye, outward_);
        right_ = unit(origin.window->from - origin.eye);
        left_ = unit(origin.window->to - origin.eye);
    }

    /// Of a disc at this offset from the eye; it errs on the generous side.
    bool meets(Vec2 offset, double radius_m) const {
        return cross(right_, offset) >= -radius_m && cross(offset, left_) >= -radius_m &&
               dot(offset, outward_) >= window_m_ - radius_m;
    }

private:
    /// All zero for the antenna's own rays, which go everywhere.
    Vec2 outward_;
    double window_m_ = 0;
    Vec2 right_;
    Vec2 left_;
};

}  // namespace radiowing
