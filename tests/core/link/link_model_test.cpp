// The rate curve, the sharing of the air and handovers, against figures that are worked out by hand.

#include "core/link/link_model.h"

#include "core/io/result_file.h"
#include "core/plan/evaluation.h"
#include "core/plan/simulate.h"
#include "core/plan/stress.h"
#include "core/scenario/radios.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

RadioSettings threeSteps() {
    RadioSettings radio;
    useRateTable(radio, {{0, 0}, {5, 0.5}, {10, 1}, {20, 3}});
    return radio;
}

RadioSettings randomTable(Random& random) {
    std::vector<RateStep> table{{random.uniform(-20, 20), random.uniform(0.01, 2)}};
    for (int row = random.below(12); row > 0; --row)
        table.push_back(
            {table.back().sinr_db + random.uniform(0.1, 6), table.back().bps_hz + random.uniform(0, 2)});
    RadioSettings radio;
    useRateTable(radio, table);
    return radio;
}

/// Two UAVs and three standing UGVs with 20 dBm and a noise of -95 dBm. UGV n loses to_uavs_db[n] to either
/// UAV, and between_db to the other UGVs.
std::shared_ptr<const Problem> airOf(std::array<double, 3> to_uavs_db, float between_db,
                                     const std::function<void(Scenario&)>& change = {}) {
    Scenario scenario = smallScenario();
    useRadio(scenario, "wifi-n");
    useRateTable(scenario.radio, threeSteps().rate_table);
    scenario.radio.handover_s = 0;
    if (change) change(scenario);
    auto problem = withLoss(scenario, [&](int n, int, Vec3) { return to_uavs_db[n]; });
    problem->map.ugv_losses->adopt(std::make_shared<const UgvLosses>(
        scenario, Table<float>(3, 3, between_db),
        Table<float>(3 * countMovers(scenario), scenario.slot_count, between_db)));
    return problem;
}

/// UAV m serves UGV m throughout.
Plan bothServing(const Problem& problem) {
    Plan plan = straightPlan(problem);
    plan.power_w = problem.powersAt(1);
    for (int m = 0; m < 2; ++m) std::ranges::fill(plan.schedule.row(m), m);
    return plan;
}

double firstRate(const Problem& problem, Fades fades = Fades::None) {
    return ledgerOf(problem, bothServing(problem), fades).link_rate_bps_hz(0, 0);
}

}  // namespace

class LinkModelTest : public QObject {
    Q_OBJECT
private slots:
    void aLinkGetsTheLastStepThatItReaches() {
        RadioSettings radio = threeSteps();
        const RateCurve curve(radio);
        for (const auto& [sinr_db, bps_hz] :
             std::vector<RateStep>{{-50, 0}, {4.998, 0}, {4.9995, 0.5}, {9.9, 0.5}, {10, 1}, {90, 3}})
            QCOMPARE(curve.bpsHz(gainFromLoss(-sinr_db)), bps_hz);
        QCOMPARE(curve.bpsHz(0.0), 0.0);
        QVERIFY(std::isnan(curve.bpsHz(std::nanf(""))));
        radio.max_rate_bps_hz = 2;
        QCOMPARE(RateCurve(radio).bpsHz(1e9), 2.0);
    }

    void aFadeMarginTurnsAStepIntoARamp() {
        const RateCurve curve(threeSteps(), 4);
        CHECK_NEAR(curve.bpsHz(gainFromLoss(-20)), 1, 1e-3);
        CHECK_NEAR(curve.bpsHz(gainFromLoss(-21)), 1.5, 1e-3);
        QCOMPARE(curve.bpsHz(gainFromLoss(-24)), 3.0);
    }

    void theTableLiesBetweenTheSearchsCurveAndTheEnvelope_data() { addSeeds(20); }
    void theTableLiesBetweenTheSearchsCurveAndTheEnvelope() {
        QFETCH(int, seed);
        Random random(seed);
        const RadioSettings radio = randomTable(random);
        const RateCurve curve(radio);
        const RateCurve fading(radio, random.uniform(0, 8));
        CHECK_LE(1, curve.envelope().gap);
        double before = 0;
        for (int step = 0; step < 2500; ++step) {
            const double sinr = gainFromLoss(25 - 0.05 * step);
            CHECK_LE(before - 1e-9, fading.bpsHz(sinr));
            before = fading.bpsHz(sinr);
            CHECK_LE(before, curve.bpsHz(sinr) + 1e-9);
            CHECK_LE(curve.bpsHz(sinr), curve.envelope().bpsHz(sinr) + 1e-9);
        }
    }

    /// The threshold of -91 dBm is a loss of 111 dB.
    void sendersThatHearEachOtherTakeTurns() {
        QCOMPARE(firstRate(*airOf({80, 80, 80}, 110.9F)), 1.5);
        // Hidden and equally strong, they drown each other.
        QCOMPARE(firstRate(*airOf({80, 80, 80}, 111.1F)), 0.0);
        CHECK_NEAR(firstRate(*airOf({70, 100, 80}, 120)), 3 * LinkModel::kIntactIfHeard, 1e-12);
        CHECK_NEAR(firstRate(*airOf({70, 115, 80}, 120)), 3 * LinkModel::kIntactIfUnheard, 1e-12);
        // It is enough that one hears the other.
        QCOMPARE(firstRate(
                     *airOf({80, 80, 80}, 120, [](Scenario& scenario) { scenario.ugvs[1].max_power_w = 1; })),
                 1.5);
    }

