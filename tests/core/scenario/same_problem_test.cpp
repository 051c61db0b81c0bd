#include "core/scenario/same_problem.h"
#include "core/plan/evaluation.h"
#include "core/scenario/parameters.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class SameProblemTest : public QObject {
    Q_OBJECT
private slots:
    void namesAndWhatIsOnlyDrawnLeaveThePlanAsItWas() {
        const Scenario planned = smallScenario();
        Scenario edited = planned;
        edited.name = "Other";
        edited.ugvs[1].name = "Other";
        edited.uavs[0].name = "Other";
        edited.buildings[0].name = "Other";
        edited.origin = {50, 14};
        edited.roads = {{{{0, 15}, {100, 15}}}};
        edited.ground = {{box(0, 0, 90, 20, 0).footprint, Cover::Water}};
        QVERIFY(posesSameProblem(planned, edited));
        Plan plan = straightPlan(*traced(planned));
        std::ranges::fill(plan.schedule.row(0), 1);
        QVERIFY(evaluate(*traced(planned), plan).ugv_rate_bps_hz ==
                evaluate(*traced(edited), plan).ugv_rate_bps_hz);
    }

    void anyChangeOfAnObjectCounts() {
        for (const std::function<void(Scenario&)>& change : std::vector<std::function<void(Scenario&)>>{
                 [](Scenario& edited) { edited.ugvs.pop_back(); },
                 [](Scenario& edited) { edited.ugvs[0].speed_mps = 1; },
                 [](Scenario& edited) { edited.uavs[0].end.reset(); },
                 [](Scenario& edited) { edited.buildings[0].material = Material::Brick; },
                 [](Scenario& edited) { edited.no_fly_zones.push_back({box(1, 1, 2, 2, 9)}); }}) {
            Scenario edited = smallScenario();
            change(edited);
            QVERIFY(!posesSameProblem(smallScenario(), edited));
        }
    }

    void aParameterCountsUnlessItIsOfReportsOrPlanners() {
        for (const Parameter& parameter : parameters()) {
            Scenario edited = smallScenario();
            parameter.access.set(edited,
                                 parameter.get(edited) == parameter.max ? parameter.min : parameter.max);
            const QString section = QString::fromUtf8(std::string(parameter.section()));
            const bool is_harmless = QStringList{"joint", "sca", "swarm", "ga", "errors"}.contains(section) ||
                                     parameter.key == "elevation_m" || parameter.key == "radio.link_policy" ||
                                     parameter.key == "radio.bandwidth_hz";
            QVERIFY2(posesSameProblem(smallScenario(), edited) == is_harmless,
                     std::string(parameter.key).c_str());
        }
    }

    void theLinkPolicyCountsForARobustPlan() {
        Scenario robust = smallScenario();
        robust.joint.robust = true;
        Scenario edited = robust;
        edited.radio.link_policy = LinkPolicy::Need;
        QVERIFY(!posesSameProblem(robust, edited));
    }

    void errorsCountForAPlanThatLeavesRoomForThem() {
        Scenario robust = smallScenario();
        robust.joint.robust = true;
        for (const Scenario& planned : {robust, smallMission("px4")}) {
            Scenario edited = planned;
            edited.errors.position_m = 9;
            QVERIFY(!posesSameProblem(planned, edited));
        }
    }
};

QTEST_APPLESS_MAIN(SameProblemTest)
#include "same_problem_test.moc"
