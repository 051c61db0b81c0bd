#include <benchmark/benchmark.h>

#include "core/base/stopwatch.h"
#include "core/goal/data_objective.h"
#include "core/job/size_job.h"
#include "core/scenario/fleet.h"
#include "core/scenario/radios.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

using JobSamples = std::map<std::string, std::vector<double>>;

/// Does what the command `plan` does, but for saving.
PlanJobOutcome measureJob(const Scenario& scenario, std::uint64_t seed, JobSamples& samples) {
    resetPeakMemory();
    const Stopwatch clock;
    const auto maps = [](const Scenario& valid) {
        return mapScenario(valid, nullptr, extentForPlanning(valid), {});
    };
    PlanJobOutcome outcome =
        runPlanJob({.scenario = scenario, .maps = maps, .options = {.seed = seed}, .with_stress = true});
    samples["total_s"].push_back(clock.seconds());
    samples["peak_mb"].push_back(peakMemoryMb());
    const Delivery& job = outcome.evaluation.delivery.value();
    samples["share"].push_back(job.delivered_share);
    samples["battery_percent"].push_back(100 * std::ranges::max(outcome.evaluation.battery_use_wh) /
                                         scenario.flight.battery_wh);
    samples["end_s"].push_back(job.end_s);
    samples["expected"].push_back(outcome.stress.value().job.value().whole.expected_share);
    return outcome;
}

/// The UAV starts and ends at the floor above its pad.
void liftOffPad(Scenario& scenario) {
    const Vec3 floor = airspaceOf(scenario).clamp(padOf(scenario, 0).value());
    scenario.uavs[0] = {scenario.uavs[0].name, floor, floor};
}

/// An hour, with robots that go round and round, and a second UAV.
void stretchToAnHour(Scenario& scenario) {
    scenario.slot_s = 2;
    scenario.slot_count = 1801;
    for (Ugv& ugv : scenario.ugvs) ugv.repeat = ugv.moves() ? RouteRepeat::Loop : RouteRepeat::Once;
    resizeFleet(scenario, 2);
}

void jobOnLayout(benchmark::State& state, const std::string& name, std::string_view radio,
                 void (*change)(Scenario&) = nullptr) {
    const std::optional<Scenario> given = referenceScenario("benchmarks/" + name + ".json");
    if (!given) return state.SkipWithError("the reference folder is not there");
    Scenario scenario = *given;
    if (!radio.empty()) useRadio(scenario, radio);
    if (change != nullptr) change(scenario);
    JobSamples samples;
    while (state.KeepRunning()) {
        for (int seed = 1; seed <= 5; ++seed) {
            const Result result = measureJob(scenario, seed, samples).result.value();
            state.counters["bound"] = result.job_bound.value_or(0);
            for (const Alternative& simple : result.alternatives) {
                if (seed == 1)
                    state.counters[std::string(simple.name())] = simple.job.value().delivered_share;
            }
        }
    }
    reportRanges(state, samples);
}
BENCHMARK_CAPTURE(jobOnLayout, mule, "mule", "")->Iterations(1);
BENCHMARK_CAPTURE(jobOnLayout, harvest, "harvest", "")->Iterations(1);
BENCHMARK_CAPTURE(jobOnLayout, errand, "errand", "")->Iterations(1);
BENCHMARK_CAPTURE(jobOnLayout, video, "video", "")->Iterations(1);
BENCHMARK_CAPTURE(jobOnLayout, inspection, "inspection", "wifi-n")->Iterations(1);
BENCHMARK_CAPTURE(jobOnLayout, inspection_in_air, "inspection", "wifi-n", liftOffPad)->Iterations(1);
BENCHMARK_CAPTURE(jobOnLayout, inspection_for_an_hour, "inspection", "wifi-n", stretchToAnHour)
    ->Iterations(1);

/// Four UAVs, with ten slots and a field of 0.1 km² for each sensor.
void jobAtSize(benchmark::State& state) {
    const auto sensors = static_cast<int>(state.range(0));
    const double half_m = std::sqrt(sensors * 1e5) / 2;
    Scenario scenario;
    scenario.objective = ObjectiveKind::Data;
    scenario.area = {-half_m, half_m, -half_m, half_m};
    scenario.slot_count = 10 * sensors;
    scenario.slot_s = 2;
    scenario.flight.max_speed_mps = 10;
    scenario.flight.max_turn_deg = 180;
    scenario.flight.max_altitude_m = 30;
    scenario.flight.battery_wh = 300;
    useRadio(scenario, "wifi-n");
    scenario.radio.maps = MapExtent::Needed;
    scenario.radio.max_power_w = 1e-3;
    Random random(1);
    for (int n = 0; n < sensors; ++n)
        scenario.ugvs.push_back({.name = std::to_string(n),
                                 .route = {randomPoint(random, flightVolume(scenario)).xy()},
                                 .stored_mbit = random.uniform(1000, 4000)});
    for (int m = 0; m < 4; ++m)
        scenario.uavs.push_back({std::to_string(m), Vec3{20.0 * m, 0, 20}, Vec3{20.0 * m, 0, 20}});
    JobSamples samples;
    while (state.KeepRunning()) {
        const Result result = measureJob(scenario, 1, samples).result.value();
        for (const Alternative& simple : result.alternatives)
            state.counters[std::string(simple.name())] = simple.job.value().delivered_share;
    }
    for (const auto& [name, values] : samples) state.counters[name] = values.front();
}
BENCHMARK(jobAtSize)->Arg(20)->Arg(200)->Iterations(1);

/// The plan's wait or energy, as a share of each simple alternative's. An energy counts only if all data
/// arrives.
void jobOnTowns(benchmark::State& state, ObjectiveKind objective) {
    JobSamples ratios;
    while (state.KeepRunning()) {
        for (int seed = 1; seed <= 10; ++seed) {
            Scenario scenario = townFor("multirotor", seed, {400, 400}, 1, 6, 300);
            useRadio(scenario, "wifi-n");
            scenario.objective = objective;
            scenario.errors.draws = 10;
            giveRandomData(scenario, seed);
            // A stream keeps a UAV in the air to the end, whatever it does.
            if (objective == ObjectiveKind::Energy)
                std::erase_if(scenario.ugvs, [](const Ugv& ugv) { return !ugv.isSensor(); });
            JobSamples samples;
            const PlanJobOutcome outcome = measureJob(scenario, 1, samples);
            const Delivery& job = outcome.evaluation.delivery.value();
            state.counters["complete"] += job.is_complete ? 1 : 0;
            for (const Alternative& simple : outcome.result.value().alternatives) {
                if (objective == ObjectiveKind::Delay || (job.is_complete && simple.job.value().is_complete))
                    ratios[std::string(simple.name())].push_back(effortOf(objective, job) /
                                                                 effortOf(objective, simple.job.value()));
            }
        }
    }
    reportRanges(state, ratios);
    for (const auto& [name, values] : ratios) state.counters[name + "_towns"] = countOf(values);
}
BENCHMARK_CAPTURE(jobOnTowns, delay, ObjectiveKind::Delay)->Iterations(1);
BENCHMARK_CAPTURE(jobOnTowns, energy, ObjectiveKind::Energy)->Iterations(1);

}  // namespace
