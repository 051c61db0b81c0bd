#include <benchmark/benchmark.h>

#include <map>

#include "core/io/scenario_json.h"
#include "core/plan/evaluation.h"
#include "core/solve/planner.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

/// Twenty random towns of the paper's size, traced. The planner was tuned on seeds from 100 up.
void jointOnTowns(benchmark::State& state) {
    std::map<std::string, std::vector<double>> figures;
    std::uint64_t seed = 0;
    while (state.KeepRunning()) {
        Scenario scenario = randomTown(++seed, {240, 400}, 2, 4, 20);
        const auto problem = traced(scenario);
        const Result joint = *planMission(problem, {.algorithm = "joint"}).result;
        scenario.joint.bound_effort = 0;
        const Result paper =
            *planMission(std::make_shared<const Problem>(scenario, problem->map), {.algorithm = "ws-pso-cm"})
                 .result;
        figures["gain_percent"].push_back(100 * (joint.min_rate_bps_hz / paper.min_rate_bps_hz - 1));
        figures["gap_percent"].push_back(*joint.gapPercent());
        figures["s"].push_back(joint.seconds);
    }
    for (const auto& [name, values] : figures) {
        state.counters[name + "_least"] = std::ranges::min(values);
        state.counters[name + "_median"] = median(values);
        state.counters[name + "_most"] = std::ranges::max(values);
    }
}

void timeJoint(benchmark::State& state, const Scenario& scenario) {
    resetPeakMemory();
    const auto problem = traced(scenario);
    while (state.KeepRunning()) {
        const Result result = *planMission(problem, {.algorithm = "joint"}).result;
        state.counters["rate"] = result.min_rate_bps_hz;
        state.counters["gap_percent"] = *result.gapPercent();
    }
    state.counters["peak_MB"] = peakMemoryMb();
}

void jointOnFleet(benchmark::State& state) {
    const std::string path = referenceFile("benchmarks/fleet.json");
    path.empty() ? state.SkipWithError("there is no reference folder") : timeJoint(state, loadScenario(path));
}

/// UAVs, UGVs and slots, in one town.
void jointAtSize(benchmark::State& state) {
    const auto size = [&](int which) { return static_cast<int>(state.range(which)); };
    timeJoint(state, randomTown(1, {240, 400}, size(0), size(1), size(2)));
}

BENCHMARK(jointOnTowns)->Iterations(20)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(jointOnFleet)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(jointAtSize)
    ->Args({1, 4, 20})
    ->Args({2, 4, 20})
    ->Args({4, 4, 20})
    ->Args({2, 8, 20})
    ->Args({2, 16, 20})
    ->Args({2, 4, 40})
    ->Args({2, 4, 80})
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace
