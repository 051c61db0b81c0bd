#include <benchmark/benchmark.h>

#include "core/base/stopwatch.h"
#include "core/io/result_file.h"
#include "core/plan/evaluation.h"
#include "core/radio/store/map_tracer.h"
#include "core/radio/store/tracer.h"
#include "core/solve/planner.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

Result planOnDemand(Scenario scenario, MapExtent maps, const PlanOptions& options = {}) {
    scenario.radio.maps = maps;
    return runPlanner(std::make_shared<const Problem>(scenario, openRadioMap(scenario)), options)
        .result.value();
}

/// All that `plan` does, with radio.maps=needed and an empty cache. An argument gives the slots.
void needed(benchmark::State& state, const std::string& file) {
    std::optional<Scenario> scenario = referenceScenario(file);
    if (!scenario) return state.SkipWithError("there is no reference folder");
    scenario->slot_count = static_cast<int>(state.range(0));
    // The default battery does not last 2,000 slots.
    if (scenario->slot_count > 1000) scenario->flight.battery_wh *= 2;
    const std::filesystem::path path = std::filesystem::temp_directory_path() / "radiowing-bench.h5";
    resetPeakMemory();
    while (state.KeepRunning()) {
        const Stopwatch clock;
        std::optional<double> first_plan_s;
        const Result result =
            planOnDemand(*scenario, MapExtent::Needed, {.on_progress = [&](const Progress& progress) {
                if (!first_plan_s && progress.best) first_plan_s = clock.seconds();
            }});
        state.counters["planned_s"] = clock.seconds();
        saveResult(result, path);
        const Evaluation evaluation = evaluate(*result.problem, result.plan);
        state.counters["first_plan_s"] = first_plan_s.value();
        state.counters["rate"] = result.min_rate_bps_hz;
        state.counters["gap_percent"] = *result.gapPercent();
        state.counters["accel_mps2"] = std::ranges::max(evaluation.mean_accel_mps2);
        state.counters["handovers"] = std::ranges::max(evaluation.handovers);
        state.counters["file_MB"] = static_cast<double>(std::filesystem::file_size(path)) / 1e6;
    }
    state.counters["peak_MB"] = peakMemoryMb();
    std::filesystem::remove(path);
}

/// The textbook's field of six users, with five seeds.
void openField(benchmark::State& state) {
    const std::optional<Scenario> scenario = referenceScenario("benchmarks/six-users.json");
    if (!scenario) return state.SkipWithError("there is no reference folder");
    std::map<std::string, std::vector<double>> samples;
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= 5; ++seed) {
            const Stopwatch clock;
            const Result result = planOnDemand(*scenario, MapExtent::Needed, {.seed = seed});
            samples["total_s"].push_back(clock.seconds());
            samples["rate"].push_back(result.min_rate_bps_hz);
            state.counters["bound"] = result.upper_bound_bps_hz.value();
        }
    }
    reportRanges(state, samples);
}

/// Ten random towns of so many slots: the rate with needed maps over that with whole ones, both at exact
/// positions.
void neededAgainstWhole(benchmark::State& state) {
    std::vector<double> percents;
    std::uint64_t seed = 0;
    while (state.KeepRunning()) {
        ++seed;
        Scenario scenario = randomTown(seed, {240, 400}, 2, 4, static_cast<int>(state.range(0)));
        scenario.joint.bound_effort = 0;
        scenario.errors.draws = 1;
        const Result whole = planOnDemand(scenario, MapExtent::Whole);
        percents.push_back(100 * planOnDemand(scenario, MapExtent::Needed).min_rate_bps_hz /
                           stressTest(*whole.problem, whole.plan)->exact_min_rate_bps_hz);
    }
    state.counters["percent_least"] = std::ranges::min(percents);
    state.counters["percent_median"] = median(percents);
    state.counters["percent_most"] = std::ranges::max(percents);
}

/// What sharing a transmitter does to the cells whose tiles share one, in every 20th slot.
void sharingError(benchmark::State& state) {
    std::optional<Scenario> scenario = referenceScenario("benchmarks/patrol.json");
    if (!scenario) return state.SkipWithError("there is no reference folder");
    scenario->radio.maps = MapExtent::Needed;
    const RadioMap map = openRadioMap(*scenario);
    std::vector<double> errors_db;
    while (state.KeepRunning()) {
        for (int field = 0; field < countOf(map.fields.flat()); field += 20) {
            const int ugv = field / map.slotCount();
            const int slot = field % map.slotCount();
            const LossField own = map.tracer->wholeField(ugv, slot);
            for (int tile = 0; tile < tileCount(map.grid); ++tile) {
                const Tile shared = map.tracer->tile(ugv, slot, tile);
                for (int cell = 0; shared != (*own)[tile] && cell < cellsInTile(map.grid); ++cell) {
                    if (std::isfinite(shared[cell]))
                        errors_db.push_back(std::abs(shared[cell] - (*own)[tile][cell]));
                }
            }
        }
    }
    state.counters["median_dB"] = median(errors_db);
    state.counters["p90_dB"] = quantile(errors_db, 0.9);
    state.counters["p99_dB"] = quantile(errors_db, 0.99);
}

void onceInSeconds(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(needed, patrol, "benchmarks/patrol.json")
    ->Arg(60)
    ->Arg(600)
    ->Arg(2000)
    ->Apply(onceInSeconds);
BENCHMARK_CAPTURE(needed, district, "benchmarks/district.json")
    ->Arg(60)
    ->Arg(600)
    ->Arg(2000)
    ->Apply(onceInSeconds);
BENCHMARK_CAPTURE(needed, helsinki, "data/osm/helsinki_centre.osm.pbf")->Arg(20)->Apply(onceInSeconds);
BENCHMARK(openField)->Apply(onceInSeconds);
BENCHMARK(neededAgainstWhole)->Arg(20)->Arg(100)->Iterations(10)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(sharingError)->Apply(onceInSeconds);

}  // namespace
