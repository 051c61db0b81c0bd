#include "ui/view/ground_sheet.h"

#include <QPainter>
#include <QPainterPath>

#include "core/base/random.h"
#include "ui/support/colours.h"
#include "ui/support/ticks.h"
#include "ui/view/contour_lines.h"
#include "ui/view/cover_map.h"
#include "ui/view/relief.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

constexpr std::array<QRgb, kCoverNames.size()> kCoverColours{0xc6dbab, 0x9fc489, 0x8ccbf7, 0xded8cc,
                                                             0x8fc58f};

constexpr QRgb kHillShade = 0x222e30;
/// The ground is pale, so level ground must be shaded a little for sunlit slopes to stand out.
constexpr double kLevelShade = 0.14;

void paintTrees(QPainter& painter, const GroundPatch& patch) {
    constexpr double kAreaPerTreeM2 = 22;
    constexpr double kMostTrees = 3000;
    const QPolygonF outline = polygonOf(patch.outline);
    const QRectF box = outline.boundingRect();
    Random random(patch.outline.size());
    for (int i = 0; i < std::min(box.width() * box.height() / kAreaPerTreeM2, kMostTrees); ++i) {
        const QPointF trunk{random.uniform(box.left(), box.right()), random.uniform(box.top(), box.bottom())};
        const double crown_m = random.uniform(1.6, 2.8);
        painter.setBrush(QColor(0x7fae6c).darker(95 + random.below(25)));
        if (outline.containsPoint(trunk, Qt::OddEvenFill)) painter.drawEllipse(trunk, crown_m, crown_m);
    }
}

