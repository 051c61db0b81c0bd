#include "ui/view/cover_map.h"

#include <QPainter>

#include "ui/view/site_layers.h"

namespace radiowing::ui {

QPolygonF polygonOf(const std::vector<Vec2>& points) {
    QPolygonF polygon;
    for (const Vec2 point : points) polygon << QPointF(point.x, point.y);
    return polygon;
}

void useMetres(QPainter& painter, const Box& bounds) {
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(painter.device()->width() / bounds.size().x, -painter.device()->height() / bounds.size().y);
    painter.translate(-bounds.low.x, -bounds.high.y);
}

CoverMap::CoverMap(const Scenario& scenario, QSize size) : codes_(size, QImage::Format_RGB32) {
    const Box bounds = siteBounds(scenario);
    const std::vector<WaterBody> bodies = waterBodiesOf(scenario, scenario.terrain);
    codes_.fill(kBare);
    QPainter painter(&codes_);
    useMetres(painter, bounds);
    painter.setRenderHint(QPainter::Antialiasing, false);
    painter.setPen(Qt::NoPen);
    for (const GroundPatch& patch : scenario.ground) {
        int body = 0;
        while (patch.cover == Cover::Water && std::ranges::count(bodies[body].outlines, patch.outline) == 0)
            ++body;
        painter.setBrush(QColor(codeOf(patch.cover) | static_cast<QRgb>(body) << kBodyShift));
        painter.drawPolygon(polygonOf(patch.outline));
    }
    painter.end();
    if (scenario.terrain.hasNodes()) findBanks(scenario.terrain, bounds, bodies);
}

void CoverMap::paintBanksAndOutlines(QImage& image) const {
    constexpr int kOutlineDarkness = 145;
    for (int y = 0; y < image.height(); ++y) {
        auto* row = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = 0; x < image.width(); ++x) {
            const QRgb cover = coverAt(x, y);
            if (cover == kBare) continue;
            if (cover == kBank) {
                row[x] = qRgb(226, 220, 202);
            } else if (isAtEdge(x, y)) {
                row[x] = QColor(row[x]).darker(kOutlineDarkness).rgb();
            }
        }
    }
}

bool CoverMap::isAtEdge(int x, int y) const {
    return std::ranges::any_of(std::array{QPoint(-2, 0), QPoint(2, 0), QPoint(0, -2), QPoint(0, 2)},
                               [&](QPoint step) {
                                   return codes_.valid(x + step.x(), y + step.y()) &&
                                          coverAt(x + step.x(), y + step.y()) != coverAt(x, y);
                               });
}

void CoverMap::findBanks(const Terrain& terrain, const Box& bounds, const std::vector<WaterBody>& bodies) {
    constexpr double kWetM = 1;
    for (int y = 0; y < codes_.height(); ++y) {
        for (int x = 0; x < codes_.width(); ++x) {
            if (at(x, y) != Cover::Water) continue;
            const std::optional<double>& level_m = bodies[codeAt(x, y) >> kBodyShift].level_m;
            const Vec2 place{mix(bounds.low.x, bounds.high.x, (x + 0.5) / codes_.width()),
                             mix(bounds.high.y, bounds.low.y, (y + 0.5) / codes_.height())};
            if (level_m && terrain.levelAt(place) > *level_m + kWetM) codes_.setPixel(x, y, kBank);
        }
    }
}

}  // namespace radiowing::ui
