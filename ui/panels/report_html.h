#pragma once

// The few pieces that the text panels are made of. Their arguments are HTML.

#include <QGuiApplication>
#include <QPalette>

#include "ui/support/colours.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"

namespace radiowing::ui::html {

/// A message of the core's.
inline QString plain(const Message& message) {
    return plainWords(message).toHtmlEscaped();
}

/// The same as a sentence of its own.
inline QString capitalised(const Message& message) {
    return asSentence(plainWords(message)).toHtmlEscaped();
}

inline QString sentence(const Notice& notice) {
    return plainSentence(notice).toHtmlEscaped();
}

inline QString paragraph(const QString& text) {
    return "<p style='margin:4px 0'>" + text + "</p>";
}

inline QString heading(const QString& text) {
    return "<p style='margin:8px 0 2px 0'><b>" + text + "</b></p>";
}

inline QString notice(const QString& text, bool is_error) {
    return paragraph(QString("<span style='color:%1'>%2</span>")
                         .arg(QColor(is_error ? kErrorColour : kWarningColour).name(), text));
}

inline QString dot(const QColor& colour) {
    return QString("<span style='color:%1'>●</span> ")
        .arg(legibleOn(QGuiApplication::palette().base().color(), colour).name());
}

inline QString row(const QString& name, double value, const QString& rest, int decimals = 2) {
    return QString("<tr><td>%1&nbsp;&nbsp;</td><td align=right>%2</td><td>&nbsp;%3</td></tr>")
        .arg(name, QString::number(value, 'f', decimals), rest);
}

inline QString cell(const QString& text) {
    return "<td align=right>&nbsp;&nbsp;" + text + "</td>";
}

inline QString table(const QString& rows) {
    return "<table cellspacing=1>" + rows + "</table>";
}

}  // namespace radiowing::ui::html
