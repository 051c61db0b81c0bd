#pragma once

// Pictures and videos of the view, with their dialogs. Both return the file that was saved, or nothing.

#include "ui/render/video.h"

namespace radiowing::ui {

QString askAndSavePicture(QWidget& window, Studio& studio);
QString askAndSaveVideo(QWidget& window, Studio& studio, Film film);

}  // namespace radiowing::ui
