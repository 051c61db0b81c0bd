#include "core/plan/stress.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geometry/polyline.h"
#include "core/plan/coverage.h"
#include "core/plan/evaluation.h"
#include "core/plan/flight_errors.h"
#include "core/plan/rates.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/presets.h"
#include "core/solve/planner.h"
#include "core/solve/robust/expected_map.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

ErrorSettings onlyPositionErrors(double position_m, int draws) {
    return {.position_m = position_m,
            .uav_drift_s = 0,
            .ugv_drift_s = 0,
            .map_db = 0,
            .map_correlation_m = 20,
            .draws = draws};
}

/// One UAV hovers 2 m from the building's west wall and serves the only UGV.
Scenario hover(const ErrorSettings& errors) {
    Scenario scenario = smallScenario();
    scenario.ugvs.resize(1);
    scenario.ugvs[0].speed_mps = 0;
    scenario.uavs = {{"Alpha", Vec3{38, 52.5, 12.5}, Vec3{38, 52.5, 12.5}}};
    scenario.errors = errors;
    return scenario;
}

Plan alwaysServing(const Problem& problem) {
    Plan plan = straightPlan(problem);
    std::ranges::fill(plan.schedule.row(0), 0);
    return plan;
}

}  // namespace

class StressTest : public QObject {
    Q_OBJECT
private slots:
    void presetsSetAndClearTheRealLimits() {
        Scenario scenario;
        applyPreset(scenario, "multirotor");
        QVERIFY(scenario.flight.max_accel_mps2 == 4 && scenario.flight.max_climb_mps == 3 &&
                scenario.radio.max_rate_bps_hz == 8);
        applyPreset(scenario, "paper");
        QVERIFY(scenario == Scenario());
    }

    void confidenceIntervalsAreStudents() {
        CHECK_NEAR(estimateMean(std::vector{1.0, 3.0}).ci95, 12.706, 1e-3);
        // Ten values with a standard error of 1/3.
        CHECK_NEAR(estimateMean(std::vector<double>{0, 2, 0, 2, 0, 2, 0, 2, 0, 2}).ci95, 2.2622 / 3, 1e-3);
        CHECK_NEAR(quantile({4, 0, 8}, 0.75), 6, 1e-12);
    }

    void errorsHaveTheStatedSpreadAndCorrelation() {
        constexpr int kDraws = 4000;
        const Scenario scenario =
            hover({.position_m = 2, .uav_drift_s = 0, .map_db = 4, .map_correlation_m = 20});
        const auto problem = withLoss(scenario, [](int, int, Vec3) { return 0; });
        const RobotDelays robots(scenario, 0);
        const Paths still(1, scenario.slot_count);
        Random random(1);
        double position_variance = 0;
        double map_variance = 0;
        double covariance_at_20_m = 0;
        double covariance_at_200_m = 0;
        for (int k = 0; k < kDraws; ++k) {
            const FlightErrors errors(*problem, robots, random.split());
            const double here_db = errors.mapErrorDb({}, {});
            position_variance += square(errors.position(still, 0, 5).y) / kDraws;
            map_variance += square(here_db) / kDraws;
            covariance_at_20_m += here_db * errors.mapErrorDb({}, {20, 0, 0}) / kDraws;
            covariance_at_200_m += here_db * errors.mapErrorDb({0, 200}, {}) / kDraws;
        }
        CHECK_NEAR(position_variance, 4, 0.3);
        CHECK_NEAR(map_variance, 16, 1.2);
        CHECK_NEAR(covariance_at_20_m, 16 / std::numbers::e, 1);
        CHECK_NEAR(covariance_at_200_m, 0, 1);
    }

    void withoutErrorsEveryFlightIsThePlan() {
        const auto problem =
            withLoss(hover(onlyPositionErrors(0, 20)), [](int, int t, Vec3) { return 90 + t; });
        const Plan plan = alwaysServing(*problem);
        const StressReport report = *stressTest(*problem, plan, 1);
        CHECK_NEAR(report.min_rate_bps_hz.least, evaluate(*problem, plan).min_rate_bps_hz, 1e-6);
        CHECK_NEAR(report.exact_min_rate_bps_hz, evaluate(*problem, plan).min_rate_bps_hz, 1e-9);
        CHECK_NEAR(report.obstacle_distance_m.p95, 2, 1e-9);
        QVERIFY(report.fragile.empty() && report.outage_share == 0 && report.collision_share == 0 &&
                !report.uav_distance_m);
    }

    void mapErrorGivesTheNormalQuantileInSightAndInShadow() {
        Scenario scenario =
            hover({.position_m = 0, .uav_drift_s = 0, .map_db = 4, .draws = 4000, .map_sight_share = 0.5});
        for (const auto& [ugv, sigma_db] : {std::pair(Vec2{20, 50}, 2), std::pair(Vec2{80, 50}, 4)}) {
            scenario.ugvs[0].route = {ugv};
            const auto problem = withLoss(scenario, [](int, int, Vec3) { return 90; });
            const StressReport report = *stressTest(*problem, alwaysServing(*problem), 1);
            // The 5th percentile is 1.645 standard deviations low, and at a high SNR 3.0103 dB cost one bit.
            CHECK_NEAR(report.expected_min_rate_bps_hz - report.min_rate_bps_hz.p5, 1.645 * sigma_db / 3.0103,
                       0.15);
        }
    }

