#pragma once

#include <QString>
#include <algorithm>
#include <cmath>
#include <vector>

namespace radiowing::ui {

/// The least of ... 0.5, 1, 2, 5, 10, 20 ... that is at least `rough`, for ticks and scale bars.
inline double roundStep(double rough) {
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * decade >= rough) return multiple * decade;
    }
    return 10 * decade;
}

struct Tick {
    double value;
    QString text;
};

/// The round values from `low` to `high`, which is higher. They are at least `rough_step` apart, unless there
/// would then be fewer than two.
inline std::vector<Tick> roundTicks(double low, double high, double rough_step) {
    constexpr double kRounding = 1e-9;
    const auto countAt = [&](double size) {
        return std::floor(high / size + kRounding) - std::ceil(low / size - kRounding) + 1;
    };
    double chosen = roundStep(rough_step);
    // Each round step is a half or two fifths of the one above it.
    while (countAt(chosen) < 2) chosen = roundStep(0.39 * chosen);
    const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(chosen) + kRounding)));
    std::vector<Tick> ticks;
    for (int i = 0; i < countAt(chosen); ++i) {
        // Adding zero turns a negative zero into a plain one.
        const double value = (std::ceil(low / chosen - kRounding) + i) * chosen + 0.0;
        ticks.push_back({value, QString::number(value, 'f', decimals).replace('-', QChar(0x2212))});
    }
    return ticks;
}

}  // namespace radiowing::ui
