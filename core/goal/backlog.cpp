#include "core/goal/backlog.h"

namespace radiowing {
namespace {

int keptSlots(const Scenario& scenario, const Ugv& ugv) {
    // A deadline of a whole number of slots must not be rounded down to one less.
    constexpr double kRounding = 1e-9;
    return static_cast<int>(std::min<double>(ugv.deadline_s.value_or(kInfinity) / scenario.slot_s + kRounding,
                                             scenario.slot_count));
}

}  // namespace

DataSource::DataSource(const Scenario& scenario, const Ugv& ugv)
    : stored_mbit_(ugv.stored_mbit),
      slot_mbit_(ugv.stream_mbps * scenario.slot_s),
      weight_(ugv.weight),
      slot_count_(scenario.slot_count),
      has_deadline_(ugv.deadline_s.has_value()),
      kept_slots_(keptSlots(scenario, ugv)),
      due_mbit_(has_deadline_ ? madeBy(slot_count_ - 1 - kept_slots_) : madeMbit()) {}

double worthOfUndueData(ObjectiveKind goal) {
    // It does not add to the share, but it is still sent if the air is free. Sending it would delay a finish.
    constexpr double kWhenFree = 1e-3;
    if (goal == ObjectiveKind::Delay) return 1;
    return goal == ObjectiveKind::Data ? kWhenFree : 0;
}

std::vector<DataSource> dataSourcesOf(const Scenario& scenario) {
    std::vector<DataSource> sources;
    if (!hasData(scenario)) return sources;
    sources.reserve(scenario.ugvs.size());
    for (const Ugv& ugv : scenario.ugvs) sources.emplace_back(scenario, ugv);
    return sources;
}

}  // namespace radiowing
