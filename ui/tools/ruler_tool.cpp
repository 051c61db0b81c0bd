#include <QCoreApplication>

#include "core/geometry/polyline.h"
#include "ui/tools/picking.h"
#include "ui/tools/tool.h"
#include "ui/view/relief.h"

namespace radiowing::ui {
namespace {

/// Measures along the points that are clicked, and changes nothing.
class RulerTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(RulerTool)

public:
    using Tool::Tool;

    bool addsObjects() const override { return false; }

    QString hint() const override {
        return tr("Click points to measure along them. Enter holds the figure, and Esc clears it");
    }

    bool click(QPointF pixel) override {
        if (std::exchange(is_held_, false)) points_.clear();
        const std::optional<Vec2> point = groundUnder(scenario(), camera(), pixel);
        if (point && (points_.empty() || *point != points_.back())) points_.push_back(*point);
        return false;
    }
    bool isBusy() const override { return !points_.empty(); }
    bool finish() override {
        is_held_ = true;
        return false;
    }
    void stepBack() override {
        if (!points_.empty()) points_.pop_back();
    }
    void cancel() override { points_.clear(); }

    Sketch sketch(std::optional<QPointF> mouse) const override {
        if (points_.empty()) return {};
        std::vector<Vec2> points = points_;
        const std::optional<Vec2> next =
            mouse && !is_held_ ? groundUnder(scenario(), camera(), *mouse) : std::nullopt;
        if (next && *next != points.back()) points.push_back(*next);
        Sketch sketch;
        sketch.lines = {lineOnGround(scenario().terrain, points)};
        for (const Vec2 point : points) {
            if (const std::optional<QPointF> centre = camera().project(scenario().terrain.above(point, 0)))
                sketch.grips.push_back({*centre, Sketch::Grip::Shape::Dot, QColor(kSketchColour)});
        }
        if (points.size() < 2 || sketch.grips.empty()) return sketch;
        sketch.caption = describe(points);
        sketch.caption_at = sketch.grips.back().centre;
        return sketch;
    }

private:
    QString describe(const std::vector<Vec2>& points) const {
        const Vec2 leg = points.back() - points.end()[-2];
        const int bearing_deg = (qRound(toDegrees(std::atan2(leg.x, leg.y))) + 360) % 360;
        QString text = tr("%1 m, bearing %2°").arg(norm(leg), 0, 'f', 1).arg(bearing_deg);
        if (points.size() > 2) text += tr("\n%1 m in all").arg(polylineLength<Vec2>(points), 0, 'f', 1);
        const Terrain& terrain = scenario().terrain;
        if (terrain.hasNodes())
            text += tr("\nThe ground rises by %1 m from the start")
                        .arg(terrain.levelAt(points.back()) - terrain.levelAt(points.front()), 0, 'f', 1);
        return text;
    }

    std::vector<Vec2> points_;
    bool is_held_ = false;
};

}  // namespace

std::unique_ptr<Tool> makeRulerTool(const Workbench& bench) {
    return std::make_unique<RulerTool>(bench);
}

}  // namespace radiowing::ui
