#pragma once

#include "ui/view/camera.h"

class QFont;
class QPainter;

namespace radiowing::ui {

/// The room that the axes need around the site.
QMarginsF marginsOfAxes(const QFont& font, const Box& bounds);

/// Axes in metres along two edges of the bottom of `bounds`: the nearer one across the picture, and the left
/// one. Returns the boxes of their text.
std::vector<QRectF> paintSiteAxes(QPainter& painter, const Camera& camera, const Box& bounds,
                                  const Terrain& terrain);

}  // namespace radiowing::ui
