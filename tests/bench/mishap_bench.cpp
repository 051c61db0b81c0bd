#include <benchmark/benchmark.h>

#include "core/io/scenario_json.h"
#include "core/mission/simulated_missions.h"
#include "core/plan/safety.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/presets.h"
#include "core/scenario/route.h"
#include "core/solve/planner.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

using MishapSamples = std::map<std::string, std::vector<double>>;

constexpr double kWindMps = 5;
constexpr double kPauseS = 10;

Result planMission(const Scenario& scenario) {
    return runPlanner(std::make_shared<const Problem>(scenario, openRadioMap(scenario))).result.value();
}

/// Whether the UAV is halted at the very second of a departure that is timed by the clock.
bool coversTimedDeparture(const Result& result, int uav, double pause_at_s) {
    const Stops& stops = result.plan.missions[uav];
    const std::vector<int> waits_s =
        clockWaitsS(stops, missionRulesOf(result.problem->scenario, *result.missionAutopilot(), stops));
    for (int i = 0; i < countOf(stops); ++i) {
        if (waits_s[i] > 0 && pause_at_s < stops[i].leave_s && stops[i].leave_s < pause_at_s + kPauseS)
            return true;
    }
    return false;
}

/// Plans for the wind from any side. Then flies the missions in that wind from eight sides, and in still air
/// with a pause of each UAV in every 5 s.
void measureMishaps(Scenario scenario, MishapSamples& samples) {
    scenario.flight.separate_by = SeparateBy::Time;
    const double unhindered_bps_hz = planMission(scenario).min_rate_bps_hz;
    scenario.flight.separate_by = SeparateBy::Space;
    scenario.flight.wind_mps = kWindMps;
    const Result result = planMission(scenario);
    const Autopilot autopilot = *result.missionAutopilot();
    Report warnings;
    const std::vector<UavMission> missions = autopilotMissions(result, autopilot, warnings);
    double apart_m = kInfinity;
    const auto keptPercent = [&](const FleetMishaps& mishaps) {
        const FlightReview review = simulateFleet(result, missions, autopilot, mishaps).review;
        apart_m = std::min(apart_m, review.uav_pair.value().distance_m);
        return 100 * review.min_rate_bps_hz / result.min_rate_bps_hz;
    };

    std::vector<double> in_wind;
    for (int from_deg = 0; from_deg < 360; from_deg += 45)
        in_wind.push_back(keptPercent({.wind = windFrom(scenario, autopilot, from_deg)}));
    std::vector<double> paused;
    std::vector<double> paused_at_departure;
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        for (int second = 0; second < planDurationS(scenario); second += 5) {
            const Pause pause{.at_s = second + 0.5, .duration_s = kPauseS};
            (coversTimedDeparture(result, m, pause.at_s) ? paused_at_departure : paused)
                .push_back(keptPercent({.pause = pause, .paused_uav = m}));
        }
    }
    samples["cost_percent"].push_back(100 * (1 - result.min_rate_bps_hz / unhindered_bps_hz));
    samples["wind_kept"].push_back(std::ranges::min(in_wind));
    samples["pause_kept"].push_back(std::ranges::min(paused));
    samples["pause_kept_median"].push_back(median(paused));
    samples["departure_percent"].push_back(100.0 * countOf(paused_at_departure) /
                                           (countOf(paused) + countOf(paused_at_departure)));
    if (!paused_at_departure.empty())
        samples["departure_kept"].push_back(std::ranges::min(paused_at_departure));
    samples["apart_m"].push_back(apart_m);
    samples["territories"].push_back(assessSafety(*result.problem, result.plan).meeting ? 0 : 1);
}

void mishapsOnTenMinutes(benchmark::State& state, std::string_view preset) {
    Scenario scenario = loadScenario(RADIOWING_SOURCE_DIR "/scenes/ten-minutes.json");
    applyPreset(scenario, preset);
    MishapSamples samples;
    while (state.KeepRunning()) measureMishaps(scenario, samples);
    for (const auto& [name, values] : samples) state.counters[name] = values.front();
}

/// Random towns of three minutes.
void mishapsOnTowns(benchmark::State& state, std::string_view preset) {
    MishapSamples samples;
    for (std::uint64_t seed = 1; state.KeepRunning(); ++seed)
        measureMishaps(townFor(preset, seed, {240, 400}, 2, 4, 181), samples);
    reportRanges(state, samples);
}

BENCHMARK_CAPTURE(mishapsOnTenMinutes, ardupilot, "ardupilot")
    ->Iterations(1)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(mishapsOnTenMinutes, px4, "px4")->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(mishapsOnTowns, ardupilot, "ardupilot")
    ->Iterations(10)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(mishapsOnTowns, px4, "px4")->Iterations(10)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace
