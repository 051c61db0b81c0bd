#pragma once

#include "core/geometry/terrain.h"

namespace radiowing {

/// An area, between two heights above the ground.
class Airspace {
public:
    /// `band` has those heights for its z.
    Airspace(const Box& band, Terrain terrain)
        : band_(band), terrain_(std::move(terrain)), bounds_(boundsWithin(band)) {}

    /// In plain z.
    const Box& bounds() const { return bounds_; }
    /// The same of the part that lies over a box.
    Box boundsWithin(const Box& box) const {
        const LevelRange ground = terrain_.levelsIn(box);
        return {atHeight(box.low.xy(), ground.lowest_m + band_.low.z),
                atHeight(box.high.xy(), ground.highest_m + band_.high.z)};
    }
    /// Whether a box may hold a part of it, as far as heights go. `ground` is that under the box.
    bool reaches(const Box& box, const LevelRange& ground) const {
        // A point on a face between two cells may be rounded into either.
        constexpr double kSpareM = 1e-6;
        return box.high.z + kSpareM >= ground.lowest_m + band_.low.z &&
               box.low.z - kSpareM <= ground.highest_m + band_.high.z;
    }
    bool followsTerrain() const { return terrain_.hasNodes(); }

    /// A share of 0 is on its floor, and of 1 at its ceiling.
    Vec3 pointAt(Vec2 place, double share) const {
        return terrain_.above(place, mix(band_.low.z, band_.high.z, share));
    }

    /// Into the area, and then straight up or down.
    Vec3 clamp(Vec3 point) const {
        if (!followsTerrain()) return band_.clamp(point);
        const Vec2 place = band_.clamp(point).xy();
        const double ground_m = terrain_.levelAt(place);
        return atHeight(place, std::clamp(point.z, ground_m + band_.low.z, ground_m + band_.high.z));
    }

    /// To the nearest side, or straight to the floor or the ceiling; negative outside.
    double depth(Vec3 point) const { return band_.depth(atHeight(point.xy(), terrain_.heightOf(point))); }

    /// Whether a leg between two of its points stays in it, give or take `tolerance_m`. On level ground all
    /// do.
    bool holdsLeg(Vec3 from, Vec3 to, double tolerance_m) const {
        if (!followsTerrain()) return true;
        const LevelRange heights = terrain_.heightsAlong(from, to);
        return heights.lowest_m >= band_.low.z - tolerance_m &&
               heights.highest_m <= band_.high.z + tolerance_m;
    }

private:
    Box band_;
    Terrain terrain_;
    Box bounds_;
};

}  // namespace radiowing
