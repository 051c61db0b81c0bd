#pragma once

#include <array>

namespace radiowing {

/// An option for pictures and videos. The command line passes these on to the desktop program.
struct DrawingOption {
    const char* name;
    /// Empty for a flag.
    const char* shape;
    const char* help;
};

inline constexpr std::array<DrawingOption, 10> kDrawingOptions{{
    {"size", "WxH", "Of the picture or video, in pixels"},
    {"width-mm", "MM", "Of a chart; default 88, a journal's column"},
    {"view", "front|back|top", "Where the site is seen from"},
    {"white", "", "A white background"},
    {"no-legend", "", "Without labels, colour bar, compass and scale"},
    {"ugv", "N", "Whose heat map, from 1; 0 for none"},
    {"slot", "N", "The slot shown, from 0"},
    {"altitude", "METRES", "Of the heat map, above the ground"},
    {"level", "Z", "On terrain: a level heat map at this z, in place of --altitude"},
    {"quantity", "loss|sinr|rate", "What the heat map shows"},
}};

}  // namespace radiowing
