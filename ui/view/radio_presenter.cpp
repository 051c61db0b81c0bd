#include "ui/view/radio_presenter.h"

#include <utility>

#include "core/plan/moment.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/view/relief.h"
#include "ui/view/vehicle_layers.h"

namespace radiowing::ui {
namespace {

/// Whether the volume takes no more than a few milliseconds to work out.
bool isQuick(const Problem& problem, const Display& display) {
    // Up to this much work is done on the GUI thread. More shows larger maps at once, and stalls the window
    // longer.
    constexpr double kQuickCells = 1.5e6;
    // A rate takes powers and logarithms, for the signal and for each link that interferes.
    constexpr double kRateWork = 8;
    const double fields = display.extreme ? problem.ugvCount() : 1;
    const double work = display.quantity == Quantity::PathLoss ? 1 : kRateWork * (1 + problem.uavCount());
    return problem.map.holdsEverything() && problem.map.grid.cellCount() * fields * work <= kQuickCells;
}

}  // namespace

QColor rayColour(int rank) {
    return colourOfRun(rank);
}

RadioPresenter::RadioPresenter(SceneView& view, const Document& document, const ViewState& state,
                               const SearchReplay& replay)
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
        if (state_.display().quantity != Quantity::PathLoss || state_.display().shows_gains) takeMaps();
    });
    connect(&state, &ViewState::inspectionChanged, this, &RadioPresenter::showRays);
    connect(&state, &ViewState::linkRaysChanged, this, &RadioPresenter::showRays);
    connect(&replay, &SearchReplay::changed, this, [this, &replay] {
        const bool is_searching = replay.frame() != nullptr;
        if (is_muted_ == is_searching) return;
        is_muted_ = is_searching;
        showVolume();
    });
}

Volume RadioPresenter::Shown::volumeIn(const Problem& problem, const Plan* plan) const {
    return {problem.map.grid, extreme ? coverageOfAll(problem, plan, quantity, *extreme, slot)
                                      : coverageOf(problem, plan, quantity, ugv, slot)};
}

RadioPresenter::Shown RadioPresenter::wanted() const {
    const Display& display = state_.display();
    return {
        .quantity = display.quantity, .ugv = display.ugv, .extreme = display.extreme, .slot = state_.slot()};
}

ColourScale RadioPresenter::scale() const {
    const Display& display = state_.display();
    // The range is for the quantity that was asked for, which may not be shown yet.
    const bool has_range = display.colour_range && display.quantity == shown_.quantity &&
                           display.shows_gains == shown_.gains_of.has_value();
    ColourScale scale =
        has_range ? scale_.spanning(display.colour_range->first, display.colour_range->second) : scale_;
    scale.colours = display.colours;
    scale.is_muted = is_muted_;
    scale.fades = display.fades;
    return scale;
}

