#include <QJsonDocument>
#include <QJsonObject>
#include <csignal>

#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {
QJsonObject jsonOf(const Finished& finished) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(finished.out)).object();
}
}  // namespace

class CliTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() { saveScenario(smallScenario(), scenario_); }

    void aResultWithoutMapsIsCheckedStressedAndExported() {
        const std::string needed = scratch_.path("needed.h5");
        const Finished planned =
            cli({"plan", scenario_, "-o", needed, "--set", "radio.maps=needed", "--json"});
        CHECK_STATUS(planned, 0);
        const QJsonObject summary = jsonOf(planned);
        QVERIFY(summary["whole_maps"] == false && summary["bound_is_simple"] == true);
        CHECK_NEAR(summary["exact_min_rate_bps_hz"].toDouble(), summary["min_rate_bps_hz"].toDouble(), 1e-9);
        CHECK_CONTAINS(planned.err, "even the best may be well below");
        CHECK_STATUS(cli({"check", needed}), 0);
        CHECK_STATUS(cli({"stress", needed}), 0);
        for (const char* name : {"needed.csv", "needed.mat", "needed.vtm"})
            CHECK_STATUS(cli({"export", needed, "-o", scratch_.path(name)}), 0);
        const Finished reused = cli({"plan", scenario_, "-o", result_, "--radio-map", needed});
        CHECK_STATUS(reused, 2);
        CHECK_CONTAINS(reused.err, "holds no radio maps");
    }

    void importOffersToFitTheMission() {
        const std::string route = scratch_.write("route.csv", "x,y\n0,0\n275,0\n");
        const std::string imported = scratch_.path("imported.json");
        CHECK_CONTAINS(cli({"import", route, "-o", imported}).err,
                       "the mission covers the first 19 s; --fit-mission");
        QCOMPARE(loadScenario(imported).slot_count, 20);
        CHECK_STATUS(cli({"import", route, "-o", imported, "--fit-mission"}), 0);
        QCOMPARE(loadScenario(imported).slot_count, 63);
    }

    void aFleetCanBePlacedInAScenario() {
        const std::string output = scratch_.path("fleet.json");
        CHECK_STATUS(cli({"import", scenario_, "--fleet", "3,5", "-o", output}), 0);
        const Scenario placed = loadScenario(output);
        QCOMPARE(countOf(placed.uavs), 3);
        QCOMPARE(countOf(placed.ugvs), 5);
        QVERIFY(placed.ugvs.front() == smallScenario().ugvs.front());
    }

    void mapPlanCheckExport() {
        const std::string map = scratch_.path("map.h5");
        CHECK_STATUS(cli({"map", scenario_, "-o", map}), 0);
        const Finished planned =
            cli({"plan", "--set", "radio.max_power_w=2", scenario_, "-o", result_, "--radio-map", map,
                 "--seed", "3", "--algorithm", "ga", "--set", "radio.noise_dbm=-100", "--json"});
        CHECK_STATUS(planned, 0);
        const Result result = *loadPlannedFile(result_).result;
        QVERIFY(result.algorithm == "ga" && result.seed == 3 &&
                result.problem->scenario.radio.max_power_w == 2 &&
                result.problem->scenario.radio.noise_dbm == -100);
        QCOMPARE(jsonOf(planned)["min_rate_bps_hz"].toDouble(), result.min_rate_bps_hz);

        const Finished checked = cli({"check", result_, "--json"});
        CHECK_STATUS(checked, 0);
        QCOMPARE(jsonOf(checked).value("margins")[u"turn"][u"unit"].toString(), "deg");

        const Finished exported = cli({"export", result_, "-o", scratch_.path("out.csv")});
        CHECK_STATUS(exported, 0);
        QVERIFY(exported.out.empty());
        CHECK_CONTAINS(readBytes(scratch_.path("out.csv"), 1 << 20), "\nBravo,7,7,75,20,20,");
    }

    void checkFindsATamperedPlan() {
        const auto problem = traced(smallScenario());
        Result result{problem, straightPlan(*problem), "pso", 1, 0, 5};
        result.plan.paths(1, 4).x = 55;
        saveResult(result, result_);
        const Finished checked = cli({"check", result_});
        CHECK_STATUS(checked, 1);
        CHECK_CONTAINS(checked.err, "Bravo is too close to building 'Block' in slot 3");
        CHECK_CONTAINS(checked.err, "the stated min rate is 5");
    }

    void noFeasiblePlanExitsOneAndWritesNothing() {
        Scenario scenario = smallScenario();
        scenario.no_fly_zones = {{box(-10, 20, 110, 22, 99)}};
        scenario.uavs.resize(1);
        saveScenario(scenario, scratch_.path("walled.json"));
        const Finished planned = cli({"plan", scratch_.path("walled.json"), "-o", scratch_.path("none.h5")});
        CHECK_STATUS(planned, 1);
        CHECK_CONTAINS(planned.err, "clearance: Alpha is too close to no-fly zone 0 in slot");
        QVERIFY(!std::filesystem::exists(scratch_.path("none.h5")));
    }

    void badInputExitsTwoWithTheCause() {
        const std::vector<std::pair<std::vector<std::string>, const char*>> cases{
            {{}, "subcommand"},
            {{"plan", scenario_}, "--output"},
            {{"plan", "absent.json", "-o", result_}, "absent.json: cannot open"},
            {{"plan", scenario_, "-o", scenario_}, "also the input"},
            {{"plan", scenario_, "-o", scratch_.path("absent/r.h5")}, "cannot write"},
            {{"plan", scenario_, "-o", result_, "--algorithm", "pso_cm"}, "did you mean 'pso-cm'"},
            {{"plan", scenario_, "-o", result_, "--set", "slots=3"}, "out of reach"},
            {{"plan", scenario_, "-o", result_, "--seed", "-1"}, "--seed"},
            {{"plan", scenario_, "-o", result_, "--time-limit", "0"}, "--time-limit"},
            {{"plan", scenario_, "-o", result_, "--radio-map", scratch_.write("cut.h5", "")}, "cut.h5: "},
            {{"plan", scenario_, "-o", result_, "--preset", "quadrotor"}, "multirotor"},
            {{"import", scenario_, "-o", result_}, "not map data"},
            {{"import", scenario_, "-o", result_}, "To add to it, use --terrain"},
            {{"import", scratch_.write("notes.xml", "<notes/>"), "-o", result_}, "--as names its kind"},
            {{"check", scenario_}, "not an HDF5 file"},
            {{"export", result_, "-o", scratch_.path("out.doc")}, ".csv"},
        };
        for (const auto& [arguments, cause] : cases) {
            const Finished finished = cli(arguments);
            CHECK_STATUS(finished, 2);
            CHECK_CONTAINS(finished.err, cause);
        }
        QVERIFY(loadScenario(scenario_) == smallScenario());
    }

    void interruptWritesTheBestPlanSoFar() {
        QProcess process;
        launch(process, kCli,
               {"plan", scenario_, "-o", result_, "--algorithm", "pso", "--set", "swarm.iterations=100000",
                "--set", "swarm.particles=1000", "--json"});
        process.setReadChannel(QProcess::StandardError);
        while (!process.peek(1 << 16).contains("swarm")) QVERIFY(process.waitForReadyRead(60'000));
        ::kill(static_cast<pid_t>(process.processId()), SIGINT);
        const Finished finished = waitFor(process);
        CHECK_STATUS(finished, 0);
        QVERIFY(jsonOf(finished)["stopped_early"].toBool());
        CHECK_STATUS(cli({"check", result_}), 0);
    }

    void interruptDuringTheStressTestKeepsTheFinishedPlan() {
        const std::vector<std::string> planning{"plan", scenario_, "-o", result_, "--json"};
        const QJsonObject whole = jsonOf(cli(planning));
        std::filesystem::remove(result_);
        std::vector<std::string> stressing_long = planning;
        stressing_long.insert(stressing_long.end(), {"--set", "errors.draws=100000", "--threads", "1"});
        QProcess process;
        launch(process, kCli, stressing_long);
        process.setReadChannel(QProcess::StandardError);
        while (!process.peek(1 << 16).contains("flying the plan")) QVERIFY(process.waitForReadyRead(60'000));
        ::kill(static_cast<pid_t>(process.processId()), SIGINT);
        const Finished finished = waitFor(process);
        CHECK_STATUS(finished, 0);
        CHECK_CONTAINS(finished.err, "the stress test was stopped");
        QVERIFY(jsonOf(finished)["collision_share"].isNull());
        QCOMPARE(loadPlannedFile(result_).result->min_rate_bps_hz, whole["min_rate_bps_hz"].toDouble());
    }

    void whatAPlannerIgnoresIsSaidAndStored() {
        const Finished planned = cli({"plan", scenario_, "-o", result_, "--algorithm", "ws-pso-cm", "--set",
                                      "joint.robust=true", "--json"});
        CHECK_CONTAINS(planned.err, "notice: ws-pso-cm does not plan for joint.robust");
        const QJsonObject checked = jsonOf(cli({"check", result_, "--json"}));
        QCOMPARE(checked["recipe"].toString(), "cell-bound, paper-algorithm, alternatives, tight-bound");
        QCOMPARE(checked["notices"], jsonOf(planned)["notices"]);
    }

private:
    Scratch scratch_;
    std::string scenario_ = scratch_.path("small.json");
    std::string result_ = scratch_.path("result.h5");
};

QTEST_GUILESS_MAIN(CliTest)
#include "cli_test.moc"
