#pragma once

#include <QColor>

#include "core/figure/figure.h"
#include "ui/support/theme.h"

namespace radiowing::ui {

/// Perceptually uniform maps, as Matplotlib has them.
enum class ColourMap { Viridis, Magma, Cividis };

/// From dark at 0 to bright at 1.
QColor colourAt(ColourMap map, double level);

inline QColor ugvColour(int ugv) {
    return colourOfUgv(ugv);
}

/// In the dark theme it is a middle tone, which shows against the pale site and the dark land around it.
QColor uavColour(int uav);

/// The colour that lies this share of the way from one to the other.
QColor blend(const QColor& from, const QColor& to, double share);
/// The colour itself, or a lighter one if it would be lost on dark paper.
QColor legibleOn(const QColor& paper, const QColor& colour);
/// Black or white, for text on this fill.
QColor inkOn(const QColor& fill);

/// Text in these colours can be read in the light theme and in the dark one.
inline constexpr QRgb kErrorColour = 0xe0362c;
inline constexpr QRgb kWarningColour = 0xc77700;

/// Fills behind white text: for a danger, and for what to do next.
inline constexpr QRgb kAlarmColour = 0xb3261e;
inline constexpr QRgb kGuideColour = 0x1f66bd;

}  // namespace radiowing::ui
