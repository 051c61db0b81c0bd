#include <benchmark/benchmark.h>

#include "core/scenario/parameters.h"
#include "core/solve/planner.h"
#include "tests/bench/frozen_schedule.h"
#include "tests/bench/measures.h"
#include "tests/bench/other_towns.h"
#include "tests/support/scenes.h"

namespace {

using namespace radiowing;
using namespace radiowing::test;

/// What the first swarm of a run of the paper's algorithm began with, and what it found.
struct FirstSwarm {
    /// With the warm start's paths.
    Plan frozen;
    double first_fitness = 0;
    double last_fitness = 0;
    /// The fittest of its leaders, each repaired until it is flyable.
    Particle flyable{};
    double final_rate_bps_hz = 0;
    /// The particles' moves, and those that raised their own bests: without a mutation, and with one.
    std::array<int, 2> moves{};
    std::array<int, 2> improvements{};
    double last_spread_m = 0;
};

FirstSwarm watchFirstSwarm(const std::shared_ptr<const Problem>& problem) {
    FirstSwarm swarm;
    const auto watch = [&](const Progress& progress) {
        if (progress.frozen_schedule == nullptr || progress.round > 0) return;
        if (progress.iteration == 0) {
            swarm.frozen = problem->idlePlan(*progress.warm_start, problem->scenario.radio.max_power_w);
            swarm.frozen.schedule = *progress.frozen_schedule;
            swarm.first_fitness = progress.point.fitness;
            swarm.flyable = {swarm.frozen.paths, fitnessOf(*problem, swarm.frozen, swarm.frozen.paths)};
        }
        swarm.last_fitness = progress.point.fitness;
        swarm.last_spread_m = progress.point.spread_m;
        for (int k = 0; k < countOf(progress.particles); ++k) {
            const int kind = progress.particles[k].provenance.is_mutated ? 1 : 0;
            ++swarm.moves[kind];
            swarm.improvements[kind] += progress.particles[k].paths == progress.own_bests[k].paths ? 1 : 0;
        }
        Paths leader = *progress.leader;
        if (!repairPaths(*problem, leader, problem->uavCount(), 200)) return;
        const Fitness fitness = fitnessOf(*problem, swarm.frozen, leader);
        if (fitness.total > swarm.flyable.fitness.total) swarm.flyable = {leader, fitness};
    };
    swarm.final_rate_bps_hz =
        runPlanner(problem, {.algorithm = "ws-pso-cm", .on_progress = watch}).result->min_rate_bps_hz;
    return swarm;
}

using SwarmVariants = std::map<std::string, std::vector<std::string>>;

/// The default swarm and its smooth mutation are always among the variants.
void watchSwarms(benchmark::State& state, SwarmVariants variants,
                 const std::function<Scenario(std::uint64_t seed)>& make_town) {
    variants.insert({{"default", {}}, {"smooth_mutation", {"swarm.mutation=smooth"}}});
    std::map<std::string, std::vector<double>> figures;
    std::uint64_t seed = 0;
    while (state.KeepRunning()) {
        ++seed;
        const auto town = traced(make_town(seed));
        const auto watchWith = [&](const std::vector<std::string>& settings) {
            Scenario scenario = town->scenario;
            scenario.joint.bound_effort = 0;
            for (const std::string& setting : settings) applyOverride(scenario, setting);
            return watchFirstSwarm(std::make_shared<const Problem>(scenario, town->map));
        };
        // Two particles that never move leave the warm start as good as unchanged.
        const FirstSwarm without = watchWith({"swarm.particles=2", "swarm.iterations=1",
                                              "swarm.scatter=independent", "swarm.repair_sweeps=0"});
        std::map<std::string, FirstSwarm> swarms;
        Particle fittest;
        for (const auto& [name, settings] : variants) {
            swarms[name] = watchWith(settings);
            const FirstSwarm& swarm = swarms[name];
            if (swarm.flyable.fitness.total > fittest.fitness.total) fittest = swarm.flyable;
        }
        const double warm = fitnessOf(*town, without.frozen, without.frozen.paths).total;
        const double best = bestFrozenFitness(*town, without.frozen, fittest.paths);
        figures["to_gain_percent"].push_back(100 * (best / warm - 1));
        for (const auto& [name, swarm] : swarms) {
            figures[name + "_climb_percent"].push_back(100 * (swarm.last_fitness / swarm.first_fitness - 1));
            figures[name + "_gets_percent"].push_back(100 * (swarm.flyable.fitness.total - warm) /
                                                      (best - warm));
            figures[name + "_final_percent"].push_back(
                100 * (swarm.final_rate_bps_hz / without.final_rate_bps_hz - 1));
            figures[name + "_spread_m"].push_back(swarm.last_spread_m);
            figures[name + "_useful_moves_percent"].push_back(100.0 * swarm.improvements[0] / swarm.moves[0]);
            figures[name + "_useful_mutations_percent"].push_back(100.0 * swarm.improvements[1] /
                                                                  swarm.moves[1]);
        }
    }
    reportRanges(state, figures);
}

/// The towns of jointOnTowns. The swarm was tuned on such towns, with seeds from 100 up.
void swarmOnTowns(benchmark::State& state) {
    watchSwarms(state,
                {{"no_repair", {"swarm.repair_sweeps=0"}},
                 {"authors", {"swarm.scatter=independent", "swarm.repair_sweeps=0"}}},
                [](std::uint64_t seed) {
                    return randomTown(seed, {240, 400}, 2, 4, 20);
                });
}
BENCHMARK(swarmOnTowns)->Iterations(20)->UseRealTime()->Unit(benchmark::kSecond);

void swarmOnOtherTowns(benchmark::State& state) {
    watchSwarms(state, {},
                [&](std::uint64_t seed) { return otherTown(static_cast<TownKind>(state.range(0)), seed); });
}
BENCHMARK(swarmOnOtherTowns)
    ->DenseRange(0, kTownKinds - 1)
    ->Iterations(5)
    ->UseRealTime()
    ->Unit(benchmark::kSecond);

}  // namespace
