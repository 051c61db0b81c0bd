#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "core/geometry/vector.h"

namespace radiowing {

/// 0xRRGGBB.
using Colour = std::uint32_t;

inline Colour colourOfUgv(int ugv) {
    constexpr std::array<Colour, 8> kColours{0xe8710a, 0x0b66d6, 0xc2189b, 0x8f5a26,
                                             0x00897b, 0x6a3fd1, 0x8a8a00, 0x546e7a};
    return kColours[ugv % kColours.size()];
}

inline Colour colourOfUav(int uav) {
    constexpr std::array<Colour, 4> kColours{0xd91e2a, 0x00a3c4, 0x3d8b1f, 0x9b30d9};
    return kColours[uav % kColours.size()];
}

/// For planners and runs, after Okabe and Ito.
inline Colour colourOfRun(int run) {
    constexpr std::array<Colour, 7> kColours{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                             0xe69f00, 0x56b4e9, 0x8c6d31};
    return kColours[run % kColours.size()];
}

inline constexpr Colour kLimitColour = 0x858b95;

struct Series {
    /// A cloud is of small dots, for when there are hundreds.
    enum class Style { Line, Bold, Dashed, Dots, LineAndDots, Cloud };

    /// Plain text.
    std::string name;
    Colour colour;
    Style style = Style::Line;
    std::vector<Vec2> points{};
    /// Empty, or half the 95% confidence interval of each point.
    std::vector<double> ci95{};
};

/// A chart as data, for the window, a picture or a table.
struct Figure {
    std::string x_label;
    std::string y_label;
    std::vector<Series> series{};
    /// Whether the y axis must show zero.
    bool from_zero = false;
    std::string title{};
};

}  // namespace radiowing
