#include "core/solve/stops/stop_editing.h"

#include "core/io/result_file.h"
#include "core/plan/evaluation.h"
#include "core/scenario/pads.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class StopEditingTest : public QObject {
    Q_OBJECT
private slots:
    void aMovedStopIsFlownAndSavedAsAMission_data() { addSeeds(4); }
    void aMovedStopIsFlownAndSavedAsAMission() {
        QFETCH(int, seed);
        Scenario scenario = smallMission(seed % 2 == 0 ? "x500-ardupilot" : "x500-px4");
        scenario.slot_count *= 2;
        scenario.joint.effort = 0.02;
        if (seed % 4 > 1) {
            scenario.uavs = {{.name = "Alpha", .pad = Vec2{10, 10}}};
            scenario.slot_count *= 2;
        }
        Result result = runPlanner(traced(scenario)).result.value();
        const Problem& problem = *result.problem;
        const Plan planned = result.plan;
        Random random(seed);
        int moves = 0;
        for (int index = 0; index < countOf(planned.missions[0]); ++index) {
            if (!stops::isMovable(problem, planned, 0, index)) continue;
            const Vec3 to =
                planned.missions[0][index].position + Vec3{random.uniform(-8, 8), random.uniform(-8, 8), 1};
            const std::string refusal =
                refusalOf([&] { result.plan = stops::withStopMoved(problem, planned, 0, index, to); });
            if (refusal != "no error") {
                CHECK_CONTAINS(refusal, "too short");
                continue;
            }
            ++moves;
            const Stops& mission = result.plan.missions[0];
            QCOMPARE(mission.size(), planned.missions[0].size());
            QVERIFY(mission[index].position == stops::placesAfterMove(problem, planned, 0, index, to)[index]);
            QVERIFY(mission[index].position != planned.missions[0][index].position);
            const int leaves =
                std::min(static_cast<int>(mission[index].leave_s / scenario.slot_s), scenario.slot_count - 1);
            CHECK_LE(distance(result.plan.paths(0, leaves), mission[index].position), 5.0);
            for (const Margin& margin : evaluate(problem, result.plan).violations)
                QVERIFY2(margin.rule != Rule::Endpoints && margin.rule != Rule::Speed &&
                             margin.rule != Rule::Ground && margin.rule != Rule::MinRate,
                         describeViolation(scenario, margin).text().c_str());
            const Scratch scratch;
            saveResult(result, scratch.path("moved.h5"));
            QVERIFY(loadPlannedFile(scratch.path("moved.h5")).result->plan.missions == result.plan.missions);
        }
        QVERIFY(moves > 0);
    }

    void aStopTooFarAwayIsRefused() {
        Scenario scenario = smallMission("x500-ardupilot");
        scenario.joint.effort = 0.02;
        const Result result = runPlanner(traced(scenario)).result.value();
        scenario.flight.max_speed_mps = 1.5;
        CHECK_REFUSED(stops::withStopMoved(*result.problem->with(scenario, result.problem->map), result.plan,
                                           0, 1, {95, 5, 20}),
                      "too short to go there and end in time");
    }
};

QTEST_GUILESS_MAIN(StopEditingTest)
#include "stop_editing_test.moc"
