#include "ui/support/pictures.h"

#include <QBuffer>
#include <QGuiApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>
#include <QSvgRenderer>

#include "core/io/files.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

class ThemedIcon : public QIconEngine {
public:
    explicit ThemedIcon(QString name) : name_(std::move(name)) {}

    QIconEngine* clone() const override { return new ThemedIcon(name_); }

    void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(box, pixmap(box.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State) override {
        const QString ink = QGuiApplication::palette().color(QPalette::Active, QPalette::WindowText).name();
        const QString key = QString("%1 %2 %3 %4").arg(name_, ink).arg(size.width()).arg(mode);
        QPixmap drawn(size);
        if (QPixmapCache::find(key, &drawn)) return drawn;
        QFile file(":/resources/icons/" + name_ + ".svg");
        file.open(QIODevice::ReadOnly);
        drawn.fill(Qt::transparent);
        QPainter painter(&drawn);
        painter.setOpacity(mode == QIcon::Disabled ? 0.3 : 1);
        QSvgRenderer(file.readAll().replace("black", ink.toLatin1())).render(&painter);
        painter.end();
        QPixmapCache::insert(key, drawn);
        return drawn;
    }

private:
    QString name_;
};

}  // namespace

void saveBuffer(const QByteArray& bytes, const QString& path) {
    saveBytes(toPath(path), {bytes.constData(), static_cast<std::size_t>(bytes.size())});
}

void savePixels(const QImage& image, const QString& path, const char* format) {
    QBuffer buffer;
    if (!image.save(&buffer, format)) throw InputError(toPath(path) + ": the picture could not be made");
    saveBuffer(buffer.data(), path);
}

QIcon icon(const QString& name) {
    return QIcon(new ThemedIcon(name));
}

}  // namespace radiowing::ui
