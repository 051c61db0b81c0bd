#include <future>
#include <numeric>

#include "core/io/result_file.h"
#include "core/plan/evaluation.h"
#include "core/radio/store/field_cache.h"
#include "core/radio/store/tracer.h"
#include "core/scenario/energy.h"
#include "core/scenario/validation.h"
#include "core/solve/coarse/coarse_to_fine.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// Just long enough to be planned from coarse to fine, at a low effort.
Scenario longTown(int seed, int slot_count = 130) {
    Scenario scenario = randomTown(seed, {150, 170}, 2, 3, slot_count);
    scenario.radio.maps = MapExtent::Needed;
    scenario.radio.cell_m = 10;
    scenario.radio.noise_dbm = -95;
    scenario.radio.max_rate_bps_hz = 8;
    scenario.flight.max_turn_deg = 180;
    scenario.flight.max_accel_mps2 = 2.5;
    scenario.flight.max_climb_mps = 2;
    scenario.joint.effort = 0.1;
    scenario.errors.draws = 20;
    return scenario;
}

std::shared_ptr<const Problem> onDemand(const Scenario& scenario, std::shared_ptr<FieldCache> cache = {}) {
    return std::make_shared<const Problem>(scenario, openRadioMap(scenario, std::move(cache)));
}

Evaluation planned(const Scenario& scenario) {
    const Result result = runPlanner(onDemand(scenario)).result.value();
    return evaluate(*result.problem, result.plan);
}

/// From the tracer alone, without the store or the evaluator.
double minRateByProbing(const Scenario& scenario, const Plan& plan) {
    std::vector<double> rates(scenario.ugvs.size());
    forEachLink(plan.schedule, [&](int m, int served, int t) {
        double signal_w = 0;
        double floor_w = wattsFromDbm(scenario.radio.noise_dbm);
        for (int n = 0; n < countOf(rates); ++n) {
            if (uavServing(plan.schedule, n, t) == kIdle) continue;
            const double loss_db =
                traceRays(scenario, transmitterInSlot(scenario, n, t), plan.paths(m, t)).loss_db;
            const double received_w = plan.power_w(n, t) * gainFromLoss(loss_db);
            if (n == served) {
                signal_w += received_w;
            } else {
                floor_w += received_w;
            }
        }
        rates[served] +=
            std::min(std::log2(1 + signal_w / floor_w), scenario.radio.max_rate_bps_hz.value_or(kInfinity)) /
            scenario.slot_count;
    });
    return std::ranges::min(rates);
}

