#include "core/autopilot/simulation.h"

#include "core/autopilot/s_curve.h"
#include "core/autopilot/stops.h"
#include "core/geometry/polyline.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

constexpr Vec3 kAloft{0, 0, 30};
constexpr std::array kBothAutopilots{Autopilot::Px4, Autopilot::ArduPilot};

double lastLeftS(const AutopilotMission& mission, const Tuning& tuning, std::optional<double> clock_s = {}) {
    return simulateMission(mission, tuning, kAloft, clock_s).items.back().left_s;
}

/// The highest speed of a track over any half second. `speedOf` turns a velocity into the speed of interest.
template <class Speed>
double topMps(const FlightTrack& track, Speed speedOf) {
    double top_mps = 0;
    for (const double time_s : track.time_s)
        top_mps = std::max(top_mps, speedOf((track.at(time_s + 0.5) - track.at(time_s)) * 2));
    return top_mps;
}

}  // namespace

class SimulationTest : public QObject {
    Q_OBJECT
private slots:
    void aChangeOfSpeedTakesTheTextbookTime() {
        const CurveLimits limits{.accel_mps2 = 2, .jerk_mps3 = 1, .easing_s = 0};
        // v / a + a / j once the limit is reached, and 2 sqrt(v / j) below that.
        CHECK_NEAR(SpeedChange(0, 10, limits).duration_s, 7, 1e-9);
        CHECK_NEAR(SpeedChange(3, 2, limits).duration_s, 2, 1e-9);
        const SpeedChange change(2, 10, limits);
        CHECK_NEAR(change.coveredM(change.duration_s), 36, 1e-9);
        CHECK_NEAR(change.coveredM(1), 2 + 1.0 / 6, 1e-9);
        CHECK_NEAR(SpeedChange::within(8, 0, 10, limits).to_mps, 4, 1e-6);
    }

    /// Logs of the two simulators show 7.3 and 5 s more than length / speed, for 40 to 250 m at 10 m/s. PX4's
    /// model is fitted to slower legs too, on which it loses a share of the time.
    void aLegBetweenHoldsTakesItsLengthOverItsSpeedAndAConstant() {
        for (const auto& [autopilot, extra_s] :
             {std::pair(Autopilot::ArduPilot, 7.3), {Autopilot::Px4, 5.0}}) {
            for (const double length_m : {70.0, 160.0, 250.0}) {
                const AutopilotMission mission{MissionItem::changeSpeed(10),
                                               MissionItem::waypoint({length_m, 0, 30}, 4)};
                CHECK_NEAR(lastLeftS(mission, tuningOf(autopilot)), length_m / 10 + extra_s + 4,
                           autopilot == Autopilot::Px4 ? 0.7 : 0.5);
            }
        }
    }

    void aHeadwindSlowsOnlyALegThatNeedsTheAirspeed() {
        for (const Autopilot autopilot : kBothAutopilots) {
            const auto lateS = [&](double speed_mps, Vec2 wind_mps) {
                const AutopilotMission mission{MissionItem::changeSpeed(speed_mps),
                                               MissionItem::waypoint({300, 0, 30}, 1)};
                const Mishaps windy{.wind = {.velocity_mps = wind_mps, .top_airspeed_mps = 11}};
                return simulateMission(mission, tuningOf(autopilot), kAloft, {}, windy).items.back().left_s -
                       lastLeftS(mission, tuningOf(autopilot));
            };
            CHECK_NEAR(lateS(10, {-5, 0}), 300.0 / 6 - 300.0 / 10, 2);
            CHECK_NEAR(lateS(10, {5, 0}), 0, 1e-9);
            CHECK_NEAR(lateS(5, {-5, 0}), 0, 1);
        }
    }

    void aPauseDelaysALegAndBeginsAWaitAgain() {
        const AutopilotMission mission{MissionItem::waypoint({100, 0, 30}, 20), MissionItem::waitUntil(55)};
        const auto paused = [&](double at_s) {
            return simulateMission(mission, tuningOf(Autopilot::ArduPilot), kAloft, 0,
                                   {.pause = Pause{at_s, 4}});
        };
        const SimulatedFlight calm = paused(100);
        const SimulatedFlight on_leg = paused(8);
        CHECK_NEAR(on_leg.items[0].reached_s, calm.items[0].reached_s + 4 + kResumingS, 1e-9);
        CHECK_NEAR(distance(on_leg.track.at(12), calm.track.at(8)), 0, 0.6);
        CHECK_NEAR(on_leg.items[1].left_s, 55, 1e-6);
        CHECK_NEAR(paused(25).items[0].left_s, 25 + 4 + 20, 1e-6);
        CHECK_NEAR(paused(53).items[1].left_s, 115, 1e-6);
    }

