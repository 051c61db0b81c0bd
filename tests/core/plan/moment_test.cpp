// The inspector's figures are the evaluator's.

#include "core/plan/moment_report.h"
#include "core/plan/rates.h"
#include "core/scenario/radios.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// By the seed: the paper's radio, a shared Wi-Fi channel with handovers, and a job on that.
Result plannedFor(int seed) {
    Scenario scenario = seed % 3 == 2 ? smallJob() : smallScenario();
    scenario.joint.bound_effort = 0;
    scenario.radio.maps = MapExtent::Whole;
    // With more data than can be sent, every link counts.
    for (Ugv& ugv : scenario.ugvs) ugv.stored_mbit *= 100;
    if (seed % 3 > 0) {
        useRadio(scenario, "wifi-n");
        scenario.radio.channels = 1;
        scenario.radio.handover_s = 0.4;
    }
    return runPlanner(traced(scenario), {.seed = static_cast<std::uint64_t>(seed)}).result.value();
}

}  // namespace

class MomentTest : public QObject {
    Q_OBJECT
private slots:
    void theBudgetAddsUpToTheEvaluatorsRate_data() { addSeeds(3); }
    void theBudgetAddsUpToTheEvaluatorsRate() {
        QFETCH(int, seed);
        const Result result = plannedFor(seed);
        const Problem& problem = *result.problem;
        const Evaluation evaluation = evaluate(problem, result.plan);
        int links = 0;
        for (int m = 0; m < problem.uavCount(); ++m) {
            for (int t = 0; t < problem.slotCount(); ++t) {
                const Moment moment = explainMoment(problem, result.plan, m, t);
                QCOMPARE(moment.link ? moment.link->served.ugv : kIdle, result.plan.schedule(m, t));
                if (!moment.link) continue;
                ++links;
                const LinkAccount& link = *moment.link;
                double disturbance_w = wattsFromDbm(link.noise_dbm);
                for (const HeardSender& other : link.others)
                    disturbance_w += other.takes_turns ? 0 : wattsFromDbm(other.receivedDbm());
                CHECK_NEAR(link.sinr_db,
                           10 * std::log10(wattsFromDbm(link.served.receivedDbm()) / disturbance_w), 1e-5);
                CHECK_NEAR(link.on_air_bps_hz * link.air_share * link.intact_share * link.kept_share,
                           evaluation.link_rate_bps_hz(m, t), 1e-6);
                QCOMPARE(link.rate_bps_hz, evaluation.link_rate_bps_hz(m, t));
                QCOMPARE(link.sent_mbit.has_value(), evaluation.delivery.has_value());
                if (link.sent_mbit) QCOMPARE(*link.sent_mbit, evaluation.delivery->sent_mbit(m, t));
            }
        }
        QVERIFY(links > 4);
    }

    void eachGainIsThatOfThePlanSoChanged_data() { addSeeds(3); }
    void eachGainIsThatOfThePlanSoChanged() {
        QFETCH(int, seed);
        const Result result = plannedFor(seed);
        const Problem& problem = *result.problem;
        const Evaluation planned = evaluate(problem, result.plan);
        const auto rates = planned.link_rate_bps_hz.row(0);
        const int slot = static_cast<int>(std::ranges::max_element(rates) - rates.begin());

        for (const LinkChoice& choice : explainMoment(problem, result.plan, 0, slot).choices) {
            if (choice.served_by != kIdle) continue;
            Plan other = result.plan;
            other.schedule(0, slot) = choice.ugv;
            other.power_w(choice.ugv, slot) = problem.maxPowerW(choice.ugv);
            CHECK_NEAR(choice.gain, gainIn(choice.stake, problem, planned, evaluate(problem, other)), 1e-9);
        }

        const PlaceGains map = placeGainsOf(problem, result.plan, 0, slot);
        const Grid& grid = problem.map.grid;
        Random random(seed);
        double deepest_loss = 0;
        for (const float gain : map.gains) deepest_loss = std::fmin(deepest_loss, gain);
        QVERIFY(deepest_loss < 0);
        for (int trial = 0; trial < 40; ++trial) {
            const int cell = random.below(grid.cellCount());
            if (std::isnan(map.gains[cell])) continue;
            Plan moved = result.plan;
            moved.paths(0, slot) = grid.centre(grid.cell(cell));
            CHECK_NEAR(map.gains[cell], gainIn(map.stake, problem, planned, evaluate(problem, moved)),
                       -0.01 * deepest_loss);
        }
    }

    void itNamesTheLimitsThatBindAndWhatIsInTheWay() {
        Scenario scenario = smallScenario();
        scenario.ugvs.resize(1);
        scenario.uavs = {{"Alpha", Vec3{80, 15, 10}, Vec3{80, 85, 10}}};
        scenario.flight.max_speed_mps = 10;
        const auto problem = withLoss(scenario, [](int, int, Vec3 point) { return 70 + point.x / 10; });
        Plan plan = straightPlan(*problem);
        std::ranges::fill(plan.schedule.flat(), 0);
        const Moment moment = explainMoment(*problem, plan, 0, 3);
        std::vector<Rule> binding;
        for (const NearLimit& limit : moment.limits) {
            if (limit.binds) binding.push_back(limit.margin.rule);
        }
        QVERIFY(binding == (std::vector{Rule::Volume, Rule::Speed, Rule::Power}));

        const PlaceGains gains = placeGainsOf(*problem, plan, 0, 3);
        QVERIFY(gains.best->position.x < 5 && gains.best->gain > 0 &&
                std::ranges::count(gains.best->broken, Rule::Speed) == 1);
        const MomentReport report = reportMoment(*problem, moment, gains);
        QCOMPARE(report.binding.front().label, "Lowest altitude");
        CHECK_CONTAINS(report.reasons.front(), "serves West");
        CHECK_CONTAINS(report.elsewhere, "the min rate would rise by");
        CHECK_REFUSED(explainMoment(*problem, plan, 0, 8), "slots 0 to 7");
        CHECK_REFUSED(placeGainsOf(*problem, plan, 1, 0), "no such UAV");
    }
};

QTEST_GUILESS_MAIN(MomentTest)
#include "moment_test.moc"
