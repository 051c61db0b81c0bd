// Every route through the planner, under every rule, on both sides of each size at which the route changes.

#include "core/plan/evaluation.h"
#include "core/radio/store/sharing.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/energy.h"
#include "core/scenario/radios.h"
#include "core/solve/coarse/coarse_to_fine.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/planner.h"
#include "core/solve/schedule/schedulers.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// The cheapest of the paper's planners. The others differ from it only within one stage.
const QString kPaperPlanner = "round-robin";
const QStringList kRuleNames{"no rule", "wait",        "battery", "channels",
                             "calm",    "tight start", "64 UGVs", "Wi-Fi"};

void addSensors(Scenario& scenario, int count, Random& random) {
    while (countOf(scenario.ugvs) < count) {
        const Vec2 at{random.uniform(5, 95), random.uniform(5, 95)};
        if (at.x < 35 || at.x > 65)
            scenario.ugvs.push_back({"S" + std::to_string(scenario.ugvs.size()), {at}, 0});
    }
}

void addRule(Scenario& scenario, const QString& rule, Random& random) {
    if (rule == "wait") scenario.radio.max_wait_s = 3 + random.below(4);
    if (rule == "channels") scenario.radio.separate_channels = true;
    if (rule == "Wi-Fi") useRadio(scenario, "wifi-n");
    if (rule == "calm") scenario.joint.calm_percent = 5;
    if (rule == "64 UGVs") addSensors(scenario, 64, random);
    if (rule == "tight start") scenario.uavs[0].start = Vec3{39.9 - scenario.flight.clearance_m, 50, 22};
    if (rule == "battery") {
        // A slow flight fits, and one that dashes about does not.
        const std::vector<Vec3> hovering(kMostShortSlots + 1, *scenario.uavs[0].start);
        scenario.flight.battery_rule = BatteryRule::Enforce;
        scenario.flight.battery_reserve_percent = 0;
        scenario.flight.battery_wh = 1.02 * batteryUseWh(scenario, 0, hovering);
    }
}

/// The small scenario, with the least effort for each planner.
Scenario cheapScenario(const QString& flight, const QString& maps, const QString& planner) {
    Scenario scenario = smallMission(flight.toStdString());
    scenario.radio.maps = maps == "whole" ? MapExtent::Whole : MapExtent::Needed;
    scenario.radio.max_power_w = 2e-4;
    scenario.joint.robust = planner == "robust";
    scenario.joint.calm_percent = 0;
    scenario.joint.bound_effort = 0;
    scenario.swarm.particles = 4;
    scenario.swarm.iterations = 2;
    scenario.sca.rounds = 1;
    scenario.sca.max_iterations = 1;
    return scenario;
}

std::shared_ptr<const Problem> problemOf(const Scenario& scenario) {
    return std::make_shared<const Problem>(scenario, openRadioMap(scenario));
}

bool mentions(const Report& notices, const std::string& part) {
    return std::ranges::any_of(
        notices, [&](const Notice& notice) { return wordsOf(notice).find(part) != std::string::npos; });
}

/// The min rate of the most direct flight, with the UGVs taking turns.
double simpleRateBpsHz(const Problem& problem) {
    const PlanOptions options;
    Run run(problem, options);
    run.offer(takingTurns(problem, findFirstFlight(problem, run.shouldStop())));
    return run.hasPlan() ? run.bestLedger().minRateBpsHz() : 0;
}

}  // namespace

class RoutesTest : public QObject {
    Q_OBJECT
private slots:
    void oneMoreSlotMakesNoCliff_data() {
        for (const char* column : {"planner", "maps", "flight", "rule"}) QTest::addColumn<QString>(column);
        QTest::addColumn<int>("seed");
        int seed = 0;
        for (const QString& planner : {QString("joint"), QString("robust"), kPaperPlanner}) {
            for (const QString& maps : QStringList{"whole", "needed"}) {
                for (const QString& flight : QStringList{"multirotor", "ardupilot"}) {
                    for (const QString& rule : kRuleNames) {
                        if (++seed % 22 != 2 && wantsFewerCases()) continue;
                        QTest::newRow(qPrintable(QStringList({planner, maps, flight, rule}).join(", ")))
                            << planner << maps << flight << rule << seed;
                    }
                }
            }
        }
    }
    void oneMoreSlotMakesNoCliff() {
        QFETCH(QString, planner);
        QFETCH(QString, maps);
        QFETCH(QString, flight);
        QFETCH(QString, rule);
        QFETCH(int, seed);
        Random random(seed);
        Scenario scenario = cheapScenario(flight, maps, planner);
        addSensors(scenario, 4, random);
        addRule(scenario, rule, random);
        std::vector<double> rates_bps_hz;
        for (const int slot_count : {kMostShortSlots, kMostShortSlots + 1}) {
            scenario.slot_count = slot_count;
            if (planner == kPaperPlanner) {
                checkPaperPlan(scenario, rule, seed);
                continue;
            }
            const PlanOutcome outcome =
                runPlanner(problemOf(scenario), {.seed = static_cast<std::uint64_t>(seed)});
            QVERIFY2(outcome.result, outcome.failure.text().c_str());
            checkJointPlan(*outcome.result, slot_count == kMostShortSlots);
            QCOMPARE(mentions(outcome.result->notices, "Alpha has no room"),
                     rule == "tight start" && (planner == "robust" || flight == "ardupilot"));
            rates_bps_hz.push_back(outcome.result->min_rate_bps_hz);
        }
        if (rates_bps_hz.empty()) return;
        // At this effort the seed alone moves a mission's rate by a quarter. A cliff is there for every seed.
        const bool is_longer_worse = rates_bps_hz[1] < rates_bps_hz[0];
        scenario.slot_count = kMostShortSlots + (is_longer_worse ? 1 : 0);
        const double wanted_bps_hz = 0.8 * std::ranges::max(rates_bps_hz);
        double worse_bps_hz = std::ranges::min(rates_bps_hz);
        for (std::uint64_t more = 1; more <= 3 && worse_bps_hz < wanted_bps_hz; ++more)
            worse_bps_hz =
                runPlanner(problemOf(scenario), {.seed = seed + more}).result.value().min_rate_bps_hz;
        CHECK_LE(wanted_bps_hz, worse_bps_hz);
    }

