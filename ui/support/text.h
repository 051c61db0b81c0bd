#pragma once

#include <QCoreApplication>
#include <QFile>
#include <QString>
#include <string>
#include <string_view>

namespace radiowing::ui {

inline QString toQt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// Names come from files, and must not be read as markup.
inline QString escaped(std::string_view text) {
    return toQt(text).toHtmlEscaped();
}

/// A label from one of the core's tables, which a translation file may have under the context "Core".
inline QString translated(std::string_view label) {
    return QCoreApplication::translate("Core", std::string(label).c_str());
}

/// A file name as the core takes it.
inline std::string toPath(const QString& path) {
    return QFile::encodeName(path).toStdString();
}

inline QString fromPath(const std::string& path) {
    return QFile::decodeName(path.c_str());
}

}  // namespace radiowing::ui