    void withoutErrorsAFlightGetsTheTracedRateThroughWholeSlots() {
        Scenario scenario = smallScenario();
        scenario.errors = onlyPositionErrors(0, 3);
        scenario.radio.min_rate_bps_hz = 0;
        scenario.radio.ugv_antenna = AntennaKind::Monopole;
        scenario.ugvs.resize(2);
        const auto problem = traced(scenario);
        Plan plan = straightPlan(*problem);
        for (int m = 0; m < 2; ++m) std::ranges::fill(plan.schedule.row(m), m);
        const StressReport report = *stressTest(*problem, plan);

        const auto lossDb = [&](int n, int m, double time) {
            return tracePoint(scenario, ugvPositionAt(scenario, n, time),
                              pointAtIndex<Vec3>(plan.paths.row(m), time))
                .loss_db;
        };
        const auto minRate = [&](std::initializer_list<double> moments) {
            std::array<double, 2> rates{};
            for (int t = 0; t < scenario.slot_count; ++t) {
                for (const double moment : moments) {
                    const double time = std::clamp(t + moment, 0.0, scenario.slot_count - 1.0);
                    for (int m = 0; m < 2; ++m)
                        rates[m] += rateBpsHz(*problem, 0.5 * gainFromLoss(lossDb(m, m, time)),
                                              0.5 * gainFromLoss(lossDb(1 - m, m, time)));
                }
            }
            return std::ranges::min(rates) / scenario.slot_count / countOf(moments);
        };
        CHECK_NEAR(report.link_loss_db(1 * 2 + 0, 5), lossDb(1, 0, 5), 1e-4);
        CHECK_NEAR(report.exact_min_rate_bps_hz, minRate({0}), 1e-4);
        CHECK_NEAR(report.expected_min_rate_bps_hz, minRate({-1.0 / 3, 0, 1.0 / 3}), 1e-4);
        CHECK_LE(0.01, std::abs(report.exact_min_rate_bps_hz - evaluate(*problem, plan).min_rate_bps_hz));
    }

    void aLuckyCellBesideAWallIsFragile() {
        const auto problem = withLoss(hover(onlyPositionErrors(2, 1000)), [](int, int, Vec3 at) {
            return at == Vec3{37.5, 52.5, 12.5} ? 80 : 170;
        });
        const Plan plan = alwaysServing(*problem);
        StressReport report;
        withThreads(1, [&] { report = *stressTest(*problem, plan, 3); });
        // The chance of staying in the cell along x, y and z; below the grid counts as its lowest layer.
        CHECK_NEAR(report.outage_share, 1 - 0.7745 * 0.7887 * 0.8944, 0.04);
        QCOMPARE(countOf(report.fragile), 8);
        CHECK_LE(0.16, report.collision_share);
        QCOMPARE(stressTest(*problem, plan, 3)->outage_share, report.outage_share);
        QVERIFY(stressTest(*problem, plan, 4)->outage_share != report.outage_share);

        // A point anywhere in a 5 m cell stays in it with this chance along each axis.
        const RadioMap expected = expectedMap(*problem, [] { return false; });
        CHECK_NEAR(expected.lossDb(0, 0, expected.grid.indexAt({37.5, 52.5, 12.5})),
                   170 - 90 * square(0.6825) * 0.8413, 0.3);
    }

    void aRobustPlanDoesBetterInBadFlights() {
        Scenario scenario = smallScenario();
        scenario.joint.effort = 0.2;
        scenario.joint.bound_effort = 0;
        const auto problem = traced(scenario);
        scenario.joint.robust = true;
        const auto wary = std::make_shared<const Problem>(scenario, problem->map);
        const Result robust = *runPlanner(wary).result;
        const Evaluation evaluation = evaluate(*problem, robust.plan);
        QVERIFY(evaluation.feasible() && evaluation.min_rate_bps_hz == robust.min_rate_bps_hz);
        const StressReport before = *stressTest(*problem, runPlanner(problem).result->plan, 5);
        const StressReport after = *stressTest(*problem, robust.plan, 5);
        CHECK_LE(before.min_rate_bps_hz.p5 * 1.01, after.min_rate_bps_hz.p5);
        CHECK_LE(after.collision_share, 0.1);
        QVERIFY(evaluate(*problem, runPlanner(wary, {.time_limit_s = 1e-9}).result->plan).feasible());
    }

    void coverageIsWhatTheEvaluatorGivesAtTheUav() {
        const auto problem = withLoss(
            smallScenario(), [](int n, int, Vec3 at) { return 70 + (n == 0 ? at.x : 100 - at.x) / 2; });
        Plan plan = straightPlan(*problem);
        plan.schedule(0, 2) = 0;
        plan.schedule(1, 2) = 1;
        plan.power_w(0, 2) = 0.1;
        const int cell = problem->map.grid.indexAt(plan.paths(0, 2));
        const double rate = evaluate(*problem, plan).link_rate_bps_hz(0, 2);
        CHECK_NEAR(coverageOf(*problem, &plan, Quantity::Rate, 0, 2)[cell], rate, 1e-5);
        CHECK_NEAR(coverageOf(*problem, &plan, Quantity::Sinr, 0, 2)[cell],
                   10 * std::log10(std::exp2(rate) - 1), 1e-4);
    }
};

QTEST_GUILESS_MAIN(StressTest)
#include "stress_test.moc"
