// Exports are fit to print as they are. Poppler and ffprobe read them back.

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QPainter>

#include "core/figure/result_figures.h"
#include "core/io/files.h"
#include "core/solve/planner.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/charts/figure_painter.h"
#include "ui/charts/page_dialog.h"
#include "ui/render/plate.h"
#include "ui/render/scripted.h"
#include "ui/render/video.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

namespace {

QImage printedPage(const std::string& pdf, int dots_per_inch) {
    run("pdftoppm", {"-png", "-singlefile", "-r", std::to_string(dots_per_inch), pdf, pdf});
    return QImage((pdf + ".png").c_str());
}

template <class IsInk>
QRect boxOfInk(const QImage& image, IsInk is_ink) {
    QRect box;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            if (is_ink(image.pixel(x, y))) box |= QRect(x, y, 1, 1);
        }
    }
    return box;
}

/// The size of each font on the page, in tenths of a point.
QSet<int> fontSizesIn(const std::string& pdf) {
    QSet<int> sizes;
    const QString xml =
        run("pdftohtml", {"-xml", "-stdout", "-i", "-zoom", "10", "-noroundcoord", pdf}).out.c_str();
    const double scale = xml.section("<page ", 1).section("width=\"", 1).section('"', 0, 0).toDouble() /
                         QString(run("pdfinfo", {pdf}).out.c_str())
                             .section("Page size:", 1)
                             .simplified()
                             .section(' ', 0, 0)
                             .toDouble();
    for (const QRegularExpressionMatch& match :
         QRegularExpression(R"re(<fontspec id="\d+" size="(\d+)")re").globalMatch(xml))
        sizes << qRound(10 * match.captured(1).toDouble() / scale);
    return sizes;
}

}  // namespace

class PrintTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void everyFigureHasEightPointTextEmbeddedAndIsCropped() {
        Scenario credited = smallScenario();
        credited.attribution = "© Somebody";
        openSmall(credited);
        plan("pso");
        std::vector<Drawing> drawings{plateOf(studio())};
        // The charts of data need a job that was sized.
        Result job = runPlanner(traced(smallJob()), {}).result.value();
        job.sizing = {.wanted_share = 0.9, .trials = {{1, 0.8, 0.7, 0.6}, {2, 1, 0.95, 0.9}}};
        for (int index = 0; index < countOf(kChartNames); ++index) {
            const auto chart = static_cast<Chart>(index);
            const bool is_about_data =
                chart == Chart::Backlog || chart == Chart::Delivery || chart == Chart::FleetSize;
            drawings.push_back(drawingOf(figureOf(is_about_data ? job : *document().result(), chart)));
        }
        const std::string pdf = scratch_.path("figure.pdf");
        for (int index = 0; index < countOf(drawings); ++index) {
            const double width_mm = index % 2 == 0 ? kColumnMm : kTwoColumnsMm;
            saveDrawing(drawings[index], pdf.c_str(), {.width_mm = width_mm, .dots_per_inch = 150});
            QCOMPARE(fontSizesIn(pdf), QSet{80});
            const QString fonts = run("pdffonts", {pdf}).out.c_str();
            QVERIFY(fonts.count("Identity-H       yes") == fonts.count('\n') - 2 && fonts.contains("DejaVu"));
            // At ten dots a millimetre.
            const QImage page = printedPage(pdf, 254);
            CHECK_NEAR(page.width(), 10 * width_mm, 4);
            const QRect ink = boxOfInk(page, [](QRgb pixel) { return qGray(pixel) < 245; });
            CHECK_LE(
                std::max({ink.left(), ink.top(), page.width() - ink.right(), page.height() - ink.bottom()}),
                35);
            // Only the 3D view is made of pixels.
            QCOMPARE(run("pdfimages", {"-list", pdf}).out.find(" image ") != std::string::npos, index == 0);
        }
    }

    void aMarkerSitsOnItsPoint() {
        const Figure figure{"x",
                            "y",
                            {{.name = "Frame", .colour = 0, .points = {{0, 0}, {10, 10}}},
                             {.name = "Dot",
                              .colour = 0xff0000,
                              .style = Series::Style::Dots,
                              .points = {{7, 3}},
                              .is_in_key = false}}};
        const std::string pdf = scratch_.path("marker.pdf");
        saveFigure(figure, pdf.c_str());
        const QImage page = printedPage(pdf, 400);
        const QPointF found = QRectF(boxOfInk(page, [](QRgb pixel) {
                                  return qRed(pixel) > 200 && qGreen(pixel) < 80;
                              })).center();

        const PageSize size = pageSizeOf(drawingOf(figure), {});
        QImage unused(1, 1, QImage::Format_RGB32);
        QPainter painter(&unused);
        const PlotFrame frame = paintFigure(painter, size.units, figure, {});
        const QPointF at(found.x() * size.units.width() / page.width(),
                         found.y() * size.units.height() / page.height());
        CHECK_NEAR(mix(frame.low.x, frame.high.x, (at.x() - frame.area.left()) / frame.area.width()), 7,
                   0.03);
        CHECK_NEAR(mix(frame.low.y, frame.high.y, (frame.area.bottom() - at.y()) / frame.area.height()), 3,
                   0.03);
    }

    void seriesOfOneColourStillDiffer() {
        using Style = Series::Style;
        for (const Style style : {Style::Line, Style::Dots, Style::LineAndDots, Style::Bars}) {
            std::vector<QImage> pictures;
            for (int pattern = 0; pattern < 8; ++pattern) {
                Figure figure{"x",
                              "y",
                              {{.name = "A",
                                .colour = 0,
                                .style = style,
                                .points = {{0, 1}, {5, 1}},
                                .pattern = pattern}}};
                figure.row_names = {"Row"};
                const QImage picture = pictureOf(drawingOf(figure), {.dots_per_inch = 300});
                for (const QImage& other : pictures) CHECK_LE(150, differingPixels(picture, other));
                pictures.push_back(picture);
            }
        }
    }

    void aPictureHasAxesAndAKeyButNoWarnings() {
        Scenario straying = smallScenario();
        straying.ugvs[0].route[0].y = -4;
        openSmall(straying);
        plan();
        QVERIFY(std::ranges::any_of(view().overlay().flags, [](const Overlay::Flag& flag) {
            return flag.text.contains("outside the area");
        }));
        const std::string pdf = scratch_.path("view.pdf");
        saveDrawing(plateOf(studio()), pdf.c_str(), {.dots_per_inch = 100});
        const std::string text = run("pdftotext", {"-raw", pdf, "-"}).out;
        for (const char* part : {"Alpha", "UGV route", "Path loss (dB)", "100"}) CHECK_CONTAINS(text, part);
        QVERIFY(text.find("outside") == std::string::npos);
    }

    void theDialogPreviewsSizeAndFont() {
        openSmall();
        plan();
        QList<QImage> previews;
        QString refusal;
        whenAsked<PageDialog>([&](PageDialog& dialog) {
            const auto set = [&](const char* name, double value) {
                dialog.findChild<QDoubleSpinBox*>(name)->setValue(value);
                QTest::qWait(30);
                previews << dialog.findChild<QLabel*>("pagePreview")->pixmap().toImage();
            };
            set("pageWidth", 60);
            set("pageText", 20);
            refusal = dialog.findChild<QLabel*>("pagePreview")->text();
            set("pageText", 10);
            set("pageWidth", 120);
            dialog.accept();
        });
        QCOMPARE(fontSizesIn(withFile("export gantt", "gantt.pdf")), QSet{100});
        CHECK_CONTAINS(refusal.toStdString(), "needs a figure that is at least 97 mm wide");
        QVERIFY(previews.at(2).width() == previews[0].width() && previews[2].height() > previews[0].height());
        CHECK_NEAR(previews.at(3).width(), 2 * previews[0].width(), 1);
    }

    void aVideoTakesItsSizeAndSpeedAndKeepsItsColours() {
        openSmall();
        plan();
        for (const char* name : {"flight.mp4", "flight.webm"}) {
            const std::string video = scratch_.path(name);
            const PictureOptions picture{.size = {320, 240}, .legend = false};
            QVERIFY(saveVideo(studio(), Film::Flight, video.c_str(), {.picture = picture, .speed = 14}));
            QCOMPARE(
                run("ffprobe",
                    {"-v", "error", "-count_frames", "-of", "csv=p=0", "-show_entries",
                     "stream=width,height,color_space,color_transfer,color_primaries,nb_read_frames", video})
                    .out,
                "320,240,bt709,bt709,bt709,13\n");
            // A tag without the conversion would shift the map's greens.
            run("ffmpeg", {"-v", "error", "-y", "-i", video, "-frames:v", "1", video + ".png"});
            const QImage played((video + ".png").c_str());
            const QImage drawn = view().picture(picture);
            double green_shift = 0;
            for (int x = 110; x < 210; ++x)
                green_shift += (qGreen(played.pixel(x, 170)) - qGreen(drawn.pixel(x, 170))) / 100.0;
            CHECK_NEAR(green_shift, 0, 4);
        }
    }

    void badOptionsAreNamed() {
        saveScenario(smallScenario(), scratch_.path("small.json"));
        for (const auto& option : {std::pair("font", "No Such Font"),
                                   {"font-pt", "1"},
                                   {"colour-range", "90,60"},
                                   {"colour-range", "nan,1"},
                                   {"opacity", "2"},
                                   {"ugv", "middling"}})
            CHECK_REFUSED(drawToFile(scratch_.path("small.json").c_str(), scratch_.path("bad.png").c_str(),
                                     {}, {{option.first, option.second}}),
                          std::string("--") + option.first);
    }
};

QTEST_MAIN(PrintTest)
#include "print_test.moc"
