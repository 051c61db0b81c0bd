#pragma once

// The terrain along a path in plan view, unfolded at its bends. Between two creases it is taken for a flat
// facet. A facet mirrors the antenna as level ground does, but at its own slope, and only its own stretch
// reflects. So a plane of any tilt gives each receiver exactly one reflection, and a sharp ridge gives none.

#include "core/radio/power_sum.h"

namespace radiowing {

/// A ray from the antenna that reflects off the terrain. Points are (along the section, z).
struct GroundBounce {
    /// Into the heights that were asked about.
    int receiver;
    Vec2 point;
    /// Of the facet, along the section.
    double slope;
    /// Straight up from the facet's plane.
    double antenna_above_m;
    double receiver_above_m;
};

/// The straight line from the antenna to the receiver's image, and the facet's normal in its frame.
struct UnfoldedBounce {
    double range_m;
    double rise_m;
    PowerSum::Bounce normal;
};

class GroundSection {
public:
    GroundSection(const RadioScene& scene, const Source& source)
        : scene_(scene), terrain_(scene.terrain()), source_(source) {}

    /// From the antenna through these points.
    void follow(std::span<const Vec2> points);

    /// The creases that stand out above the line between the ground's two ends: the corners of its upper
    /// hull. A plane or a hollow has none. They last until the next search.
    std::span<const Vec2> findRidges();

    /// The least slope, from `slope` up, at which a ray from `start_m` clears the ground over a stretch.
    double slopeOverGround(double start_m, double slope, double from_m = 0, double to_m = kInfinity) const;
    bool passes(const SectionRay& ray) const;

    /// The bounces to receivers at the path's end, whose z ascend, that the terrain does not block. With
    /// `first_only`, the search ends once the lowest receiver has one.
    std::span<const GroundBounce> findBounces(std::span<const double> receivers_m, bool first_only);
    SectionRay rayOf(const GroundBounce& bounce, double receiver_m) const;
    UnfoldedBounce unfolded(const GroundBounce& bounce, double receiver_m) const;

private:
    void addFacetsOf(const PathLeg& leg);
    /// Returns whether the lowest receiver's bounce on this facet's plane is no farther than the facet.
    bool addBounces(Vec2 begin, Vec2 end, double horizon_slope, std::span<const double> receivers_m);
    bool clearsGroundBeyond(const SectionRay& ray, double bounce_m) const;
    void dropHiddenBounces(std::span<const double> receivers_m);

    const RadioScene& scene_;
    const Terrain& terrain_;
    const Source& source_;
    std::vector<PathLeg> legs_;
    double length_m_ = 0;
    /// From the antenna's foot, for as many legs as the last search needed.
    std::vector<Vec2> facet_ends_;
    std::vector<GroundBounce> bounces_;
};

}  // namespace radiowing
