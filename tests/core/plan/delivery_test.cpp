// What becomes of the data, and what is said of it.

#include <deque>

#include "core/figure/result_figures.h"
#include "core/io/scenario_json.h"
#include "core/plan/evaluation.h"
#include "core/plan/heard_losses.h"
#include "core/plan/job_report.h"
#include "core/plan/simulate.h"
#include "core/plan/stress.h"
#include "core/scenario/radios.h"
#include "core/scenario/same_problem.h"
#include "core/scenario/validation.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// One UAV that stands still for ten slots, and gets 2 Mbit in a slot from any UGV, except one named Far.
std::shared_ptr<const Problem> steadyAir(std::vector<Ugv> ugvs) {
    Scenario scenario = smallScenario();
    scenario.slot_count = 10;
    scenario.objective = ObjectiveKind::Data;
    scenario.uavs = {{"Alpha", Vec3{10, 10, 20}, Vec3{10, 10, 20}}};
    scenario.ugvs = std::move(ugvs);
    useRateTable(scenario.radio, {{0, 2}});
    return withLoss(scenario,
                    [&](int ugv, int, Vec3) { return scenario.ugvs[ugv].name == "Far" ? 200 : 80; });
}

Plan serving(const Problem& problem, const std::vector<int>& ugvs) {
    Plan plan = straightPlan(problem);
    std::ranges::copy(ugvs, plan.schedule.row(0).begin());
    return plan;
}

std::shared_ptr<const Problem> randomLoads(int seed) {
    Random random(seed);
    Scenario scenario = smallJob();
    scenario.slot_s = 0.5;
    scenario.radio.min_rate_bps_hz = 0;
    for (Ugv& ugv : scenario.ugvs) {
        ugv.stored_mbit = random.chance(0.7) ? random.uniform(0, 40) : 0;
        ugv.stream_mbps = random.chance(0.7) || !ugv.hasData() ? random.uniform(0.1, 4) : 0;
        ugv.deadline_s = random.chance(0.7) ? std::optional(random.below(40) / 2.0) : std::nullopt;
        ugv.weight = random.uniform(0.5, 3);
    }
    return withLoss(scenario,
                    [](int ugv, int slot, Vec3 at) { return 110 + 5 * ugv + slot % 7 + at.y / 10; });
}

Plan randomService(const Problem& problem, int seed) {
    Random random(seed);
    Plan plan = straightPlan(problem);
    for (int t = 0; t < problem.slotCount(); ++t) plan.schedule(random.below(2), t) = random.below(4) - 1;
    return plan;
}

/// The delivered share and the mean wait, from a queue that holds each slot's data apart.
std::pair<double, double> byQueue(const Problem& problem, const Plan& plan, const Ledger& ledger) {
    const double slot_s = problem.scenario.slot_s;
    double made = 0;
    double missed = 0;
    double waited = 0;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const Ugv& ugv = problem.scenario.ugvs[n];
        // When each part was made, and what is left of it.
        std::deque<std::pair<double, double>> queue;
        double undelivered = 0;
        double stored_left = ugv.stored_mbit;
        for (int t = 0; t < problem.slotCount(); ++t) {
            queue.emplace_back(t * slot_s, ugv.stream_mbps * slot_s + (t == 0 ? ugv.stored_mbit : 0));
            undelivered += queue.back().second;
            made += ugv.weight * queue.back().second;
            for (; !queue.empty() && t * slot_s - queue.front().first > ugv.deadline_s.value_or(kInfinity);
                 queue.pop_front()) {
                missed += ugv.weight * queue.front().second;
                stored_left = 0;
            }
            const int m = uavServing(plan.schedule, n, t);
            double room =
                m == kIdle ? 0 : toMbps(problem.scenario.radio, ledger.link_rate_bps_hz(m, t)) * slot_s;
            for (auto& [made_s, left] : queue) {
                const double sent = std::min(left, room);
                left -= sent;
                room -= sent;
                undelivered -= sent;
                stored_left = std::max(stored_left - sent, 0.0);
            }
            waited += ugv.weight * undelivered * slot_s;
        }
        double overdue = 0;
        for (const auto& [made_s, left] : queue) {
            if (made_s + ugv.deadline_s.value_or(0) < problem.slotCount() * slot_s) overdue += left;
        }
        missed += ugv.weight * std::max(overdue, stored_left);
    }
    return {1 - missed / made, waited / made};
}

}  // namespace

