#include "core/base/statistics.h"
#include "core/solve/planner.h"
#include "core/solve/swarm/population.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// One UAV that always serves one UGV, on a map that improves towards the west.
struct Slope {
    explicit Slope(const SwarmSettings& swarm = {.particles = 40}) {
        Scenario scenario = smallScenario();
        scenario.ugvs.resize(1);
        scenario.uavs = {{"Alpha", Vec3{30, 20, 20}, Vec3{30, 76, 20}}};
        scenario.swarm = swarm;
        problem = withLoss(scenario, [](int, int, Vec3 point) { return 70 + point.x; });
        plan = straightPlan(*problem);
        std::ranges::fill(plan.schedule.flat(), 0);
    }

    std::shared_ptr<const Problem> problem;
    Plan plan;
};

/// The share by which the leader's fitness rises from the first iteration to the last.
double firstSwarmsClimb(const Scenario& scenario) {
    std::vector<double> fitness;
    runPlanner(traced(scenario), {.algorithm = "ws-pso-cm", .on_progress = [&](const Progress& progress) {
                                      if (progress.frozen_schedule != nullptr)
                                          fitness.push_back(progress.point.fitness);
                                  }});
    return fitness.back() / fitness.front() - 1;
}

}  // namespace

class SwarmTest : public QObject {
    Q_OBJECT
private slots:
    void fitnessSumsRatesAndSubtractsPenalties() {
        const auto [problem, plan] = Slope();
        const Fitness straight = fitnessOf(*problem, plan, plan.paths);
        QVERIFY(straight.flyable());
        CHECK_NEAR(straight.rate_sum, 8 * std::log2(1 + 0.5 * std::pow(10, -10.25) / 1e-15), 1e-6);

        Paths paths = plan.paths;
        paths(0, 3).x = 54;
        const Fitness detour = fitnessOf(*problem, plan, paths);
        const double bend_deg = toDegrees(std::atan2(24, 8));
        CHECK_NEAR(detour.speed_excess, 2 * (std::hypot(24, 8) - 20) / 20, 1e-9);
        CHECK_NEAR(detour.turn_excess, (4 * bend_deg - 3 * 40) / 40, 1e-9);
        // Two legs, each 5 m below the roof and lacking 1 m of clearance.
        CHECK_NEAR(detour.collision_m, 12, 1e-9);
        CHECK_NEAR(detour.total,
                   0.5 * detour.rate_sum - 2 * detour.speed_excess - 5 * detour.turn_excess - 5 * 12, 1e-9);
    }

    void theAuthorsScatterShakesEachWaypoint() {
        const auto [problem, plan] = Slope({.particles = 40, .scatter = Perturbation::Independent});
        Random random(1);
        const std::vector<Particle> swarm = warmSwarm(*problem, plan.paths, random);
        QCOMPARE(countOf(swarm), 40);
        QVERIFY(swarm[0].paths == plan.paths);
        for (int k = 1; k <= 20; ++k) {
            const double off_m = distance(swarm[k].paths(0, 4), plan.paths(0, 4));
            QVERIFY(off_m > 0 && off_m <= 20);
        }
    }

    void smoothChangesKeepTheEndsAndFarMoreOfTheRules() {
        // Sums over 200 mutants, and over the 200 particles of a warm swarm.
        struct Sums {
            double mutant_turn_excess = 0;
            double swarm_turn_excess = 0;
            double end_shift_m = 0;
        };
        const auto sumsFor = [](Perturbation kind) {
            const auto [problem, plan] = Slope({.particles = 200, .scatter = kind, .mutation = kind});
            Random random(1);
            Sums sums;
            for (const Particle& particle : warmSwarm(*problem, plan.paths, random)) {
                Paths mutant = plan.paths;
                mutate(*problem, mutant, 1, random);
                sums.mutant_turn_excess += fitnessOf(*problem, plan, mutant).turn_excess;
                sums.swarm_turn_excess += fitnessOf(*problem, plan, particle.paths).turn_excess;
                sums.end_shift_m += distance(mutant(0, 0), plan.paths(0, 0)) +
                                    distance(particle.paths(0, 7), plan.paths(0, 7));
            }
            return sums;
        };
        const Sums smooth = sumsFor(Perturbation::Smooth);
        const Sums independent = sumsFor(Perturbation::Independent);
        CHECK_LE(5 * smooth.mutant_turn_excess, independent.mutant_turn_excess);
        CHECK_LE(1.5 * smooth.swarm_turn_excess, independent.swarm_turn_excess);
        QVERIFY(smooth.swarm_turn_excess > 0 && smooth.end_shift_m < 1e-9);
    }

    /// After a real warm start, whose paths lie on the limits of speed and turn. The towns are of the paper's
    /// size, since in small ones there is next to nothing to gain.
    void aWarmSwarmClimbs() {
        std::vector<double> climbs;
        std::vector<double> authors_climbs;
        for (int seed = 1; seed <= (wantsFewerCases() ? 1 : 3); ++seed) {
            Scenario scenario = randomTown(seed, {240, 400}, 2, 4, 20);
            scenario.sca.rounds = 1;
            scenario.joint.bound_effort = 0;
            climbs.push_back(firstSwarmsClimb(scenario));
            scenario.swarm.scatter = Perturbation::Independent;
            scenario.swarm.repair_sweeps = 0;
            authors_climbs.push_back(firstSwarmsClimb(scenario));
        }
        CHECK_LE(0.03, quantile(climbs, 0.5));
        CHECK_LE(2 * quantile(authors_climbs, 0.5), quantile(climbs, 0.5));
    }

    void everySearchClimbsAndKeepsItsBest() {
        const Slope slope;
        const Problem& problem = *slope.problem;
        Random random(2);
        const auto start = [&] { return coldSwarm(problem, slope.plan.paths, random); };
        const std::array searches{makeSwarm(problem, slope.plan, {start()}, true),
                                  makeSwarm(problem, slope.plan, {start()}, false),
                                  makeGeneticPopulation(problem, slope.plan, start())};
        for (const auto& search : searches) {
            const double first = search->best().fitness.total;
            for (int iteration = 0; iteration < 60; ++iteration) {
                const double before = search->best().fitness.total;
                search->advance(random);
                CHECK_LE(before, search->best().fitness.total);
            }
            CHECK_LE(first + 2, search->best().fitness.total);
            CHECK_LE(search->best().paths(0, 4).x, slope.plan.paths(0, 4).x - problem.map.grid.cell_m);
            QVERIFY(search->best().paths(0, 7) == slope.plan.paths(0, 7));
        }
    }
};

QTEST_APPLESS_MAIN(SwarmTest)
#include "swarm_test.moc"
