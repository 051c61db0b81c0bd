#pragma once

#include "ui/render/studio.h"

class QMenu;
class QToolBar;

namespace radiowing::ui {

/// The cameras, how buildings and heat maps look, and the theme.
void fillViewMenu(QMenu& menu, QToolBar& bar, Studio& studio);

}  // namespace radiowing::ui
