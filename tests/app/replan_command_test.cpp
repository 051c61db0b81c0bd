// Late robots on the command line.

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "core/io/result_file.h"
#include "core/io/scenario_json.h"
#include "core/scenario/drive.h"
#include "core/scenario/route.h"
#include "tests/support/checks.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class ReplanCommandTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() {
        Scenario job = smallJob();
        job.origin = {50, 14};
        saveScenario(job, scenario_);
        CHECK_STATUS(cli({"plan", scenario_, "--drive", "ardurover", "-o", result_}), 0);
        QVERIFY(loadAnyScenario(result_).ugvs[0].drive == kArduRover);
    }

    void stressReportsBothPolicies() {
        const QJsonObject printed = json({"stress", result_, "--set", "radio.link_policy=need"});
        const QJsonObject policies = printed["link_policies"].toObject();
        QCOMPARE(policies.keys(), (QStringList{"need", "timetable"}));
        QCOMPARE(printed["link_policy"].toString(), "need");
        QCOMPARE(policies["need"]["expected_delivered_share"], printed["expected_delivered_share"]);
    }

    void aWhatIfIsSavedAndPassesTheCheck() {
        const QJsonObject printed = json({"replan", result_, "--at", "5", "--hold", "West=6", "--late", "2=3",
                                          "--without", "Bravo", "--no-fly", "0,95,5,100", "-o", rest_});
        QCOMPARE(printed["resumed_at_s"].toDouble(), 5.0);
        CHECK_LE(printed["alternatives"]["carrying_on"]["delivered_share"].toDouble(9),
                 printed["delivered_share"].toDouble());
        const Scenario changed = loadAnyScenario(rest_);
        QVERIFY(changed.ugvs[0].delays == (std::vector<UgvDelay>{{.at_s = 5, .by_s = 6}}));
        QVERIFY(changed.ugvs[1].delays.size() == 1 && changed.no_fly_zones.size() == 1);
        QCOMPARE(json({"check", rest_})["delivered_share"], printed["delivered_share"]);
    }

    void aRobotsLogIsReviewedAndPlannedFrom() {
        std::string table = "time_s,x,y\n";
        const Ugv west = loadAnyScenario(result_).ugvs[0];
        for (int t = 0; t <= 12; ++t)
            table +=
                QString("%1,20,%2\n").arg(t).arg(routePositionAt(west, std::max(t - 4, 0)).y).toStdString();
        const std::string log = scratch_.write("west.csv", table);
        const QJsonObject review = json({"review", result_, log});
        CHECK_NEAR(review["ugvs"][0]["final_late_s"].toDouble(), 4, 0.3);
        QVERIFY(review["losses"]["delivered_share"]["lost_to_ugvs"].isDouble());
        QCOMPARE(json({"replan", result_, log, "-o", rest_})["resumed_at_s"].toDouble(), 12.0);
        QCOMPARE(loadAnyScenario(rest_).ugvs[0].delays.at(0).by_s, 4.0);
    }

    void anEditIsPlannedFromTheOldPlan() {
        QCOMPARE(json({"plan", scenario_, "--from", result_, "-o", rest_})["delivered_share"].toDouble(),
                 1.0);
    }

    void badRequestsNameTheirCause() {
        using Words = std::vector<std::string>;
        for (const auto& [flags, cause] :
             {std::pair(Words{}, "give the moment with --at"),
              {{"--at", "5", "--hold", "West"}, "must be UGV=SECONDS"},
              {{"--at", "5", "--without", "Charlie"}, "Charlie"},
              {{"--at", "5", "--no-fly", "5,0,0,5"}, "its west below its east"}}) {
            Words words{"replan", result_, "-o", rest_};
            words.insert(words.end(), flags.begin(), flags.end());
            const Finished refused = cli(words);
            CHECK_STATUS(refused, 2);
            CHECK_CONTAINS(refused.err, cause);
        }
    }

private:
    /// Empty if the command fails.
    static QJsonObject json(std::vector<std::string> words) {
        words.emplace_back("--json");
        const Finished finished = cli(words);
        if (finished.status != 0) qWarning("%s", finished.err.c_str());
        return finished.status == 0 ? QJsonDocument::fromJson(finished.out.c_str()).object() : QJsonObject();
    }

    Scratch scratch_;
    std::string scenario_ = scratch_.path("job.json");
    std::string result_ = scratch_.path("job.h5");
    std::string rest_ = scratch_.path("rest.h5");
};

QTEST_GUILESS_MAIN(ReplanCommandTest)
#include "replan_command_test.moc"
