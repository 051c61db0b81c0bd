#include "ui/support/theme.h"

#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QWidget>

namespace radiowing::ui {
namespace {

/// Fusion outlines a tick box darker than the window, which a dark window hides.
class OutlinedFusion : public QProxyStyle {
public:
    OutlinedFusion() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element != PE_IndicatorCheckBox || !isDarkTheme()) return;
        painter->save();
        painter->setPen(option->palette.placeholderText().color());
        painter->setBrush(Qt::NoBrush);
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
    }
};

class ThemeWatch : public QObject {
public:
    ThemeWatch(QWidget& widget, std::function<void()> refresh)
        : QObject(&widget), refresh_(std::move(refresh)) {
        widget.installEventFilter(this);
    }

protected:
    bool eventFilter(QObject*, QEvent* event) override {
        if (event->type() == QEvent::PaletteChange && std::exchange(is_dark_, isDarkTheme()) != isDarkTheme())
            refresh_();
        return false;
    }

private:
    std::function<void()> refresh_;
    bool is_dark_ = isDarkTheme();
};

}  // namespace

QStyle* makeStyle() {
    return new OutlinedFusion;
}

void applyTheme(bool dark) {
    const QColor window(dark ? 0x2b2f36 : 0xf1f2f4);
    const QColor text(dark ? 0xe4e6ea : 0x1d232c);
    const QColor faint(dark ? 0x80868f : 0x9aa0a8);
    QPalette palette(dark ? QColor(0x3a3f48) : window, window);
    palette.setColor(QPalette::Base, dark ? 0x1f2228 : 0xffffff);
    palette.setColor(QPalette::AlternateBase, window);
    palette.setColor(QPalette::Highlight, 0x2b78d4);
    palette.setColor(QPalette::Link, dark ? 0x7db4f5 : 0x1558b0);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::PlaceholderText, faint);
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, faint);
    }
    QApplication::setPalette(palette);
}

bool isDarkTheme() {
    return QApplication::palette().window().color().lightness() < 128;
}

void whenThemeChanges(QWidget& widget, std::function<void()> refresh) {
    new ThemeWatch(widget, std::move(refresh));
}

}  // namespace radiowing::ui