class DeliveryTest : public QObject {
    Q_OBJECT
private slots:
    void storedDataLeavesAsFastAsItsLinksCarryIt() {
        const auto problem = steadyAir({{.name = "A", .route = {{5, 5}}, .stored_mbit = 5}});
        const Delivery job = ledgerOf(*problem, serving(*problem, {kIdle, 0, 0, 0, 0})).delivery.value();
        QVERIFY(job.is_complete && job.finishS() == 4);
        QCOMPARE(job.sent_mbit(0, 3), 1.0);
        QCOMPARE(job.sent_mbit(0, 4), 0.0);
        QCOMPARE(job.mean_wait_s, (5 + 3 + 1) / 5.0);
        // Four seconds of hovering, and 20 m up and down.
        CHECK_NEAR(job.energy_wh * 3600, 168.49 * 4 + (2 * 168.49 + 30) * 20 / 1.5, 0.01);
        QVERIFY(!ledgerOf(*problem, serving(*problem, {0, 0})).delivery.value().finishS());
    }

    void aStreamLosesWhatPassesItsDeadlineButNotWhatIsStillYoung() {
        const auto problem = steadyAir({{.name = "A", .route = {{5, 5}}, .stream_mbps = 1, .deadline_s = 2}});
        // The link in slot 4 sends the data of slots 2 and 3. That of slots 8 and 9 is not due.
        const Plan plan = serving(*problem, {kIdle, kIdle, kIdle, kIdle, 0});
        const Delivery job = ledgerOf(*problem, plan).delivery.value();
        QCOMPARE(job.delivered_share, 0.4);
        const DataFlow flow = dataFlowOf(*problem, plan.schedule, job);
        QCOMPARE(flow.waiting_mbit(0, 4), 1.0);
        QCOMPARE(flow.dropped_mbit(0, 4), 2.0);
        QCOMPARE(flow.longest_wait_s[0], 2.0);
    }

    void itAgreesWithAQueueOfSingleSlots_data() { addSeeds(40); }
    void itAgreesWithAQueueOfSingleSlots() {
        QFETCH(int, seed);
        const auto problem = randomLoads(seed);
        const Plan plan = randomService(*problem, seed);
        const Ledger ledger = ledgerOf(*problem, plan);
        const auto [share, wait_s] = byQueue(*problem, plan, ledger);
        CHECK_NEAR(ledger.delivery.value().delivered_share, share, 1e-9);
        CHECK_NEAR(ledger.delivery.value().mean_wait_s, wait_s, 1e-9);
    }

    void aFlightGoesOnFromItsBacklog_data() { addSeeds(8); }
    void aFlightGoesOnFromItsBacklog() {
        QFETCH(int, seed);
        const auto problem = randomLoads(seed);
        const Plan plan = randomService(*problem, seed);
        const HeardLosses heard = HeardLosses::of(*problem, plan.paths, everySender(*problem)).value();
        const Conditions conditions = withLosses(plan.paths, heard.table(), WeakLinks::Count);
        const State halfway = stateAt(3 * seed, *problem, startOf(*problem), plan, conditions);
        const Delivery rest = simulate(*problem, halfway, plan, conditions).delivery.value();
        const Delivery whole = ledgerOf(*problem, plan).delivery.value();
        CHECK_NEAR(rest.delivered_share, whole.delivered_share, 1e-12);
        CHECK_NEAR(rest.mean_wait_s, whole.mean_wait_s, 1e-9);
        CHECK_NEAR(rest.energy_wh, whole.energy_wh, 1e-9);
    }

    void theRunningScoreFollowsTheMeanWait_data() { addSeeds(8); }
    void theRunningScoreFollowsTheMeanWait() {
        QFETCH(int, seed);
        Scenario scenario = randomLoads(seed)->scenario;
        scenario.objective = ObjectiveKind::Delay;
        const Problem problem(scenario, randomLoads(seed)->map);
        const auto score = problem.objective->runningScore(3, {});
        const auto waitAfter = [&](const Plan& plan, double sign) {
            const Ledger ledger = ledgerOf(problem, plan);
            forEachLink(plan.schedule, [&](int m, int n, int t) {
                score->propose(std::array{RateChange{.ugv = n, .slot = t, .bps_hz = 1}});
                score->propose(std::array{
                    RateChange{.ugv = n, .slot = t, .bps_hz = sign * ledger.link_rate_bps_hz(m, t)}});
                score->commit();
            });
            return ledger.delivery.value().mean_wait_s;
        };
        const double idle_s = waitAfter(straightPlan(problem), 1);
        const double first_s = waitAfter(randomService(problem, seed), 1);
        const double score_of_second = score->score() / (idle_s - first_s);
        QVERIFY(score_of_second > 0);
        waitAfter(randomService(problem, seed), -1);
        const double second_s = waitAfter(randomService(problem, seed + 100), 1);
        CHECK_NEAR(score->score() / score_of_second, idle_s - second_s, 1e-6);
    }

