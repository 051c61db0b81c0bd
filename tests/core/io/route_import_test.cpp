#include "core/io/routes/route_import.h"

#include "core/io/file_kind.h"
#include "core/io/scenario_json.h"
#include "core/io/text/time_text.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace std::string_literals;

namespace {

/// 50° N 14° E, 0.0005° north of it, and 0.0005° east of that.
const std::vector<Vec2> kBend{{0, 0}, {0, 55.61}, {35.85, 55.61}};

Scenario openGround() {
    Scenario scenario;
    scenario.origin = {50, 14};
    scenario.area = {-100, 2000, -100, 100};
    return scenario;
}

std::string utf16(const QString& text) {
    return "\xFF\xFE" + std::string(reinterpret_cast<const char*>(text.utf16()), 2 * text.size());
}

}  // namespace

class RouteImportTest : public QObject {
    Q_OBJECT
private slots:
    void everyFormatGivesTheSameRoute() {
        const auto gpx = [](const std::string& tag, const std::string& open, const std::string& close) {
            return "<gpx xmlns='http://www.topografix.com/GPX/1/1'>" + open + "<" + tag +
                   " lat='50' lon='14'/><" + tag + " lat='50.0005' lon='14'/><" + tag +
                   " lat='50.0005' lon='14.0005'/>" + close + "</gpx>";
        };
        const std::vector<std::pair<std::string, std::string>> files{
            {"track.gpx", gpx("trkpt", "<wpt lat='1' lon='1'/><trk><trkseg>", "</trkseg></trk>")},
            {"route.GPX", gpx("rtept", "<rte>", "</rte>")},
            {"bare.gpx", gpx("wpt", "", "")},
            {"line.kml",
             "<k:kml xmlns:k='x'><k:Folder><k:Placemark><k:LineString><k:coordinates>14,50,0\n 14, 50.0005 "
             "14.0005,50.0005,3</k:coordinates></k:LineString></k:Placemark></k:Folder></k:kml>"},
            {"line.geojson",
             R"({"type":"LineString","coordinates":[[14,50],[14,50.0005],[14.0005,50.0005]]})"},
            {"degrees.csv", "Longitude,Latitude\n14,50\n14,50.0005\n14.0005,50.0005\n"},
            {"compass.csv", "lat;lon\n50° N;14° E\n50,0005° N;14° E\n50,0005° N;14,0005° E\n"},
            {"metres.csv", "0,0\n0,55.61\n35.85,55.61\n"}};
        for (const auto& [name, bytes] : files) {
            QCOMPARE(kindOfFile(scratch_.write(name, bytes)), FileKind::Routes);
            const Ugv ugv = read(name, bytes).at(0);
            QVERIFY2(ugv.route == kBend && ugv.speed_mps == 4.5 && ugv.times_s.empty(), name.c_str());
        }
    }

    void degreeSignsAreReadUnderPlainHeaders() {
        const Ugv ugv =
            read("signs.csv", "x,y\n14°,50°\n14°,50.0005°\n14.0005°,50.0005°\n", {.crs = "EPSG:4326"}).at(0);
        QCOMPARE(ugv.route, kBend);
    }

    void spreadsheetsGiveWhatACleanFileGives() {
        const std::vector<Vec2> route{{1.5, 2}, {1200.25, -4}};
        for (const std::string& bytes : {
                 "x,y\n1.5,2\n1200.25,-4\n"s,
                 "\xEF\xBB\xBFY (m), X [m]\r\n2, 1.5\r\n\r\n-4, 1200.25\r\n,\r\n"s,
                 "Fahrt im M\xE4rz;;\r\n;;\r\nNr;X;Y\r\n1;1,5;2\r\n2;1.200,25;-4\r\n"s,
                 "sep=;\rx;y\r1,5;2\r1200,25;\xE2\x88\x92"
                 "4\r"s,
                 "\"x\",\"y\",\"note\"\n\"1,5\",\"2\",\"a, \"\"b\"\"\nc\"\n\"1200,25\",\"-4\",\n"s,
                 "x,y\nm,m\n1.5,2\n\"1,200.25\",-4"s,
                 "# a comment\nx_m   y_m\n1.5   2\n1200.25  -4\n"s,
                 "x (cm)|y (cm)\n150|200\n120025|-400\n"s,
                 utf16("x\ty\r\n1,5\t2\r\n1200,25\t-4\r\n"),
             })
            QVERIFY2(read("table.csv", bytes).at(0).route == route, bytes.c_str());
    }

