#include "ui/render/plate.h"

#include <QCoreApplication>
#include <QPainter>

#include "ui/charts/chart_key.h"
#include "ui/render/plate_axes.h"
#include "ui/support/lettering.h"
#include "ui/view/map_legend.h"
#include "ui/view/relief.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

constexpr double kAboveFooter = 2;
constexpr double kPlateBarHeight = 9 + kFigureLineUnits;

QLineF middleLineOf(const QRectF& box) {
    return {box.left(), box.center().y(), box.right(), box.center().y()};
}

std::vector<ChartKey::Entry> keyOfContents(const Overlay::Contents& contents) {
    std::vector<ChartKey::Entry> entries;
    const auto add = [&](bool is_shown, const char* name,
                         std::function<void(QPainter&, const QRectF&)> sample) {
        if (is_shown) entries.push_back({QCoreApplication::translate("Plate", name), std::move(sample)});
    };
    const auto stroke = [](const QPen& pen) {
        return [pen](QPainter& painter, const QRectF& box) {
            painter.setPen(pen);
            painter.drawLine(middleLineOf(box));
        };
    };
    const auto patch = [](const QColor& colour, double inset) {
        return [colour, inset](QPainter& painter, const QRectF& box) {
            painter.setPen(QPen(Qt::black, 0.6));
            painter.setBrush(colour);
            painter.drawRect(box.adjusted(0, inset, 0, -inset));
        };
    };
    add(contents.routes, QT_TRANSLATE_NOOP("Plate", "UGV route"), patch(ugvColour(0), 2.5));
    add(contents.flights, QT_TRANSLATE_NOOP("Plate", "Flight; a dot is the UGV served"),
        [](QPainter& painter, const QRectF& box) {
            painter.setPen(QPen(uavColour(0), 1.6));
            painter.drawLine(middleLineOf(box));
            painter.setPen(Qt::NoPen);
            painter.setBrush(ugvColour(0));
            painter.drawEllipse(box.center(), 2.6, 2.6);
        });
    add(contents.links, QT_TRANSLATE_NOOP("Plate", "Link"), [](QPainter& painter, const QRectF& box) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(blend(ugvColour(0), Qt::white, 0.45));
        painter.drawPolygon(QPolygonF({middleLineOf(box).p1(), box.topRight(), box.bottomRight()}));
    });
    add(contents.interference, QT_TRANSLATE_NOOP("Plate", "Interference"),
        stroke(QPen(ugvColour(0), 0.9, Qt::DashLine)));
    add(contents.zones, QT_TRANSLATE_NOOP("Plate", "No-fly zone"),
        patch(blend(kZoneColour, Qt::white, 0.6), 0));
    add(contents.guessed_heights, QT_TRANSLATE_NOOP("Plate", "Height guessed"), patch(kGuessedRoofColour, 0));
    return entries;
}

/// A snapshot of the view that can be drawn at any size. The picture is on top, and under it are the colour
/// bar, the key and the credit.
class Plate {
public:
    explicit Plate(SceneView& view)
        : canvas_(view.canvas()),
          shot_(view.canvas().latest()),
          overlay_(view.overlay()),
          camera_(view.camera()),
          is_whole_site_(view.isFramed()),
          bounds_(view.siteBounds()),
          terrain_(view.terrain()),
          points_(view.pointsToFrame()) {
        // The outlines beyond the area are left out, since they would lie among the numbers of the axes.
        shot_.hidden.insert({Layer::Outlying, Layer::Surroundings});
        shot_.background = Qt::white;
        shot_.fine = true;
        shot_.line_width = 0.55;
        // The screen may have had to look from low down to fit the site in, but a page can be as high as it
        // needs.
        if (is_whole_site_ && !camera_.flat) camera_.elevation_rad = toRadians(terrain_.hasNodes() ? 42 : 53);
        if (terrain_.hasNodes() && !camera_.flat) bounds_.low.z -= skirtDepthM(bounds_);
        for (const double x : {bounds_.low.x, bounds_.high.x}) {
            for (const double y : {bounds_.low.y, bounds_.high.y}) points_.push_back({x, y, bounds_.low.z});
        }
    }

    void setOptions(const PlateOptions& options) { options_ = options; }

    /// The height that crops the picture to the site, so that no empty band is left above or below it.
    double naturalHeight(double width, const QFont& font) const {
        double height = width * camera_.viewport.height() / camera_.viewport.width();
        // The site's shape on the page depends a little on the page's own shape, through the perspective. So
        // this is a fixed-point iteration: frame the site, and give the picture the shape that the site then
        // has.
        constexpr int kRounds = 4;
        constexpr double kMostHeightPerWidth = 1.5;
        if (is_whole_site_) {
            for (int round = 0; round < kRounds; ++round) {
                const QMarginsF room = margins(font);
                const QRectF site = cameraFor({width, height}, font).boxAround(points_);
                const double site_height =
                    (width - room.left() - room.right()) * site.height() / site.width();
                height = std::min(site_height + room.top() + room.bottom(), kMostHeightPerWidth * width);
            }
        }
        return height + footerHeight(width, font);
    }

