#include "core/scenario/same_problem.h"

namespace radiowing {
namespace {

template <class Object, class Field>
void copyField(const std::vector<Object>& from, std::vector<Object>& into, Field Object::*field) {
    for (std::size_t i = 0; i < std::min(from.size(), into.size()); ++i) into[i].*field = from[i].*field;
}

}  // namespace

Scenario withPlannerSettingsOf(const Scenario& planned, Scenario edited) {
    edited.joint = planned.joint;
    edited.sca = planned.sca;
    edited.swarm = planned.swarm;
    edited.ga = planned.ga;
    return edited;
}

// The fields that do not affect a plan are copied from `planned`, and then the scenarios are compared whole.
// A new field of Scenario therefore counts as a change unless it is listed here, which is the safe default.
bool posesSameProblem(const Scenario& planned, const Scenario& edited) {
    Scenario rest = withPlannerSettingsOf(planned, edited);
    rest.name = planned.name;
    rest.description = planned.description;
    rest.attribution = planned.attribution;
    rest.import_notices = planned.import_notices;
    rest.origin = planned.origin;
    rest.elevation_m = planned.elevation_m;
    if (!hasData(planned)) rest.radio.bandwidth_hz = planned.radio.bandwidth_hz;
    rest.roads = planned.roads;
    rest.ground = planned.ground;
    rest.picture = planned.picture;
    rest.shells = planned.shells;
    if (!planned.joint.robust && planned.autopilot.kind == AutopilotKind::None) rest.errors = planned.errors;
    if (!planned.joint.robust) rest.radio.link_policy = planned.radio.link_policy;
    copyField(planned.ugvs, rest.ugvs, &Ugv::name);
    copyField(planned.uavs, rest.uavs, &Uav::name);
    copyField(planned.buildings, rest.buildings, &Building::name);
    copyField(planned.buildings, rest.buildings, &Building::height_source);
    copyField(planned.no_fly_zones, rest.no_fly_zones, &NoFlyZone::name);
    copyField(planned.vegetation, rest.vegetation, &Vegetation::name);
    return rest == planned;
}

}  // namespace radiowing