    void namesSurviveTheirCodePage() {
        QCOMPARE(
            read("gbk.csv",
                 "\xC3\xFB\xB3\xC6,\xCE\xB3\xB6\xC8,\xBE\xAD\xB6\xC8\n\xB3\xB5,50,14\n\xB3\xB5,50.0005,14\n")
                .at(0)
                .name,
            "车");
        QCOMPARE(read("west.csv", "name,x,y\nM\xFCller,0,0\nM\xFCller,5,5\n").at(0).name, "Müller");
        QCOMPARE(read("cyr.csv", "name,x,y\n\xD0\xEE\xE1\xEE\xF2,0,0\n\xD0\xEE\xE1\xEE\xF2,5,5\n").at(0).name,
                 "Робот");
        QCOMPARE(read("stray.csv", "name,x,y,note\nRöbör,0,0,\xEB\nRöbör,5,5\n").at(0).name, "Röbör");
        QCOMPARE(read("greek.csv", "name,x,y\n\xE1,0,0\n\xE1,5,5\n", {.encoding = "WINDOWS-1253"}).at(0).name,
                 "α");
        QCOMPARE(countOf(read("two.csv", "robot,x,y\nA,0,0\nB,1,1\nA,5,5\nB,6,6\n")), 2);
        QCOMPARE(countOf(read("one.csv", "name,x,y\nP1,0,0\nP2,9,1\nP3,5,5\n").at(0).route), 3);
    }

    void timestampsAreHonoured() {
        // Ten metres in two seconds, a wait of three, and ten more in one.
        for (const std::array<const char*, 4>& times : std::vector<std::array<const char*, 4>>{
                 {"0", "2", "5", "6"},
                 {"1700000000000", "1700000002000", "1700000005000", "1700000006000"},
                 {"2024-02-28T23:59:58Z", "2024-02-29T01:00:00+01:00", "2024-02-29T00:00:03.0Z",
                  "2024-02-29 00:00:04"},
                 {"1/2/2024 11:59:58 PM", "1/3/2024 12:00:00 AM", "1/3/2024 12:00:03 AM",
                  "1/3/2024 12:00:04 AM"},
                 {"45000.5", "45000.50002314815", "45000.50005787037", "45000.50006944444"}}) {
            Scenario scenario = openGround();
            scenario.ugvs = read("timed.csv", "time,x,y\n"s + times[0] + ",0,0\n" + times[1] + ",10,0\n" +
                                                  times[2] + ",10,0\n" + times[3] + ",20,0\n");
            for (const auto& [slot, x] : {std::pair(1, 5), {2, 10}, {4, 10}, {6, 20}, {19, 20}})
                CHECK_NEAR(ugvPositionAt(scenario, 0, slot).x, x, 1e-6);
            QVERIFY(parseScenario(scenarioToJson(scenario)) == scenario);
        }
        const Ugv steady = read("steady.gpx",
                                "<gpx><trk><name>R</name><trkseg><trkpt lat='50' "
                                "lon='14'><time>2024-01-01T00:00:00Z</time></trkpt>"
                                "<trkpt lat='50.0005' "
                                "lon='14'><time>2024-01-01T00:00:10Z</time></trkpt></trkseg></trk></gpx>")
                               .at(0);
        QVERIFY(steady.name == "R" && steady.times_s.empty());
        CHECK_NEAR(steady.speed_mps, 5.561, 1e-9);
        CHECK_NEAR(read("t.kml",
                        "<kml><Placemark><gx:Track><when>2024-01-01T00:00:00Z</"
                        "when><when>2024-01-01T00:00:05Z</when><gx:coord>14 50 0</gx:coord>"
                        "<gx:coord>14 50.0005 0</gx:coord></gx:Track></Placemark></kml>")
                       .at(0)
                       .speed_mps,
                   11.122, 1e-9);
        for (const char* times :
             {R"("coordTimes":["2024-01-01T00:00:00Z","2024-01-01T00:00:20Z"])", R"("times":[10,30])"})
            CHECK_NEAR(read("t.geojson",
                            R"({"type":"Feature","properties":{)"s + times +
                                R"(},"geometry":{"type":"LineString","coordinates":[[14,50],[14,50.0005]]}})")
                           .at(0)
                           .speed_mps,
                       2.7805, 1e-9);
        QCOMPARE(isoTime(*parseTimeS("2024-02-29T05:30:01.25+05:30")), "2024-02-29T00:00:01.250Z");
    }

