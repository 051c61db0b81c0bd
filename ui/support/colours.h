#pragma once

#include <QColor>

#include "core/figure/figure.h"

namespace radiowing::ui {

/// Perceptually uniform maps, as Matplotlib has them.
enum class ColourMap { Viridis, Magma, Cividis, Plasma };

/// From dark at 0 to bright at 1.
QColor colourAt(ColourMap map, double level);

inline QColor ugvColour(int ugv) {
    return colourOfUgv(ugv);
}

inline QColor uavColour(int uav) {
    return colourOfUav(uav);
}

/// Both read on light and on dark.
inline constexpr QRgb kErrorColour = 0xe0362c;
inline constexpr QRgb kWarningColour = 0xc77700;

/// Sets the whole program's palette.
void applyTheme(bool dark);
bool isDarkTheme();

}  // namespace radiowing::ui
