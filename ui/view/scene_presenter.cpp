#include "ui/view/scene_presenter.h"

#include <utility>

#include "ui/support/text.h"
#include "ui/view/flown_layer.h"
#include "ui/view/ground_sheet.h"
#include "ui/view/mission_layers.h"
#include "ui/view/relief.h"
#include "ui/view/site_layers.h"
#include "ui/view/survey_layer.h"

namespace radiowing::ui {
namespace {

bool haveSameTrees(const Scenario& a, const Scenario& b) {
    return a.vegetation == b.vegetation && a.terrain == b.terrain;
}

bool haveSameSite(const Scenario& a, const Scenario& b) {
    return a.area == b.area && a.buildings == b.buildings && a.roads == b.roads && a.ground == b.ground &&
           a.picture == b.picture && haveSameTrees(a, b);
}

/// City models name their solids by long codes, which would only hide the site.
bool isIdentifier(const std::string& name) {
    constexpr int kLeastDigits = 8;
    return name.find(' ') == std::string::npos && std::ranges::count_if(name, [](char letter) {
                                                      return letter >= '0' && letter <= '9';
                                                  }) >= kLeastDigits;
}

/// The largest named buildings, each at a point of its roof.
std::vector<Overlay::Label> buildingLabels(const Scenario& scenario) {
    constexpr int kMostLabels = 14;
    std::vector<const Building*> named;
    for (const Building& building : scenario.buildings) {
        if (!building.name.empty() && !isIdentifier(building.name)) named.push_back(&building);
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
        labels.push_back(
            {atHeight(point, building->base_m + building->shape.height_m), name, QColor(0x4a5260)});
    }
    return labels;
}

}  // namespace

std::vector<Margin> brokenRules(const Problem& problem, const Paths& paths) {
    std::vector<Margin> broken = evaluate(problem, problem.idlePlan(paths, 0)).violations;
    // Paths alone have no links to wait for.
    std::erase_if(broken, [](const Margin& margin) { return margin.rule == Rule::Wait; });
    return broken;
}

Overlay::Flag flagOf(const Problem& problem, const Paths& paths, const Margin& violation) {
    const RuleInfo& info = infoOf(violation.rule);
    return {(info.about_ugv ? problem.ugv_positions : paths)(violation.vehicle, violation.slot),
            translated(info.key).replace('_', ' '), true};
}

ScenePresenter::ScenePresenter(SceneView& view, const Document& document, const ViewState& state,
                               const SearchReplay& replay)
    : QObject(&view), view_(view), document_(document), state_(state), replay_(replay) {
    connect(&document, &Document::opened, &view, &SceneView::frameSite);
    connect(&document, &Document::scenarioChanged, this, &ScenePresenter::showScenario);
    connect(&document, &Document::resultChanged, this, &ScenePresenter::showPlanOrSearch);
    connect(&document, &Document::outlookChanged, this,
            [this] { view_.editOverlay().headline = headline(); });
    connect(&state, &ViewState::timeChanged, this, &ScenePresenter::showVehicles);
    connect(&state, &ViewState::comparisonChanged, this, &ScenePresenter::showPlanOrSearch);
    connect(&state, &ViewState::inspectionChanged, this, [this] {
        if (drawn_frame_) showPlanOrSearch();
    });
    connect(&state, &ViewState::sliceChanged, this, [this] {
        if (state_.display().survey != shows_survey_) showSurvey();
        if (state_.display().see_through != drawn_display_.see_through) showTrees();
        if (state_.display().see_through != drawn_display_.see_through ||
            state_.display().labels != drawn_display_.labels)
            showBuildings();
    });
    connect(&replay, &SearchReplay::changed, this, [this] {
        if (replay_.frame() != drawn_frame_) showPlanOrSearch();
    });
}

void ScenePresenter::showScenario() {
    const Scenario& scenario = document_.scenario();
    if (!drawn_site_ || !haveSameSite(*drawn_site_, scenario)) showSite();
    view_.canvas().set(Layer::Zones, zoneMesh(scenario));
    view_.canvas().set(Layer::Mission, routeMesh(scenario, symbolSizeM(scenario)));
    showSurvey();
    view_.editOverlay().credit = toQt(scenario.attribution);
    showPlanOrSearch();
}

void ScenePresenter::showSite() {
    const Scenario& scenario = document_.scenario();
    const Scenario before = std::exchange(drawn_site_, scenario).value_or(Scenario());
    if (before.picture != scenario.picture) picture_ = decodedPicture(scenario);
    view_.editOverlay().has_damaged_picture = scenario.picture && picture_.isNull();
    if (!haveSameTrees(before, scenario)) {
        trees_ = treesOf(scenario);
        showTrees();
    }
    const Box bounds = siteBounds(scenario);
    view_.setSite(bounds, scenario.terrain);
    // Other ground may lie above the eye, or out of its sight.
    if (before.terrain != scenario.terrain) view_.frameSite();
    view_.canvas().set(Layer::Ground, groundSheet(scenario, picture_, trees_));
    view_.canvas().set(Layer::Skirt, skirtMesh(scenario.terrain, bounds));
    showBuildings();
}

void ScenePresenter::showTrees() {
    Mesh mesh = treeMesh(trees_);
    mesh.opacity = state_.display().see_through ? 0.15 : 1;
    view_.canvas().set(Layer::Trees, std::move(mesh));
}

void ScenePresenter::showSurvey() {
    const Scenario& scenario = document_.scenario();
    shows_survey_ = state_.display().survey;
    const bool is_drawn = shows_survey_ && scenario.calibration;
    view_.canvas().set(
        Layer::Survey,
        is_drawn ? surveyMesh(*scenario.calibration, scenario.terrain, symbolSizeM(scenario)) : Mesh());
    view_.editOverlay().survey_note = is_drawn ? surveyNote() : QString();
}

void ScenePresenter::showBuildings() {
    const Scenario& scenario = document_.scenario();
    drawn_display_ = state_.display();
    Mesh mesh = buildingMesh(scenario, !drawn_display_.see_through);
    mesh.opacity = drawn_display_.see_through ? 0.25 : 1;
    view_.canvas().set(Layer::Buildings, mesh);
    Overlay& overlay = view_.editOverlay();
    overlay.buildings = drawn_display_.labels ? buildingLabels(scenario) : std::vector<Overlay::Label>();
    overlay.has_guessed_heights =
        std::ranges::count(scenario.buildings, HeightSource::Guessed, &Building::height_source) > 0;
}

QString ScenePresenter::headline() const {
    if (const Frame* frame = drawn_frame_.get()) {
        QString text = tr("%1, iteration %2: best feasible %3 bps/Hz")
                           .arg(describeStage(frame->stage, frame->round))
                           .arg(frame->iteration + 1)
                           .arg(frame->point.min_rate_bps_hz, 0, 'f', 2);
        return std::isfinite(frame->point.upper_bound_bps_hz)
                   ? tr("%1, bound %2").arg(text).arg(frame->point.upper_bound_bps_hz, 0, 'f', 2)
                   : text;
    }
    if (!document_.result()) return {};
    if (!document_.hasCurrentResult()) return tr("The grey plan is out of date");
    const QString rate = tr("Min rate %1 bps/Hz").arg(document_.evaluation().min_rate_bps_hz, 0, 'f', 2);
    if (!document_.evaluation().feasible()) return tr("%1, but the plan breaks rules").arg(rate);
    const std::optional<double> gap = document_.result()->gapPercent();
    const QString within = document_.result()->bound_is_simple ? tr("%1, within %2% of the simple bound")
                                                               : tr("%1, within %2% of the best possible");
    QString planned = gap ? within.arg(rate).arg(*gap, 0, 'f', 1) : rate;
    const StressReport* outlook = document_.outlook().get();
    if (outlook == nullptr) return planned;
    return tr("%1\nExpect %2 in flight (5th percentile %3); %4% of flights collide")
        .arg(planned)
        .arg(outlook->expected_min_rate_bps_hz, 0, 'f', 2)
        .arg(outlook->min_rate_bps_hz.p5, 0, 'f', 2)
        .arg(100 * outlook->collision_share, 0, 'f', 0);
}

void ScenePresenter::showPlanOrSearch() {
    drawn_frame_ = replay_.frame();
    const double size_m = symbolSizeM(document_.scenario());
    const std::optional<Result>& result = document_.result();
    Mesh mesh;
    if (drawn_frame_) {
        mesh = swarmMesh(*drawn_frame_, state_.particle(), size_m);
    } else if (result) {
        mesh = pathMesh(result->plan.paths, document_.hasCurrentResult() ? &result->plan.schedule : nullptr,
                        size_m);
    }
    for (const KeptRun& run : document_.runs()) {
        for (int m = 0;
             !drawn_frame_ && state_.comparedRuns().contains(run.number) && m < run.result.plan.paths.rows();
             ++m)
            mesh.addTubes(run.result.plan.paths.row(m), size_m * 0.1, colourOfRun(run.number - 1));
    }
    const bool shows_logs = !drawn_frame_ && document_.loggedFlight();
    if (shows_logs) addFlownTracks(mesh, *document_.loggedFlight(), size_m);
    view_.editOverlay().flown_note = shows_logs ? flownNote() : QString();
    view_.canvas().set(Layer::Paths, mesh);
    view_.editOverlay().headline = headline();
    showFlags();
    showVehicles();
}

void ScenePresenter::showFlags() {
    std::vector<Overlay::Flag>& flags = view_.editOverlay().flags;
    flags.clear();
    if (drawn_frame_) {
        if (!document_.problem() || state_.particle().value_or(INT_MAX) >= countOf(drawn_frame_->particles))
            return;
        const Paths& paths = drawn_frame_->particles[*state_.particle()].paths;
        for (const Margin& violation : brokenRules(*document_.problem(), paths))
            flags.push_back(flagOf(*document_.problem(), paths, violation));
        return;
    }
    for (const Finding& finding : document_.findings()) {
        if (finding.object.kind == ObjectId::Kind::None) continue;
        // An undriven route speaks for itself, and a fleet may have dozens.
        flags.push_back({finding.position, finding.is_mended_by_fitting ? QString() : toQt(finding.message),
                         finding.blocks_planning});
    }
    if (!document_.result()) return;
    const Result& result = *document_.result();
    if (document_.hasCurrentResult()) {
        for (const Margin& violation : document_.evaluation().violations)
            flags.push_back(flagOf(*result.problem, result.plan.paths, violation));
    }
    for (const FragileSlot& slot :
         document_.stress() ? document_.stress()->fragile : std::vector<FragileSlot>())
        flags.push_back({result.plan.paths(slot.uav, slot.slot), {}, false});
}

void ScenePresenter::showVehicles() {
    const Scenario& scenario = document_.scenario();
    const Plan* plan = !drawn_frame_ && document_.hasCurrentResult() ? &document_.result()->plan : nullptr;
    const Snapshot snapshot = snapshotAt(scenario, plan, state_.time());
    Mesh mesh = vehicleMesh(snapshot, scenario.terrain, symbolSizeM(scenario));
    if (plan != nullptr && document_.loggedFlight())
        addFlownPositions(mesh, *document_.loggedFlight(), plan->paths, state_.time(), scenario.slot_s,
                          symbolSizeM(scenario));
    view_.canvas().set(Layer::Vehicles, mesh);
    std::vector<Overlay::Label>& labels = view_.editOverlay().vehicles;
    labels.clear();
    for (const auto& [n, position] : snapshot.ugvs)
        labels.push_back({position, toQt(scenario.ugvs[n].name), ugvColour(n)});
    for (const auto& [m, position] : snapshot.uavs)
        labels.push_back({position, toQt(scenario.uavs[m].name), uavColour(m)});
}

}  // namespace radiowing::ui
