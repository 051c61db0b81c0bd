#include "ui/document/view_state.h"

#include "core/radio/store/tracer.h"
#include "core/scenario/parameters.h"
#include "ui/support/text.h"
#include "ui/view/heat_map.h"

namespace radiowing::ui {

namespace {

/// The UGV of the UAV's link in this slot, or else of its next, or else of its last; kIdle if it has none.
int nearestLink(std::span<const int> served, int slot) {
    for (int t = slot; t < countOf(served); ++t) {
        if (served[t] != kIdle) return served[t];
    }
    for (int t = slot - 1; t >= 0; --t) {
        if (served[t] != kIdle) return served[t];
    }
    return kIdle;
}

}  // namespace

std::span<const LayerSwitch> layerSwitches() {
    static constexpr std::array<LayerSwitch, 12> kSwitches{{
        {"level_slice", QT_TRANSLATE_NOOP("Layers", "&Heat Map"), &Display::level_slice, Qt::Key_H},
        {"buildings", QT_TRANSLATE_NOOP("Layers", "&Buildings"), &Display::buildings},
        {"prisms", QT_TRANSLATE_NOOP("Layers", "The Radio's &Prisms of a City Model"), &Display::prisms},
        {"labels", QT_TRANSLATE_NOOP("Layers", "Building &Names"), &Display::labels, Qt::Key_N},
        {"trees", QT_TRANSLATE_NOOP("Layers", "&Trees"), &Display::trees},
        {"zones", QT_TRANSLATE_NOOP("Layers", "No-Fly &Zones"), &Display::zones},
        {"routes", QT_TRANSLATE_NOOP("Layers", "&Routes and Pads"), &Display::routes},
        {"flights", QT_TRANSLATE_NOOP("Layers", "F&lights"), &Display::flights, Qt::Key_L},
        {"curtains", QT_TRANSLATE_NOOP("Layers", "&Curtains Under Flights"), &Display::curtains},
        {"links", QT_TRANSLATE_NOOP("Layers", "L&inks and Interference"), &Display::links},
        {"survey", QT_TRANSLATE_NOOP("Layers", "&Measured Points"), &Display::survey, Qt::Key_M},
        {"surroundings", QT_TRANSLATE_NOOP("Layers", "&Sky and Surroundings"), &Display::surroundings},
    }};
    return kSwitches;
}

Probe tracedProbe(Scenario scenario, Probe probe) {
    const Transmitter transmitter = transmitterInSlot(scenario, probe.ugv, probe.slot);
    probe.trace = traceRays(scenario, transmitter, probe.point);
    // The total loss must equal the map's, so it comes from that trace. The hybrid model prunes weak
    // rays, which are worth seeing, so a second trace finds them. The geometric model prunes none.
    if (scenario.tracer.model == RadioModel::Hybrid) {
        scenario.tracer.prune_db = findParameter("tracer.prune_db").max;
        probe.trace.paths = traceRays(scenario, transmitter, probe.point).paths;
    }
    return probe;
}

int countObjects(const Scenario& scenario, ObjectId::Kind kind) {
    switch (kind) {
        case ObjectId::Kind::Ugv: return countOf(scenario.ugvs);
        case ObjectId::Kind::Uav: return countOf(scenario.uavs);
        case ObjectId::Kind::Building: return countOf(scenario.buildings);
        case ObjectId::Kind::Zone: return countOf(scenario.no_fly_zones);
        case ObjectId::Kind::Vegetation: return countOf(scenario.vegetation);
        default: return 0;
    }
}

QString nameOf(const Scenario& scenario, ObjectId object) {
    const auto named = [&](const auto& objects, const QString& otherwise) {
        return objects[object.index].name.empty() ? otherwise.arg(object.index)
                                                  : toQt(objects[object.index].name);
    };
    switch (object.kind) {
        case ObjectId::Kind::Ugv: return named(scenario.ugvs, ViewState::tr("UGV %1"));
        case ObjectId::Kind::Uav: return named(scenario.uavs, ViewState::tr("UAV %1"));
        case ObjectId::Kind::Building: return named(scenario.buildings, ViewState::tr("Building %1"));
        case ObjectId::Kind::Zone: return named(scenario.no_fly_zones, ViewState::tr("No-fly zone %1"));
        case ObjectId::Kind::Vegetation: return named(scenario.vegetation, ViewState::tr("Trees %1"));
        default: return toQt(scenario.name);
    }
}

ViewState::ViewState(Document& document) : document_(document) {
    connect(&document, &Document::scenarioChanged, this, &ViewState::followScenario);
    connect(&document, &Document::opened, this, [this] {
        followed_uav_ = 0;
        change([](Display& display) {
            display.follows_link = display.ugv >= 0 && !display.extreme;
            display.follows_height = true;
        });
        select({});
        setTime(0);
        compared_.clear();
        emit comparisonChanged();
    });
    connect(&document, &Document::resultChanged, this, [this] {
        if (followLink()) emit sliceChanged();
    });
    connect(this, &ViewState::sliceChanged, this, [this] {
        document_.maps().watch(display_.ugv, slot());
        if (probe_ && (probe_->ugv != display_.ugv || probe_->slot != slot())) retraceProbe();
    });
}

void ViewState::followScenario() {
    // All is made valid before any signal goes out.
    const Scenario& scenario = document_.scenario();
    time_ = std::min(time_, scenario.slot_count - 1.0);
    if (display_.ugv >= countOf(scenario.ugvs)) display_.ugv = 0;
    std::erase_if(selection_,
                  [&](ObjectId object) { return object.index >= countObjects(scenario, object.kind); });
    probe_.reset();
    particle_.reset();
    const bool has_followed = followLink();
    document_.maps().watch(display_.ugv, slot());
    retraceProbe();
    emit inspectionChanged();
    // The other listeners have yet to hear of the edit.
    if (has_followed) QMetaObject::invokeMethod(this, &ViewState::sliceChanged, Qt::QueuedConnection);
}

void ViewState::change(const std::function<void(Display&)>& edit) {
    Display display = display_;
    edit(display);
    // A range of losses means nothing for rates.
    const bool is_other_quantity =
        display.quantity != display_.quantity || display.shows_gains != display_.shows_gains;
    if (is_other_quantity && display.colour_range == display_.colour_range) display.colour_range.reset();
    if (display_.follows_link && (display.ugv != display_.ugv || display.extreme != display_.extreme))
        display.follows_link = false;
    if (display_.follows_height && display.layer != display_.layer &&
        display.follows_ground == display_.follows_ground)
        display.follows_height = false;
    setDisplay(display);
}

void ViewState::setDisplay(const Display& display) {
    const Display before = std::exchange(display_, display);
    followLink();
    if (display_ != before) emit sliceChanged();
}

void ViewState::setTime(double time) {
    const int slot_before = slot();
    time_ = std::clamp(time, 0.0, document_.scenario().slot_count - 1.0);
    if (slot() != slot_before) {
        followLink();
        emit sliceChanged();
    }
    emit timeChanged();
}

void ViewState::select(ObjectId object, int part) {
    setSelection(object.kind != ObjectId::Kind::None ? std::vector{object} : std::vector<ObjectId>(), part);
}

void ViewState::selectAll(std::vector<ObjectId> objects) {
    setSelection(std::move(objects), -1);
}

void ViewState::setSelection(std::vector<ObjectId> objects, int part) {
    selection_ = std::move(objects);
    part_ = part;
    probing_.cancel();
    probed_point_.reset();
    probe_.reset();
    particle_.reset();
    const int uav_before = followed_uav_;
    if (followLink() || followed_uav_ != uav_before) emit sliceChanged();
    emit inspectionChanged();
}

void ViewState::probeAt(Vec3 point) {
    if (!probe_) select({});
    probed_point_ = point;
    retraceProbe();
}

void ViewState::retraceProbe() {
    probing_.cancel();
    if (!probed_point_ || document_.scenario().ugvs.empty()) return;
    Probe probe{.ugv = std::max(display_.ugv, 0), .slot = slot(), .point = *probed_point_, .trace = {}};
    probing_.start([this, scenario = document_.scenario(), probe](const std::stop_token&, const Job::Post&) {
        return [this, traced = tracedProbe(scenario, probe)] {
            probe_ = traced;
            emit inspectionChanged();
        };
    });
}

bool ViewState::followLink() {
    const Display before = display_;
    const ObjectId object = selected();
    const Plan* plan = document_.hasCurrentResult() ? &document_.result()->plan : nullptr;
    // While an edit is made, the plan may be of another scenario.
    if (plan != nullptr &&
        (plan->paths.rows() != countOf(document_.scenario().uavs) || slot() >= plan->paths.columns() ||
         document_.result()->problem->ugvCount() != countOf(document_.scenario().ugvs)))
        return false;
    if (object.kind == ObjectId::Kind::Uav) followed_uav_ = object.index;
    if (followed_uav_ >= countOf(document_.scenario().uavs)) followed_uav_ = 0;

    int ugv = object.kind == ObjectId::Kind::Ugv ? object.index : kIdle;
    if (plan != nullptr && ugv == kIdle) ugv = nearestLink(plan->schedule.row(followed_uav_), slot());
    if (display_.follows_link && ugv != kIdle && ugv < countOf(document_.scenario().ugvs)) display_.ugv = ugv;
    if (display_.follows_height && plan != nullptr) {
        const int serving = display_.ugv >= 0 && !display_.shows_gains
                                ? uavServing(plan->schedule, display_.ugv, slot())
                                : kIdle;
        display_.layer = layerAt(
            document_.scenario(), display_,
            plan->paths(serving != kIdle && object.kind != ObjectId::Kind::Uav ? serving : followed_uav_,
                        slot()));
    }
    return display_ != before;
}

void ViewState::setLinkRays(std::optional<Probe> rays) {
    if (!rays && !link_rays_) return;
    link_rays_ = std::move(rays);
    emit linkRaysChanged();
}

void ViewState::pickParticle(int particle) {
    select({});
    particle_ = particle;
    emit inspectionChanged();
}

void ViewState::compare(int run, bool shown) {
    if (compared_.contains(run) == shown) return;
    if (shown) {
        compared_.insert(run);
    } else {
        compared_.erase(run);
    }
    emit comparisonChanged();
}

}  // namespace radiowing::ui
