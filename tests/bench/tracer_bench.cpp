#include <benchmark/benchmark.h>

#include "core/radio/field_cache.h"
#include "core/radio/tracer.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

/// With an empty cache and every default mechanism.
void timeTracing(benchmark::State& state, const Scenario& scenario) {
    resetPeakMemory();
    while (state.KeepRunning()) benchmark::DoNotOptimize(traceRadioMap(scenario));
    const double cells = 1.0 * radioGrid(scenario).cellCount() * countOf(scenario.ugvs) * scenario.slot_count;
    state.counters["cells"] = cells;
    state.counters["cells_per_s"] = benchmark::Counter(cells, benchmark::Counter::kIsIterationInvariantRate);
    state.counters["peak_MB"] = peakMemoryMb();
}

void trace(benchmark::State& state, const std::string& file) {
    const std::optional<Scenario> scenario = referenceScenario(file);
    if (!scenario) return state.SkipWithError("there is no reference folder");
    timeTracing(state, *scenario);
}

/// The bundled campus, at a cell size given in decimetres.
void traceBundled(benchmark::State& state) {
    Scenario scenario = bundledCampus();
    scenario.radio.cell_m = static_cast<double>(state.range(0)) / 10;
    timeTracing(state, scenario);
}

void retraceOneRoute(benchmark::State& state) {
    Scenario scenario = bundledCampus();
    const auto cache = std::make_shared<FieldCache>();
    traceRadioMap(scenario, {.cache = cache});
    while (state.KeepRunning()) {
        scenario.ugvs[0].route[0].y += 0.1;
        benchmark::DoNotOptimize(traceRadioMap(scenario, {.cache = cache}));
    }
}

void inSeconds(benchmark::internal::Benchmark* run) {
    run->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(trace, campus, "benchmarks/campus.json")->Iterations(3)->Apply(inSeconds);
BENCHMARK_CAPTURE(trace, rockville, "data/osm/rockville_college_campus.osm")->Iterations(1)->Apply(inSeconds);
BENCHMARK_CAPTURE(trace, helsinki, "data/osm/helsinki_centre.osm.pbf")->Iterations(1)->Apply(inSeconds);
BENCHMARK_CAPTURE(trace, strip, "cases/long_strip_of_buildings_slow.json")->Iterations(1)->Apply(inSeconds);
BENCHMARK_CAPTURE(trace, fleet, "benchmarks/fleet.json")->Iterations(1)->Apply(inSeconds);
BENCHMARK(traceBundled)->Arg(100)->Arg(50)->Arg(25)->Iterations(3)->Apply(inSeconds);
BENCHMARK(retraceOneRoute)->Iterations(5)->Apply(inSeconds);

}  // namespace