    void closeWaypointsAreSlow() {
        AutopilotMission mission{MissionItem::changeSpeed(10)};
        for (int i = 1; i <= 20; ++i)
            mission.push_back(MissionItem::waypoint({8.0 * i, i % 2 * 6.0, 30.0 + i % 2}));
        for (const Autopilot autopilot : kBothAutopilots)
            CHECK_LE(2.4 * 20, lastLeftS(mission, tuningOf(autopilot)));
    }

    void aCornerIsCutByNoMoreThanTheRadius() {
        const Vec3 corner{100, 0, 30};
        for (const Autopilot autopilot : kBothAutopilots) {
            const AutopilotMission flown_through{MissionItem::waypoint(corner),
                                                 MissionItem::waypoint({170, 70, 30})};
            const FlightTrack track = simulateMission(flown_through, tuningOf(autopilot), kAloft).track;
            const double miss_m = distance(
                corner, std::ranges::min(track.position, {}, [&](Vec3 at) { return distance(at, corner); }));
            QVERIFY(miss_m > 0.1 && miss_m < 2.1);
            const AutopilotMission stopped_at{MissionItem::waypoint(corner, 1), flown_through[1]};
            CHECK_LE(lastLeftS(flown_through, tuningOf(autopilot)) + 2,
                     lastLeftS(stopped_at, tuningOf(autopilot)));
        }
    }

    void onlyArduCopterRoundsHoldsDownAndWaitsForTheClock() {
        const AutopilotMission hold{MissionItem::waypoint(kAloft, 2.9)};
        CHECK_NEAR(lastLeftS(hold, tuningOf(Autopilot::ArduPilot)), 2, 1e-9);
        CHECK_NEAR(lastLeftS(hold, tuningOf(Autopilot::Px4)), 3, 0.06);

        const Tuning copter = tuningOf(Autopilot::ArduPilot);
        CHECK_NEAR(lastLeftS({MissionItem::waitUntil(20)}, copter, 3605), 15, 1e-9);
        CHECK_NEAR(lastLeftS({MissionItem::waitUntil(20)}, copter, 3621), 59, 1e-9);
        CHECK_NEAR(lastLeftS({MissionItem::waitUntil(20, 2)}, copter, 3621), 119, 1e-9);
        CHECK_NEAR(lastLeftS({MissionItem::waitUntil(0, 0, 2)}, copter, 3621), 3579, 1e-9);
        CHECK_NEAR(lastLeftS({MissionItem::waitUntil(20), MissionItem::waitUntil(50)}, copter), 30, 1e-9);
        CHECK_NEAR(lastLeftS({MissionItem::waitUntil(20)}, tuningOf(Autopilot::Px4), 3605), 0, 1e-9);
    }

    void aTeamsOwnLimitsApplyToItsOwnAutopilot() {
        const AutopilotMission mission{MissionItem::changeSpeed(10), MissionItem::waypoint({200, 0, 30}, 1)};
        AutopilotSettings settings;
        settings.accel_mps2 = 5;
        settings.jerk_mps3 = 10;
        for (const Autopilot autopilot : kBothAutopilots)
            CHECK_LE(lastLeftS(mission, tuningOf(autopilot, settings)) + 1.5,
                     lastLeftS(mission, tuningOf(autopilot)));
        settings.kind = AutopilotKind::Px4;
        QCOMPARE(tuningOf(Autopilot::ArduPilot, settings).accel_mps2, 2.5);
    }

    void anyMissionKeepsTheLimitsAndEndsOnTheGround_data() { addSeeds(20); }
    void anyMissionKeepsTheLimitsAndEndsOnTheGround() {
        QFETCH(int, seed);
        Random random(seed);
        AutopilotMission mission{{.command = MissionCommand::TakeOff, .position = kAloft}};
        Vec3 place = kAloft;
        for (int leg = 0; leg < 12; ++leg) {
            const double reach_m = std::pow(150, random.uniform());
            place =
                atHeight(place.xy() + heading(random.uniform(0, 2 * kPi)) * reach_m, random.uniform(15, 45));
            if (random.chance(0.5)) mission.push_back(MissionItem::changeSpeed(random.uniform(1, 10)));
            mission.push_back(MissionItem::waypoint(place, random.below(2) * 3));
        }
        mission.push_back({.command = MissionCommand::Land, .position = atHeight(place.xy(), 0)});
        for (const Autopilot autopilot : kBothAutopilots) {
            const Tuning tuning = tuningOf(autopilot);
            const FlightTrack track = simulateMission(mission, tuning, {}).track;
            QVERIFY(track.position.back() == *mission.back().position);
            CHECK_LE(topMps(track, [](Vec3 velocity) { return norm(velocity.xy()); }), 10.1);
            // Two legs that overlap at a corner add their climbs.
            CHECK_LE(topMps(track, [](Vec3 velocity) { return velocity.z; }), 2 * tuning.climb_mps);
            for (const double time_s : track.time_s)
                CHECK_LE(norm(track.at(time_s + 1) - track.at(time_s) * 2 + track.at(time_s - 1)),
                         2 * tuning.accel_mps2);
        }
    }

