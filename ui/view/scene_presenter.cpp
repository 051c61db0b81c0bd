#include "ui/view/scene_presenter.h"

#include "ui/support/pictures.h"
#include "ui/support/text.h"
#include "ui/view/mission_layers.h"
#include "ui/view/site_layers.h"

namespace radiowing::ui {
namespace {

using Layer = GlCanvas::Layer;

bool haveSameSite(const Scenario& a, const Scenario& b) {
    return a.area == b.area && a.buildings == b.buildings && a.roads == b.roads && a.ground == b.ground;
}

/// The largest named buildings, each at a point of its roof.
std::vector<Overlay::Label> buildingLabels(const Scenario& scenario) {
    constexpr int kMostLabels = 14;
    std::vector<const Building*> named;
    for (const Building& building : scenario.buildings) {
        if (!building.name.empty()) named.push_back(&building);
    }
    std::ranges::stable_sort(named, std::greater(), [](const Building* building) {
        return std::abs(signedArea(building->shape.footprint));
    });
    std::vector<Overlay::Label> labels;
    for (const Building* building : named) {
        const QString name = toQt(building->name);
        if (countOf(labels) == kMostLabels || std::ranges::count(labels, name, &Overlay::Label::text) > 0)
            continue;
        Vec2 point = boundsOf(building->shape).centre().xy();
        if (!covers(building->shape, point)) {
            const Vec2 edge = nearestOnOutline(building->shape, point);
            point = edge + unit(edge - point) * 7;
        }
        labels.push_back({atHeight(point, building->shape.height_m), name, QColor(0x4a5260)});
    }
    return labels;
}

}  // namespace

ScenePresenter::ScenePresenter(SceneView& view, const Document& document, const ViewState& state,
                               const SearchReplay& replay)
    : QObject(&view), view_(view), document_(document), state_(state), replay_(replay) {
    connect(&document, &Document::opened, &view, &SceneView::lookObliquely);
    connect(&document, &Document::scenarioChanged, this, &ScenePresenter::showScenario);
    connect(&document, &Document::resultChanged, this, &ScenePresenter::showPlanOrSearch);
    connect(&document, &Document::problemChanged, this, [this] {
        scale_ = document_.problem() ? std::optional(LossScale::of(document_.problem()->map)) : std::nullopt;
        showHeatMap();
    });
    connect(&state, &ViewState::sliceChanged, this, &ScenePresenter::showHeatMap);
    connect(&state, &ViewState::timeChanged, this, &ScenePresenter::showVehicles);
    connect(&replay, &SearchReplay::changed, this, [this] {
        if (replay_.frame() != drawn_frame_) showPlanOrSearch();
    });
}

double ScenePresenter::symbolSizeM() const {
    return norm(flightVolume(document_.scenario()).size().xy()) / 80;
}

void ScenePresenter::showScenario() {
    const Scenario& scenario = document_.scenario();
    if (!drawn_site_ || !haveSameSite(*drawn_site_, scenario)) showSite();
    view_.canvas().setMesh(Layer::Zones, zoneMesh(scenario));
    view_.canvas().setMesh(Layer::Mission, routeMesh(scenario, symbolSizeM()));
    view_.editOverlay().credit = toQt(scenario.attribution);
    showPlanOrSearch();
}

void ScenePresenter::showSite() {
    const Scenario& scenario = drawn_site_.emplace(document_.scenario());
    view_.setBounds(siteBounds(scenario));
    view_.canvas().setSheet(Layer::Ground, groundSheet(scenario));
    view_.canvas().setMesh(Layer::Buildings, buildingMesh(scenario));
    view_.editOverlay().buildings = buildingLabels(scenario);
}

void ScenePresenter::showHeatMap() {
    const std::shared_ptr<const Problem>& problem = document_.problem();
    Overlay& overlay = view_.editOverlay();
    if (!problem || !scale_ || state_.ugv() < 0 || state_.ugv() >= problem->ugvCount()) {
        overlay.scale.reset();
        return view_.canvas().setSheet(Layer::HeatMap, {});
    }
    const RadioMap& map = problem->map;
    const int slot = std::min(state_.slot(), map.slotCount() - 1);
    const int layer = std::min(state_.layer(), map.grid.nz - 1);
    view_.canvas().setSheet(Layer::HeatMap, heatMapSheet(map, state_.ugv(), slot, layer, *scale_));
    overlay.scale = scale_;
    overlay.scale_caption = tr("Path loss (dB) from %1, slot %2, at %3 m")
                                .arg(toQt(problem->scenario.ugvs[state_.ugv()].name), QString::number(slot),
                                     QString::number(map.grid.centre({0, 0, layer}).z));
}

QString ScenePresenter::headline() const {
    if (const Frame* frame = drawn_frame_.get()) {
        return tr("%1, iteration %2: best feasible %3 bps/Hz")
            .arg(describeStage(frame->stage, frame->round))
            .arg(frame->iteration + 1)
            .arg(frame->point.min_rate_bps_hz, 0, 'f', 2);
    }
    if (!document_.result()) return {};
    if (!document_.hasCurrentResult()) return tr("The grey plan is out of date");
    const QString rate = tr("Min rate %1 bps/Hz").arg(document_.evaluation().min_rate_bps_hz, 0, 'f', 2);
    const std::optional<double> gap = document_.result()->gapPercent();
    return gap ? tr("%1, within %2% of the best possible").arg(rate).arg(*gap, 0, 'f', 1) : rate;
}

void ScenePresenter::showPlanOrSearch() {
    drawn_frame_ = replay_.frame();
    const std::optional<Result>& result = document_.result();
    Mesh mesh;
    if (drawn_frame_) {
        mesh = swarmMesh(*drawn_frame_, symbolSizeM());
    } else if (result) {
        mesh = pathMesh(result->plan.paths, document_.hasCurrentResult() ? &result->plan.schedule : nullptr,
                        symbolSizeM());
    }
    view_.canvas().setMesh(Layer::Paths, mesh);
    view_.editOverlay().headline = headline();
    showVehicles();
}

void ScenePresenter::showVehicles() {
    const Scenario& scenario = document_.scenario();
    const Plan* plan = !drawn_frame_ && document_.hasCurrentResult() ? &document_.result()->plan : nullptr;
    const Snapshot snapshot = snapshotAt(scenario, plan, state_.time());
    view_.canvas().setMesh(Layer::Vehicles, vehicleMesh(snapshot, symbolSizeM()));
    std::vector<Overlay::Label>& labels = view_.editOverlay().vehicles;
    labels.clear();
    for (const auto& [n, position] : snapshot.ugvs)
        labels.push_back({position, toQt(scenario.ugvs[n].name), ugvColour(n)});
    for (const auto& [m, position] : snapshot.uavs)
        labels.push_back({position, toQt(scenario.uavs[m].name), uavColour(m)});
}

}  // namespace radiowing::ui
