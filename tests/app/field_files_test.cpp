// The files that go to the field with a plan from pads.

#include <QJsonArray>
#include <QJsonDocument>
#include <QRegularExpression>

#include "core/io/files.h"
#include "core/io/scenario_json.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class FieldFilesTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() {
        Scenario scenario = smallMission("ardupilot");
        scenario.uavs.resize(1);
        scenario.slot_s = 3;
        scenario.slot_count = 131;
        scenario.flight.battery_wh = 10;
        scenario.flight.battery_swap_s = 30;
        scenario.no_fly_zones = {{{.footprint = {}, .height_m = 100}}};
        for (int corner = 0; corner < 62; ++corner)
            scenario.no_fly_zones[0].shape.footprint.push_back(Vec2{90, 8} + heading(corner / 10.0) * 5);
        saveScenario(scenario, scratch_.path("site.json"));
        const Finished planned =
            cli({"plan", scratch_.path("site.json"), "--pad", "10,10", "-o", result_, "--json"});
        CHECK_STATUS(planned, 0);
        const QJsonDocument summary = QJsonDocument::fromJson(planned.out.c_str());
        return_m_ = summary["return_altitude_m"][0].toInt();
        sorties_ = static_cast<int>(summary["sorties_s"][0].toArray().size());
        QVERIFY(return_m_ >= 15 && sorties_ >= 2 && summary["too_late_s"].isNull());
        const std::string checker = referenceFile("tools/check_plan.py");
        if (!checker.empty()) CHECK_STATUS(run("/usr/bin/python3", {checker, result_}), 0);
    }

    void arduCopterGetsAMissionForEachSortieAndWhatTheyAssume() {
        const Finished exported = cli({"export", result_, "-o", scratch_.path("ap.waypoints"), "--start-time",
                                       "2030-05-17 09:30 CEST", "--json"});
        CHECK_STATUS(exported, 0);
        const QJsonDocument summary = QJsonDocument::fromJson(exported.out.c_str());
        QCOMPARE(summary["files"].toArray().size(), sorties_);
        QCOMPARE(summary["companion_files"].toArray().size(), 5);
        CHECK_LE(summary["simulated"]["mean_off_plan_m"].toDouble(), 0.01);

        // The first item after home waits on the ground, for an hour of UTC.
        CHECK_CONTAINS(textOf("ap-1-2.waypoints"), "\n1\t0\t2\t93\t-1.000000\t7.000000\t3");
        const std::string parameters = textOf("ap-1.param");
        for (const std::string& line :
             {"RTL_ALT," + std::to_string(100 * return_m_), std::string("RTL_CONE_SLOPE,0"),
              std::string("FENCE_TYPE,5"), std::string("AUTO_OPTIONS,3"), std::string("DISARM_DELAY,0"),
              std::string("WPNAV_SPEED_UP,148")})
            CHECK_CONTAINS(parameters, line + "\n");
        const QString ceiling =
            QRegularExpression("FENCE_ALT_MAX,(\\d+)").match(parameters.c_str()).captured(1);
        CHECK_LE(return_m_ + 10, ceiling.toInt());
        CHECK_CONTAINS(textOf("ap-1.copter-4.7.param"), "RTL_ALT_M," + std::to_string(return_m_) + "\n");
        CHECK_CONTAINS(textOf("ap-1.copter-4.7.param"), "WP_SPD_UP,1.48\n");
        const QString fence = QString::fromStdString(textOf("ap-1.fence.txt"));
        QVERIFY(fence.count("\t5001\t4.0") == 4 && fence.count("\t5002\t62.0") == 62);
        for (const char* words : {"Alt Warn to 0", "fresh battery", "ap-1-2.waypoints, with take-off at 07:3",
                                  "GPS time is 18 s ahead"})
            CHECK_CONTAINS(textOf("ap-instructions.txt"), words);
    }

    void px4IsNotTurnedNorthAndItsFenceHasALimit() {
        CHECK_STATUS(cli({"export", result_, "-o", scratch_.path("px4.waypoints"), "--autopilot", "px4"}), 0);
        CHECK_CONTAINS(textOf("px4-1.waypoints"), "\t22\t0.000000\t0.000000\t0.000000\tnan\t");
        CHECK_CONTAINS(textOf("px4-1.params"),
                       "1\t1\tRTL_RETURN_ALT\t" + std::to_string(return_m_) + "\t9\n");
        CHECK_CONTAINS(textOf("px4-1.params"), "\tRTL_CONE_ANG\t0\t6\n");
        CHECK_CONTAINS(cli({"export", result_, "-o", scratch_.path("px4.plan"), "--autopilot", "px4"}).err,
                       "has 66 points, and PX4 holds 64");
    }

    void aMissionIsSimulatedInWindAndThroughAPause() {
        CHECK_STATUS(cli({"export", result_, "-o", scratch_.path("qgc.plan")}), 0);
        const auto simulate = [&](std::vector<std::string> more) {
            more.insert(more.begin(), {"simulate", scratch_.path("qgc-1.plan"), "--autopilot", "ardupilot",
                                       "-o", scratch_.path("track.csv"), "--json"});
            return cli(more);
        };
        const auto takeOffS = [](const Finished& run) {
            return QJsonDocument::fromJson(run.out.c_str())["take_off_s"].toDouble();
        };
        CHECK_NEAR(takeOffS(simulate({"--pause", "4,7"})), takeOffS(simulate({})) + 8.3, 0.01);
        CHECK_CONTAINS(simulate({"--set", "flight.wind_mps=5"}).err, "set flight.wind_from_deg too");
        CHECK_STATUS(simulate({"--set", "flight.wind_mps=5", "--set", "flight.wind_from_deg=0"}), 0);
        CHECK_STATUS(simulate({"--pause", "4,-1"}), 2);
    }

private:
    std::string textOf(const std::string& name) const {
        return readBytes(scratch_.path(name), std::size_t{1} << 20U);
    }

    Scratch scratch_;
    std::string result_ = scratch_.path("result.h5");
    int return_m_ = 0;
    int sorties_ = 0;
};

QTEST_GUILESS_MAIN(FieldFilesTest)
#include "field_files_test.moc"
