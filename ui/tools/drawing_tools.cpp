#include <QCoreApplication>

#include <utility>

#include "core/geometry/polyline.h"
#include "core/scenario/fleet.h"
#include "core/scenario/ground.h"
#include "core/scenario/road_graph.h"
#include "ui/tools/edits.h"
#include "ui/tools/picking.h"
#include "ui/tools/tool.h"
#include "ui/view/relief.h"

namespace radiowing::ui {
namespace {

/// Gathers clicks at one height above the ground, and makes an object of them.
class DrawingTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(DrawingTool)
public:
    using Tool::Tool;

    bool click(QPointF pixel) override {
        if (closesRoundTrip(pixel)) {
            clicks_.push_back(clicks_.front());
            return finish();
        }
        const std::optional<Vec2> point = groundUnder(scenario(), camera(), pixel, heightM());
        // The second click of a double click.
        const bool repeated =
            !clicks_.empty() && pixelsTo(camera(), pixel, std::array{lifted(clicks_.back())}) < 3;
        if (point && !repeated) clicks_.push_back(*point);
        return countOf(clicks_) == mostClicks() && finish();
    }

    bool isBusy() const override { return !clicks_.empty(); }

    bool finish() override {
        if (countOf(clicks_) < leastClicks()) return false;
        ObjectId made;
        const std::vector<Vec2> points = shapeFrom(std::exchange(clicks_, {}));
        bench_.document.edit(description(), [&](Scenario& edited) { made = add(edited, points); });
        bench_.state.select(made);
        return true;
    }

    void stepBack() override {
        if (!clicks_.empty()) clicks_.pop_back();
    }

    void cancel() override { clicks_.clear(); }

    Sketch sketch(std::optional<QPointF> mouse) const override {
        Sketch sketch;
        std::vector<Vec2> clicks = clicks_;
        const std::optional<Vec2> next =
            mouse ? groundUnder(scenario(), camera(), *mouse, heightM()) : std::nullopt;
        const bool closes = next && closesRoundTrip(*mouse);
        if (next) clicks.push_back(closes ? clicks.front() : *next);
        if (clicks.empty()) return sketch;
        const std::vector<Vec2> points = shapeFrom(clicks);
        std::vector<Vec2> line = points;
        if (isClosed()) line.push_back(line.front());
        sketch.lines = {lineOnGround(scenario().terrain, line, heightM())};
        for (const Vec2 point : clicks) {
            if (heightM() > 0) sketch.lines.push_back({lifted(point), scenario().terrain.above(point, 0)});
            if (const auto centre = camera().project(lifted(point)))
                sketch.grips.push_back({*centre, Sketch::Grip::Shape::Dot, QColor(0x1667d9)});
        }
        if (next && !clicks_.empty()) {
            sketch.caption = closes ? tr("Click for a round trip") : measure(points);
            sketch.caption_at = *mouse;
        }
        return sketch;
    }

protected:
    Vec3 lifted(Vec2 point) const { return scenario().terrain.above(point, heightM()); }

    virtual bool isClosed() const { return leastClicks() > 1; }
    virtual int leastClicks() const { return 1; }
    virtual int mostClicks() const { return INT_MAX; }
    /// After this many clicks, one on the first point ends the trip there.
    virtual int clicksBeforeReturn() const { return INT_MAX; }
    virtual double heightM() const { return 0; }
    virtual std::vector<Vec2> shapeFrom(const std::vector<Vec2>& clicks) const { return clicks; }
    virtual QString measure(const std::vector<Vec2>& points) const {
        return tr("%1 m").arg(polylineLength<Vec2>(points), 0, 'f', 0);
    }
    virtual QString description() const = 0;
    virtual ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const = 0;

private:
    bool closesRoundTrip(QPointF pixel) const {
        if (countOf(clicks_) < clicksBeforeReturn()) return false;
        // Where routes follow the roads, the trip begins on the road that is nearest the first click.
        return std::ranges::any_of(
            std::array{clicks_.front(), shapeFrom({clicks_.front()}).front()},
            [&](Vec2 start) { return pixelsTo(camera(), pixel, std::array{lifted(start)}) < kReachPixels; });
    }

    std::vector<Vec2> clicks_;
};

class RouteTool : public DrawingTool {
public:
    RouteTool(const Workbench& bench, std::function<bool()> follows_roads)
        : DrawingTool(bench), follows_roads_(std::move(follows_roads)) {}

    QString hint() const override {
        return tr(
            "Click the waypoints. Enter ends the route, and a click on its first point makes it a round "
            "trip");
    }

    void cancel() override {
        DrawingTool::cancel();
        roads_.reset();
    }

private:
    int clicksBeforeReturn() const override { return 2; }
    QString description() const override { return tr("add a UGV"); }
    ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const override {
        const ObjectId added = addUgv(edited, points);
        if (points.size() > 2 && points.front() == points.back())
            edited.ugvs.back().repeat = RouteRepeat::Loop;
        return added;
    }

