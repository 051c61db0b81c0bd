#pragma once

#include <QIcon>
#include <QImage>

namespace radiowing::ui {

/// Both atomically; they throw InputError.
void savePixels(const QImage& image, const QString& path, const char* format = "PNG");
void saveBuffer(const QByteArray& bytes, const QString& path);

/// One of resources/icons, with its black strokes in the text colour of whatever the theme then is.
QIcon icon(const QString& name);

}  // namespace radiowing::ui