    void theReportSaysWhoseDataIsMissedAndWhy() {
        const auto problem =
            steadyAir({{.name = "Busy", .route = {{5, 5}}, .stream_mbps = 1, .deadline_s = 1},
                       {.name = "Far", .route = {{95, 95}}, .stored_mbit = 8},
                       {.name = "Huge", .route = {{5, 50}}, .stored_mbit = 80}});
        const Result result{
            .problem = problem, .plan = serving(*problem, std::vector(10, 2)), .algorithm = "own"};
        const JobReport report = reportJob(result, ledgerOf(*problem, result.plan).delivery.value());
        QCOMPARE(report.headline, "21.4% of the data arrives; 3 UGVs miss some, Huge the most");
        CHECK_CONTAINS(report.miss_lines.at(0),
                       "Huge delivers 25% and misses 7.5 MB, left at the end: there is no time");
        CHECK_CONTAINS(report.miss_lines.at(1), "first at 2 s: the air is full");
        CHECK_CONTAINS(report.miss_lines.at(2),
                       "Far delivers 0% and misses 1.0 MB, left at the end: it is out of range");
        CHECK_CONTAINS(report.bound_line, "not known how near");
        QCOMPARE(figureOf(result, Chart::Backlog).series.at(2).points.back().y, 7.5);
        QCOMPARE(figureOf(result, Chart::Delivery).series.at(2).points.back().y, 2.5);
    }

    void onlyAllTheDataReadsAsAHundredPercent() {
        QCOMPARE(percentText(0.9997), "99.9%");
        QCOMPARE(percentText(1 - 1e-12), "100%");
        QCOMPARE(percentText(0.57), "57%");
    }

    void theStressTestGivesEachUgvsSpread() {
        const auto problem = randomLoads(3);
        const Plan plan = randomService(*problem, 3);
        const JobOutlook outlook = stressTest(*problem, plan).value().job.value();
        QCOMPARE(outlook.ugvs.size(), 3U);
        QVERIFY(outlook.whole.delivered_share.p5 < outlook.whole.expected_share);
        QVERIFY(outlook.whole.expected_share < outlook.whole.delivered_share.p95);
        CHECK_NEAR(outlook.whole.expected_share, ledgerOf(*problem, plan).delivery.value().delivered_share,
                   0.05);
        QVERIFY(!stressTest(*traced(smallScenario()), straightPlan(*traced(smallScenario()))).value().job);
    }

    void dataSurvivesAFileAndLeavesOtherScenariosAlone() {
        const Scenario job = randomLoads(5)->scenario;
        QVERIFY(parseScenario(scenarioToJson(job)) == job);
        for (const char* key : {"objective", "stored_mbit", "stream_mbps", "deadline_s", "\"weight"})
            QVERIFY(scenarioToJson(smallScenario()).find(key) == std::string::npos);
        Scenario wider = job;
        wider.radio.bandwidth_hz *= 2;
        QVERIFY(!posesSameProblem(job, wider));
    }

    void nonsenseIsRefused() {
        Scenario scenario = smallScenario();
        scenario.objective = ObjectiveKind::Time;
        CHECK_REFUSED(requirePlannable(scenario), "objective=time needs data");
        scenario = smallJob();
        scenario.radio.max_wait_s = 10;
        CHECK_REFUSED(requirePlannable(scenario), "does not go with radio.max_wait_s");
        scenario.ugvs[1].weight = 0;
        CHECK_REFUSED(requireWellFormed(scenario), "ugvs[1].weight");
        scenario.ugvs[0].deadline_s = -1;
        CHECK_REFUSED(requireWellFormed(scenario), "ugvs[0].deadline_s");
        scenario = smallJob();
        scenario.objective = ObjectiveKind::MinRate;
        CHECK_CONTAINS(requirePlannable(scenario).at(0), "objective=data plans for the data");
    }
};

QTEST_APPLESS_MAIN(DeliveryTest)
#include "delivery_test.moc"
