#include <benchmark/benchmark.h>

#include <QTemporaryDir>

#include "core/base/stopwatch.h"
#include "core/io/flights/logged_flight.h"
#include "core/io/result_file.h"
#include "core/job/plan_job.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/drive.h"
#include "core/scenario/fleet.h"
#include "core/scenario/radios.h"
#include "core/scenario/route.h"
#include "core/solve/planner.h"
#include "tests/bench/measures.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

/// When a logged rover passed places along its route, in the time of the plan.
struct LoggedDrive {
    Ugv ugv;
    std::vector<Passages::Passage> passages;

    /// How much later the model is there than the rover was.
    double errorS(const Drive& drive, const Passages::Passage& passage) const {
        return drive.timeAtS(passage.planned_s * ugv.speed_mps) - passage.real_s;
    }
};

std::vector<LoggedDrive> loggedDrives(const std::string& folder) {
    const Result result = *loadPlannedFile(folder + "/result.h5").result;
    std::vector<LoggedDrive> drives;
    for (int n = 0; n < result.problem->ugvCount(); ++n) {
        const std::vector<std::filesystem::path> log{folder + "/rover-" + std::to_string(n + 1) + ".csv"};
        const Passages passages =
            passagesOfUgv(*result.problem, n, readLoggedFlight(result, log).ugv_tracks[n].value());
        drives.push_back({.ugv = result.problem->scenario.ugvs[n],
                          .passages = {passages.passed().begin(), passages.passed().end()}});
    }
    return drives;
}

/// Least squares by a pattern search, over the limits that are `free`.
DriveLimits fitted(DriveLimits limits, std::initializer_list<double DriveLimits::*> free,
                   const std::vector<LoggedDrive>& drives) {
    const auto misfit = [&](const DriveLimits& tried) {
        double sum = 0;
        for (const LoggedDrive& logged : drives) {
            const Drive drive(logged.ugv, tried);
            for (const Passages::Passage& passage : logged.passages)
                sum += square(logged.errorS(drive, passage));
        }
        return sum;
    };
    double least = misfit(limits);
    for (int halvings = 1; halvings < 10; ++halvings) {
        for (double before = kInfinity; least < before;) {
            before = least;
            for (const auto limit : free) {
                for (const double sign : {-1, 1}) {
                    DriveLimits tried = limits;
                    tried.*limit *= std::exp(std::ldexp(sign, -halvings));
                    if (misfit(tried) >= least) continue;
                    least = misfit(tried);
                    limits = tried;
                }
            }
        }
    }
    return limits;
}

void reportEnds(benchmark::State& state, const std::string& name, const DriveLimits& limits,
                const std::vector<LoggedDrive>& drives) {
    for (int n = 0; n < countOf(drives); ++n)
        state.counters[name + "_" + std::to_string(n + 1) + "_s"] =
            drives[n].errorS(Drive(drives[n].ugv, limits), drives[n].passages.back());
}

