#include "ui/view/radio_presenter.h"

#include "ui/support/text.h"
#include "ui/view/mission_layers.h"
#include "ui/view/relief.h"

namespace radiowing::ui {

QColor rayColour(int rank) {
    return colourOfRun(rank);
}

RadioPresenter::RadioPresenter(SceneView& view, const Document& document, const ViewState& state)
    : QObject(&view), view_(view), document_(document), state_(state) {
    connect(&document, &Document::opened, this, [this] {
        volume_.reset();
        scaled_quantity_.reset();
        takeMaps();
        showVolume();
    });
    connect(&document.maps(), &MapSupply::changed, this, &RadioPresenter::takeMaps);
    connect(&state, &ViewState::sliceChanged, this, &RadioPresenter::takeMaps);
    connect(&document, &Document::resultChanged, this, [this] {
        if (state_.display().quantity != Quantity::PathLoss) takeMaps();
    });
    connect(&state, &ViewState::inspectionChanged, this, &RadioPresenter::showRays);
}

void RadioPresenter::takeMaps() {
    const Display& display = state_.display();
    const std::shared_ptr<const Problem>& problem = document_.problem();
    const std::optional<MapSupply::Preview>& preview = document_.maps().preview();
    const Scenario& scenario = document_.scenario();
    const bool has_field = problem && display.ugv >= 0 && display.ugv < problem->ugvCount();
    if (has_field && !problem->map.holdsEverything()) return traceVolume();
    tracing_.cancel();
    if (has_field) {
        if (scaled_problem_.lock() != problem || scaled_quantity_ != display.quantity)
            scale_ = ColourScale::of(problem->map, scenario.radio, display.quantity);
        scaled_problem_ = problem;
        const Plan* plan = document_.hasCurrentResult() ? &document_.result()->plan : nullptr;
        volume_ = {problem->map.grid,
                   coverageOf(*problem, plan, display.quantity, display.ugv, state_.slot())};
    } else if (preview && display.quantity == Quantity::PathLoss && preview->ugv == display.ugv &&
               preview->slot == state_.slot()) {
        volume_ = {radioGrid(scenario), preview->loss_db};
        if (scaled_quantity_ != display.quantity)
            scale_ = ColourScale::of({volume_->grid, {1, 1, tiledField(volume_->grid, preview->loss_db)}},
                                     scenario.radio, display.quantity);
    } else if (volume_ && shown_.ugv < countOf(scenario.ugvs) && !preview && document_.maps().isBusy() &&
               !document_.maps().mapSet() && display.quantity == Quantity::PathLoss) {
        // The preview is a moment away; until then the old picture is better than a flicker.
        return view_.canvas().await(Layer::LevelSlice);
    } else {
        volume_.reset();
    }
    if (volume_) scaled_quantity_ = display.quantity;
    shown_ = {display.quantity, display.ugv, state_.slot()};
    showVolume();
}

void RadioPresenter::traceVolume() {
    // A field that is begun is finished and shown, or playback would cancel every one of them.
    is_overtaken_ = tracing_.isRunning();
    if (is_overtaken_) return;
    const Shown wanted{state_.display().quantity, state_.display().ugv, state_.slot()};
    const std::optional<Plan> plan =
        document_.hasCurrentResult() ? std::optional(document_.result()->plan) : std::nullopt;
    tracing_.start([this, wanted, plan, problem = document_.problem()](const std::stop_token&,
                                                                       const Job::Post&) {
        const Grid& grid = problem->map.grid;
        Volume volume{
            grid, coverageOf(*problem, plan ? &*plan : nullptr, wanted.quantity, wanted.ugv, wanted.slot)};
        const RadioMap one_field{grid,
                                 {1, 1, tiledField(grid, problem->map.wholeField(wanted.ugv, wanted.slot))}};
        const ColourScale scale = ColourScale::of(one_field, problem->scenario.radio, wanted.quantity);
        return [this, wanted, problem, scale, volume = std::move(volume)] {
            if (problem == document_.problem()) {
                if (scaled_problem_.lock() != problem || scaled_quantity_ != wanted.quantity) scale_ = scale;
                scaled_problem_ = problem;
                scaled_quantity_ = wanted.quantity;
                shown_ = wanted;
                volume_ = volume;
                showVolume();
            }
            if (is_overtaken_) takeMaps();
        };
    });
}

QString RadioPresenter::caption() const {
    const Display& display = state_.display();
    QString text = tr("%1 from %2, slot %3")
                       .arg(quantityLabel(shown_.quantity),
                            nameOf(document_.scenario(), {ObjectId::Kind::Ugv, shown_.ugv}),
                            QString::number(shown_.slot));
    for (const SlicePlane& plane : slicePlanes(document_.scenario(), volume_->grid, display)) {
        if (plane.follows_ground) {
            text += tr(", %1 m above the ground").arg(plane.at_m);
        } else if (plane.axis == 2 && !document_.scenario().terrain.hasNodes()) {
            text += tr(", at %1 m").arg(plane.at_m);
        } else {
            text += tr(", at %1 = %2 m").arg("xyz"[plane.axis]).arg(plane.at_m);
        }
    }
    if (display.isosurface)
        text += tr(", surface at %1").arg(std::lerp(scale_.worst, scale_.best, display.iso_share), 0, 'f', 0);
    return text;
}

void RadioPresenter::showVolume() {
    const Display& display = state_.display();
    scale_.colours = display.colours;
    const Scenario& scenario = document_.scenario();
    std::array<Sheet, 2> sheets;
    for (const SlicePlane& plane :
         volume_ ? slicePlanes(scenario, volume_->grid, display) : std::vector<SlicePlane>())
        sheets[plane.axis == 2 ? 0 : 1] = sliceSheet(*volume_, scenario.terrain, plane, scale_);
    view_.canvas().set(Layer::LevelSlice, sheets[0]);
    view_.canvas().set(Layer::UprightSlice, sheets[1]);
    view_.canvas().set(
        Layer::Isosurface,
        volume_ && display.isosurface
            ? isosurfaceMesh(*volume_, std::lerp(scale_.worst, scale_.best, display.iso_share), scale_)
            : Mesh());
    const bool coloured = volume_ && (display.level_slice || display.upright_axis || display.isosurface);
    Overlay& overlay = view_.editOverlay();
    overlay.scale = coloured ? std::optional(scale_) : std::nullopt;
    if (coloured) overlay.scale_caption = caption();
    emit shown();
}

void RadioPresenter::showRays() {
    Mesh mesh;
    if (const std::optional<Probe>& probe = state_.probe()) {
        const double size_m = symbolSizeM(document_.scenario());
        mesh.addBall(probe->point, size_m * 0.6, Qt::white);
        for (int rank = 0; rank < std::min(countOf(probe->trace.paths), kMostRaysShown); ++rank) {
            const RayPath& ray = probe->trace.paths[rank];
            // Thinner by half for every 15 dB.
            const double width =
                std::max(0.35, std::exp2((probe->trace.paths[0].loss_db - ray.loss_db) / 15));
            mesh.addTubes(ray.points, size_m * 0.24 * width, rayColour(rank));
            for (int i = 1; i + 1 < countOf(ray.points); ++i)
                mesh.addBall(ray.points[i], size_m * 0.3, rayColour(rank));
        }
    }
    view_.canvas().set(Layer::Rays, mesh);
}

std::optional<RadioPresenter::Reading> RadioPresenter::readingAt(QPointF pixel) const {
    if (!volume_) return std::nullopt;
    const Grid& grid = volume_->grid;
    const Box extent{grid.corner_m, grid.box({grid.nx - 1, grid.ny - 1, grid.nz - 1}).high};
    const Ray ray = view_.camera().rayThrough(pixel);
    const Scenario& scenario = document_.scenario();
    std::optional<Reading> nearest;
    double least_m = sightM(ray, scenario);
    for (const SlicePlane& plane : slicePlanes(scenario, grid, state_.display())) {
        const std::optional<Vec3> point = plane.follows_ground
                                              ? meetGround(ray, scenario.terrain, scenario.area, plane.at_m)
                                              : ray.meets(plane.axis, plane.at_m);
        if (!point || extent.depth(*point) < 0 || !std::isfinite(volume_->values[grid.indexAt(*point)]))
            continue;
        if (distance(*point, ray.origin) >= least_m) continue;
        least_m = distance(*point, ray.origin);
        nearest = {*point, volume_->values[grid.indexAt(*point)]};
    }
    return nearest;
}

}  // namespace radiowing::ui
