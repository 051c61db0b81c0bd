#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/plan/evaluation.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class ExplainCommandTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() {
        saveScenario(smallScenario(), scenario_);
        CHECK_STATUS(cli({"plan", scenario_, "--pin", "Alpha=4,8,52,33", "-o", result_}), 0);
    }

    void itPrintsTheEvaluatorsFigures() {
        const Result result = *loadPlannedFile(result_).result;
        const Evaluation evaluation = evaluate(*result.problem, result.plan);
        const auto rates = evaluation.link_rate_bps_hz.row(1);
        const auto slot = std::ranges::max_element(rates) - rates.begin();
        const Finished finished =
            cli({"explain", result_, "--uav", "Bravo", "--slot", std::to_string(slot), "--json"});
        const QJsonObject printed = QJsonDocument::fromJson(finished.out.c_str()).object();
        QCOMPARE(printed["link"]["rate_bps_hz"].toDouble(), rates[slot]);
        QCOMPARE(printed["choices"].toArray().size(), 3);
        CHECK_CONTAINS(finished.err, "Link budget");
        CHECK_STATUS(cli({"explain", result_, "--slot", "8"}), 2);
        CHECK_STATUS(cli({"explain", result_, "--slot", "1", "--uav", "Charlie"}), 2);
    }

    void aPinIsKeptAndABadOneIsRefused() {
        QVERIFY(loadPlannedFile(result_).result->plan.paths(0, 4) == (Vec3{8, 52, 33}));
        for (const char* pin : {"Alpha", "Alpha=4,8,52", "Alpha=1.5,8,52,33", "Alpha=4,8,52,x",
                                "Zulu=4,8,52,33", "1=99,8,52,33"})
            CHECK_STATUS(cli({"plan", scenario_, "--pin", pin, "-o", scratch_.path("bad.h5")}), 2);
    }

    void aSearchThatCannotBeRepeatedIsNotPassedOffAsTheStoredOne() {
        const Finished finished = cli({"export", result_, "--content", "search", "--size", "160x90",
                                       "--video-speed", "30", "-o", scratch_.path("search.mp4")});
        CHECK_STATUS(finished, 0);
        CHECK_CONTAINS(finished.err, "planning again gave another plan");
    }

    void aPictureTakesTheGainsTheLayersAndAVehicle() {
        const std::string picture = scratch_.path("gain.png");
        CHECK_STATUS(cli({"export", result_, "--quantity", "gain", "--uav", "2", "--slot", "3", "--follow",
                          "Bravo", "--hide", "trees,links", "--size", "320x240", "-o", picture}),
                     0);
        CHECK_CONTAINS(cli({"export", result_, "--hide", "tree", "-o", picture}).err, "trees");
        CHECK_CONTAINS(cli({"export", scenario_, "--quantity", "gain", "-o", picture}).err,
                       "need a file with a plan");
    }

private:
    Scratch scratch_;
    std::string scenario_ = scratch_.path("small.json");
    std::string result_ = scratch_.path("small.h5");
};

QTEST_GUILESS_MAIN(ExplainCommandTest)
#include "explain_command_test.moc"
