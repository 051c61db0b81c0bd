#pragma once

#include "core/geometry/prism.h"
#include "core/io/city/solids.h"

namespace radiowing::city {

/// How far prisms depart from a model, as seen from above.
struct Departure {
    double roof_m2 = 0;
    /// Under the model's roofs, down to its foot.
    double model_m3 = 0;
    /// Between those roofs and the prisms' tops.
    double above_roofs_m3 = 0;
    /// Of the prisms where the model has nothing.
    double beside_m3 = 0;
    /// Not counting the rim where a prism overlaps a lower roof.
    double largest_excess_m = 0;

    void include(const Departure& other);
};

struct SteppedPrisms {
    /// Side by side, each with the plain z of its top for its height.
    std::vector<Prism> prisms;
    Departure departure;
    /// Whether its faces could not be united, so that it is one box.
    bool is_box = false;
};

/// Prisms that enclose a solid if they reach down to its foot. Plants get fewer steps and corners.
SteppedPrisms steppedPrismsOf(const Solid& solid, bool is_plant);

}  // namespace radiowing::city
