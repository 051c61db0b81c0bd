#include "core/plan/link_policy.h"

#include "core/plan/evaluation.h"
#include "core/plan/simulate.h"
#include "core/plan/stress.h"
#include "core/scenario/drive.h"
#include "core/scenario/radios.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// The straight flights, with each UGV heard at loss_db(ugv, slot, place of the UAV).
struct FlownByNeed {
    FlownByNeed(const Scenario& scenario, const std::function<double(int, int, Vec3)>& loss_db)
        : problem(withLoss(scenario, loss_db)), plan(straightPlan(*problem)) {
        const auto hear = [&](int uav, int slot, std::span<const int> senders, Table<double>& heard_db) {
            for (const int n : senders) heard_db(0, n) = loss_db(n, slot, plan.paths(uav, slot));
        };
        ledger = simulate(*problem, startOf(*problem), plan,
                          {.paths = plan.paths,
                           .weak_links = WeakLinks::Fail,
                           .moment_count = 1,
                           .hear = hear,
                           .policy = LinkPolicy::Need});
        plan.schedule = ledger.chosen_links.value();
    }

    int slotsOf(int ugv) const { return static_cast<int>(std::ranges::count(plan.schedule.flat(), ugv)); }

    std::shared_ptr<const Problem> problem;
    Plan plan;
    Ledger ledger;
};

Scenario withOneUav(Scenario scenario) {
    scenario.uavs.resize(1);
    scenario.slot_count = 30;
    scenario.radio.cell_m = 10;
    return scenario;
}

}  // namespace

class LinkPolicyTest : public QObject {
    Q_OBJECT
private slots:
    void aUgvSendsOnlyWhileItHasDataAndALink() {
        Scenario scenario = withOneUav(smallJob());
        scenario.ugvs[0].stream_mbps = 0;
        scenario.radio.max_rate_bps_hz = 10 / toMbps(scenario.radio, 1);
        // At 10 Mbit a slot, East needs eight slots and Node four. Node is heard only at the end.
        const FlownByNeed flown(scenario,
                                [](int ugv, int slot, Vec3) { return ugv == 2 && slot < 26 ? 250 : 60; });
        CHECK_NEAR(flown.ledger.delivery.value().delivered_share, 1, 1e-9);
        QCOMPARE(flown.slotsOf(0), 0);
        QCOMPARE(flown.slotsOf(1), 8);
        QCOMPARE(flown.plan.schedule(0, 26), 2);
    }

    void forTheMinRateEqualUgvsGetEqualTurns() {
        const FlownByNeed flown(withOneUav(smallScenario()), [](int, int, Vec3) { return 80; });
        for (int n = 0; n < 3; ++n) QCOMPARE(flown.slotsOf(n), 10);
    }

    void aUgvIsServedWhileItsSignalIsGood() {
        const FlownByNeed flown(withOneUav(smallScenario()),
                                [](int ugv, int slot, Vec3) { return slot % 3 == ugv ? 60 : 130; });
        for (int t = 0; t < 30; ++t) QCOMPARE(flown.plan.schedule(0, t), t % 3);
    }

    void aUavStaysSilentRatherThanJamAnother() {
        Scenario scenario = smallScenario();
        const auto everywhere = [](int, int, Vec3) { return 60; };
        QCOMPARE(FlownByNeed(scenario, everywhere).slotsOf(kIdle), scenario.slot_count);
        scenario.radio.separate_channels = true;
        QCOMPARE(FlownByNeed(scenario, everywhere).slotsOf(kIdle), 0);
    }

    void aCostlyHandoverIsMadeLessOften() {
        Scenario scenario = withOneUav(smallScenario());
        const auto handovers = [&] {
            const FlownByNeed flown(scenario, [](int, int, Vec3) { return 80; });
            return evaluate(*flown.problem, flown.plan).handovers.at(0);
        };
        const int for_free = handovers();
        scenario.radio.handover_s = 0.8;
        CHECK_LE(handovers(), 0.7 * for_free);
    }

