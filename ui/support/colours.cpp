#include "ui/support/colours.h"

namespace radiowing::ui {

namespace {

/// In the order of colourOfUav().
constexpr std::array<QRgb, 4> kUavColoursOnDark{0x9457f2, 0x2b7fff, 0xe0356f, 0x7d8794};

}  // namespace

QColor colourAt(ColourMap map, double level) {
    // Nine evenly spaced colours of each map, in the order of ColourMap. Those between are interpolated.
    static constexpr std::array<std::array<QRgb, 9>, 3> kStops{{
        {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
        {0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf},
        {0x00224e, 0x1a386f, 0x434e6c, 0x61656f, 0x7d7c78, 0x9b9476, 0xbcae6c, 0xdec958, 0xfee838},
    }};
    const auto& stops = kStops[static_cast<std::size_t>(map)];
    const double at = std::clamp(level, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(at), stops.size() - 2);
    const auto channel = [&](int (*of)(QRgb)) {
        return qRound(of(stops[below]) +
                      (of(stops[below + 1]) - of(stops[below])) * (at - static_cast<double>(below)));
    };
    return {channel(qRed), channel(qGreen), channel(qBlue)};
}

QColor uavColour(int uav) {
    return isDarkTheme() ? kUavColoursOnDark[uav % kUavColoursOnDark.size()] : colourOfUav(uav);
}

QColor blend(const QColor& from, const QColor& to, double share) {
    const auto channel = [share](int a, int b) { return qRound(a + (b - a) * share); };
    return {channel(from.red(), to.red()), channel(from.green(), to.green()),
            channel(from.blue(), to.blue())};
}

QColor legibleOn(const QColor& paper, const QColor& colour) {
    constexpr int kDarkGrey = 110;
    const int grey = qGray(colour.rgb());
    if (paper.lightness() >= 128) return colour;
    for (int uav = 0; uav < std::ssize(kUavColoursOnDark); ++uav) {
        if (colour == QColor(colourOfUav(uav)) || colour == QColor(kUavColoursOnDark[uav]))
            return kUavColoursOnDark[uav];
    }
    if (grey >= kDarkGrey) return colour;
    // The darkest becomes the lightest, so that dark colours stay as far apart as they were.
    return blend(colour, Qt::white, 1 - 0.8 * grey / kDarkGrey);
}

QColor inkOn(const QColor& fill) {
    return qGray(fill.rgb()) < 135 ? Qt::white : Qt::black;
}

}  // namespace radiowing::ui