    /// The search's lattices must fit in memory, and the maps of their cells must be quick to trace.
    void oneMoreRowOfCellsMakesNoCliff_data() {
        QTest::addColumn<QString>("maps");
        QTest::addColumn<int>("uav_count");
        QTest::addColumn<int>("ugv_count");
        QTest::newRow("lattices") << "whole" << 6 << 2;
        QTest::newRow("traced cells") << "needed" << 1 << 12;
    }
    void oneMoreRowOfCellsMakesNoCliff() {
        if (wantsFewerCases()) QSKIP("These are the largest problems that one search takes.");
        QFETCH(QString, maps);
        QFETCH(int, uav_count);
        QFETCH(int, ugv_count);
        Random random(1);
        Scenario scenario = cheapScenario("multirotor", maps, "joint");
        scenario.slot_count = 100;
        scenario.radio.cell_m = 5;
        scenario.radio.max_wait_s = 30;
        scenario.radio.max_power_w = 0.1;
        scenario.radio.max_rate_bps_hz.reset();
        scenario.ugvs.clear();
        addSensors(scenario, ugv_count, random);
        scenario.uavs.resize(uav_count);
        for (int m = 0; m < uav_count; ++m)
            scenario.uavs[m] = {"U" + std::to_string(m), std::nullopt, std::nullopt};
        Scenario wider = scenario;
        wider.area.x_max = 500;
        while (fitsOneSearch(*problemOf(wider))) {
            scenario = wider;
            wider.area.y_max += 20;
        }
        const PlanOutcome below = runPlanner(problemOf(scenario));
        const PlanOutcome above = runPlanner(problemOf(wider));
        QVERIFY2(below.result, below.failure.text().c_str());
        QVERIFY2(above.result, above.failure.text().c_str());
        checkJointPlan(*below.result, true);
        checkJointPlan(*above.result, false);
        CHECK_NEAR(above.result->min_rate_bps_hz / below.result->min_rate_bps_hz, 1, 0.2);
    }

private:
    static void checkJointPlan(const Result& result, bool is_one_search) {
        const Problem& problem = *result.problem;
        const Scenario& scenario = problem.scenario;
        CHECK_CONTAINS(result.recipe, (is_one_search ? "joint-search" : "coarse-to-fine"));
        QCOMPARE(result.recipe.find("margins") != std::string::npos, scenario.joint.robust);
        QCOMPARE(result.plan.missions.empty(), !plannedAutopilot(scenario.autopilot));
        const Evaluation evaluation = evaluate(problem, result.plan);
        QVERIFY(evaluation.feasible() && evaluation.min_rate_bps_hz > 0);
        // A mission cannot fly the same line, nor a robust plan as near to the walls.
        const bool can_fly_it = result.plan.missions.empty() && !scenario.joint.robust;
        CHECK_LE((can_fly_it ? 1 : 0.9) * simpleRateBpsHz(problem), evaluation.min_rate_bps_hz);
    }

    /// The paper's planners promise no rate, but say what they do not plan for.
    static void checkPaperPlan(const Scenario& scenario, const QString& rule, int seed) {
        const PlanOptions options{.algorithm = kPaperPlanner.toStdString(),
                                  .seed = static_cast<std::uint64_t>(seed)};
        if (rule == "wait") {
            CHECK_REFUSED(runPlanner(problemOf(scenario), options), "cannot plan for radio.max_wait_s");
            return;
        }
        const PlanOutcome outcome = runPlanner(problemOf(scenario), options);
        QVERIFY2(outcome.result, outcome.failure.text().c_str());
        const Result& result = *outcome.result;
        QVERIFY(evaluate(*result.problem, result.plan).feasible());
        CHECK_CONTAINS(result.recipe, "paper-algorithm");
        QCOMPARE(mentions(result.notices, "does not plan for flight.battery_wh"), rule == "battery");
        QCOMPARE(mentions(result.notices, "does not plan for joint.calm_percent"), rule == "calm");
    }
};

QTEST_APPLESS_MAIN(RoutesTest)
#include "routes_test.moc"
