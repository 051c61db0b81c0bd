#include "core/scenario/energy.h"

#include "core/mission/autopilot_mission.h"
#include "core/scenario/presets.h"
#include "core/scenario/validation.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

std::shared_ptr<const Problem> evenlyHeard(const Scenario& scenario) {
    return withLoss(scenario, [](int, int, Vec3) { return 80; });
}

/// A mission in which the one UAV hovers at a place.
Result hovering(Scenario scenario, Vec3 place) {
    scenario.uavs = {{"Only", place, place}};
    const std::shared_ptr<const Problem> problem = evenlyHeard(scenario);
    Plan plan = straightPlan(*problem);
    plan.missions = {{{.position = place, .leave_s = scenario.slot_count - 1}}};
    return {problem, plan, "joint"};
}

}  // namespace

class EnergyTest : public QObject {
    Q_OBJECT
private slots:
    void theIdealMachineFollowsThePublishedModel() {
        Scenario scenario;
        const Propulsion ideal(scenario);
        CHECK_NEAR(ideal.powerW({}), 168.5, 0.05);
        CHECK_NEAR(ideal.powerW({0, 10.2, 0}), 126.0, 0.05);
        CHECK_NEAR(ideal.powerW({0, 0, 3}) - ideal.powerW({0, 0, -3}), 60, 1e-9);
        scenario.slot_s = 1800;
        scenario.uavs.resize(1);
        CHECK_NEAR(flightEnergyWh(scenario, 0, std::vector<Vec3>(3)), 168.49, 1e-9);
    }

    void anAircraftIsGivenByItsMassItsPowerOrItsHoverTime() {
        Scenario scenario;
        scenario.aircraft.mass_kg = 2;
        CHECK_NEAR(Propulsion(scenario).powerW({}), 240, 1e-9);
        CHECK_NEAR(Propulsion(scenario).powerW({0, 0, 1}), 240 + 2 * 9.81 / 0.7, 1e-9);
        applyPreset(scenario, "x500-px4");
        CHECK_NEAR(Propulsion(scenario).hoverWh(18 * 60), scenario.flight.battery_wh, 0.2);
        scenario.aircraft.hover_time_s = 600;
        CHECK_NEAR(Propulsion(scenario).hoverWh(600), scenario.flight.battery_wh, 1e-9);
        applyPreset(scenario, "paper");
        CHECK_NEAR(Propulsion(scenario).powerW({}), 168.5, 0.05);
    }

    void windNeverSavesEnergy() {
        for (const char* preset : {"ardupilot", "sitl-ardupilot"}) {
            Scenario scenario;
            applyPreset(scenario, preset);
            const Propulsion calm(scenario);
            scenario.flight.wind_mps = 5;
            const Propulsion any_side(scenario);
            scenario.flight.wind_from_deg = 0;
            const Propulsion northerly(scenario);
            for (int north_mps = -10; north_mps <= 10; ++north_mps) {
                const Vec3 velocity{0, 1.0 * north_mps, 0};
                CHECK_LE(calm.powerW(velocity), northerly.powerW(velocity));
                CHECK_LE(northerly.powerW(velocity), any_side.powerW(velocity) + 1e-9);
            }
            CHECK_NEAR(northerly.powerW({0, 10, 0}), calm.powerW({0, 15, 0}), 1e-9);
            CHECK_LE(1.05 * calm.powerW({0, 10, 0}), any_side.powerW({0, -10, 0}));
        }
    }

    /// The second place is above the building, so the UAV takes off and lands beside that.
    void theEnergyCountedIsThatOfTheExportedMission() {
        for (const char* preset : {"ardupilot", "px4"}) {
            for (const Vec3 place : {Vec3{10, 10, 12}, Vec3{50, 50, 39}}) {
                const Result result = hovering(smallMission(preset), place);
                const Scenario& scenario = result.problem->scenario;
                const Autopilot autopilot = *result.missionAutopilot();
                Report warnings;
                const UavMission mission = autopilotMissions(result, autopilot, warnings).at(0);
                // It is started just after a full minute.
                const FlightTrack track =
                    simulateMission(mission.items, tuningOf(autopilot),
                                    atHeight(mission.items.front().position->xy(), 0), 0)
                        .track;
                std::vector<Vec3> path(static_cast<std::size_t>(track.time_s.back()) + 2);
                for (int second = 0; second < countOf(path); ++second) path[second] = track.at(second);
                const double counted_wh = evaluate(*result.problem, result.plan).battery_use_wh[0];
                CHECK_NEAR(counted_wh / flightEnergyWh(scenario, 0, path), 1.02, 0.05);
            }
        }
    }

    void aFlightBeyondTheBatteryIsWarnedOfOrRefusedWhateverTheCells() {
        for (const double cell_m : {50.0, 0.25}) {
            Scenario scenario = smallMission("ardupilot");
            scenario.radio.cell_m = cell_m;
            scenario.flight.battery_wh = 3;
            CHECK_CONTAINS(requirePlannable(scenario).at(0), "needs at least");
        }
        Scenario scenario = smallMission("ardupilot");
        scenario.flight.battery_wh = 3;
        Report warnings;
        autopilotMissions(hovering(scenario, {10, 10, 12}), Autopilot::ArduPilot, warnings);
        CHECK_CONTAINS(warnings.at(0), "Only needs more energy than its battery holds");
        scenario.flight.battery_rule = BatteryRule::Enforce;
        CHECK_REFUSED(autopilotMissions(hovering(scenario, {10, 10, 12}), Autopilot::ArduPilot, warnings),
                      "has eaten into its reserve");
    }

    /// The least that is proved is just within the battery, but no UAV can cruise from the first slot on.
    void aBatteryThatNoPlanKeepsIsGivenUpWithANotice() {
        Scenario scenario = smallMission("px4");
        scenario.joint.effort = 0.05;
        scenario.flight.battery_reserve_percent = 0;
        scenario.flight.battery_wh =
            1.001 * std::max(leastBatteryUseWh(scenario, 0), leastBatteryUseWh(scenario, 1));
        const Result result = runPlanner(evenlyHeard(scenario), {}).result.value();
        CHECK_CONTAINS(result.notices.at(0), "no plan was found that keeps within the battery");
        QVERIFY(result.problem->scenario == scenario);
    }
};

QTEST_GUILESS_MAIN(EnergyTest)
#include "energy_test.moc"
