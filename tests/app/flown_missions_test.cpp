// Compares the autopilots' models with planned missions that were flown in their simulators.

#include <QFile>

#include "core/autopilot/simulation.h"
#include "core/io/flights/mission_reader.h"
#include "core/io/result_file.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

std::string plannedFile(const std::string& name) {
    return referenceFile("data/flights/planned/" + name);
}

/// Its columns are time_s, x_m, y_m and z_m.
FlightTrack loggedTrack(const std::string& name) {
    QFile file(QString::fromStdString(plannedFile(name)));
    FlightTrack track;
    if (!file.open(QIODevice::ReadOnly)) return track;
    file.readLine();
    while (!file.atEnd()) {
        const QList<QByteArray> cells = file.readLine().trimmed().split(',');
        track.add(cells[0].toDouble(), {cells[1].toDouble(), cells[2].toDouble(), cells[3].toDouble()});
    }
    return track;
}

double timeInAirS(const FlightTrack& track) {
    std::vector<double> aloft_s;
    for (int i = 0; i < countOf(track.time_s); ++i) {
        if (track.position[i].z > 0.3) aloft_s.push_back(track.time_s[i]);
    }
    return aloft_s.back() - aloft_s.front();
}

/// When a track passes the middle of each long leg of the mission.
std::vector<double> passingsS(const AutopilotMission& mission, const FlightTrack& track) {
    std::vector<double> times_s;
    Vec2 from = mission.front().position->xy();
    int i = 0;
    for (const MissionItem& item : mission) {
        if (!item.position) continue;
        const Vec2 to = item.position->xy();
        if (distance(from, to) > 12) {
            const auto isPast = [&](Vec3 point) {
                const Vec2 offset = point.xy() - mix(from, to, 0.5);
                return norm(offset) < 6 && dot(offset, to - from) >= 0;
            };
            while (i + 1 < countOf(track.time_s) && !isPast(track.position[i])) ++i;
            times_s.push_back(track.time_s[i]);
        }
        from = to;
    }
    return times_s;
}

}  // namespace

class FlownMissionsTest : public QObject {
    Q_OBJECT
private slots:
    void theModelPredictsTheLoggedFlight_data() {
        QTest::addColumn<QString>("folder");
        QTest::addColumn<QString>("tag");
        QTest::addColumn<int>("uav");
        QTest::addColumn<int>("missed_waits");
        for (const auto& [folder, tag, uav, missed_waits] : {std::tuple("town-ap", "calm", 1, 0),
                                                             {"town-ap", "calm", 2, 0},
                                                             {"town-ap", "w3", 1, 0},
                                                             {"town-ap", "w5", 1, 1},
                                                             {"town-ap", "w5", 2, 0},
                                                             {"town-ap", "w8", 1, 2},
                                                             {"town-ap", "w8slick", 1, 0},
                                                             {"town-ap", "pause", 1, 1},
                                                             {"town6-ap", "w5", 1, 0},
                                                             {"town6-ap", "w5", 2, 0},
                                                             {"ten-ap", "calm", 1, 0},
                                                             {"ten-ap", "w5", 1, 1},
                                                             {"ten-ap", "w5", 2, 0},
                                                             {"town-px4", "calm", 1, 0},
                                                             {"town-px4", "calm", 2, 0},
                                                             {"town-px4", "w5", 1, 0},
                                                             {"town-px4", "w8", 1, 0},
                                                             {"ten-px4", "calm", 1, 0},
                                                             {"ten-px4", "calm", 2, 0},
                                                             {"ten-px4", "w5", 1, 0}})
            QTest::addRow("%s %s %d", folder, tag, uav) << folder << tag << uav << missed_waits;
    }
    void theModelPredictsTheLoggedFlight() {
        QFETCH(QString, folder);
        QFETCH(QString, tag);
        QFETCH(int, uav);
        QFETCH(int, missed_waits);
        const std::string stem = folder.toStdString() + "/";
        if (plannedFile(stem + "result.h5").empty()) QSKIP("the reference folder has no planned flights");
        Scenario scenario = loadAnyScenario(plannedFile(stem + "result.h5"));
        const Autopilot autopilot = plannedAutopilot(scenario.autopilot).value();
        if (tag.startsWith('w')) scenario.flight.wind_mps = tag.mid(1, 1).toDouble();
        // That airframe reaches 25 m/s at a tilt of 45 degrees, and its drag grows with the square of that.
        if (tag.endsWith("slick")) scenario.aircraft.max_airspeed_mps = 19;
        Mishaps mishaps{.wind = windFrom(scenario, autopilot, folder.startsWith("ten") ? 270 : 0)};

        QFile file(QString::fromStdString(plannedFile(stem + "mission-" + std::to_string(uav) + ".plan")));
        QVERIFY(file.open(QIODevice::ReadOnly));
        const LocalFrame frame(*scenario.origin);
        const AutopilotMission mission = parseMission(file.readAll().toStdString(), autopilot, &frame).items;
        const FlightTrack log = loggedTrack(stem + tag.toStdString() + "-" + std::to_string(uav) + ".csv");
        // The log begins as the mission is started, and its time 0 is a full minute.
        const double start_s = log.time_s.front();
        if (tag == "pause") mishaps.pause = {.at_s = 30 - start_s, .duration_s = 3};
        const double clock_s = std::max(start_s, -60.0) + 60;
        const double lead_s = autopilot == Autopilot::Px4 ? start_s : clock_s - 60;
        SimulatedFlight flight = simulateMission(
            mission, tuningOf(autopilot), atHeight(mission.front().position->xy(), 0), clock_s, mishaps);
        flight.track.countFrom(-lead_s);

        int long_waits = 0;
        for (int i = 0; i < countOf(mission); ++i) {
            const auto [reached_s, left_s] = flight.items[i];
            if (mission[i].command == MissionCommand::Delay && reached_s + lead_s > 0 &&
                left_s - reached_s > 30)
                ++long_waits;
        }
        QCOMPARE(long_waits, missed_waits);
        CHECK_NEAR(timeInAirS(flight.track) / timeInAirS(log), 1, 0.05);
        if (autopilot != Autopilot::Px4) return;
        const std::vector<double> modelled_s = passingsS(mission, flight.track);
        const std::vector<double> logged_s = passingsS(mission, log);
        for (int leg = 0; leg < countOf(logged_s); ++leg) CHECK_NEAR(modelled_s[leg], logged_s[leg], 3);
    }
};

QTEST_GUILESS_MAIN(FlownMissionsTest)
#include "flown_missions_test.moc"
