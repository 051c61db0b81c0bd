#include "ui/document/view_state.h"

#include "core/radio/store/tracer.h"
#include "core/scenario/parameters.h"
#include "ui/support/text.h"

namespace radiowing::ui {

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
        select({});
        setTime(0);
        compared_.clear();
        emit comparisonChanged();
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
    document_.maps().watch(display_.ugv, slot());
    retraceProbe();
    emit inspectionChanged();
}

void ViewState::change(const std::function<void(Display&)>& edit) {
    const Display before = display_;
    edit(display_);
    // A range of losses means nothing for rates.
    if (display_.quantity != before.quantity && display_.colour_range == before.colour_range)
        display_.colour_range.reset();
    if (display_ != before) emit sliceChanged();
}

void ViewState::setTime(double time) {
    const int slot_before = slot();
    time_ = std::clamp(time, 0.0, document_.scenario().slot_count - 1.0);
    if (slot() != slot_before) emit sliceChanged();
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
    probing_.start(
        [this, scenario = document_.scenario(), probe](const std::stop_token&, const Job::Post&) mutable {
            const Transmitter transmitter = transmitterInSlot(scenario, probe.ugv, probe.slot);
            probe.trace = traceRays(scenario, transmitter, probe.point);
            // The total loss must equal the map's, so it comes from that trace. The hybrid model prunes weak
            // rays, which are worth seeing, so a second trace finds them. The geometric model prunes none.
            if (scenario.tracer.model == RadioModel::Hybrid) {
                scenario.tracer.prune_db = findParameter("tracer.prune_db").max;
                probe.trace.paths = traceRays(scenario, transmitter, probe.point).paths;
            }
            return [this, probe] {
                probe_ = probe;
                emit inspectionChanged();
            };
        });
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