/// The model's error at the end of each logged drive. The town has no turn right round, and the ten minutes
/// no corner that slows a robot, so a fit to one site takes that limit from ArduRover's parameters.
void roverDrives(benchmark::State& state) {
    const std::string folder = referenceFile("data/flights/planned");
    if (folder.empty()) return state.SkipWithError("needs the reference folder");
    // TURN_RADIUS is 0.9 m, and ATC_ACCEL_MAX 1 m/s². WP_RADIUS is 3 m in the simulator. Two legs that
    // overlap so far as to pass a right angle at that distance give this speed along the route.
    const DriveLimits from_parameters{.accel_mps2 = 1,
                                      .corner_speed_mps = 2 * std::sqrt(3 * std::numbers::sqrt2),
                                      .turn_radius_m = 0.9,
                                      .start_delay_s = 1};
    while (state.KeepRunning()) {
        const std::vector<LoggedDrive> town = loggedDrives(folder + "/town-ap");
        const std::vector<LoggedDrive> ten = loggedDrives(folder + "/ten-ap");
        using Limits = DriveLimits;
        reportEnds(state, "ten_by_town",
                   fitted(from_parameters,
                          {&Limits::accel_mps2, &Limits::corner_speed_mps, &Limits::start_delay_s}, town),
                   ten);
        reportEnds(state, "town_by_ten",
                   fitted(from_parameters, {&Limits::turn_radius_m, &Limits::start_delay_s}, ten), town);
        std::vector<LoggedDrive> all = town;
        all.insert(all.end(), ten.begin(), ten.end());
        const DriveLimits both = fitted(
            from_parameters,
            {&Limits::accel_mps2, &Limits::corner_speed_mps, &Limits::turn_radius_m, &Limits::start_delay_s},
            all);
        state.counters["accel_mps2"] = both.accel_mps2;
        state.counters["corner_speed_mps"] = both.corner_speed_mps;
        state.counters["turn_radius_m"] = both.turn_radius_m;
        state.counters["start_delay_s"] = both.start_delay_s;
        reportEnds(state, "preset", kArduRover, all);
    }
}

/// Five minutes for two ArduCopters and six robots on weak Wi-Fi. Every other robot holds data, and the rest
/// stream with a deadline.
Scenario lateRobotsTown(std::uint64_t seed, bool has_fast_robots) {
    Scenario scenario = townFor("ardupilot", seed, {400, 480}, 2, 6, 301);
    if (!has_fast_robots) placeFleet(scenario, 2, 6, seed, kArduRover);
    setDrives(scenario, kArduRover);
    useRadio(scenario, "wifi-n");
    scenario.radio.max_power_w = 0.0001;
    scenario.radio.channels = 2;
    scenario.objective = ObjectiveKind::Data;
    Random random(seed);
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        Ugv& ugv = scenario.ugvs[n];
        const double mbps = random.uniform(3, 9);
        if (n % 2 == 0) {
            ugv.stored_mbit = mbps * planDurationS(scenario);
        } else {
            ugv.stream_mbps = mbps;
            ugv.deadline_s = random.uniform(30, 120);
        }
    }
    scenario.errors.ugv_late_s = 20;
    scenario.errors.map_db = 8;
    scenario.errors.draws = 200;
    return scenario;
}

/// What each policy delivers with late robots and wrong maps: in percent of the data, and of what the plan
/// delivers without errors.
void lateRobots(benchmark::State& state, bool has_fast_robots, std::optional<LinkPolicy> robust_for) {
    std::map<std::string, std::vector<double>> samples;
    for (std::uint64_t seed = 1; state.KeepRunning(); ++seed) {
        Scenario scenario = lateRobotsTown(seed, has_fast_robots);
        scenario.joint.robust = robust_for.has_value();
        scenario.radio.link_policy = robust_for.value_or(LinkPolicy::Need);
        const Result result =
            runPlanner(std::make_shared<const Problem>(scenario, openRadioMap(scenario))).result.value();
        const double planned = ledgerOf(*result.problem, result.plan).delivery.value().delivered_share;
        samples["planned"].push_back(100 * planned);
        samples["seconds"].push_back(result.seconds);
        const StressReport report =
            stressTest(*result.problem, result.plan, kSummarySeed, {}, StressedPolicies::Both).value();
        for (const PolicyOutlook& outlook : report.policies) {
            const std::string name(linkPolicyName(outlook.policy));
            samples[name + "_delivers"].push_back(100 * outlook.job.value().expected_share);
            samples[name + "_keeps"].push_back(100 * outlook.job.value().expected_share / planned);
        }
    }
    reportRanges(state, samples);
}

PlanJob jobOnNeededMaps(const Scenario& scenario, std::uint64_t seed) {
    return {
        .scenario = scenario,
        .maps =
            [](const Scenario& valid) { return mapScenario(valid, nullptr, extentForPlanning(valid), {}); },
        .options = {.seed = seed}};
}

