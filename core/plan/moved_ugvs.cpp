#include "core/plan/moved_ugvs.h"

#include "core/radio/store/map_tracer.h"
#include "core/radio/store/tracer.h"

namespace radiowing {

RadioMap mapsOfMovedUgvs(const Problem& problem, const Scenario& moved, const Table<int>& planned_slot) {
    const RadioMap& old = problem.map;
    if (moved.ugvs == problem.scenario.ugvs) return old;
    if (problem.uses_exact_positions || !old.holdsEverything())
        return openRadioMap(moved, old.tracer->cache());
    RadioMap map{.grid = old.grid, .fields = old.fields, .source = old.source};
    for (int n = 0; n < map.ugvCount(); ++n) {
        for (int t = 0; t < map.slotCount(); ++t) map.fields(n, t) = old.fields(n, planned_slot(n, t));
    }
    return map;
}

}  // namespace radiowing
