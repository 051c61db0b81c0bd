#pragma once

#include "ui/view/tree_layer.h"

namespace radiowing::ui {

/// Null if the scenario has no ground picture, or a damaged one.
QImage decodedPicture(const Scenario& scenario);

/// The ground in shaded relief, with its cover, the decoded picture, the roads and the shadows on it.
Sheet groundSheet(const Scenario& scenario, const QImage& picture, std::span<const DrawnTree> trees);

QColor coverColour(Cover cover);

/// The same picture with the trees and buildings on it, as a map.
QImage planView(const Scenario& scenario);

}  // namespace radiowing::ui
