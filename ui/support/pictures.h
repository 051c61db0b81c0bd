#pragma once

#include <QColor>
#include <QIcon>
#include <QImage>

namespace radiowing::ui {

/// Atomically; throws InputError.
void savePng(const QImage& image, const QString& path);

/// One of resources/icons, with its black strokes in the palette's text colour.
QIcon icon(const QString& name);

/// Matplotlib's perceptually uniform maps, from dark at 0 to bright at 1.
QColor viridis(double level);
QColor plasma(double level);

QColor ugvColour(int ugv);
QColor uavColour(int uav);

}  // namespace radiowing::ui