    void paint(QPainter& painter, QSizeF size, QSize pixels) const {
        const QFont font = painter.font();
        // On a page that is too low for both, the key is cut off.
        const QRectF area(0, 0, size.width(),
                          std::max(size.height() - footerHeight(size.width(), font), size.height() / 2));
        Shot shot = shot_;
        shot.camera = cameraFor(area.size(), font);
        shot.pixels =
            QSize(pixels.width(), std::max(1, qRound(pixels.height() * area.height() / size.height())));
        painter.fillRect(QRectF({}, size), Qt::white);
        painter.drawImage(area, canvas_.draw(shot));
        painter.setRenderHint(QPainter::Antialiasing);
        if (options_.legend) paintOnPicture(painter, shot.camera);

        double top = area.bottom() + kAboveFooter;
        if (hasColourBar()) {
            constexpr double kWidestBar = 300;
            const double bar_width = std::min(size.width(), kWidestBar);
            paintColourBar(painter, {(size.width() - bar_width) / 2, top, bar_width, kPlateBarHeight},
                           *overlay_.scale);
            const QStringList caption = wrapText(font, overlay_.scale_caption, size.width());
            paintTextLines(painter, {size.width() / 2, top + kPlateBarHeight}, caption);
            top += kPlateBarHeight + countOf(caption) * kFigureLineUnits + kAboveFooter;
        }
        key(size.width(), font).paint(painter, {1, top}, Qt::black);
    }

private:
    bool hasColourBar() const { return options_.legend && overlay_.scale; }

    QMarginsF margins(const QFont& font) const {
        return options_.legend ? marginsOfAxes(font, bounds_) : QMarginsF(1, 1, 1, 1);
    }

    Camera cameraFor(QSizeF viewport, const QFont& font) const {
        Camera camera = camera_;
        camera.viewport = viewport;
        if (is_whole_site_) camera.frame(points_, margins(font));
        return camera;
    }

    ChartKey key(double width, const QFont& font) const {
        QStringList notes = options_.legend ? overlay_.notes() : QStringList();
        notes << overlay_.credit;
        return {keyOfContents(options_.legend ? overlay_.contents : Overlay::Contents()), notes, font,
                width - 2};
    }

    double footerHeight(double width, const QFont& font) const {
        const double caption = countOf(wrapText(font, overlay_.scale_caption, width)) * kFigureLineUnits;
        return kAboveFooter + (hasColourBar() ? kPlateBarHeight + caption + kAboveFooter : 0) +
               key(width, font).height();
    }

    /// Axes run along the site's edges. A view of a part of the site gets a compass and a scale bar instead.
    void paintOnPicture(QPainter& painter, const Camera& camera) const {
        const QRectF area({}, camera.viewport);
        std::vector<QRectF> taken;
        if (is_whole_site_) {
            taken = paintSiteAxes(painter, camera, bounds_, terrain_);
        } else {
            constexpr double kCompass = 34;
            taken = {QRectF(area.right() - kCompass - 3, 3, kCompass, kCompass),
                     scaleBarBox(camera, painter.font(), area.bottomRight() - QPointF(3, 3))};
            paintCompass(painter, camera, taken[0]);
            paintScaleBar(painter, camera, taken[1]);
        }
        paintLabels(painter, LabelPlacer().place(overlay_.shownLabels(), camera, painter.font(), taken));
    }

    Canvas& canvas_;
    PlateOptions options_;
    Shot shot_;
    Overlay overlay_;
    Camera camera_;
    bool is_whole_site_;
    Box bounds_;
    Terrain terrain_;
    std::vector<Vec3> points_;
};

/// The view at two sizes of its symbols. At the width of one column, flights with the screen's proportions
/// would be too thin beside the text, so a narrow figure uses the bold ones.
struct PlateSnapshots {
    Plate bold;
    Plate plain;
};

PlateSnapshots takePlateSnapshots(Studio& studio) {
    const auto snapshotWith = [&](double symbol_scale) {
        studio.state.change([&](Display& display) { display.symbol_scale = symbol_scale; });
        studio.finishHeatMap();
        return Plate(*studio.view);
    };
    constexpr double kBoldScale = 1.6;
    Plate bold = snapshotWith(kBoldScale);
    // This one comes last, so that the view is left at its usual scale.
    Plate plain = snapshotWith(1);
    return {.bold = std::move(bold), .plain = std::move(plain)};
}

Drawing drawingOfPlate(PlateSnapshots snapshots, const PlateOptions& options) {
    snapshots.bold.setOptions(options);
    snapshots.plain.setOptions(options);
    const auto kept = std::make_shared<const PlateSnapshots>(std::move(snapshots));
    const auto plateFor = [kept](double width) -> const Plate& {
        constexpr double kNarrowUnits = 480;
        return width < kNarrowUnits ? kept->bold : kept->plain;
    };
    const auto naturalHeight = [plateFor](double width, const QFont& font) {
        return plateFor(width).naturalHeight(width, font);
    };
    const auto paint = [plateFor](QPainter& painter, QSizeF size, QSize pixels) {
        plateFor(size.width()).paint(painter, size, pixels);
    };
    return {.natural_height = naturalHeight, .paint = paint};
}

}  // namespace

Drawing plateOf(Studio& studio, const PlateOptions& options) {
    return drawingOfPlate(takePlateSnapshots(studio), options);
}

PlatePair platePairOf(Studio& studio) {
    const PlateSnapshots snapshots = takePlateSnapshots(studio);
    return {.with_legend = drawingOfPlate(snapshots, {.legend = true}),
            .without_legend = drawingOfPlate(snapshots, {.legend = false})};
}

}  // namespace radiowing::ui
