#include "core/job/plan_job.h"

#include "core/io/result_file.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

std::optional<MappedScenario> tracedMaps(const Scenario& scenario) {
    return mapScenario(scenario, nullptr, extentForPlanning(scenario), {});
}

/// It asks the paper's planner for something that only `joint` does, and has a UGV that drives into a
/// building.
Scenario doubtfulScenario() {
    Scenario scenario = smallScenario();
    scenario.joint.robust = true;
    scenario.ugvs[0].route = {{30, 50}, {70, 50}};
    return scenario;
}

}  // namespace

class PlanJobTest : public QObject {
    Q_OBJECT
private slots:
    void aFileKeepsTheRecipeAndTheNoticesAsValues() {
        const Scenario scenario = doubtfulScenario();
        const Result result =
            runPlanJob({.scenario = scenario, .maps = tracedMaps, .options = {.algorithm = "pso"}})
                .result.value();
        QCOMPARE(result.recipe, "cell-bound, paper-algorithm, alternatives, tight-bound");
        CHECK_CONTAINS(result.notices.at(0), "pso does not plan for joint.robust");
        CHECK_CONTAINS(result.input_notices.at(0), "West");

        const Scratch scratch;
        saveResult(result, scratch.path("result.h5"));
        const Result loaded = *loadPlannedFile(scratch.path("result.h5")).result;
        QCOMPARE(loaded.recipe, result.recipe);
        QVERIFY(loaded.notices == result.notices && loaded.input_notices == result.input_notices);
        QVERIFY(loaded.notices[0].kind == NoticeKind::Warning &&
                loaded.notices[0].message.mentions("joint.robust"));
    }

    void theResultOfARunInProgressHasThemToo() {
        const Scenario scenario = doubtfulScenario();
        InterimResult interim;
        std::optional<Result> first;
        const auto takeFirst = [&](const Progress&) {
            if (!first) first = interim.get();
        };
        const Result last = runPlanJob({.scenario = scenario,
                                        .maps = tracedMaps,
                                        .options = {.algorithm = "pso", .on_progress = takeFirst},
                                        .interim = &interim})
                                .result.value();
        QVERIFY(first && first->algorithm == "pso" && first->recipe == last.recipe);
        QVERIFY(first->notices == last.notices && first->input_notices == last.input_notices);
    }

    void stoppingTheStressTestKeepsThePlan() {
        const Scenario scenario = smallScenario();
        std::stop_source stop;
        PlanJob job{
            .scenario = scenario, .maps = tracedMaps, .with_stress = true, .stress_stop = stop.get_token()};
        const PlanJobOutcome whole = runPlanJob(job);
        job.on_planned = [&](const PlanOutcome&) { stop.request_stop(); };
        const PlanJobOutcome stopped = runPlanJob(job);
        QVERIFY(whole.stress && !stopped.stress && !stopped.cut_short);
        QVERIFY(stopped.result->plan == whole.result->plan);
    }

    void aBadScenarioIsRefusedBeforeItsMapsAreSought() {
        Scenario scenario = smallScenario();
        scenario.uavs.clear();
        bool was_asked = false;
        const auto maps = [&](const Scenario& valid) {
            was_asked = true;
            return tracedMaps(valid);
        };
        CHECK_REFUSED(runPlanJob({.scenario = scenario, .maps = maps}), "UAV");
        QVERIFY(!was_asked);
    }
};

QTEST_APPLESS_MAIN(PlanJobTest)
#include "plan_job_test.moc"