    void timesThatAreOfNoUseAreReported() {
        Scenario scenario = openGround();
        CHECK_CONTAINS(
            importRoutes(scratch_.write("back.csv", "t,x,y\n5,0,0\n2,10,0\n9,10,10\n"), scenario).at(0),
            "they go back in time");
        QVERIFY(scenario.ugvs.at(0).times_s.empty());
    }

    void ambiguityIsSaidAndCanBeSettled() {
        const std::string bare = "50,14\n50.0005,14\n50.0005,14.0005\n";
        CHECK_REFUSED(read("bare.csv", bare), "is latitude or longitude first?");
        QVERIFY(read("bare.csv", bare, {.columns = {"lat", "lon"}}).at(0).route == kBend);
        CHECK_REFUSED(read("xy.csv", "x,y\n14,50\n14,50.0005\n"), "look like degrees");
        QVERIFY(read("xy.csv", "x,y\n14,50\n14,50.0005\n", {.crs = "EPSG:4326"}).at(0).route.back() ==
                kBend[1]);
        CHECK_REFUSED(read("three.csv", "1,2,3\n4,5,6\n"), "--columns");
        CHECK_NEAR(importRoutesAlone(scratch_.write("east.csv", "113.9,22.5\n113.901,22.5\n"))
                       .scenario.origin->latitude_deg,
                   22.5, 0);
    }

    void badRoutesSayWhatIsWrong() {
        CHECK_REFUSED(read("far.csv", "x,y\n0,350\n50,400\n"),
                      "far.csv: the route lies 250 m outside the area");
        CHECK_REFUSED(read("swapped.csv", "lat,lon\n14,50\n14,50.0005\n"), "swapped it would lie inside");
        CHECK_REFUSED(read("text.csv", "x,y\n0,0\n1,2x\n"), "line 3: y is '2x'");
        CHECK_REFUSED(read("error.csv", "x,y\n0,0\n#DIV/0!,2\n"), "line 3: x is '#DIV/0!'");
        CHECK_REFUSED(read("half.csv", "t,x\n0,0\n1,2\n"), "no header names the columns");
        CHECK_REFUSED(read("empty.csv", ""), "empty");
        CHECK_REFUSED(read("none.gpx", "<gpx/>"), "holds no route");
        CHECK_REFUSED(read("cut.gpx", "<gpx><trk>"), "not valid XML");
        Scenario nowhere;
        CHECK_REFUSED(importRoutes(scratch_.write("d.csv", "lat,lon\n50,14\n"), nowhere), "no origin");
        CHECK_CONTAINS(importRoutes(scratch_.write("out.csv", "x,y\n0,0\n0,430\n"), nowhere).back(),
                       "up to 30 m outside");
    }

    void aResultDescribesATimedRouteAtOneSpeedToo() {
        Scenario scenario = smallScenario();
        scenario.ugvs[0] = {"Stop and go", {{20, 10}, {20, 30}, {20, 30}, {35, 30}}, 0, {0, 1.5, 4, 6}};
        QString json = QString::fromStdString(scenarioToJson(scenario, TimedRoutes::AlsoAtConstantSpeed));
        QVERIFY(parseScenario(json.toStdString()) == scenario);
        const Scenario plain =
            parseScenario(json.remove(QRegularExpression(R"(,"recorded":\{[^}]*\})")).toStdString());
        QVERIFY(plain.ugvs[0].times_s.empty());
        for (int t = 0; t < scenario.slot_count; ++t)
            CHECK_LE(distance(ugvPositionAt(plain, 0, t), ugvPositionAt(scenario, 0, t)), 1e-9);
    }

private:
    std::vector<Ugv> read(const std::string& name, const std::string& bytes,
                          const ImportOptions& options = {}) {
        Scenario scenario = openGround();
        importRoutes(scratch_.write(name, bytes), scenario, options);
        return scenario.ugvs;
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(RouteImportTest)
#include "route_import_test.moc"
