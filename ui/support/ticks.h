#pragma once

#include <cmath>
#include <initializer_list>

namespace radiowing::ui {

/// The least of ... 0.5, 1, 2, 5, 10, 20 ... that is at least `rough`, for ticks and scale bars.
inline double roundStep(double rough) {
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * decade >= rough) return multiple * decade;
    }
    return 10 * decade;
}

}  // namespace radiowing::ui
