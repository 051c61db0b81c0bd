// Jobs on the command line.

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "core/io/files.h"
#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

QJsonObject printedBy(const Finished& finished) {
    return QJsonDocument::fromJson(QByteArray::fromStdString(finished.out)).object();
}

}  // namespace

class JobCommandTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() { saveScenario(smallJob(), scenario_); }

    void aPlanLeadsWithTheAnswerAndCheckRepeatsIt() {
        const Finished planned = cli({"plan", scenario_, "-o", result_, "--json"});
        CHECK_STATUS(planned, 0);
        CHECK_CONTAINS(planned.err, "All data arrives; the oldest is ");
        CHECK_CONTAINS(planned.err, "Parking");
        QVERIFY(planned.err.find("min rate") == std::string::npos);
        const Finished checked = cli({"check", result_, "--json"});
        CHECK_STATUS(checked, 0);
        for (const char* key : {"delivered_share", "mean_wait_s", "finish_s", "expected_delivered_share",
                                "alternatives", "upper_bound_share"})
            QVERIFY2(printedBy(planned).contains(key) && printedBy(planned)[key] == printedBy(checked)[key],
                     key);
        QCOMPARE(printedBy(cli({"stress", result_, "--json"}))["ugv_delivery"].toArray().size(), 3);
        CHECK_STATUS(cli({"export", result_, "-o", scratch_.path("backlog.csv"), "--content", "backlog"}), 0);
        CHECK_CONTAINS(readBytes(scratch_.path("backlog.csv"), 1'000'000), "Waiting (MB)");
    }

    void checkDoesNotTrustTheStatedShare() {
        Result result{.problem = traced(smallJob()), .plan = {}, .algorithm = "made up"};
        result.plan = straightPlan(*result.problem);
        const std::string path = scratch_.path("boastful.h5");
        saveResult(result, path);
        CHECK_STATUS(cli({"check", path}), 0);
        // HDF5 keeps a small attribute as plain bytes after its name.
        std::string bytes = readBytes(path, 100'000'000);
        const auto bytesOf = [](double value) {
            const auto raw = std::bit_cast<std::array<char, sizeof value>>(value);
            return std::string(raw.begin(), raw.end());
        };
        const double share = loadPlannedFile(path).delivered_share.value();
        bytes.replace(bytes.find(bytesOf(share), bytes.find("delivered_share")), sizeof share, bytesOf(0.99));
        const Finished checked = cli({"check", scratch_.write("boastful.h5", bytes)});
        CHECK_STATUS(checked, 1);
        CHECK_CONTAINS(checked.err, "the stated delivered share is 0.99");
    }

    void sizeFailsIfNoFleetIsEnough() {
        const Finished enough = cli({"size", scenario_, "-o", result_, "--share", "0.5", "--json"});
        CHECK_STATUS(enough, 0);
        QCOMPARE(printedBy(enough)["uavs"].toInt(), 1);
        const Finished too_few = cli({"size", scenario_, "-o", result_, "--most-uavs", "2", "--set",
                                      "radio.bandwidth_hz=1e4", "--json"});
        CHECK_STATUS(too_few, 1);
        CHECK_CONTAINS(too_few.err, "No fleet of up to 2 UAVs is expected to deliver 95%");
        QCOMPARE(printedBy(too_few)["fleet_sizes"].toArray().size(), 2);
        CHECK_STATUS(cli({"size", scenario_, "-o", result_, "--share", "nan"}), 2);
    }

    void aStudySweepsTheFleetTheRadioAndTheObjective() {
        const std::string study = scratch_.write(
            "study.json",
            R"({"format": "radiowing-study", "version": 1, "scenario": "job.json", "planners": ["joint"], "seeds": 1})");
        const std::string folder = scratch_.path("study");
        CHECK_STATUS(cli({"study", study, "-o", folder, "--no-figures", "--sweep", "uavs=1,3", "--sweep",
                          "radio=wifi-ah,wifi-n", "--sweep", "objective=data,min_rate"}),
                     0);
        const std::string table = readBytes(folder + "/job-summary.csv", 1'000'000);
        CHECK_CONTAINS(table, "uavs,radio,objective,planner,runs,complete_runs,delivered_share,");
        CHECK_CONTAINS(table, "3,wifi-n,data,joint,1,1,1.000000,");
        CHECK_CONTAINS(table, "1,wifi-ah,min_rate,joint,1,0,0.");
        QVERIFY(std::filesystem::exists(folder + "/figures/expected-share-1.csv"));
        CHECK_STATUS(cli({"study", study, "-o", folder, "--sweep", "uavs=1.5"}), 2);
    }

    void flyingPaysInTheBundledJobs() {
        for (const char* name : {"camera-traps", "patrol-video"}) {
            const Finished planned =
                cli({"plan", std::string(RADIOWING_SOURCE_DIR "/scenes/") + name + ".json", "-o", result_,
                     "--json", "--set", "joint.effort=0.1", "--set", "errors.draws=100"});
            CHECK_STATUS(planned, 0);
            const QJsonObject summary = printedBy(planned);
            CHECK_LE(summary["alternatives"]["parking"]["delivered_share"].toDouble() + 0.1,
                     summary["delivered_share"].toDouble());
            CHECK_LE(summary["collision_share"].toDouble(), 0.02);
        }
    }

private:
    Scratch scratch_;
    std::string scenario_ = scratch_.path("job.json");
    std::string result_ = scratch_.path("job.h5");
};

QTEST_GUILESS_MAIN(JobCommandTest)
#include "job_command_test.moc"
