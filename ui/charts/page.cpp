#include "ui/charts/page.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>

#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "ui/charts/figure_painter.h"
#include "ui/support/lettering.h"
#include "ui/support/pictures.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

constexpr double kMmPerInch = 25.4;
constexpr double kPointsPerInch = 72;

void paintOn(QPaintDevice& device, const Drawing& drawing, const PageSize& size, const QFont& font) {
    QPainter painter(&device);
    painter.setFont(font);
    painter.scale(device.width() / size.units.width(), device.height() / size.units.height());
    painter.setRenderHint(QPainter::LosslessImageRendering);
    drawing.paint(painter, size.units, size.pixels);
}

QByteArray pdfOf(const Drawing& drawing, const PageOptions& options) {
    const PageSize size = pageSizeOf(drawing, options);
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    writer.setCreator("Radiowing");
    writer.setPageSize(QPageSize(size.mm, QPageSize::Millimeter, "figure", QPageSize::ExactMatch));
    writer.setPageMargins({});
    paintOn(writer, drawing, size, figureFont(options.font_family));
    return withoutDates(buffer.data());
}

QByteArray svgOf(const Drawing& drawing, const PageOptions& options) {
    const PageSize size = pageSizeOf(drawing, options);
    // The file's size is given in whole dots, so they are made small.
    constexpr int kDotsPerInch = 2540;
    QBuffer buffer;
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setResolution(kDotsPerInch);
    svg.setSize((size.mm * (kDotsPerInch / kMmPerInch)).toSize());
    svg.setViewBox(QRectF({}, size.units));
    QPainter painter(&svg);
    painter.setFont(figureFont(options.font_family));
    drawing.paint(painter, size.units, size.pixels);
    painter.end();
    return buffer.data();
}

}  // namespace

// The length must not change, since a PDF file holds the byte offsets of its objects.
QByteArray withoutDates(QByteArray pdf) {
    static const QRegularExpression dates(R"(\(D:(\d{14})|Date="([\d\-T:]{19}))");
    for (const QRegularExpressionMatch& match : dates.globalMatch(QString::fromLatin1(pdf))) {
        const int group = match.hasCaptured(1) ? 1 : 2;
        pdf.replace(match.capturedStart(group), match.capturedLength(group),
                    group == 1 ? "20000101000000" : "2000-01-01T00:00:00");
    }
    return pdf;
}

Drawing drawingOf(Figure figure) {
    const auto kept = std::make_shared<const Figure>(std::move(figure));
    return {
        .natural_height = [kept](double width,
                                 const QFont& font) { return naturalHeight(*kept, width, {.font = font}); },
        .paint = [kept](QPainter& painter, QSizeF size,
                        QSize) { paintFigure(painter, size, *kept, {.font = painter.font()}); }};
}

PageSize pageSizeOf(const Drawing& drawing, const PageOptions& options) {
    const double mm_per_unit = options.text_pt / kPointsPerInch * kMmPerInch / kFigureTextUnits;
    constexpr double kLeastWidthUnits = 150;
    if (options.width_mm < kLeastWidthUnits * mm_per_unit)
        throw InputError(QObject::tr("text of %1 pt needs a figure that is at least %2 mm wide")
                             .arg(options.text_pt)
                             .arg(std::ceil(kLeastWidthUnits * mm_per_unit))
                             .toStdString());
    QSizeF mm(options.width_mm, options.height_mm.value_or(0));
    if (options.pixels.isValid()) {
        mm.setHeight(mm.width() * options.pixels.height() / options.pixels.width());
    } else if (!options.height_mm) {
        mm.setHeight(drawing.natural_height(mm.width() / mm_per_unit, figureFont(options.font_family)) *
                     mm_per_unit);
    }
    constexpr double kMostHeightMm = 5000;
    if (mm.height() > kMostHeightMm)
        throw InputError("the figure would be over 5 m high; give it another shape");
    const QSize pixels =
        options.pixels.isValid() ? options.pixels : (mm * (options.dots_per_inch / kMmPerInch)).toSize();
    if (std::max(pixels.width(), pixels.height()) > PageOptions::kMostPixelsASide)
        throw InputError(QObject::tr("the picture would have %1 × %2 pixels, and the most is %3 a side")
                             .arg(pixels.width())
                             .arg(pixels.height())
                             .arg(PageOptions::kMostPixelsASide)
                             .toStdString());
    return {.units = mm / mm_per_unit, .mm = mm, .pixels = pixels};
}

QImage pictureOf(const Drawing& drawing, const PageOptions& options) {
    const PageSize size = pageSizeOf(drawing, options);
    QImage image(size.pixels, QImage::Format_RGB32);
    image.fill(Qt::white);
    paintOn(image, drawing, size, figureFont(options.font_family));
    image.setDotsPerMeterX(qRound(image.width() * 1000 / size.mm.width()));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

void saveDrawing(const Drawing& drawing, const QString& path, const PageOptions& options) {
    const std::string extension = extensionOf(toPath(path));
    if (extension == ".pdf") return saveBuffer(pdfOf(drawing, options), path);
    if (extension == ".svg") return saveBuffer(svgOf(drawing, options), path);
    if (extension != ".png") throw InputError(toPath(path) + ": a figure is saved as .pdf, .svg or .png");
    savePixels(pictureOf(drawing, options), path);
}

void saveFigure(const Figure& figure, const QString& path, const PageOptions& options) {
    if (extensionOf(toPath(path)) == ".csv") return saveBytes(toPath(path), figureCsv(figure));
    saveDrawing(drawingOf(figure), path, options);
}

void saveImage(const QImage& image, const QString& path) {
    const std::string extension = extensionOf(toPath(path));
    if (extension != ".pdf")
        return savePixels(image, path, extension == ".jpg" || extension == ".jpeg" ? "JPEG" : "PNG");
    const auto paint = [&](QPainter& painter, QSizeF size, QSize) {
        painter.drawImage(QRectF({}, size), image);
    };
    saveDrawing({.natural_height = {}, .paint = paint}, path,
                {.width_mm = kTwoColumnsMm, .pixels = image.size()});
}

}  // namespace radiowing::ui
