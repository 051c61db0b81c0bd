#include <benchmark/benchmark.h>

#include "core/base/stopwatch.h"
#include "core/io/export/exporter.h"
#include "core/plan/stress.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/presets.h"
#include "core/solve/planner.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

/// Plans a scenario with a preset, and densely under the same limits, and exports the mission.
class MissionFigures {
public:
    void add(Scenario scenario, std::string_view preset) {
        applyPreset(scenario, preset);
        const Stopwatch clock;
        const Result mission = plan(scenario);
        seconds_.push_back(clock.seconds());
        scenario.autopilot.kind = AutopilotKind::None;
        given_up_percent_.push_back(100 * (1 - mission.min_rate_bps_hz / plan(scenario).min_rate_bps_hz));

        const std::filesystem::path path = std::filesystem::temp_directory_path() / "radiowing-bench.plan";
        const ExportReport report = findExportFormat(path, "").write(
            {&mission.problem->scenario, mission.problem.get(), &mission}, path, {});
        for (const std::filesystem::path& file : report.files) std::filesystem::remove(file);
        for (const std::filesystem::path& file : report.companion_files) std::filesystem::remove(file);
        const FlightReview& review = report.simulated.value().review;
        rates_.push_back(mission.min_rate_bps_hz);
        off_m_.push_back(std::ranges::max(review.uavs, {}, &UavReview::mean_off_m).mean_off_m);
        kept_percent_.push_back(100 * review.min_rate_bps_hz / mission.min_rate_bps_hz);
        items_.push_back(report.simulated->items);
        const StressReport stress = *stressTest(*mission.problem, mission.plan);
        expected_percent_.push_back(100 * stress.expected_min_rate_bps_hz / mission.min_rate_bps_hz);
        colliding_percent_.push_back(100 * stress.collision_share);
        notices_ += countOf(mission.notices);
    }

    void report(benchmark::State& state) const {
        state.counters["planned_s"] = median(seconds_);
        state.counters["rate"] = median(rates_);
        state.counters["off_m_most"] = std::ranges::max(off_m_);
        state.counters["kept_percent_least"] = std::ranges::min(kept_percent_);
        state.counters["items_most"] = std::ranges::max(items_);
        state.counters["given_up_percent_least"] = std::ranges::min(given_up_percent_);
        state.counters["given_up_percent_median"] = median(given_up_percent_);
        state.counters["given_up_percent_most"] = std::ranges::max(given_up_percent_);
        state.counters["expected_percent_median"] = median(expected_percent_);
        state.counters["colliding_percent_most"] = std::ranges::max(colliding_percent_);
        state.counters["notices"] = notices_;
    }

private:
    static Result plan(const Scenario& scenario) {
        return runPlanner(std::make_shared<const Problem>(scenario, openRadioMap(scenario))).result.value();
    }

    std::vector<double> seconds_;
    std::vector<double> rates_;
    std::vector<double> off_m_;
    std::vector<double> kept_percent_;
    std::vector<double> items_;
    std::vector<double> given_up_percent_;
    std::vector<double> expected_percent_;
    std::vector<double> colliding_percent_;
    int notices_ = 0;
};

void missionOnPatrol(benchmark::State& state, std::string_view preset) {
    const std::optional<Scenario> scenario = referenceScenario("benchmarks/patrol.json");
    if (!scenario) return state.SkipWithError("there is no reference folder");
    MissionFigures figures;
    while (state.KeepRunning()) figures.add(*scenario, preset);
    figures.report(state);
}

/// Random towns of three minutes.
void missionOnTowns(benchmark::State& state, std::string_view preset) {
    MissionFigures figures;
    for (std::uint64_t seed = 1; state.KeepRunning(); ++seed)
        figures.add(townFor(preset, seed, {240, 400}, 2, 4, 181), preset);
    figures.report(state);
}

BENCHMARK_CAPTURE(missionOnPatrol, ardupilot, "ardupilot")
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(missionOnPatrol, px4, "px4")->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(missionOnTowns, ardupilot, "ardupilot")
    ->Iterations(10)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(missionOnTowns, px4, "px4")->Iterations(10)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
