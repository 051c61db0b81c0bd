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

inline constexpr std::array<DrawingOption, 20> kDrawingOptions{{
    {"size", "WxH", "Size of the picture or video, in pixels"},
    {"width-mm", "MM", "Width of a chart or picture in print; default 88, a journal's column"},
    {"font-pt", "PT", "Size of the text at that width; default 8"},
    {"font", "FAMILY", "Font of the text; default DejaVu Sans"},
    {"view", "front|back|top", "Where the site is seen from: the south, the north or above"},
    {"follow", "VEHICLE", "The camera follows this UAV or UGV, by its name"},
    {"hide", "LAYERS",
     "Leave these out: buildings, labels, trees, zones, routes, flights, curtains, links, survey, "
     "surroundings"},
    {"prisms", "", "Also draw the radio's prisms round the buildings of a city model"},
    {"white", "", "A white background for a video, as pictures have"},
    {"no-legend", "", "Without labels, axes, colour bar and key"},
    {"ugv", "N|worst|best",
     "The UGV whose heat map is shown, from 1; 0 for none; or the worst or best UGV at each place"},
    {"uav", "UAV", "The heat map follows this UAV's link and height; by its name, or its number from 1"},
    {"slot", "N", "The slot shown, from 0"},
    {"altitude", "METRES", "Height of the heat map above the ground"},
    {"level", "Z", "On terrain: a level heat map at this z, in place of --altitude"},
    {"quantity", "loss|sinr|rate|gain",
     "What the heat map shows; gain is the objective's, if the UAV were there"},
    {"no-fade", "", "Weak signal has its full colour too"},
    {"colour-range", "LOW,HIGH", "The values at the two ends of the heat map's colour scale"},
    {"opacity", "SHARE", "Opacity of the heat map, from 0 to 1; default 1"},
    {"video-speed", "FACTOR", "1 is real time for a flight; by default a video takes at most 8 s"},
}};

}  // namespace radiowing
