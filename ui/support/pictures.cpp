#include "ui/support/pictures.h"

#include <QBuffer>
#include <QGuiApplication>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>
#include <array>

#include "core/io/files.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

using Stops = std::array<QRgb, 9>;

QColor interpolate(const Stops& stops, double level) {
    const double at = std::clamp(level, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(at), stops.size() - 2);
    const auto channel = [&](int (*of)(QRgb)) {
        return qRound(of(stops[below]) +
                      (of(stops[below + 1]) - of(stops[below])) * (at - static_cast<double>(below)));
    };
    return {channel(qRed), channel(qGreen), channel(qBlue)};
}

}  // namespace

void savePng(const QImage& image, const QString& path) {
    QBuffer buffer;
    if (!image.save(&buffer, "PNG")) throw InputError(toPath(path) + ": the picture could not be made");
    saveBytes(toPath(path), {buffer.data().constData(), static_cast<std::size_t>(buffer.size())});
}

QIcon icon(const QString& name) {
    QFile file(":/resources/icons/" + name + ".svg");
    file.open(QIODevice::ReadOnly);
    QSvgRenderer drawing(
        file.readAll().replace("black", QGuiApplication::palette().windowText().color().name().toLatin1()));
    QPixmap pixmap(96, 96);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    drawing.render(&painter);
    painter.end();
    return pixmap;
}

QColor viridis(double level) {
    return interpolate(
        {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}, level);
}

QColor plasma(double level) {
    return interpolate(
        {0x0d0887, 0x4c02a1, 0x7e03a8, 0xaa2395, 0xcc4778, 0xe66c5c, 0xf89540, 0xfdc527, 0xf0f921}, level);
}

QColor ugvColour(int ugv) {
    constexpr std::array<QRgb, 8> kColours{0xe8710a, 0x0b66d6, 0xc2189b, 0x7a4a1e,
                                           0x00897b, 0x6a3fd1, 0x8a8a00, 0x546e7a};
    return kColours[ugv % kColours.size()];
}

QColor uavColour(int uav) {
    constexpr std::array<QRgb, 4> kColours{0xd91e2a, 0x00a3c4, 0x17202e, 0x9b30d9};
    return kColours[uav % kColours.size()];
}

}  // namespace radiowing::ui
