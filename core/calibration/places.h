#pragma once

#include <span>
#include <vector>

#include "core/calibration/survey.h"

namespace radiowing {

/// A division of measurements into groups, numbered from 0.
struct Grouping {
    /// For each measurement.
    std::vector<int> group;
    /// For each group.
    std::vector<int> size;
    /// Of the cubes or squares that it was made with.
    double side_m = 0;

    int count() const { return countOf(size); }
};

/// Links share a place if both of their ends fall in the same cubes.
Grouping placesOf(std::span<const Measurement> measurements, double side_m);

/// The smallest places, from 5 m, of which there are no more than `most`.
Grouping fewEnoughPlaces(std::span<const Measurement> measurements, int most);

/// Squares under the end that moves more: of 100 m, or smaller if there would be fewer than `fewest`.
Grouping areasOf(std::span<const Measurement> measurements, int fewest);

}  // namespace radiowing
