#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "core/radio/antenna_gain.h"
#include "core/radio/radio_map.h"
#include "core/radio/ray_path.h"

namespace radiowing {

class FieldCache;

struct TraceOptions {
    /// 0 uses every core.
    int threads = 0;
    std::stop_token stop{};
    /// Fields found here are not traced, and new ones are added.
    FieldCache* cache = nullptr;
    /// Counts the fields that have to be traced. Called from any thread, one call at a time.
    std::function<void(int done, int total)> on_progress{};
};

/// The loss field of every UGV in every slot; nothing if stopped.
/// Throws InputError if the scenario is malformed or too large.
std::optional<RadioMap> traceRadioMap(const Scenario& scenario, const TraceOptions& options = {});

/// The field of one antenna, for showing before the rest are traced. The scenario must be traceable.
LossField traceOneField(const Scenario& scenario, const Transmitter& transmitter, FieldCache& cache);

/// The individual paths between two points, by the same code as the maps.
PointTrace traceRays(const Scenario& scenario, const Transmitter& transmitter, Vec3 receiver);
/// The same from an antenna of radio.ugv_antenna.
inline PointTrace tracePoint(const Scenario& scenario, Vec3 transmitter, Vec3 receiver) {
    return traceRays(scenario, plainTransmitter(scenario, transmitter), receiver);
}

/// Whether the two would be given the same maps.
bool haveSameRadioMap(const Scenario& a, const Scenario& b);

}  // namespace radiowing
