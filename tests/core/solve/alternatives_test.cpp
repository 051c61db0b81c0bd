// The simple alternatives beside a plan for the min rate, and the convex steps in an open field.

#include "core/plan/alternatives.h"

#include "core/io/result_file.h"
#include "core/job/mapped_scenario.h"
#include "core/plan/evaluation.h"
#include "core/plan/simulate.h"
#include "core/scenario/radios.h"
#include "core/solve/planner.h"
#include "core/solve/search/unrest.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

using Kind = Alternative::Kind;

Result planned(const Scenario& scenario, const PlanOptions& options = {}) {
    return runPlanner(mapScenario(scenario, nullptr, extentForPlanning(scenario), {}).value().problem,
                      options)
        .result.value();
}

std::optional<double> rateOf(const Result& result, Kind kind) {
    const auto found = std::ranges::find(result.alternatives, kind, &Alternative::kind);
    return found != result.alternatives.end() ? std::optional(found->min_rate_bps_hz) : std::nullopt;
}

/// One UAV with a free start and end, in free space.
Scenario twoUsers(double apart_m) {
    Scenario scenario;
    scenario.area = {-500, 500, -100, 100};
    scenario.slot_count = 40;
    scenario.flight = {.max_speed_mps = 25,
                       .max_turn_deg = 180,
                       .min_altitude_m = 60,
                       .max_altitude_m = 60,
                       .max_climb_mps = {},
                       .max_accel_mps2 = {}};
    scenario.radio.maps = MapExtent::Needed;
    scenario.radio.cell_m = 20;
    scenario.radio.min_rate_bps_hz = 0;
    scenario.radio.max_power_w = 1e-2;
    scenario.radio.noise_dbm = -90;
    scenario.tracer.model = RadioModel::Geometric;
    scenario.tracer.ground_reflection = false;
    scenario.ugvs = {{.name = "West", .route = {{-apart_m / 2, 0}}},
                     {.name = "East", .route = {{apart_m / 2, 0}}}};
    scenario.uavs = {{.name = "Free"}};
    return scenario;
}

/// The UAV waits at x = -reach_m, crosses at its top speed, and waits at x = reach_m. Each UGV has half of
/// the slots.
double rateOfCrossing(const Problem& problem, double reach_m) {
    Plan plan = problem.idlePlan(Paths(1, problem.slotCount()), problem.maxPowerW(0));
    for (int t = 0; t < problem.slotCount(); ++t) {
        const double from_middle = t - (problem.slotCount() - 1) / 2.0;
        plan.paths(0, t) = {std::clamp(from_middle * problem.limits.leg_m, -reach_m, reach_m), 0, 60};
        plan.schedule(0, t) = from_middle < 0 ? 0 : 1;
    }
    return ledgerOf(problem, plan).minRateBpsHz();
}

}  // namespace

class AlternativesTest : public QObject {
    Q_OBJECT
private slots:
    void noneBeatsTheJointPlanner_data() { addSeeds(8); }
    void noneBeatsTheJointPlanner() {
        QFETCH(int, seed);
        constexpr std::array<std::string_view, 4> kPresets{"paper", "multirotor", "ardupilot", "px4"};
        Scenario scenario =
            townFor(kPresets[seed % 4], seed, {160, 160}, 1 + seed % 2, 3, seed % 4 == 0 ? 30 : 130);
        if (seed % 3 == 0) useRadio(scenario, "wifi-n");
        scenario.radio.cell_m = 20;
        scenario.radio.maps = seed > 4 ? MapExtent::Whole : MapExtent::Needed;
        // So weak a search is often behind a simple flight.
        scenario.joint.effort = 0.01;
        scenario.joint.bound_effort = 0;
        const Result result = planned(scenario);
        QVERIFY(evaluate(*result.problem, result.plan).feasible());
        CHECK_LE(1e-3, rateOf(result, Kind::Parking).value());
        QCOMPARE(rateOf(result, Kind::AnotherChannel).has_value(), scenario.uavs.size() > 1);
        for (const Kind kind : {Kind::Parking, Kind::Following, Kind::Touring})
            CHECK_LE(rateOf(result, kind).value_or(0) * (1 - search::calmShare(scenario)),
                     result.min_rate_bps_hz + 1e-9);
    }

    void parkingFindsTheBestPlace() {
        const Result result = planned(twoUsers(120));
        CHECK_NEAR(rateOf(result, Kind::Parking).value() / rateOfCrossing(*result.problem, 0), 1, 0.01);
    }

    void anOpenFieldGetsTheBestCrossing_data() { addSeeds(3); }
    void anOpenFieldGetsTheBestCrossing() {
        QFETCH(int, seed);
        const double apart_m = 230.0 * seed;
        const Result result = planned(twoUsers(apart_m));
        CHECK_CONTAINS(result.recipe, "open-field");
        CHECK_NEAR(result.min_rate_bps_hz / rateOfCrossing(*result.problem, apart_m / 2), 1, 5e-4);
    }

    void thePapersPlannersAreComparedButNotHelped() {
        Scenario scenario = twoUsers(600);
        scenario.swarm.iterations = 1;
        scenario.sca.rounds = 1;
        const Result result = planned(scenario, {.algorithm = "pso"});
        CHECK_LE(result.min_rate_bps_hz * 1.05, rateOf(result, Kind::Touring).value());
    }

    void itSaysWhenParkingIsAsGood() {
        const auto adviceFor = [](double apart_m) {
            const Result result = planned(twoUsers(apart_m));
            return adviceOf(result, ledgerOf(*result.problem, result.plan));
        };
        CHECK_CONTAINS(adviceFor(10).back(), "Parking does as well");
        QVERIFY(adviceFor(600).empty());
    }

    void aResultFileKeepsThem() {
        const Result result = planned(twoUsers(300));
        const Scratch scratch;
        saveResult(result, scratch.path("rate.h5"));
        const Result loaded = loadPlannedFile(scratch.path("rate.h5")).result.value();
        QCOMPARE(loaded.alternatives.size(), 4U);
        QCOMPARE(rateOf(loaded, Kind::Touring).value(), rateOf(result, Kind::Touring).value());
    }
};

QTEST_APPLESS_MAIN(AlternativesTest)
#include "alternatives_test.moc"