/// Halfway, the first UGV that drives is held up for 30 s, or the last UAV is withdrawn. Then that UGV's
/// route is moved by 3 m, and the whole is planned from the old plan, and afresh. Each run starts with no map
/// traced.
void replanHalfway(benchmark::State& state, const std::string& name) {
    std::optional<Scenario> scenario = referenceScenario("benchmarks/" + name + ".json");
    if (!scenario) return state.SkipWithError("needs the reference folder");
    scenario->radio.maps = MapExtent::Needed;
    const auto mover = std::ranges::find_if(scenario->ugvs, &Ugv::moves) - scenario->ugvs.begin();
    std::map<std::string, std::vector<double>> samples;
    const auto figureOf = [](double min_rate_bps_hz, const std::optional<JobFigures>& job) {
        return job ? job->delivered_share : min_rate_bps_hz;
    };
    const auto measure = [&](const std::string& label, const std::function<PlanJobOutcome()>& work) {
        const Stopwatch clock;
        const PlanJobOutcome outcome = work();
        samples[label + "_s"].push_back(clock.seconds());
        samples[label].push_back(figureOf(outcome.evaluation.min_rate_bps_hz, outcome.evaluation.delivery));
        samples["broken_rules"].push_back(countOf(outcome.evaluation.violations));
        for (const Alternative& other : outcome.result.value().alternatives) {
            if (other.kind == Alternative::Kind::CarryingOn)
                samples[label + "_carrying_on"].push_back(figureOf(other.min_rate_bps_hz, other.job));
        }
    };
    const QTemporaryDir folder;
    const std::string path = folder.filePath("flown.h5").toStdString();
    for (std::uint64_t seed = 1; state.KeepRunning(); ++seed) {
        const PlanJob job = jobOnNeededMaps(*scenario, seed);
        saveResult(runPlanJob(job).result.value(), path);
        Situation held(*scenario, planDurationS(*scenario) / 2);
        Situation alone = held;
        held.ugvs[mover].hold_s = 30;
        alone.uavs.back().is_withdrawn = true;
        measure("held", [&] { return runReplanJob(*loadPlannedFile(path).result, held, job); });
        measure("alone", [&] { return runReplanJob(*loadPlannedFile(path).result, alone, job); });
        Scenario edited = *scenario;
        for (Vec2& point : edited.ugvs[mover].route) point.x += 3;
        PlanJob again = jobOnNeededMaps(edited, seed);
        measure("afresh", [&] { return runPlanJob(again); });
        const Result old = *loadPlannedFile(path).result;
        startFrom(old, evaluate(*old.problem, old.plan), edited, again.options);
        measure("from_old", [&] { return runPlanJob(again); });
    }
    reportRanges(state, samples);
}

void onFiveSeeds(benchmark::internal::Benchmark* bench) {
    bench->Iterations(5)->UseRealTime()->Unit(benchmark::kSecond);
}

void onTenTowns(benchmark::internal::Benchmark* bench) {
    bench->Iterations(10)->UseRealTime()->Unit(benchmark::kSecond);
}

BENCHMARK(roverDrives)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(lateRobots, plain, false, std::nullopt)->Apply(onTenTowns);
BENCHMARK_CAPTURE(lateRobots, robust_for_timetable, false, LinkPolicy::Timetable)->Apply(onTenTowns);
BENCHMARK_CAPTURE(lateRobots, robust_for_need, false, LinkPolicy::Need)->Apply(onTenTowns);
BENCHMARK_CAPTURE(lateRobots, fast_plain, true, std::nullopt)->Apply(onTenTowns);
BENCHMARK_CAPTURE(lateRobots, fast_robust_for_need, true, LinkPolicy::Need)->Apply(onTenTowns);
BENCHMARK_CAPTURE(replanHalfway, patrol, "patrol")->Apply(onFiveSeeds);
BENCHMARK_CAPTURE(replanHalfway, video, "video")->Apply(onFiveSeeds);

}  // namespace