    /// Where no road joins two clicks, the route goes straight.
    std::vector<Vec2> shapeFrom(const std::vector<Vec2>& clicks) const override {
        if (!follows_roads_()) return clicks;
        if (!roads_) roads_.emplace(scenario().roads, RoadGraph::Joins::AtCrossingsToo);
        std::vector<Vec2> way{roads_->nearestPoint(clicks[0]).value_or(clicks[0])};
        for (std::size_t i = 1; i < clicks.size(); ++i) {
            std::ranges::copy(roads_->wayBetween(clicks[i - 1], clicks[i]), std::back_inserter(way));
            way.push_back(roads_->nearestPoint(clicks[i]).value_or(clicks[i]));
        }
        constexpr double kStraightM = 0.05;
        std::vector<Vec2> route;
        for (const int i : pointsToKeep(countOf(way), [&](int at, int from, int to) {
                 return distance(way[at], nearestOnSegment(way[at], way[from], way[to])) - kStraightM;
             }))
            route.push_back(toCentimetre(way[i]));
        return route;
    }

    std::function<bool()> follows_roads_;
    /// Built at the first use after an edit.
    mutable std::optional<RoadGraph> roads_;
};

class SensorTool : public DrawingTool {
public:
    using DrawingTool::DrawingTool;

    QString hint() const override { return tr("Click where the sensor stands; then give it its data"); }

private:
    int mostClicks() const override { return 1; }
    QString description() const override { return tr("add a sensor"); }
    ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const override {
        return addSensor(edited, points[0]);
    }
};

class PadTool : public DrawingTool {
public:
    using DrawingTool::DrawingTool;

    QString hint() const override {
        return tr("Click where the UAVs take off and land; each gets a spot of its own");
    }

private:
    int mostClicks() const override { return 1; }
    QString description() const override { return tr("place the pads"); }
    ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const override {
        placePads(edited, points[0]);
        return {.kind = Kind::Uav, .index = 0};
    }
};

class UavTool : public DrawingTool {
public:
    using DrawingTool::DrawingTool;

    QString hint() const override {
        return tr(
            "Click the UAV's start, then its end, or its start again for a round trip. Enter leaves the end "
            "to the planner");
    }

private:
    int mostClicks() const override { return 2; }
    int clicksBeforeReturn() const override { return 1; }
    double heightM() const override {
        return toDecimetre(mix(scenario().flight.min_altitude_m, scenario().flight.max_altitude_m, 0.4));
    }
    QString description() const override { return tr("add a UAV"); }

    ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const override {
        return addUav(edited, lifted(points[0]),
                      points.size() > 1 ? std::optional(lifted(points[1])) : std::nullopt);
    }
};

class SolidTool : public DrawingTool {
public:
    SolidTool(const Workbench& bench, ObjectId::Kind kind) : DrawingTool(bench), kind_(kind) {}

    QString hint() const override {
        return tr("Drag out a rectangle; or click the corners, and double-click or Enter to close the shape");
    }

    bool grab(QPointF pixel) override {
        drag_from_ = isBusy() ? std::nullopt : std::optional(pixel);
        return drag_from_.has_value();
    }

    void drag(QPointF pixel) override {
        if (drag_from_ && !isBusy()) click(*drag_from_);
        drag_to_ = pixel;
    }

    bool drop() override {
        if (!drag_from_) return false;
        drag_from_.reset();
        click(drag_to_);
        return finish();
    }

    void cancel() override {
        DrawingTool::cancel();
        drag_from_.reset();
    }

private:
    int leastClicks() const override { return 2; }
    QString description() const override {
        if (kind_ == ObjectId::Kind::Vegetation) return tr("add a wood");
        return kind_ == ObjectId::Kind::Building ? tr("add a building") : tr("add a no-fly zone");
    }
    ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const override {
        return addSolid(edited, kind_, points);
    }
    QString measure(const std::vector<Vec2>& points) const override {
        return tr("%1 m²").arg(std::abs(signedArea(points)), 0, 'f', 0);
    }

    std::vector<Vec2> shapeFrom(const std::vector<Vec2>& clicks) const override {
        return clicks.size() == 2 ? cornersOf({clicks[0].x, clicks[1].x, clicks[0].y, clicks[1].y}) : clicks;
    }

    ObjectId::Kind kind_;
    std::optional<QPointF> drag_from_;
    QPointF drag_to_;
};

class TreeTool : public DrawingTool {
public:
    using DrawingTool::DrawingTool;

    QString hint() const override { return tr("Click where the tree stands"); }

private:
    int mostClicks() const override { return 1; }
    bool isClosed() const override { return true; }
    QString description() const override { return tr("add a tree"); }
    ObjectId add(Scenario& edited, const std::vector<Vec2>& points) const override {
        return addTrees(edited, {.footprint = points, .height_m = kTreeHeightM}, "Tree");
    }
    std::vector<Vec2> shapeFrom(const std::vector<Vec2>& clicks) const override {
        return crownShape(clicks[0], kCrownDiameterM, kTreeHeightM).footprint;
    }
};

}  // namespace

std::unique_ptr<Tool> makeRouteTool(const Workbench& bench, std::function<bool()> follows_roads) {
    return std::make_unique<RouteTool>(bench, std::move(follows_roads));
}

std::unique_ptr<Tool> makePadTool(const Workbench& bench) {
    return std::make_unique<PadTool>(bench);
}

std::unique_ptr<Tool> makeSensorTool(const Workbench& bench) {
    return std::make_unique<SensorTool>(bench);
}

std::unique_ptr<Tool> makeUavTool(const Workbench& bench) {
    return std::make_unique<UavTool>(bench);
}

std::unique_ptr<Tool> makeTreeTool(const Workbench& bench) {
    return std::make_unique<TreeTool>(bench);
}

std::unique_ptr<Tool> makeSolidTool(const Workbench& bench, ObjectId::Kind kind) {
    return std::make_unique<SolidTool>(bench, kind);
}

}  // namespace radiowing::ui