    void aMissionWithoutEndIsRefused() {
        for (const Autopilot autopilot : kBothAutopilots)
            CHECK_REFUSED(lastLeftS({MissionItem::waypoint(kAloft, 1e9)}, tuningOf(autopilot)),
                          "more than a day");
    }

    void fittedSpeedsKeepTheStopsTimes() {
        for (const Autopilot autopilot : kBothAutopilots) {
            const Tuning tuning = tuningOf(autopilot);
            Stops stops{{.position = kAloft, .arrive_s = 0, .leave_s = 3},
                        {.position = {80, 0, 40}, .arrive_s = 25, .leave_s = 30},
                        {.position = {80, 30, 35}, .arrive_s = 55, .leave_s = 130},
                        {.position = {0, 0, 30}, .arrive_s = 150, .leave_s = 170}};
            for (int i = 1; i < countOf(stops); ++i) fitSpeed(stops, i, tuning, 10);
            const AutopilotMission items = itemsOf(stops, {tuning, 10, 30}, 45);
            const SimulatedFlight flight = simulateMission(items, tuning, kAloft, 45);
            int stop = 0;
            for (int i = 0; i < countOf(items); ++i) {
                if (!items[i].position) continue;
                CHECK_NEAR(flight.items[i].reached_s, stops[stop].arrive_s, 0.35);
                ++stop;
            }
            // The stay of 75 s is a hold and a wait for the clock, or else a hold and two more pieces.
            QCOMPARE(std::ranges::count(items, MissionCommand::Delay, &MissionItem::command),
                     autopilot == Autopilot::Px4 ? 2 : 1);
        }
    }

    /// The stays last 2, 25, 1, 100 and 5 s. Only a pause over the very second of a departure costs more.
    void aPauseCostsNoMoreThanItself() {
        const MissionRules rules{.tuning = tuningOf(Autopilot::ArduPilot), .pause_s = 10, .most_hold_s = 30};
        Stops stops{{.position = kAloft}};
        for (const int stay_s : {2, 25, 1, 100, 5}) {
            const int arrive_s = stops.back().leave_s + 20;
            stops.push_back({.position = {countOf(stops) % 2 * 80.0, 0, 30},
                             .arrive_s = arrive_s,
                             .leave_s = arrive_s + stay_s});
            fitSpeed(stops, countOf(stops) - 1, rules.tuning, 10);
        }
        QCOMPARE(clockWaitsS(stops, rules), (std::vector{0, 0, 24, 0, 50, 0}));
        for (int at_s = 0; at_s < stops[4].leave_s - 10; ++at_s) {
            const Mishaps paused{.pause = Pause{at_s + 0.5, 10}};
            const double late_s =
                simulateMission(itemsOf(stops, rules), rules.tuning, kAloft, 0, paused).items.back().left_s -
                stops.back().leave_s;
            CHECK_NEAR(late_s, at_s >= stops[2].leave_s - 10 && at_s < stops[2].leave_s ? 60 : 0, 0.2);
        }
    }

    void theQuickEstimateOfTheWindsDelayIsNearTheModels() {
        for (const Autopilot autopilot : kBothAutopilots) {
            for (const double speed_mps : {4.0, 7.0, 10.0}) {
                const Stop stop{.position = {150, 60, 30}, .speed_mps = speed_mps};
                const AutopilotMission mission{MissionItem::changeSpeed(speed_mps),
                                               MissionItem::waypoint(stop.position, 1)};
                const Tuning tuning = tuningOf(autopilot);
                const Wind wind{.velocity_mps = {-5, 0}, .top_airspeed_mps = 11.6};
                CHECK_NEAR(windDelayS(kAloft, stop, tuning, wind),
                           simulateMission(mission, tuning, kAloft, {}, {wind}).items.back().left_s -
                               lastLeftS(mission, tuning),
                           1);
            }
        }
    }

    void aWaitForTheClockEndsLateness() {
        const Tuning planned = tuningOf(Autopilot::ArduPilot);
        Stops stops{{.position = kAloft}};
        for (int i = 1; i <= 20; ++i) {
            stops.push_back({.position = {i % 2 * 150.0, 0, 30}, .arrive_s = 30 * i - 6, .leave_s = 30 * i});
            fitSpeed(stops, i, planned, 10);
        }
        Tuning sluggish = planned;
        sluggish.accel_mps2 = 1.6;
        const FlightTrack on_time = flyStops(stops, {planned, 0, 30});
        const FlightTrack late = flyStops(stops, {sluggish, 0, 30});
        CHECK_LE(3, distance(on_time.at(12), late.at(12)));
        CHECK_NEAR(distance(on_time.at(552), late.at(552)), distance(on_time.at(12), late.at(12)), 0.01);
    }
};

QTEST_GUILESS_MAIN(SimulationTest)
#include "simulation_test.moc"