void paintRoads(QPainter& painter, const std::vector<Road>& roads) {
    constexpr double kFootpathM = 3;
    for (const bool is_kerb : {true, false}) {
        for (const Road& road : roads) {
            const QColor surface(road.width_m <= kFootpathM ? 0xf0ebe0 : 0xb4b7bc);
            painter.setPen(QPen(is_kerb ? QColor(0xf4f2ec) : surface, road.width_m + (is_kerb ? 1.2 : 0),
                                Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
            painter.drawPolyline(polygonOf(road.points));
        }
    }
}

QPainterPath pathOf(const Prism& shape) {
    QPainterPath path;
    forEachRing(shape, [&](const Ring& ring) { path.addPolygon(polygonOf(ring)); });
    return path;
}

/// Fills the area with an image whose top is north.
void paintImage(QPainter& painter, const QImage& image, const Area& area) {
    painter.save();
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.translate(area.x_min, area.y_max);
    painter.scale((area.x_max - area.x_min) / image.width(), (area.y_min - area.y_max) / image.height());
    painter.drawImage(0, 0, image);
    painter.restore();
}

/// Hill shading with a Lambertian surface (Horn, "Hill Shading and the Reflectance Map", 1981). The ground's
/// normal comes from central differences, and the more it turns from the light, the darker the ground is.
void paintHillShade(QPainter& painter, const Terrain& terrain, const Area& area) {
    constexpr int kPixels = 512;
    // More contrast shows gentler slopes, and hides more of the ground's own colours.
    constexpr double kContrast = 0.6;
    constexpr double kDarkestShade = 0.6;
    // The light is lower than the sun that throws the shadows, or gentle slopes would not show.
    const Vec3 light = unit(atHeight(kSun.xy(), 0.5));
    const Vec2 pixel_m = Vec2{area.x_max - area.x_min, area.y_max - area.y_min} * (1.0 / kPixels);
    // A slope that is taken across a whole cell hides the creases between cells.
    const double reach_m = std::max({terrain.cellM(), pixel_m.x, pixel_m.y}) / 2;
    QImage shade(kPixels, kPixels, QImage::Format_ARGB32);
    for (int y = 0; y < kPixels; ++y) {
        for (int x = 0; x < kPixels; ++x) {
            const Vec2 at{area.x_min + (x + 0.5) * pixel_m.x, area.y_max - (y + 0.5) * pixel_m.y};
            const auto fallM = [&](Vec2 step) {
                return terrain.levelAt(at - step) - terrain.levelAt(at + step);
            };
            const Vec3 normal = unit(Vec3{fallM({reach_m, 0}), fallM({0, reach_m}), 2 * reach_m});
            const double gain = dot(normal, light) - light.z;
            const double opacity = std::clamp(kLevelShade - kContrast * gain, 0.0, kDarkestShade);
            shade.setPixel(
                x, y, qRgba(qRed(kHillShade), qGreen(kHillShade), qBlue(kHillShade), qRound(255 * opacity)));
        }
    }
    paintImage(painter, shade, area);
}

/// Contour lines of the ground, at a round interval. They show the slopes in the view from above.
void paintContours(QPainter& painter, const Table<double>& level_m, const Box& bounds) {
    constexpr double kMostContours = 24;
    const auto [lowest_m, highest_m] = std::ranges::minmax(level_m.flat());
    const double interval_m = roundStep(std::max((highest_m - lowest_m) / kMostContours, 1.0));
    QList<QLineF> lines;
    for (const auto& [from, to] : contourLines(level_m, bounds.low.xy(), bounds.high.xy(), interval_m))
        lines.emplace_back(from.x, from.y, to.x, to.y);
    painter.setPen(QPen(QColor(110, 90, 60, 90), 0));
    painter.drawLines(lines);
}

void paintGrid(QPainter& painter, const Scenario& scenario) {
    painter.setPen(QPen(QColor(0xc3c8b7), norm(flightVolume(scenario).size().xy()) / 600));
    for (const auto& [from, to] : gridLines(scenario.area))
        painter.drawLine(QLineF(from.x, from.y, to.x, to.y));
}

void paintShadowOf(QPainter& shade, const Terrain& terrain, const Prism& solid) {
    const auto low = [&](Vec2 corner) { return shadowOf(terrain, atHeight(corner, solid.min_height_m)); };
    const auto high = [&](Vec2 corner) { return shadowOf(terrain, atHeight(corner, solid.height_m)); };
    forEachEdge(solid, [&](Vec2 a, Vec2 b) {
        shade.drawPolygon(polygonOf({low(a), low(b), high(b), high(a)}));
    });
    QPainterPath floor;
    forEachRing(solid, [&](Ring ring) {
        std::ranges::transform(ring, ring.begin(), low);
        floor.addPolygon(polygonOf(ring));
    });
    shade.drawPath(floor);
}

/// The shadows are first drawn opaque on a layer of their own, so that they are no darker where they overlap.
void paintShadows(QPainter& painter, QSize size, const Scenario& scenario, std::span<const DrawnTree> trees) {
    QImage layer(size, QImage::Format_ARGB32_Premultiplied);
    layer.fill(Qt::transparent);
    QPainter shade(&layer);
    shade.setTransform(painter.transform());
    shade.setPen(Qt::NoPen);
    shade.setBrush(QColor(0x1c2a44));
    for (const Building& building : scenario.buildings)
        paintShadowOf(shade, scenario.terrain, solidOf(building));
    for (const DrawnTree& tree : trees) {
        for (const double share : {0.3, 0.65}) {
            const Vec2 centre = shadowOf(scenario.terrain,
                                         atHeight(tree.foot.xy(), mix(tree.underside_m, tree.top_m, share)));
            shade.drawEllipse(QPointF(centre.x, centre.y), 0.9 * tree.radius_m, 0.9 * tree.radius_m);
        }
    }
    shade.end();
    painter.resetTransform();
    painter.setOpacity(0.17);
    painter.drawImage(0, 0, layer);
}

/// The size of the ground's texture. It grows to keep the detail of an aerial picture, over which the user
/// may want to draw. A larger texture takes more memory, and longer to paint after each edit of the site.
QSize sheetSize(const Scenario& scenario, const QImage& picture, Vec2 size_m) {
    constexpr double kUsualPixels = 1536;
    constexpr double kMostPixels = 4096;
    const double long_side_m = std::max(size_m.x, size_m.y);
    double long_side = kUsualPixels;
    if (scenario.picture) {
        const double width_m = scenario.picture->area.x_max - scenario.picture->area.x_min;
        long_side = std::clamp(picture.width() / width_m * long_side_m, kUsualPixels, kMostPixels);
    }
    return {std::max(1, qRound(size_m.x / long_side_m * long_side)),
            std::max(1, qRound(size_m.y / long_side_m * long_side))};
}

QColor bareColour(const Scenario& scenario) {
    return scenario.terrain.hasNodes() ? 0xe9efd2 : 0xdfe2d3;
}

/// A pixel's shade is how much darker it is than level, open ground of its own cover. So a heat map has its
/// legend's colours on grass and on paving alike, and shows their outlines, the roads, the shadows and the
/// relief.
QImage withShadeAsAlpha(QImage image, const Scenario& scenario, const CoverMap& covers, bool has_picture) {
    // More shows the site better, and takes the map's colours further from the legend's.
    constexpr double kStrength = 0.7;
    constexpr int kDarkestAlpha = 150;
    const int mean_grey =
        qGray(image.scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation).pixel(0, 0));
    const auto levelGrey = [&](const QColor& colour) {
        return has_picture
                   ? std::max(mean_grey, 1)
                   : qGray(blend(colour, kHillShade, scenario.terrain.hasNodes() ? kLevelShade : 0).rgb());
    };
    std::array<int, kCoverColours.size()> cover_greys{};
    std::ranges::transform(kCoverColours, cover_greys.begin(), levelGrey);
    const int bare_grey = levelGrey(bareColour(scenario));

    image.reinterpretAsFormat(QImage::Format_ARGB32);
    for (int y = 0; y < image.height(); ++y) {
        auto* row = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = 0; x < image.width(); ++x) {
            const std::optional<Cover> cover = covers.at(x, y);
            const double brightness =
                1.0 * qGray(row[x]) / (cover ? cover_greys[static_cast<std::size_t>(*cover)] : bare_grey);
            const int alpha =
                std::clamp(qRound(kUnshadedAlpha * mix(1.0, brightness, kStrength)), kDarkestAlpha, 255);
            row[x] = qRgba(qRed(row[x]), qGreen(row[x]), qBlue(row[x]), cover == Cover::Water ? 0 : alpha);
        }
    }
    return image;
}

