// The command line on the reference folder's benchmarks and public data, judged by its independent
// checker. Skipped where that folder is absent.

#include <QJsonDocument>
#include <QRegularExpression>

#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class ReferenceTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() {
        if (checker_.empty()) QSKIP("there is no reference folder");
    }

    void bestKnownPlansGetTheirKnownRates() {
        for (const auto& [name, rate] :
             {std::pair("campus", "min rate 8.62"), std::pair("city", "min rate 7.79")}) {
            const Finished checked = cli({"check", referenceFile(std::string("benchmarks/") + name + ".h5")});
            CHECK_STATUS(checked, 0);
            CHECK_CONTAINS(checked.err, rate);
        }
    }

    void theModelBeatsFreeSpaceOnADriveTest() {
        const std::string judge = referenceFile("tools/check_radio.py");
        if (judge.empty()) QSKIP("the reference folder has no radio checker");
        const Finished judged = run("/usr/bin/python3", {judge, kCli, "--no-calibration"});
        CHECK_STATUS(judged, 0);
        const QJsonDocument figures = QJsonDocument::fromJson(judged.out.c_str());
        CHECK_LE(figures["rmse_db"].toDouble(99), figures["free_space_rmse_db"].toDouble() - 0.5);
        CHECK_NEAR(figures["blocked_too_lossy_db"].toDouble(99), 0, 1);
    }

    /// RADIOWING_SEEDS=5 runs seeds 1 to 5.
    void everyPlannerPassesTheChecker_data() {
        addSeeds(std::max(1, qEnvironmentVariableIntValue("RADIOWING_SEEDS")));
    }
    void everyPlannerPassesTheChecker() {
        QFETCH(int, seed);
        for (const std::string name : {"benchmarks/campus", "benchmarks/city"}) {
            for (const AlgorithmInfo& algorithm : algorithms()) {
                planAndJudge(referenceFile(name + ".json"),
                             {"--radio-map", referenceFile(name + ".h5"), "--algorithm",
                              std::string(algorithm.name), "--seed", std::to_string(seed)});
            }
        }
    }

    void monacoPlansOnItsTerrain() {
        CHECK_STATUS(
            cli({"import", referenceFile("data/terrain/monaco.osm.gz"), "--terrain",
                 referenceFile("data/terrain/N43E007.hgt.zip"), "--crop-degrees", "7.417,43.731,7.422,43.735",
                 "--fleet", "2,4", "--set", "radio.cell_m=10", "-o", scratch_.path("monaco.json")}),
            0);
        CHECK_LE(30, loadScenario(scratch_.path("monaco.json")).terrain.levels().riseM());
        planAndJudge(scratch_.path("monaco.json"), {});
    }

    void realSitesImportAndPlan_data() {
        QTest::addColumn<QString>("file");
        for (const char* file :
             {"rockville_college_campus.osm", "sergiev_posad_josm.osm", "shenzhen_small.osm"})
            QTest::newRow(file) << file;
    }
    void realSitesImportAndPlan() {
        QFETCH(QString, file);
        CHECK_STATUS(cli({"import", referenceFile("data/osm/" + file.toStdString()), "--fleet", "2,4", "-o",
                          scratch_.path("site.json")}),
                     0);
        planAndJudge(scratch_.path("site.json"), {});
    }

    void realLimitsHoldOnTheCampus() {
        Scenario scenario = loadScenario(referenceFile("benchmarks/campus.json"));
        const Vec3 middle = mix(*scenario.uavs[0].start, *scenario.uavs[0].end, 0.5);
        scenario.no_fly_zones = {{box(middle.x - 12, middle.y - 12, middle.x + 12, middle.y + 12, 200)}};
        scenario.flight.max_accel_mps2 = 4;
        scenario.flight.max_climb_mps = 3;
        scenario.radio.max_rate_bps_hz = 8;
        saveScenario(scenario, scratch_.path("real.json"));
        for (const char* planner : {"--algorithm=joint", "--algorithm=ws-pso-cm", "--robust"})
            planAndJudge(scratch_.path("real.json"),
                         {"--radio-map", referenceFile("benchmarks/campus.h5"), planner});
    }

    void theAutopilotsModelPredictsItsSimulatorsFlights() {
        const std::string judge = referenceFile("tools/check_flight.py");
        if (judge.empty()) QSKIP("the reference folder has no flight checker");
        // Its exit status is 1 whatever it finds, so its last line is read.
        const Finished judged = run("/usr/bin/python3", {judge, kCli});
        const QString verdict = QString::fromStdString(judged.out);
        QVERIFY2(verdict.contains(QRegularExpression("\\n([1-9]\\d*) of \\1 flights predicted")),
                 (judged.out + judged.err).c_str());
    }

    void theCampusLogsGiveTheirKnownRatesAndDurations() {
        const std::string result = referenceFile("data/flights/campus/result.h5");
        if (result.empty()) QSKIP("the reference folder has no flights");
        const std::string folder = referenceFile("data/flights/campus") + "/";
        for (const auto& [autopilot, rate_bps_hz] : {std::pair("ardupilot", 0.40), {"px4", 0.14}}) {
            const std::string stem = folder + autopilot + "-mission-";
            const std::string mission =
                folder + (std::string(autopilot) == "px4" ? "mission-2.plan" : "mission-2.waypoints");
            const Finished simulated =
                cli({"simulate", mission, "--autopilot", autopilot, "-o", scratch_.path("t.csv"), "--json"});
            const double simulated_s =
                QJsonDocument::fromJson(simulated.out.c_str())["duration_s"].toDouble();
            for (const auto& [first, second] : {std::pair("1.csv", "2.csv"), {"1.tlog", "2.tlog"}}) {
                const Finished reviewed = cli({"review", result, stem + second, stem + first, "--json"});
                const QJsonDocument review = QJsonDocument::fromJson(reviewed.out.c_str());
                CHECK_NEAR(review["min_rate_bps_hz"].toDouble(), rate_bps_hz, 0.05);
                CHECK_NEAR(simulated_s / review["uavs"][1]["duration_s"].toDouble(), 1, 0.15);
            }
        }
    }

    void missionsPassTheChecker() {
        for (const char* preset : {"ardupilot", "px4"})
            planAndJudge(referenceFile("benchmarks/campus.json"),
                         {"--preset", preset, "--set", "slots=60", "--set", "joint.effort=0.1"});
    }

    void aTimedRoutePassesTheChecker() {
        planAndJudge(RADIOWING_SOURCE_DIR "/tests/fixtures/scenario-v1.json", {});
    }

private:
    void planAndJudge(const std::string& scenario, std::vector<std::string> arguments) {
        const std::string result = scratch_.path("result.h5");
        arguments.insert(arguments.begin(), {"plan", scenario, "-o", result});
        CHECK_STATUS(cli(arguments), 0);
        CHECK_STATUS(run("/usr/bin/python3", {checker_, result}), 0);
        QVERIFY(loadPlannedFile(result).result->min_rate_bps_hz > 0);
    }

    Scratch scratch_;
    std::string checker_ = referenceFile("tools/check_plan.py");
};

QTEST_GUILESS_MAIN(ReferenceTest)
#include "reference_test.moc"
