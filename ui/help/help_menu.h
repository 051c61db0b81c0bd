#pragma once

class QMainWindow;

namespace radiowing::ui {

/// The guide, a list of the shortcuts in the menus before it, and the version.
void addHelpMenu(QMainWindow& window);

}  // namespace radiowing::ui
