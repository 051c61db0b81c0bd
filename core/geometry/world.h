#pragma once

#include <optional>
#include <vector>

#include "core/geometry/prism.h"

namespace radiowing {

struct ObstacleApproach : Approach {
    int obstacle = -1;
};

/// The solids of a site, indexed for the questions planners ask of it.
class World {
public:
    explicit World(std::vector<Prism> solids);

    const std::vector<Prism>& solids() const { return solids_; }

    /// The solid that holds the point.
    std::optional<int> solidAt(Vec3 point) const;

    /// The nearest solid to a leg; an infinite distance if none is within `within_m`.
    ObstacleApproach nearest(Vec3 from, Vec3 to, double within_m) const;

    /// Every solid nearer to the leg than `within_m`.
    std::vector<ObstacleApproach> allWithin(Vec3 from, Vec3 to, double within_m) const;

    bool isClear(Vec3 from, Vec3 to, double clearance_m) const {
        return nearest(from, to, clearance_m).distance_m >= clearance_m;
    }

    /// The solids whose bounding boxes meet `box`.
    std::vector<int> overlapping(const Box& box) const;

private:
    struct Tile {
        int x;
        int y;
    };
    Tile tileOf(Vec3 point) const;

    template <class Visit>
    void forEachOverlapping(const Box& box, Visit visit) const;

    std::vector<Prism> solids_;
    std::vector<Box> bounds_;
    std::vector<Tile> first_tile_;
    Box extent_;
    double tiles_per_m_ = 1;
    int tiles_a_side_ = 1;
    std::vector<std::vector<int>> tiles_;
};

}  // namespace radiowing
