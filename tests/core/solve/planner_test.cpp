#include <future>

#include "core/plan/evaluation.h"
#include "core/scenario/ground.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

using Change = std::function<void(Scenario&)>;

using Situations = std::vector<std::pair<const char*, Change>>;

Situations onFlatGround() {
    return {
        {"plain", [](Scenario&) {}},
        {"over a building",
         [](Scenario& s) {
             s.uavs = {{"A", Vec3{20, 50, 12}, Vec3{80, 50, 12}}};
         }},
        {"round a tower",
         [](Scenario& s) {
             s.buildings[0].shape.height_m = 90;
             s.uavs = {{"A", Vec3{36, 50, 12}, Vec3{64, 50, 12}}};
         }},
        {"through a gap",
         [](Scenario& s) {
             s.buildings = {{box(45, -10, 55, 70, 90)}, {box(45, 72.5, 55, 110, 90)}};
             s.uavs = {{"A", Vec3{30, 50, 12}, Vec3{70, 50, 30}}};
             s.ugvs.pop_back();
         }},
        {"out of a courtyard",
         [](Scenario& s) {
             s.buildings[0].shape.holes = {box(45, 45, 55, 55, 0).footprint};
             s.uavs = {{"A", Vec3{50, 50, 11}, Vec3{75, 50, 11}}};
         }},
        {"head on",
         [](Scenario& s) {
             s.uavs = {{"A", Vec3{20, 10, 20}, Vec3{20, 90, 20}}, {"B", Vec3{20, 90, 20}, Vec3{20, 10, 20}}};
         }},
        {"round trip",
         [](Scenario& s) {
             s.slot_count = 12;
             for (Uav& uav : s.uavs) uav.end = uav.start;
         }},
        {"free ends",
         [](Scenario& s) {
             s.uavs = {{"A"}, {"B", Vec3{90, 90, 20}}, {"C", std::nullopt, Vec3{10, 10, 20}}};
         }},
        {"more UAVs than UGVs", [](Scenario& s) { s.ugvs.resize(1); }},
        {"two slots",
         [](Scenario& s) {
             s.slot_count = 2;
             s.slot_s = 5;
             s.ugvs.pop_back();
         }},
        {"fixed nodes",
         [](Scenario& s) {
             for (Ugv& ugv : s.ugvs) ugv.route.resize(1);
         }},
        {"one altitude",
         [](Scenario& s) {
             s.flight.min_altitude_m = 20;
             s.flight.max_altitude_m = 20;
         }},
        {"no slack",
         [](Scenario& s) {
             s.flight.max_speed_mps = 10;
             s.uavs = {{"A", Vec3{10, 10, 20}, Vec3{10, 80, 20}}};
         }},
        {"loud noise", [](Scenario& s) { s.radio.noise_dbm = -90; }},
        {"separate channels", [](Scenario& s) { s.radio.separate_channels = true; }},
        {"real limits",
         [](Scenario& s) {
             s.slot_count = 14;
             s.flight.max_accel_mps2 = 4;
             s.flight.max_climb_mps = 3;
             s.radio.max_rate_bps_hz = 8;
             s.no_fly_zones = {{box(5, 40, 25, 50, 200)}};
         }},
    };
}

Situations onTerrain() {
    return {
        {"among hills and trees",
         [](Scenario& s) {
             s.vegetation = {{box(5, 35, 30, 55, 22)}};
             moveOntoTerrain(s, rollingGround(1));
         }},
        {"over a ridge",
         [](Scenario& s) {
             s.buildings.clear();
             s.slot_count = 10;
             s.flight.max_altitude_m = 25;
             moveOntoTerrain(s, terrainOf([](Vec2 at) { return std::max(0.0, 30 - std::abs(at.y - 50)); }));
         }},
        {"at one height over hills",
         [](Scenario& s) {
             s.flight.min_altitude_m = 20;
             s.flight.max_altitude_m = 20;
             moveOntoTerrain(s, rollingGround(2));
         }},
    };
}

Situations situations() {
    Situations all = onFlatGround();
    std::ranges::move(onTerrain(), std::back_inserter(all));
    return all;
}

void addAlgorithms() {
    QTest::addColumn<QString>("algorithm");
    for (const AlgorithmInfo& info : algorithms())
        QTest::newRow(std::string(info.name).c_str()) << QString::fromStdString(std::string(info.name));
}

PlanOptions fetchOptions() {
    QFETCH(QString, algorithm);
    return {.algorithm = algorithm.toStdString()};
}

}  // namespace

class PlannerTest : public QObject {
    Q_OBJECT
private slots:
    void everyPlannerServesEveryUgvFeasibly_data() {
        QTest::addColumn<int>("situation");
        for (int i = 0; i < countOf(situations()); ++i) QTest::newRow(situations()[i].first) << i;
    }
    void everyPlannerServesEveryUgvFeasibly() {
        QFETCH(int, situation);
        Scenario scenario = smallScenario();
        situations()[situation].second(scenario);
        const auto problem = traced(scenario);
        const std::vector<AlgorithmInfo> all = algorithms();
        for (const AlgorithmInfo& info : wantsFewerCases() ? std::vector{all[situation % all.size()]} : all) {
            const std::string name(info.name);
            const PlanOutcome outcome = runPlanner(problem, {.algorithm = name});
            QVERIFY2(outcome.result, (name + ": " + outcome.failure.text()).c_str());
            const Evaluation evaluation = evaluate(*problem, outcome.result->plan);
            QVERIFY2(evaluation.feasible() && evaluation.min_rate_bps_hz > 0, name.c_str());
            QCOMPARE(outcome.result->min_rate_bps_hz, evaluation.min_rate_bps_hz);
        }
    }

