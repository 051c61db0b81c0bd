#pragma once

#include "core/solve/tour/legs.h"

namespace radiowing::tour {

/// Finds ways round the obstacles in microseconds, where findClearRoute() finds shorter ones in milliseconds.
///
/// It is a roadmap (Kavraki and others, 1996): a graph of free points beside the obstacles' corners and on a
/// coarse grid, with the quickest way between any two of them. Any thread may read it.
class Roadmap {
public:
    explicit Roadmap(const Legs& legs);

    const Legs& legs() const { return legs_; }
    /// Whether every straight leg can be flown.
    bool isOpen() const { return is_open_; }

    /// The bends between two places; nothing if no way is found.
    std::optional<std::vector<Vec3>> bendsBetween(Vec3 from, Vec3 to) const;

private:
    /// A node, and the time between it and some place.
    struct Ramp {
        int node;
        double time_s;
    };

    /// A way with both its ends. It is empty if none is found.
    using Way = std::vector<Vec3>;

    Way wayThroughNodes(Vec3 from, Vec3 to) const;
    /// Straight up, level, and straight down.
    Way wayOver(Vec3 from, Vec3 to) const;
    /// Up to the ceiling at both ends, and through the nodes between.
    Way wayAlongCeiling(Vec3 from, Vec3 to) const;
    /// Without the bends that it can do without.
    Way straightened(const Way& way) const;
    bool canFly(const Way& way) const;
    double timeS(const Way& way) const;

    void placeNodes();
    void joinNodes();
    /// With the time that a bend costs.
    std::optional<double> hopS(Vec3 from, Vec3 to) const;
    /// Up to `count` of the nearest nodes that can be flown to from a place, and back.
    std::vector<Ramp> rampsAt(Vec3 place, int count) const;

    const Legs& legs_;
    bool is_open_ = false;
    std::vector<Vec3> nodes_;
    /// [from, to]: the least time, and the first node on that way.
    Table<float> time_s_;
    Table<int> next_;
};

}  // namespace radiowing::tour
