#include "core/solve/swarm/population.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// One UAV that always serves one UGV, on a map that improves towards the west.
struct Slope {
    Slope() {
        Scenario scenario = smallScenario();
        scenario.ugvs.resize(1);
        scenario.uavs = {{"Alpha", Vec3{30, 20, 20}, Vec3{30, 76, 20}}};
        scenario.swarm.particles = 40;
        problem = withLoss(scenario, [](int, int, Vec3 point) { return 70 + point.x; });
        plan = straightPlan(*problem);
        std::ranges::fill(plan.schedule.flat(), 0);
    }

    std::shared_ptr<const Problem> problem;
    Plan plan;
};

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

    void warmSwarmStartsAtAndAroundTheWarmStart() {
        const auto [problem, plan] = Slope();
        Random random(1);
        const std::vector<Particle> swarm = warmSwarm(*problem, plan.paths, random);
        QCOMPARE(countOf(swarm), 40);
        QVERIFY(swarm[0].paths == plan.paths);
        for (int k = 1; k <= 20; ++k) {
            const double off_m = distance(swarm[k].paths(0, 4), plan.paths(0, 4));
            QVERIFY(off_m > 0 && off_m <= 20);
        }
    }

    void everySearchClimbsAndKeepsItsBest() {
        const Slope slope;
        const Problem& problem = *slope.problem;
        Random random(2);
        const auto start = [&] { return coldSwarm(problem, slope.plan.paths, random); };
        const std::array searches{makeSwarm(problem, slope.plan, start(), true),
                                  makeSwarm(problem, slope.plan, start(), false),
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