    void nearTheThresholdASearchCountsOnNeither() {
        QCOMPARE(firstRate(*airOf({80, 80, 80}, 110), Fades::WithinMargin), 0.0);
        CHECK_NEAR(firstRate(*airOf({70, 100, 80}, 112), Fades::WithinMargin),
                   1.5 * LinkModel::kIntactIfHeard, 1e-12);
    }

    void onlyLinksOnOneChannelContend() {
        const auto problem =
            airOf({80, 80, 80}, 100, [](Scenario& scenario) { scenario.radio.channels = 2; });
        Plan plan = bothServing(*problem);
        QCOMPARE(ledgerOf(*problem, plan).link_rate_bps_hz(0, 0), 3.0);
        plan.channels = {1, 1};
        QCOMPARE(ledgerOf(*problem, plan).link_rate_bps_hz(0, 0), 1.5);
    }

    void aHandoverCostsItsTimeOnceAndMayPassWhileIdle() {
        const auto problem =
            airOf({80, 80, 80}, 100, [](Scenario& scenario) { scenario.radio.handover_s = 1.25; });
        Plan plan = bothServing(*problem);
        std::ranges::fill(plan.schedule.row(1), kIdle);
        std::ranges::copy(std::array{0, 1, 1, 1, kIdle, 2, kIdle, 2}, plan.schedule.row(0).begin());
        const Evaluation evaluation = evaluate(*problem, plan);
        QVERIFY(std::ranges::equal(evaluation.link_rate_bps_hz.row(0),
                                   std::array{3.0, 0.0, 2.25, 3.0, 0.0, 2.25, 0.0, 3.0}));
        QCOMPARE(std::ranges::count(evaluation.violations, Rule::MinRate, &Margin::rule), 1);

        // A flight that is taken up midway remembers the handover.
        const Table<float> loss_db(6, problem->slotCount(), 80);
        const Conditions conditions = withLosses(plan.paths, loss_db, WeakLinks::Count);
        for (int slot = 1; slot < problem->slotCount(); ++slot) {
            const State state = stateAt(slot, *problem, startOf(*problem), plan, conditions);
            const Ledger rest = simulate(*problem, state, plan, conditions);
            for (int n = 0; n < 3; ++n)
                CHECK_NEAR(rest.ugv_rate_bps_hz[n], evaluation.ugv_rate_bps_hz[n], 1e-12);
        }
    }

    void eachUgvKeepsToItsOwnPower() {
        const auto problem =
            airOf({80, 80, 80}, 100, [](Scenario& scenario) { scenario.ugvs[1].max_power_w = 0.02; });
        const auto breaches = [&](double power_w) {
            Plan plan = bothServing(*problem);
            plan.power_w(1, 3) = power_w;
            return std::ranges::count(evaluate(*problem, plan).violations, Rule::Power, &Margin::rule);
        };
        QCOMPARE(breaches(0.02), 0);
        QCOMPARE(breaches(0.1), 1);
        // This radio cannot send less.
        QCOMPARE(breaches(0.01), 1);
    }

    void theStressTestDoubtsWhoHearsWhom() {
        const auto expectedAt = [](float between_db) {
            const auto problem =
                airOf({60, 60, 60}, between_db, [](Scenario& scenario) { scenario.errors.draws = 200; });
            Plan plan = bothServing(*problem);
            plan.schedule(0, 0) = 2;
            return stressTest(*problem, plan)->outage_share;
        };
        QCOMPARE(expectedAt(60), 0.0);
        CHECK_LE(0.15, expectedAt(110));
    }

    void standingUgvsNeedTheirLossesOnlyOnce() {
        Scenario scenario;
        useRadio(scenario, "wifi-n");
        scenario.ugvs = {{.name = "Near", .route = {{0, 0}}},
                         {.name = "Leaving", .route = {{10, 0}, {90, 0}}, .speed_mps = 4},
                         {.name = "Far", .route = {{100, 0}}}};
        const auto losses = UgvLosses::trace(scenario);
        const int last = scenario.slot_count - 1;
        QCOMPARE(losses->ofMovers().rows(), 3);
        QCOMPARE(losses->lossDb(2, 0, last), losses->lossDb(0, 2, 0));
        CHECK_LE(losses->lossDb(0, 1, 0) + 10, losses->lossDb(1, 0, last));
        CHECK_LE(losses->lossDb(2, 1, last), losses->lossDb(1, 2, 0) - 10);
        CHECK_LE(losses->lossDb(0, 1, last), losses->lossDb(0, 2, last));
    }

    void aResultKeepsItsChannelsAndWhoHeardWhom() {
        const auto problem =
            airOf({80, 80, 80}, 150, [](Scenario& scenario) { scenario.radio.channels = 2; });
        Result result{.problem = problem, .plan = bothServing(*problem), .algorithm = "made up"};
        result.plan.channels = {1, 1};
        const Scratch scratch;
        saveResult(result, scratch.path("plan.h5"));
        const Result loaded = *loadPlannedFile(scratch.path("plan.h5")).result;
        QVERIFY(loaded.plan == result.plan && loaded.problem->scenario == problem->scenario);
        // Traced anew, these UGVs would hear each other.
        QCOMPARE(ledgerOf(*loaded.problem, loaded.plan).link_rate_bps_hz(0, 0), 0.0);
        CHECK_LE(UgvLosses::trace(problem->scenario)->lossDb(0, 1, 0), 111);
    }
};

QTEST_APPLESS_MAIN(LinkModelTest)
#include "link_model_test.moc"
