#pragma once

#include <QFile>
#include <QString>
#include <string>
#include <string_view>

namespace radiowing::ui {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// A file name as the core takes it.
inline std::string toPath(const QString& path) {
    return QFile::encodeName(path).toStdString();
}

}  // namespace radiowing::ui
