#include "core/io/file_kind.h"
#include "core/io/routes/route_import.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

class DataTableTest : public QObject {
    Q_OBJECT
private slots:
    void eachRowIsASensor() {
        const Scenario scenario = imported(
            "Name,x,y,MB,Rate (kbit/s),Deadline (min),Weight\nGate,10,20,200,,,\nPump,30,40,,500,2,3\n");
        QCOMPARE(kindOfFile(scratch_.path("table.csv")), FileKind::Routes);
        QVERIFY(scenario.ugvs.at(3) == (Ugv{.name = "Gate", .route = {{10, 20}}, .stored_mbit = 1600}));
        QVERIFY(
            scenario.ugvs.at(4) ==
            (Ugv{.name = "Pump", .route = {{30, 40}}, .stream_mbps = 0.5, .deadline_s = 120, .weight = 3}));
        QCOMPARE(scenario.objective, ObjectiveKind::Data);
        CHECK_CONTAINS(report_.back(), "objective is now data");
    }

    void unitsAreReadAsPeopleMeanThem() {
        for (const auto& [heading, mbit] :
             std::vector<std::pair<std::string, double>>{{"stored_mbit", 2},
                                                         {"Data (GB)", 16000},
                                                         {"stored_mb", 16},
                                                         {"Stored (Mb)", 2},
                                                         {"size [MiB]", 16.777216},
                                                         {"stored", 16},
                                                         {"Data in kB", 0.016}})
            QCOMPARE(imported("x,y," + heading + "\n1,1,2\n").ugvs.back().stored_mbit, mbit);
        for (const auto& [heading, mbps] : std::vector<std::pair<std::string, double>>{{"stream_mbps", 2},
                                                                                       {"Stream (MB/s)", 16},
                                                                                       {"stream_mbit_s", 2},
                                                                                       {"Stream Kbps", 0.002},
                                                                                       {"STREAM_MBPS", 2},
                                                                                       {"STREAM_KBPS", 0.002},
                                                                                       {"stream", 2}})
            QCOMPARE(imported("x,y," + heading + "\n1,1,2\n").ugvs.back().stream_mbps, mbps);
        CHECK_CONTAINS(report_.front(), "names no unit, so it is read as Mbit/s");
        imported("x,y,Stored Mb\n1,1,2\n");
        CHECK_CONTAINS(report_.front(), "is read in bits; for bytes, write MB");
    }

    void rowsOfOneNameAreARoute() {
        const Ugv robot = imported("robot;x;y;stream_mbps\nR;10;10;1,5\nR;10;30;\n").ugvs.back();
        QVERIFY(robot.route.size() == 2 && robot.stream_mbps == 1.5 && robot.speed_mps > 0);
    }

    void aNameAloneGivesDataToTheScenariosUgv() {
        const Scenario scenario = imported("name,stream_mbps,deadline_s\nEast,4,20\n");
        QVERIFY(scenario.ugvs.size() == 3 && scenario.ugvs[1].stream_mbps == 4 &&
                scenario.ugvs[1].deadline_s == 20);
        CHECK_REFUSED(importRoutesAlone(scratch_.path("table.csv")), "must be added to a scenario");
    }

    void degreesNeedNoScenario() {
        const Scenario scenario =
            importRoutesAlone(scratch_.write("field.csv", "lat,lon,MB\n47,8,1\n47.001,8,2\n")).scenario;
        CHECK_NEAR(scenario.ugvs.at(1).route.at(0).y, 111.2, 0.1);
        QCOMPARE(scenario.ugvs[1].name, "Sensor 2");
    }

    void aLogThatCountsItsMegabytesIsStillARoute() {
        for (const char* table :
             {"time,x,y,MB\n0,10,10,1\n10,10,30,2\n", "x,y,rate_mbps\n10,10,1\n10,30,2\n"}) {
            const Scenario scenario = imported(table);
            QVERIFY(scenario.ugvs.size() == 4 && !hasData(scenario));
        }
    }

    void faultsAreNamed() {
        CHECK_REFUSED(imported("name,x,y,MB\nA,1,1,-5\n"), "line 2: MB is -5");
        CHECK_REFUSED(imported("name,x,y,MB\nA,1,1,lots\n"), "must be a number");
        CHECK_REFUSED(imported("name,x,y,MB\nA,1,1,5\nA,9,9,6\n"), "already has another MB");
        CHECK_REFUSED(imported("name,x,y,deadline (h)\nA,1,1,5\n"), "unit of the column");
        CHECK_REFUSED(imported("name,x,y,MB,GB\nA,1,1,5,5\n"), "give the same thing");
        CHECK_REFUSED(imported("name,MB\nNobody,5\n"), "is not the name of just one UGV");
        imported("name,x,y,MB,colour\nA,1,1,5,red\n");
        CHECK_CONTAINS(report_.front(), "colour");
    }

private:
    Scenario imported(const std::string& table) {
        Scenario scenario = smallScenario();
        report_ = importRoutes(scratch_.write("table.csv", table), scenario);
        return scenario;
    }

    Scratch scratch_;
    Report report_;
};

QTEST_APPLESS_MAIN(DataTableTest)
#include "data_table_test.moc"