QImage groundImage(const Scenario& scenario, const QImage& picture, std::span<const DrawnTree> trees,
                   const CoverMap& covers) {
    const Box bounds = siteBounds(scenario);
    QImage image(covers.size(), QImage::Format_RGB32);
    image.fill(bareColour(scenario));
    QPainter painter(&image);
    useMetres(painter, bounds);
    for (const GroundPatch& patch : scenario.ground) {
        // The pen closes the seams between the pieces of one area.
        painter.setPen(QPen(coverColour(patch.cover), 0));
        painter.setBrush(coverColour(patch.cover));
        painter.drawPolygon(polygonOf(patch.outline));
        painter.setPen(Qt::NoPen);
        if (patch.cover == Cover::Trees) paintTrees(painter, patch);
    }
    painter.end();
    covers.paintBanksAndOutlines(image);

    painter.begin(&image);
    useMetres(painter, bounds);
    if (scenario.terrain.hasNodes()) paintContours(painter, reliefOver(scenario.terrain, bounds), bounds);
    if (isBare(scenario)) paintGrid(painter, scenario);
    paintRoads(painter, scenario.roads);
    if (scenario.picture && !picture.isNull()) {
        paintImage(painter, picture, scenario.picture->area);
        // Routes can follow the roads, so these show faintly on the picture too.
        painter.setOpacity(0.2);
        paintRoads(painter, scenario.roads);
        painter.setOpacity(1);
    }
    if (scenario.terrain.hasNodes()) paintHillShade(painter, scenario.terrain, scenario.area);
    paintShadows(painter, image.size(), scenario, trees);
    painter.end();
    return image;
}

}  // namespace

QImage decodedPicture(const Scenario& scenario) {
    if (!scenario.picture) return {};
    const std::string& bytes = *scenario.picture->image;
    return QImage::fromData(QByteArrayView(bytes.data(), std::ssize(bytes)),
                            bytes.starts_with("\x89PNG") ? "PNG" : "JPEG");
}

Sheet groundSheet(const Scenario& scenario, const QImage& picture, std::span<const DrawnTree> trees) {
    const Box bounds = siteBounds(scenario);
    const CoverMap covers(scenario, sheetSize(scenario, picture, bounds.size().xy()));
    return {.image = withShadeAsAlpha(groundImage(scenario, picture, trees, covers), scenario, covers,
                                      !picture.isNull()),
            .corner = atHeight(bounds.low.xy(), 0),
            .across = {bounds.size().x, 0, 0},
            .up = {0, bounds.size().y, 0},
            .lift_m = reliefOver(scenario.terrain, bounds)};
}

QColor coverColour(Cover cover) {
    return kCoverColours[static_cast<std::size_t>(cover)];
}

QImage planView(const Scenario& scenario) {
    const std::vector<DrawnTree> trees = treesOf(scenario);
    const QImage picture = decodedPicture(scenario);
    QImage image = groundImage(scenario, picture, trees,
                               {scenario, sheetSize(scenario, picture, siteBounds(scenario).size().xy())});
    QPainter painter(&image);
    useMetres(painter, siteBounds(scenario));
    painter.setPen(Qt::NoPen);
    for (const DrawnTree& tree : trees) {
        painter.setBrush(QColor(tree.colour));
        painter.drawEllipse(QPointF(tree.foot.x, tree.foot.y), tree.radius_m, tree.radius_m);
    }
    for (const Building& building : scenario.buildings)
        painter.fillPath(pathOf(building.shape),
                         QColor(building.height_source == HeightSource::Guessed ? 0xd9b45a : 0x77808c));
    painter.end();
    return image;
}

}  // namespace radiowing::ui