void RadioPresenter::takeMaps() {
    const Display& display = state_.display();
    const std::shared_ptr<const Problem>& problem = document_.problem();
    const std::optional<MapSupply::Preview>& preview = document_.maps().preview();
    const Scenario& scenario = document_.scenario();
    if (display.shows_gains && display.ugv >= 0 && document_.hasCurrentResult()) return traceGains();
    if (shown_.gains_of) {
        // Gains belong to a plan, which is gone.
        tracing_.cancel();
        volume_.reset();
        shown_ = wanted();
        showVolume();
    }
    const bool has_field = problem && display.ugv >= 0 && display.ugv < problem->ugvCount();
    if (has_field && !isQuick(*problem, display)) return traceVolume();
    tracing_.cancel();
    if (has_field) {
        if (scaled_problem_.lock() != problem || scaled_quantity_ != display.quantity)
            scale_ = ColourScale::of(problem->map, scenario.radio, display.quantity);
        scaled_problem_ = problem;
        const Plan* plan = document_.hasCurrentResult() ? &document_.result()->plan : nullptr;
        volume_ = wanted().volumeIn(*problem, plan);
    } else if (preview && !display.extreme && display.quantity == Quantity::PathLoss &&
               preview->ugv == display.ugv && preview->slot == state_.slot()) {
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
    shown_ = wanted();
    showVolume();
}

void RadioPresenter::traceVolume() {
    // Running work is left to finish. If each new slot cancelled it, playback would never show a map.
    is_overtaken_ = tracing_.isRunning();
    if (is_overtaken_) return;
    const std::optional<Plan> plan =
        document_.hasCurrentResult() ? std::optional(document_.result()->plan) : std::nullopt;
    tracing_.start([this, wanted = wanted(), plan, problem = document_.problem()](const std::stop_token&,
                                                                                  const Job::Post&) {
        const Grid& grid = problem->map.grid;
        Volume volume = wanted.volumeIn(*problem, plan ? &*plan : nullptr);
        // Sampling maps that trace on demand would trace them, so their scale comes from this one field.
        const RadioMap sample =
            problem->map.holdsEverything()
                ? problem->map
                : RadioMap{grid, {1, 1, tiledField(grid, problem->map.wholeField(wanted.ugv, wanted.slot))}};
        const ColourScale scale = ColourScale::of(sample, problem->scenario.radio, wanted.quantity);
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

void RadioPresenter::traceGains() {
    is_overtaken_ = tracing_.isRunning();
    if (is_overtaken_) return;
    Shown shown = wanted();
    shown.gains_of = state_.followedUav();
    tracing_.start([this, shown, problem = document_.result()->problem, plan = document_.result()->plan](
                       const std::stop_token&, const Job::Post&) mutable {
        PlaceGains map = placeGainsOf(*problem, plan, *shown.gains_of, shown.slot);
        shown.stake = map.stake;
        shown.ugv = plan.schedule(*shown.gains_of, shown.slot);
        return [this, shown, plan, scale = ColourScale::ofGains(map.gains),
                volume = Volume{problem->map.grid, std::move(map.gains)}] {
            if (document_.hasCurrentResult() && document_.result()->plan == plan) {
                scale_ = scale;
                scaled_quantity_.reset();
                shown_ = shown;
                volume_ = volume;
                showVolume();
            }
            if (is_overtaken_) takeMaps();
        };
    });
}

QString RadioPresenter::quantityName() const {
    const RadioSettings& radio = document_.scenario().radio;
    return shown_.gains_of
               ? tr("Gain in the %1 (%2)")
                     .arg(translated(radiowing::nameOf(shown_.stake)), toQt(unitOf(shown_.stake, radio)))
               : quantityLabel(shown_.quantity, radio);
}

QString RadioPresenter::caption() const {
    const Display& display = state_.display();
    QString whose;
    if (shown_.gains_of) {
        whose = (shown_.ugv == kIdle ? tr("if %1, which serves nobody, were there") : tr("if %1 were there"))
                    .arg(nameOf(document_.scenario(), {ObjectId::Kind::Uav, *shown_.gains_of}));
    } else if (shown_.extreme) {
        whose = *shown_.extreme == Extreme::Worst ? tr("of the worst UGV") : tr("of the best UGV");
    } else {
        whose = tr("from %1").arg(nameOf(document_.scenario(), {ObjectId::Kind::Ugv, shown_.ugv}));
    }
    QString text = tr("%1 %2, %3").arg(quantityName(), whose, momentText(document_.scenario(), shown_.slot));
    for (const SlicePlane& plane : slicePlanes(document_.scenario(), volume_->grid, display)) {
        if (plane.follows_ground) {
            text += tr(", %1 m above the ground").arg(plane.at_m);
        } else if (plane.axis == 2 && !document_.scenario().terrain.hasNodes()) {
            text += tr(", at an altitude of %1 m").arg(plane.at_m);
        } else {
            text += tr(", at %1 = %2 m").arg("xyz"[plane.axis]).arg(plane.at_m);
        }
    }
    if (display.isosurface)
        text += tr(", 3D contour at %1")
                    .arg(std::lerp(scale().worst, scale().best, display.iso_share), 0, 'f', 0);
    return text;
}

void RadioPresenter::showVolume() {
    const Display& display = state_.display();
    const ColourScale scale = this->scale();
    const Scenario& scenario = document_.scenario();
    const bool is_shown = volume_ && !display.is_drawing;
    std::array<Sheet, 2> sheets;
    Mesh contours;
    for (const SlicePlane& plane :
         is_shown ? slicePlanes(scenario, volume_->grid, display) : std::vector<SlicePlane>()) {
        const Slice slice = sliceOf(*volume_, scenario.terrain, plane);
        Sheet& sheet = sheets[plane.axis == 2 ? 0 : 1];
        sheet = sliceSheet(slice, scenario, scale, display.opacity);
        if (plane.axis == 2 && display.contours && !is_muted_) contours = contourMesh(slice, scenario, scale);
    }
    view_.canvas().set(Layer::LevelSlice, sheets[0]);
    view_.canvas().set(Layer::Contours, std::move(contours));
    view_.canvas().set(Layer::UprightSlice, sheets[1]);
    view_.canvas().set(
        Layer::Isosurface,
        is_shown && display.isosurface
            ? isosurfaceMesh(*volume_, std::lerp(scale.worst, scale.best, display.iso_share), scale)
            : Mesh());
    const bool coloured = is_shown && (display.level_slice || display.upright_axis || display.isosurface);
    Overlay& overlay = view_.editOverlay();
    overlay.scale = coloured ? std::optional(scale) : std::nullopt;
    if (coloured) overlay.scale_caption = caption();
    emit shown();
}

void RadioPresenter::showRays() {
    Mesh mesh;
    if (const std::optional<Probe>& probe = state_.probe() ? state_.probe() : state_.linkRays()) {
        // A link's rays end at its UAV, and must not hide the flight.
        const double size_m = symbolSizeM(document_.scenario()) * (state_.probe() ? 1 : 0.5);
        if (state_.probe()) mesh.addBall(probe->point, size_m * 0.6, Qt::white);
        for (int rank = 0; rank < std::min(countOf(probe->trace.paths), kMostRaysShown); ++rank) {
            const RayPath& ray = probe->trace.paths[rank];
            // A ray's width, relative to the strongest ray's, halves with each step of loss.
            constexpr double kHalvingDb = 15;
            constexpr double kLeastWidth = 0.35;
            const double width =
                std::max(kLeastWidth, std::exp2((probe->trace.paths[0].loss_db - ray.loss_db) / kHalvingDb));
            mesh.addRimmedTubes(ray.points, size_m * 0.28 * width, rayColour(rank));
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
    // The line of sight ends on the ground. The extra metre lets the slice that is painted there count.
    double least_m = sightM(ray, scenario) + 1;
    for (const SlicePlane& plane : slicePlanes(scenario, grid, state_.display())) {
        const std::optional<Vec3> seen = plane.axis == 2 ? meetGround(ray, scenario.terrain, scenario.area)
                                                         : ray.meets(plane.axis, plane.at_m);
        if (!seen || distance(*seen, ray.origin) >= least_m) continue;
        Vec3 point = *seen;
        if (plane.axis == 2)
            point.z = plane.follows_ground ? scenario.terrain.above(point.xy(), plane.at_m).z : plane.at_m;
        if (extent.depth(point) < 0 || !std::isfinite(volume_->values[grid.indexAt(point)])) continue;
        least_m = distance(*seen, ray.origin);
        nearest = {point, volume_->values[grid.indexAt(point)]};
    }
    return nearest;
}

}  // namespace radiowing::ui