double sum(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

class LongMissionTest : public QObject {
    Q_OBJECT
private slots:
    void aLongPlanIsCalmAndWorthWhatItSays_data() { addSeeds(3); }
    void aLongPlanIsCalmAndWorthWhatItSays() {
        QFETCH(int, seed);
        const auto problem = onDemand(longTown(seed));
        QVERIFY(!fitsOneSearch(*problem));
        std::vector<Progress> reports;
        const Result result =
            runPlanner(problem,
                       {.on_progress = [&](const Progress& progress) { reports.push_back(progress); }})
                .result.value();
        const Evaluation evaluation = evaluate(*problem, result.plan);
        QVERIFY(evaluation.feasible() && result.notices.empty() && result.bound_is_simple);
        CHECK_NEAR(result.min_rate_bps_hz, minRateByProbing(problem->scenario, result.plan), 1e-5);
        // Two links of 8 bps/Hz among three UGVs; taking turns on one link gives half of that.
        CHECK_NEAR(*result.upper_bound_bps_hz, 16.0 / 3, 1e-6);
        CHECK_LE(0.7 * 16 / 3, result.min_rate_bps_hz);
        CHECK_LE(std::ranges::max(evaluation.mean_accel_mps2), 0.6);
        CHECK_LE(std::ranges::max(evaluation.handovers), 12);
        QVERIFY(reports.front().point.min_rate_bps_hz > 0 &&
                std::ranges::is_sorted(reports, {}, &Progress::share_done));
    }

    void theIdealUavAndWholeMapsArePlannedFromCoarseToFineToo() {
        Scenario scenario = longTown(4);
        scenario.flight = {};
        scenario.radio.maps = MapExtent::Whole;
        scenario.radio.max_rate_bps_hz.reset();
        scenario.joint.bound_effort = 0.2;
        const Result result = runPlanner(onDemand(scenario)).result.value();
        QVERIFY(result.problem->map.holdsEverything() && !result.problem->uses_exact_positions);
        QVERIFY(result.notices.empty() && !result.bound_is_simple &&
                evaluate(*result.problem, result.plan).feasible());
        CHECK_LE(result.min_rate_bps_hz, *result.upper_bound_bps_hz);
        CHECK_LE(0.6 * *result.upper_bound_bps_hz, result.min_rate_bps_hz);
    }

    void thePlanDependsOnNeitherThreadsNorCache() {
        const Scenario scenario = longTown(1);
        const auto warm = std::make_shared<FieldCache>();
        traceRadioMap(scenario, {.cache = warm});
        const auto tiny = std::make_shared<FieldCache>(CacheLimits{.memory_bytes = 10'000});
        auto alone = std::async(std::launch::async,
                                [&] { return runPlanner(onDemand(scenario, tiny), {.threads = 1}); });
        QVERIFY(runPlanner(onDemand(scenario, warm)).result->plan == alone.get().result->plan);
    }

    void aMissionWithoutSlackSaysThatItHadNoCoarsePlan() {
        Scenario scenario = longTown(1);
        scenario.flight = {.max_speed_mps = 1, .max_climb_mps = {}, .max_accel_mps2 = {}};
        scenario.uavs = {{"Hurried", Vec3{10, 3, 58}, Vec3{139, 3, 58}}};
        const Result result = runPlanner(onDemand(scenario)).result.value();
        CHECK_CONTAINS(result.notices.at(0).message.text(), "only the most direct flight was refined");
        CHECK_LE(2, result.min_rate_bps_hz);
    }

    void aUgvOutOfReachLeavesTheOthersWellServed() {
        Scenario scenario = longTown(1);
        scenario.ugvs[2] = {"Far", {{90'000, 0}}};
        const Evaluation evaluation = planned(scenario);
        QCOMPARE(unservedUgvs(scenario, evaluation), std::vector<std::string>{"Far"});
        CHECK_LE(6, std::min(evaluation.ugv_rate_bps_hz[0], evaluation.ugv_rate_bps_hz[1]));
    }

    void aRunThatIsStoppedKeepsAPlan() {
        for (const Phase stop_in : {Phase::Search, Phase::Refine}) {
            std::stop_source source;
            const auto problem = onDemand(longTown(1));
            const PlanOutcome outcome = runPlanner(
                problem, {.stop = source.get_token(), .on_progress = [&](const Progress& progress) {
                              if (progress.phase == stop_in) source.request_stop();
                          }});
            QVERIFY(outcome.cut_short && outcome.result && outcome.result->min_rate_bps_hz > 0);
            QVERIFY(evaluate(*problem, outcome.result->plan).feasible());
        }
    }

    void everyPlannerIsJudgedAtExactPositions() {
        Scenario scenario = smallScenario();
        scenario.radio.maps = MapExtent::Needed;
        for (const auto& [algorithm, robust] :
             {std::pair("joint", false), {"joint", true}, {"ws-pso-cm", false}, {"round-robin", false}}) {
            scenario.joint.robust = robust;
            scenario.joint.effort = 0.1;
            const Result result = runPlanner(onDemand(scenario), {.algorithm = algorithm}).result.value();
            QVERIFY2(result.min_rate_bps_hz > 1 && result.min_rate_bps_hz <= *result.upper_bound_bps_hz,
                     algorithm);
            CHECK_NEAR(result.min_rate_bps_hz, minRateByProbing(scenario, result.plan), 1e-4);
        }
    }

    void aResultWithoutMapsOpensWithItsOwnLosses() {
        const Scratch scratch;
        Scenario scenario = smallScenario();
        scenario.radio.maps = MapExtent::Needed;
        const Result result = runPlanner(onDemand(scenario)).result.value();
        StressReport stress = *stressTest(*result.problem, result.plan);
        saveResult(result, scratch.path("r.h5"), &stress);
        const Result loaded = *loadPlannedFile(scratch.path("r.h5")).result;
        QVERIFY(loaded.problem->uses_exact_positions && loaded.bound_is_simple && loaded.plan == result.plan);
        QCOMPARE(evaluate(*loaded.problem, loaded.plan).min_rate_bps_hz, result.min_rate_bps_hz);

        // As another tracer might have stored them.
        std::ranges::fill(stress.link_loss_db.flat(), 200.0F);
        saveResult(result, scratch.path("r.h5"), &stress);
        const Result other = *loadPlannedFile(scratch.path("r.h5")).result;
        CHECK_LE(evaluate(*other.problem, other.plan).min_rate_bps_hz, 1e-3);
        stress.link_loss_db(0, 0) = -1;
        saveResult(result, scratch.path("r.h5"), &stress);
        CHECK_REFUSED(loadResultFile(scratch.path("r.h5")), "/plan/link_loss_db holds -1");
    }

    void calmCostsNoMoreThanItIsAllowed_data() { addSeeds(3); }
    void calmCostsNoMoreThanItIsAllowed() {
        QFETCH(int, seed);
        Scenario scenario = longTown(seed, 30);
        scenario.radio.maps = MapExtent::Whole;
        scenario.joint.bound_effort = 0;
        for (const double percent : {0.0, 5.0}) {
            scenario.joint.calm_percent = percent;
            std::shared_ptr<const Plan> searched;
            bool is_searching = true;
            const auto keepSearched = [&](const Progress& progress) {
                is_searching = is_searching && progress.phase != Phase::Calm;
                if (is_searching) searched = progress.best;
            };
            const Result result =
                runPlanner(onDemand(scenario), {.on_progress = keepSearched}).result.value();
            const Evaluation before = evaluate(*result.problem, *searched);
            const Evaluation after = evaluate(*result.problem, result.plan);
            CHECK_LE(before.min_rate_bps_hz * (1 - percent / 100 - 1e-6), after.min_rate_bps_hz);
            CHECK_LE(sum(after.mean_accel_mps2), (percent > 0 ? 0.7 : 1) * sum(before.mean_accel_mps2));
        }
    }

    void theSearchEndsWhenTheBoundIsMet() {
        Scenario scenario = smallScenario();
        scenario.ugvs.resize(2);
        scenario.radio.separate_channels = true;
        scenario.radio.max_rate_bps_hz = 4;
        int generations = 0;
        const auto countGenerations = [&](const Progress& progress) {
            if (!progress.particles.empty()) ++generations;
        };
        const Result result = runPlanner(traced(scenario), {.on_progress = countGenerations}).result.value();
        CHECK_NEAR(result.min_rate_bps_hz, 4, 1e-6);
        QCOMPARE(generations, 1);
    }

    void noUgvWaitsLongerThanAllowed() {
        Scenario scenario = longTown(2);
        scenario.radio.max_wait_s = 15;
        const Evaluation evaluation = planned(scenario);
        QVERIFY(evaluation.feasible() && evaluation.tightest.back().rule == Rule::Wait);
        CHECK_LE(0.6 * 16 / 3, evaluation.min_rate_bps_hz);
        CHECK_REFUSED(runPlanner(onDemand(scenario), {.algorithm = "pso"}),
                      "pso cannot plan for radio.max_wait_s");
        scenario.radio.max_wait_s = 0;
        CHECK_REFUSED(requirePlannable(scenario), "within radio.max_wait_s of 0 s");
    }

    void aTightBatteryIsKeptByCruising() {
        Scenario scenario = longTown(1);
        const double free_wh = std::ranges::max(planned(scenario).battery_use_wh);
        scenario.flight.battery_reserve_percent = 0;
        scenario.flight.battery_wh = 0.93 * free_wh;
        scenario.flight.battery_rule = BatteryRule::Warn;
        QVERIFY(std::ranges::max(planned(scenario).battery_use_wh) > scenario.flight.battery_wh);
        for (const BatteryRule rule : {BatteryRule::Auto, BatteryRule::Enforce}) {
            scenario.flight.battery_rule = rule;
            CHECK_LE(std::ranges::max(planned(scenario).battery_use_wh), scenario.flight.battery_wh);
        }

        scenario.flight.battery_wh = 0.99 * leastBatteryUseWh(scenario, 0);
        CHECK_REFUSED(requirePlannable(scenario), "needs at least");
    }

    void aMissionTooLargeForWholeMapsTracesOnDemand() {
        Scenario scenario = smallScenario();
        scenario.area = {0, 1500, 0, 1500};
        scenario.slot_count = 700;
        QVERIFY(!keepsWholeMaps(scenario) && onDemand(scenario)->uses_exact_positions);
        CHECK_REFUSED(traceRadioMap(scenario), "whole radio maps would hold");
        QCOMPARE(refusalOf([&] { requirePlannable(scenario); }), "no error");
    }
};

QTEST_APPLESS_MAIN(LongMissionTest)
#include "long_mission_test.moc"
