#include "core/plan/safety.h"

#include "tests/support/checks.h"
#include "tests/support/scenes.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

std::shared_ptr<const Problem> problemWithoutRadio(Scenario scenario) {
    scenario.radio.cell_m = 100;
    return withLoss(scenario, [](int, int, Vec3) { return 80; });
}

/// The UAV flies round the north of the building, to a place behind it.
Safety safetyOfDetour(const Scenario& scenario) {
    const std::shared_ptr<const Problem> problem = problemWithoutRadio(scenario);
    Plan plan = straightPlan(*problem);
    for (int t = 2; t < 6; ++t) plan.paths(0, t) = {t < 4 ? 20.0 : 80.0, 90, 12};
    return assessSafety(*problem, plan);
}

}  // namespace

class SafetyTest : public QObject {
    Q_OBJECT
private slots:
    void aReturnClearsWhatItWouldCross() {
        Scenario scenario = smallScenario();
        scenario.uavs = {{"Round", Vec3{20, 50, 12}, Vec3{80, 50, 12}},
                         {"Idle", Vec3{5, 5, 12}, Vec3{5, 5, 12}}};
        const Safety safety = safetyOfDetour(scenario);
        // The roof, the clearance and the error of position are 25 + 1 + 2 m.
        QCOMPARE(safety.uavs[0].return_altitude_m, 29.0);
        QCOMPARE(safety.uavs[1].return_altitude_m, 15.0);
        QVERIFY(safety.uavs[0].out_of_sight_s.back().second == 7 && safety.uavs[1].out_of_sight_s.empty());
        QCOMPARE(warningsIn(describeSafety(scenario, safety)), "");

        scenario.flight.max_altitude_m = 20;
        scenario.no_fly_zones = {{box(65, 45, 70, 55, 500), "Yard"}};
        scenario.vegetation = {
            {{.footprint = box(15, 85, 25, 95, 0).footprint, .min_height_m = 18, .height_m = 22}}};
        const std::string warnings = warningsIn(describeSafety(scenario, safetyOfDetour(scenario)));
        CHECK_CONTAINS(warnings,
                       "Round flies up to 29 m above the ground, which is over the ceiling of 20 m");
        CHECK_CONTAINS(warnings, "way home of Round can cross no-fly zone 'Yard'");
        CHECK_CONTAINS(warnings, "Round is under a roof or a tree");
    }

    void everyReturnKeepsItsClearanceAtAHeightOfItsOwn_data() { addSeeds(6); }
    void everyReturnKeepsItsClearanceAtAHeightOfItsOwn() {
        QFETCH(int, seed);
        Scenario scenario = townFor("ardupilot", seed, {240, 240}, 3, 1, 30);
        if (seed % 2 == 0) scenario.terrain = rollingGround(seed);
        const std::shared_ptr<const Problem> problem = problemWithoutRadio(scenario);
        Plan plan = straightPlan(*problem);
        Random random(seed);
        for (Vec3& point : plan.paths.flat())
            point = problem->limits.volume.clamp(randomPoint(random, flightVolume(scenario)));
        const Safety safety = assessSafety(*problem, plan);
        for (int m = 0; m < 3; ++m) {
            const UavSafety& uav = safety.uavs[m];
            const double return_z = uav.home.z + uav.return_altitude_m;
            for (int t = 1; t < scenario.slot_count; ++t) {
                const Vec3 from = mix(plan.paths(m, t - 1), plan.paths(m, t), random.uniform());
                const double z = std::max(from.z, return_z);
                QVERIFY(problem->obstacles.isClear(atHeight(from.xy(), z), atHeight(uav.home.xy(), z),
                                                   scenario.flight.clearance_m));
            }
            for (int other = 0; other < m; ++other)
                CHECK_LE(10 - 1e-6, std::abs(return_z - safety.uavs[other].home.z -
                                             safety.uavs[other].return_altitude_m));
        }
    }

    /// First passes the crossing at 10 s, and Second at 30 s. Both fly at 2 m/s.
    void crossingRoutesHaveALatenessThatIsTooMuch() {
        Scenario scenario = smallScenario();
        scenario.buildings.clear();
        scenario.slot_count = 41;
        scenario.uavs = {{"First", Vec3{0, 70, 20}, Vec3{80, 70, 20}},
                         {"Second", Vec3{20, 10, 20}, Vec3{20, 90, 20}}};
        const auto safety = [&] {
            const std::shared_ptr<const Problem> problem = problemWithoutRadio(scenario);
            return assessSafety(*problem, straightPlan(*problem));
        };
        // At a right angle, they are within 10 m if they cross less than 10 √2 / 2 s apart.
        const LateMeeting meeting = safety().meeting.value();
        CHECK_NEAR(meeting.late_s, 20 - 7.07 - 1, 1);
        QCOMPARE(meeting.late_uav, 0);
        CHECK_CONTAINS(warningsIn(describeSafety(scenario, safety())), "only while First is less than 1");
        scenario.uavs[1].start->z = scenario.uavs[1].end->z = 30;
        QVERIFY(!safety().meeting);
    }
};

QTEST_GUILESS_MAIN(SafetyTest)
#include "safety_test.moc"