    /// So the policy has no rules of its own, and gains nothing by knowing the future.
    void itsLinksAreAScheduleThatDeliversTheSame_data() { addSeeds(8); }
    void itsLinksAreAScheduleThatDeliversTheSame() {
        QFETCH(int, seed);
        Scenario scenario = smallJob();
        if (seed % 2 == 0) useRadio(scenario, "wifi-n");
        if (seed % 4 < 2) scenario.objective = ObjectiveKind::MinRate;
        scenario.radio.separate_channels = true;
        giveRandomData(scenario, seed);
        const auto lossUntil = [seed](int last_slot) {
            return [=](int ugv, int slot, Vec3) {
                return slot > last_slot ? 60
                                        : std::round(Random(1000 * seed + 10 * slot + ugv).uniform(70, 100));
            };
        };
        const FlownByNeed flown(scenario, lossUntil(30));
        const Evaluation as_timetable = evaluate(*flown.problem, flown.plan);
        QVERIFY(as_timetable.feasible());
        CHECK_LE(0.1, as_timetable.delivery.value().delivered_share);
        CHECK_NEAR(as_timetable.delivery->delivered_share, flown.ledger.delivery.value().delivered_share,
                   1e-6);
        CHECK_NEAR(as_timetable.min_rate_bps_hz, flown.ledger.minRateBpsHz(), 1e-6);
        const FlownByNeed other_future(scenario, lossUntil(14));
        QVERIFY(std::ranges::equal(flown.plan.schedule.row(0).first(15),
                                   other_future.plan.schedule.row(0).first(15)));
    }

    void needKeepsWhatATimetableLosesToALateRobot() {
        Scenario scenario = withOneUav(smallJob());
        scenario.slot_count = 60;
        scenario.ugvs = {{.name = "Robot", .route = {{20, 5}, {20, 95}}, .speed_mps = 2, .stored_mbit = 20}};
        scenario.errors.ugv_late_s = 20;
        // It is heard only on a short stretch of its route, where its timetable has it send.
        const auto isHeard = [](int slot) { return slot >= 20 && slot < 26; };
        const auto problem =
            withLoss(scenario, [&](int, int slot, Vec3) { return isHeard(slot) ? 60 : 250; });
        Plan plan = straightPlan(*problem);
        for (int t = 0; t < 60; ++t) plan.schedule(0, t) = isHeard(t) ? 0 : kIdle;
        const StressReport report = stressTest(*problem, plan, 1, {}, StressedPolicies::Both).value();
        const double by_timetable = report.policies.at(0).job.value().expected_share;
        CHECK_NEAR(by_timetable, 0.3, 0.15);
        CHECK_LE(0.99, report.policies.at(1).job.value().expected_share);
        QCOMPARE(report.job.value().whole.expected_share, by_timetable);

        scenario.radio.link_policy = LinkPolicy::Need;
        QCOMPARE(stressTest(*problem->with(scenario, problem->map), plan, 1)
                     .value()
                     .job.value()
                     .whole.expected_share,
                 report.policies.at(1).job->expected_share);
    }

    void aRobustPlanForNeedSparesTheWorkOnItsTimetable() {
        Scenario scenario = smallScenario();
        scenario.joint.robust = true;
        scenario.joint.effort = 0.05;
        scenario.errors.draws = 20;
        setDrives(scenario, kArduRover);
        CHECK_CONTAINS(runPlanner(traced(scenario)).result.value().recipe, "sample-tuning");
        scenario.radio.link_policy = LinkPolicy::Need;
        const Result result = runPlanner(traced(scenario)).result.value();
        QVERIFY(result.recipe.find("sample-tuning") == std::string::npos);
        QVERIFY(evaluate(*result.problem, result.plan).feasible());
    }
};

QTEST_GUILESS_MAIN(LinkPolicyTest)
#include "link_policy_test.moc"