    void sameSeedSamePlanOnAnyThreads_data() { addAlgorithms(); }
    void sameSeedSamePlanOnAnyThreads() {
        const auto problem = traced(smallScenario());
        PlanOptions one_thread = fetchOptions();
        one_thread.threads = 1;
        // Running both at once also shows that Ipopt solves take turns.
        auto first = std::async(std::launch::async, [&] { return runPlanner(problem, one_thread); });
        const PlanOutcome second = runPlanner(problem, fetchOptions());
        QVERIFY(first.get().result->plan == second.result->plan);
    }

    void anotherSeedSearchesDifferently() {
        const auto problem = traced(smallScenario());
        QVERIFY(runPlanner(problem, {.algorithm = "pso", .seed = 1}).result->plan !=
                runPlanner(problem, {.algorithm = "pso", .seed = 2}).result->plan);
    }

    void stopKeepsTheBestFeasiblePlan_data() { addAlgorithms(); }
    void stopKeepsTheBestFeasiblePlan() {
        const auto problem = traced(smallScenario());
        for (const int stop_at : {1, 4}) {
            std::stop_source source;
            PlanOptions options = fetchOptions();
            options.stop = source.get_token();
            int reports = 0;
            double best_reported = 0;
            options.on_progress = [&](const Progress& progress) {
                best_reported = progress.point.min_rate_bps_hz;
                if (++reports == stop_at) source.request_stop();
            };
            const PlanOutcome outcome = runPlanner(problem, options);
            QVERIFY(outcome.cut_short && outcome.result &&
                    evaluate(*problem, outcome.result->plan).feasible());
            CHECK_LE(best_reported, outcome.result->min_rate_bps_hz);
            CHECK_LE(reports, stop_at + 2);
        }
    }

    void timeLimitCutsTheRunShort() {
        const PlanOutcome outcome = runPlanner(traced(smallScenario()), {.time_limit_s = 1e-9});
        QVERIFY(outcome.cut_short && outcome.result);
    }

    void unreachableUgvLeavesTheOthersWellServed_data() { addAlgorithms(); }
    void unreachableUgvLeavesTheOthersWellServed() {
        const Scenario scenario = smallScenario();
        const auto problem = withLoss(scenario, [](int ugv, int, Vec3 point) {
            return ugv == 2 ? kInfinity : (ugv == (point.x < 50 ? 0 : 1) ? 80 : 150);
        });
        const Evaluation evaluation = evaluate(*problem, runPlanner(problem, fetchOptions()).result->plan);
        QCOMPARE(unservedUgvs(scenario, evaluation), std::vector<std::string>{"Node"});
        // Round robin wastes the absent UGV's turns; that is its nature.
        CHECK_LE(fetchOptions().algorithm == "round-robin" ? 12 : 20,
                 std::min(evaluation.ugv_rate_bps_hz[0], evaluation.ugv_rate_bps_hz[1]));
    }

    void fixedPowerSendsAtHalfTheMaximum() {
        const Plan plan = runPlanner(traced(smallScenario()), {.algorithm = "fixed-power"}).result->plan;
        QVERIFY(std::ranges::all_of(plan.power_w.flat(),
                                    [](double power_w) { return power_w == 0 || power_w == 0.25; }));
    }

    void paperAlgorithmRunsEveryStageAndImproves() {
        std::vector<Phase> phases;
        const PlanOutcome outcome = runPlanner(
            traced(smallScenario()), {.algorithm = "ws-pso-cm", .on_progress = [&](const Progress& progress) {
                                          if (std::ranges::count(phases, progress.phase) == 0)
                                              phases.push_back(progress.phase);
                                      }});
        QVERIFY((phases == std::vector{Phase::FirstFlight, Phase::Scheduling, Phase::WarmStart, Phase::Swarm,
                                       Phase::Power, Phase::Compare, Phase::Bound}));
        const std::vector<HistoryPoint>& history = outcome.result->history;
        QVERIFY(std::ranges::is_sorted(history, {}, &HistoryPoint::min_rate_bps_hz));
        CHECK_LE(1.1 * history.front().min_rate_bps_hz, history.back().min_rate_bps_hz);
    }

    void freeEndsAreSpreadOverTheSite() {
        Scenario scenario = smallScenario();
        scenario.ugvs = {{"A", {{10, 10}}}, {"B", {{90, 90}}}, {"C", {{15, 10}}}, {"D", {{85, 90}}}};
        scenario.uavs = {{"One"}, {"Two"}};
        const Paths paths = runPlanner(traced(scenario), {.time_limit_s = 1e-9}).result->plan.paths;
        CHECK_LE(80, distance(paths(0, 0), paths(1, 0)));
    }

    void noPlanNamesRuleVehicleAndSlot() {
        Scenario scenario = smallScenario();
        scenario.buildings = {{box(-10, 48, 50, 52, 90), Material::Brick, "Wall"},
                              {box(50, 48, 110, 52, 90)}};
        const PlanOutcome outcome = runPlanner(traced(scenario));
        QVERIFY(!outcome.result);
        CHECK_CONTAINS(outcome.failure.text(), "clearance: Alpha is too close to building 'Wall' in slot 3");
    }
};

QTEST_APPLESS_MAIN(PlannerTest)
#include "planner_test.moc"
