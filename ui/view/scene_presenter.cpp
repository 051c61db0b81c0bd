#include "ui/view/scene_presenter.h"

#include <QSet>
#include <utility>

#include "core/scenario/route.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/view/flown_layer.h"
#include "ui/view/ground_sheet.h"
#include "ui/view/headline.h"
#include "ui/view/relief.h"
#include "ui/view/site_layers.h"
#include "ui/view/surroundings.h"
#include "ui/view/survey_layer.h"
#include "ui/view/swarm_layer.h"
#include "ui/view/vehicle_layers.h"

namespace radiowing::ui {
namespace {

bool haveSameTrees(const Scenario& a, const Scenario& b) {
    return a.area == b.area && a.vegetation == b.vegetation && a.terrain == b.terrain;
}

bool haveSameSite(const Scenario& a, const Scenario& b) {
    return a.buildings == b.buildings && a.shells == b.shells && a.roads == b.roads && a.ground == b.ground &&
           a.picture == b.picture && haveSameTrees(a, b);
}

/// The same text on many flags would hide the path, so only the first flag with each text keeps it.
void clearRepeatedFlagTexts(std::vector<Overlay::Flag>& flags) {
    QSet<QString> seen;
    for (Overlay::Flag& flag : flags) {
        if (seen.contains(flag.text)) flag.text.clear();
        seen.insert(flag.text);
    }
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
    const auto& positions = info.about_ugv ? problem.ugv_positions : paths;
    return {.position = positions(violation.vehicle, violation.slot),
            .text = ruleName(violation.rule),
            .is_error = true};
}

ScenePresenter::ScenePresenter(SceneView& view, const Document& document, const ViewState& state,
                               const SearchReplay& replay)
    : QObject(&view), view_(view), document_(document), state_(state), replay_(replay) {
    connect(&document, &Document::opened, &view, &SceneView::frameSite);
    connect(&document, &Document::scenarioChanged, this, &ScenePresenter::showScenario);
    connect(&document, &Document::resultChanged, this, &ScenePresenter::showPlanOrSearch);
    connect(&document, &Document::outlookChanged, this, &ScenePresenter::showHeadline);
    connect(&state, &ViewState::timeChanged, this, &ScenePresenter::showVehicles);
    connect(&state, &ViewState::comparisonChanged, this, &ScenePresenter::showPlanOrSearch);
    connect(&state, &ViewState::inspectionChanged, this, [this] {
        if (drawn_frame_) showPlanOrSearch();
    });
    connect(&state, &ViewState::sliceChanged, this, &ScenePresenter::showDisplay);
    connect(&replay, &SearchReplay::changed, this, [this] {
        if (replay_.frame() != drawn_frame_ || replay_.isSearching() != drawn_as_searching_)
            showPlanOrSearch();
    });
    connect(&view, &SceneView::cameraMoved, this, &ScenePresenter::suitSymbolsToCamera);
    connect(&replay, &SearchReplay::draftChanged, this, &ScenePresenter::showPlanOrSearch);
    whenThemeChanges(view, [this] {
        if (!drawn_site_) return;
        view_.canvas().set(Layer::Surroundings, surroundingsMesh(document_.scenario()));
        showScenario();
    });
    showLayers();
}

double ScenePresenter::symbolM() const {
    return symbolSizeM(document_.scenario()) * state_.display().symbol_scale * close_up_scale_;
}

void ScenePresenter::suitSymbolsToCamera() {
    // Symbols are sized for the whole site. They shrink in steps, since each step rebuilds them.
    const double diagonals = view_.camera().range_m / norm(view_.siteBounds().size().xy());
    const double scale = view_.isFramed() || diagonals > 0.8 ? 1 : (diagonals > 0.3 ? 0.5 : 0.25);
    if (std::exchange(close_up_scale_, scale) != scale && drawn_site_) showScenario();
}

void ScenePresenter::showDisplay() {
    const Display& display = state_.display();
    const Display before = std::exchange(drawn_display_, display);
    if (display.survey != before.survey) showSurvey();
    if (display.see_through != before.see_through) {
        showTrees();
        showBuildings();
    }
    // The key of a figure lists only what is shown.
    if (display.symbol_scale != before.symbol_scale || display.flights != before.flights ||
        display.routes != before.routes || display.zones != before.zones || display.links != before.links)
        showScenario();
    showLayers();
}

void ScenePresenter::showLayers() {
    const Display& display = state_.display();
    std::set<Layer> hidden;
    for (const auto& [layer, is_shown] : {std::pair(Layer::Buildings, display.buildings),
                                          {Layer::Shells, display.buildings},
                                          {Layer::Prisms, display.prisms},
                                          {Layer::Trees, display.trees},
                                          {Layer::Zones, display.zones},
                                          {Layer::Mission, display.routes},
                                          {Layer::Curtains, display.curtains},
                                          {Layer::Beams, display.links},
                                          {Layer::Surroundings, display.surroundings}}) {
        if (!is_shown) hidden.insert(layer);
    }
    view_.canvas().setHidden(std::move(hidden));
    view_.editOverlay().names_buildings = display.labels && display.buildings;
    if (std::exchange(drawn_for_map_, isGroundMapped()) != isGroundMapped()) showTrees();
}

void ScenePresenter::showScenario() {
    const Scenario& scenario = document_.scenario();
    const bool has_other_ground = drawn_site_ && drawn_site_->terrain != scenario.terrain;
    if (!drawn_site_ || !haveSameSite(*drawn_site_, scenario)) showSite();
    view_.canvas().set(Layer::Zones, zoneMesh(scenario));
    view_.canvas().set(Layer::Mission, routeMesh(scenario, symbolM()));
    route_lines_.clear();
    for (int n = 0; n < countOf(scenario.ugvs); ++n)
        route_lines_.push_back(
            simplified(lineOnGround(scenario.terrain, lapOf(scenario.ugvs[n])), symbolM() / 4));
    showSurvey();
    showLayers();
    Overlay& overlay = view_.editOverlay();
    overlay.credit = toQt(scenario.attribution);
    overlay.next_step = nextStepFor(scenario);
    overlay.contents.routes = !scenario.ugvs.empty() && state_.display().routes;
    overlay.contents.zones = !scenario.no_fly_zones.empty() && state_.display().zones;
    showPlanOrSearch();
    // New terrain may lie above the camera, or out of its sight.
    if (has_other_ground) view_.frameSite();
}

void ScenePresenter::showSite() {
    const Scenario& scenario = document_.scenario();
    const Scenario before = std::exchange(drawn_site_, scenario).value_or(Scenario());
    if (before.picture != scenario.picture) picture_ = decodedPicture(scenario);
    view_.editOverlay().has_damaged_picture = scenario.picture && picture_.isNull();
    const Box bounds = siteBounds(scenario);
    if (!haveSameTrees(before, scenario)) {
        trees_ = treesOf(scenario);
        std::erase_if(trees_,
                      [&](const DrawnTree& tree) { return bounds.clamp(tree.foot).xy() != tree.foot.xy(); });
        showTrees();
    }
    view_.canvas().set(Layer::Outlying, outlyingMesh(scenario));
    view_.setSite(bounds, scenario.terrain, siteOutline(scenario));
    view_.canvas().paintGround(
        [scenario, picture = picture_, trees = trees_] { return groundSheet(scenario, picture, trees); });
    view_.canvas().set(Layer::Skirt, skirtMesh(scenario.terrain, bounds));
    view_.canvas().set(Layer::Surroundings, surroundingsMesh(scenario));
    labelBuildings(scenario, view_.editOverlay().labels);
    showBuildings();
}

bool ScenePresenter::isGroundMapped() const {
    return state_.display().level_slice && state_.display().ugv >= 0 && !state_.display().is_drawing &&
           !document_.scenario().ugvs.empty();
}

void ScenePresenter::showTrees() {
    std::vector<DrawnTree> trees = trees_;
    // Green trees would be taken for a part of the heat map, so on one they are pale, like the buildings.
    for (DrawnTree& tree : trees) {
        if (isGroundMapped()) tree.colour = blend(tree.colour, QColor(0xdfe6dc), 0.45).rgb();
    }
    Mesh mesh = treeMesh(trees);
    mesh.opacity = state_.display().see_through ? 0.15 : 1;
    view_.canvas().set(Layer::Trees, std::move(mesh));
}

void ScenePresenter::showSurvey() {
    const Scenario& scenario = document_.scenario();
    const bool is_drawn = state_.display().survey && scenario.calibration;
    view_.canvas().set(Layer::Survey,
                       is_drawn ? surveyMesh(*scenario.calibration, scenario.terrain, symbolM()) : Mesh());
    view_.editOverlay().survey_note = is_drawn ? surveyNote() : QString();
}

void ScenePresenter::showBuildings() {
    const Scenario& scenario = document_.scenario();
    BuildingMeshes meshes = buildingMeshes(scenario, !state_.display().see_through);
    for (Mesh* mesh : {&meshes.plain, &meshes.shells})
        mesh->opacity = state_.display().see_through ? 0.25 : 1;
    view_.canvas().set(Layer::Buildings, std::move(meshes.plain));
    view_.canvas().set(Layer::Shells, std::move(meshes.shells));
    view_.canvas().set(Layer::Prisms, std::move(meshes.prisms));
    view_.editOverlay().contents.guessed_heights =
        std::ranges::count(scenario.buildings, HeightSource::Guessed, &Building::height_source) > 0;
}

void ScenePresenter::showHeadline() {
    const Headline headline =
        drawn_frame_ ? searchHeadline(*drawn_frame_, replay_.title()) : planHeadline(document_);
    view_.editOverlay().headline = headline.text;
    view_.editOverlay().alarm = headline.alarm;
}

void ScenePresenter::showSearch(const Frame& frame, Mesh& paths) {
    const std::optional<int> picked =
        state_.particle().value_or(INT_MAX) < countOf(frame.particles) ? state_.particle() : std::nullopt;
    const SearchScene scene{.frame = frame,
                            .leader = replay_.draft().leader(),
                            .earlier = replay_.earlierFrames(),
                            .picked = picked,
                            .parent = picked ? replay_.parentOf(frame.particles[*picked]) : std::nullopt,
                            .scenario = document_.scenario(),
                            .size_m = symbolM()};
    SwarmMeshes meshes = swarmMeshes(scene);
    paths = std::move(meshes.highlights);
    view_.canvas().set(Layer::Candidates, std::move(meshes.candidates));
    view_.editOverlay().search_note = swarmNote(scene);
}

void ScenePresenter::showPlanOrSearch() {
    drawn_frame_ = replay_.frame();
    drawn_as_searching_ = replay_.isSearching();
    const double size_m = symbolM();
    const std::optional<Result>& result = document_.result();
    Overlay& overlay = view_.editOverlay();
    overlay.search_note.clear();
    overlay.contents.flights = !drawn_frame_ && document_.hasCurrentResult() && state_.display().flights;
    Mesh mesh;
    const Paths* flights = nullptr;
    if (drawn_frame_) {
        showSearch(*drawn_frame_, mesh);
        flights = &replay_.draft().leader();
    } else if (result && state_.display().flights) {
        mesh = pathMesh(result->plan.paths, document_.hasCurrentResult() ? &result->plan.schedule : nullptr,
                        size_m);
        flights = &result->plan.paths;
    }
    view_.canvas().set(Layer::Curtains, overlay.contents.flights || drawn_frame_
                                            ? curtainMesh(*flights, document_.scenario().terrain, size_m)
                                            : Mesh());
    if (!drawn_frame_) view_.canvas().set(Layer::Candidates, Mesh());
    overlay.labels.lines = route_lines_;
    if (flights != nullptr) {
        for (int m = 0; m < flights->rows(); ++m)
            overlay.labels.lines.push_back(simplified(flights->row(m), size_m / 4));
    }
    for (const KeptRun& run : document_.runs()) {
        if (drawn_as_searching_ || !state_.comparedRuns().contains(run.number)) continue;
        for (int m = 0; m < run.result.plan.paths.rows(); ++m)
            mesh.addTubes(run.result.plan.paths.row(m), size_m * 0.1, colourOfRun(run.number - 1));
    }
    const bool shows_logs = !drawn_frame_ && document_.loggedFlight();
    if (shows_logs) addFlownTracks(mesh, *document_.loggedFlight(), size_m);
    overlay.flown_note = shows_logs ? flownNote() : QString();
    if (overlay.contents.flights && result->problem->resumed) {
        addCarryingOn(mesh, *result->problem, size_m);
        if (!shows_logs) overlay.flown_note = carryingOnNote(*result->problem);
    }
    view_.canvas().set(Layer::Paths, std::move(mesh));
    showHeadline();
    showFlags();
    clearRepeatedFlagTexts(overlay.flags);
    showVehicles();
    if (overlay.contents.flights) view_.keepFlightsInView();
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
        // A route that outlasts the mission gets no text: its dashes show that, and a fleet may have dozens.
        flags.push_back({.position = finding.position,
                         .text = finding.is_mended_by_fitting ? QString() : plainWords(finding.message),
                         .is_error = finding.blocks_planning});
    }
    if (!document_.result()) return;
    const Result& result = *document_.result();
    if (document_.hasCurrentResult()) {
        for (const Margin& violation : document_.evaluation().violations)
            flags.push_back(flagOf(*result.problem, result.plan.paths, violation));
    }
    for (const FragileSlot& slot :
         document_.stress() ? document_.stress()->fragile : std::vector<FragileSlot>())
        flags.push_back({.position = result.plan.paths(slot.uav, slot.slot), .text = {}, .is_error = false});
}

void ScenePresenter::showVehicles() {
    const Scenario& scenario = document_.scenario();
    const Plan* plan = !drawn_frame_ && document_.hasCurrentResult() ? &document_.result()->plan : nullptr;
    const Snapshot snapshot = snapshotAt(scenario, plan, state_.time());
    Mesh mesh = vehicleMesh(snapshot, scenario.terrain, symbolM());
    if (plan != nullptr && document_.loggedFlight())
        addFlownPositions(mesh, *document_.loggedFlight(), *document_.result(), state_.time(), symbolM());
    if (plan != nullptr && document_.result()->problem->resumed)
        addCarryingOnPositions(mesh, *document_.result()->problem, plan->paths, state_.time(), symbolM());
    view_.canvas().set(Layer::Vehicles, std::move(mesh));
    view_.canvas().set(Layer::Beams, beamMesh(snapshot, symbolM()));
    Overlay& overlay = view_.editOverlay();
    overlay.contents.links = snapshot.linkCount() > 0 && state_.display().links;
    overlay.contents.interference = snapshot.hasSharedChannel() && state_.display().links;
    std::vector<Label>& labels = overlay.labels.vehicles;
    labels.clear();
    overlay.labels.symbol_radius_m = 1.1 * symbolM();
    const auto add = [&](ObjectId vehicle, Vec3 position, const QColor& colour) {
        labels.push_back(
            {.object = vehicle, .position = position, .text = nameOf(scenario, vehicle), .colour = colour});
    };
    for (const auto& [m, position] : snapshot.uavs) add({ObjectId::Kind::Uav, m}, position, uavColour(m));
    const JobReport* job = plan != nullptr ? document_.jobReport() : nullptr;
    for (const auto& [n, position] : snapshot.ugvs) {
        add({ObjectId::Kind::Ugv, n}, position, ugvColour(n));
        if (job == nullptr || !scenario.ugvs[n].hasData()) continue;
        const double waiting_mb =
            job->flow.waiting_mbit(n, std::min(qRound(state_.time()), scenario.slot_count - 1)) / 8;
        labels.back().text += tr(": %1 MB").arg(waiting_mb, 0, 'f', waiting_mb < 10 ? 1 : 0);
    }
    view_.keepUpWithVehicle();
}

}  // namespace radiowing::ui
