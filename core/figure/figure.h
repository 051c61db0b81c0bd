#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vector.h"

namespace radiowing {

/// 0xRRGGBB.
using Colour = std::uint32_t;

/// UGVs have bright colours, mostly those that Okabe and Ito chose for the colour-blind. Green comes last,
/// since it is hard to see on the default heat map.
inline Colour colourOfUgv(int ugv) {
    constexpr std::array<Colour, 8> kColours{0xe69f00, 0x56b4e9, 0xcc79a7, 0xd55e00,
                                             0xd9cb2e, 0xa79af2, 0xb5b5b5, 0x009e73};
    return kColours[ugv % kColours.size()];
}

/// Every UAV is darker than every UGV, so that they can be told apart in a greyscale print.
inline Colour colourOfUav(int uav) {
    constexpr std::array<Colour, 4> kColours{0x161616, 0x0057c8, 0x8e1b4b, 0x676767};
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
    enum class Style {
        Line,
        Bold,
        /// A limit or a bound.
        Dashed,
        Dots,
        LineAndDots,
        /// Small dots, for when there are hundreds.
        Cloud,
        /// Each pair of points is the two ends of a bar.
        Bars,
        /// On a map: a UGV's route, and a UAV's path.
        Route,
        Flight,
        /// On a map: a ring with an H at each point.
        Pads
    };

    /// Plain text.
    std::string name;
    Colour colour;
    Style style = Style::Line;
    std::vector<Vec2> points{};
    /// Empty, or half the 95% confidence interval of each point.
    std::vector<double> ci95{};
    /// Chooses its marker, dashes and fill, which tell it from the others without colour.
    int pattern = 0;
    /// Whether the legend lists it.
    bool is_in_key = true;
    /// For bars: empty, or how much of its full height each has, from 0 to 1.
    std::vector<double> fills{};
};

/// One of the planners or runs that a chart compares.
inline Series seriesOfRun(std::string name, int run, Series::Style style = Series::Style::Line) {
    return {.name = std::move(name), .colour = colourOfRun(run), .style = style, .pattern = run};
}

/// A dashed grey line that shows a limit, a bound or another reference.
inline Series limitSeries(std::string name, std::vector<Vec2> points = {}) {
    return {.name = std::move(name),
            .colour = kLimitColour,
            .style = Series::Style::Dashed,
            .points = std::move(points)};
}

/// A part of the site, drawn under the series of a map.
struct MapShape {
    enum class Kind { Road, Trees, Building, Zone, GuessedBuilding };

    Kind kind;
    /// A road's centre line; or an outline, and then its holes.
    std::vector<std::vector<Vec2>> lines;
    /// The width of a road. Other shapes leave it at 0.
    double width_m = 0;
};

/// An upright line across a chart, with a few words to its right.
struct FigureMark {
    double x;
    std::string text;
};

/// A chart as data, for the window, a picture or a table.
struct Figure {
    std::string x_label;
    std::string y_label;
    std::vector<Series> series{};
    /// Whether the y axis must show zero.
    bool from_zero = false;
    std::string title{};
    /// If there is one, the x axis shows all from zero to here.
    std::optional<double> x_until{};
    /// If there are any, they name y = 1, 2, 3... from the top down, in place of numbers.
    std::vector<std::string> row_names{};
    /// Makes the chart a map of at least this area, with one scale for both axes.
    std::optional<Box> map_area{};
    std::vector<MapShape> shapes{};
    /// Sentences that follow the legend.
    std::vector<std::string> notes{};
    /// Shown in place of axes that would hold nothing.
    std::string why_empty = "There is nothing to chart.";
    /// In the order of their x.
    std::vector<FigureMark> marks{};
    /// The y axis need not hold anything above this.
    double y_at_most = kInfinity;

    bool isEmpty() const {
        return std::ranges::all_of(series, [](const Series& one) { return one.points.empty(); });
    }
};

}  // namespace radiowing
