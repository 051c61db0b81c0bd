#include "ui/charts/figure_files.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "ui/charts/figure_painter.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr double kMmPerInch = 25.4;
/// A figure is laid out in these units, at which FigureStyle's 11 pixels are 8 points.
constexpr double kLayoutDpi = 99;
constexpr double kPrintDpi = 600;

/// With the date of writing replaced by one of the same length, so that the same figure gives the same bytes.
QByteArray withoutDates(QByteArray pdf) {
    static const QRegularExpression dates(R"(\(D:(\d{14})|Date="([\d\-T:]{19}))");
    for (const QRegularExpressionMatch& match : dates.globalMatch(QString::fromLatin1(pdf))) {
        const int group = match.hasCaptured(1) ? 1 : 2;
        pdf.replace(match.capturedStart(group), match.capturedLength(group),
                    group == 1 ? "20000101000000" : "2000-01-01T00:00:00");
    }
    return pdf;
}

/// `paint` draws in units of which `size` fills the page.
void savePdf(const QString& path, double width_mm, QSizeF size, const std::function<void(QPainter&)>& paint) {
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setCreator("Radiowing");
    writer.setPageSize(
        QPageSize(size * (width_mm / size.width()), QPageSize::Millimeter, "figure", QPageSize::ExactMatch));
    writer.setPageMargins({});
    QPainter painter(&writer);
    painter.scale(writer.width() / size.width(), writer.height() / size.height());
    paint(painter);
    painter.end();
    saveBuffer(withoutDates(buffer.data()), path);
}

}  // namespace

void saveFigure(const Figure& figure, const QString& path, double width_mm, QSize pixels) {
    if (!(width_mm >= 40 && width_mm <= 600)) throw InputError("a chart is 40 to 600 mm wide");
    const double width = width_mm / kMmPerInch * kLayoutDpi;
    const QSizeF size(width, pixels.isValid() ? width * pixels.height() / pixels.width() : width * 0.78);
    const auto paint = [&](QPainter& painter) { paintFigure(painter, size, figure, {}); };

    const std::string extension = extensionOf(toPath(path));
    if (extension == ".csv") return saveBytes(toPath(path), figureCsv(figure));
    if (extension == ".pdf") return savePdf(path, width_mm, size, paint);
    if (extension == ".svg") {
        QBuffer buffer;
        QSvgGenerator svg;
        svg.setOutputDevice(&buffer);
        svg.setResolution(static_cast<int>(kLayoutDpi));
        svg.setSize(size.toSize());
        svg.setViewBox(QRectF({}, size));
        QPainter painter(&svg);
        paint(painter);
        painter.end();
        return saveBuffer(buffer.data(), path);
    }
    if (extension != ".png")
        throw InputError(toPath(path) + ": a chart is saved as .pdf, .svg, .png or .csv");
    QImage image(pixels.isValid() ? pixels : (size * (kPrintDpi / kLayoutDpi)).toSize(),
                 QImage::Format_RGB32);
    QPainter painter(&image);
    painter.scale(image.width() / size.width(), image.height() / size.height());
    paint(painter);
    painter.end();
    image.setDotsPerMeterX(qRound(image.width() * 1000 / width_mm));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    savePng(image, path);
}

void savePictureAsPdf(const QImage& image, const QString& path, double width_mm) {
    savePdf(path, width_mm, image.size(), [&](QPainter& painter) {
        painter.setRenderHint(QPainter::LosslessImageRendering);
        painter.drawImage(QRectF({}, image.size()), image);
    });
}

}  // namespace radiowing::ui
