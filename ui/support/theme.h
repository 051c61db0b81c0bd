#pragma once

#include <functional>

class QStyle;
class QWidget;

namespace radiowing::ui {

/// Fusion, which is the one style that follows a palette everywhere. The caller owns it.
QStyle* makeStyle();

/// Sets the whole program's palette.
void applyTheme(bool dark);
bool isDarkTheme();

/// For a widget whose contents have colours of their own.
void whenThemeChanges(QWidget& widget, std::function<void()> refresh);

}  // namespace radiowing::ui
