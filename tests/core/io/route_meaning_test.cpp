// Whose points a file of routes holds, where they are, and when.

#include "core/io/file_kind.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

constexpr int kSteps = 12;
constexpr const char* kOneDrive = "36 m in 12 s";
constexpr const char* kTwoDrives = "36 m in 12 s; 36 m in 12 s";

/// The robot drives east at 3 m/s, `north_m` north of kPlace.
GeoPoint placeAt(int step, double north_m = 0) {
    return LocalFrame(kPlace).toGeographic({3.0 * step, north_m});
}

/// A copy of `pattern` for each step, with {i}, {x}, {lat} and {lon} filled in, and {t} with what `time`
/// gives.
std::string rowsOf(const QString& pattern, const std::function<QString(int)>& time = {}) {
    QString text;
    for (int step = 0; step <= kSteps; ++step) {
        text += QString(pattern)
                    .replace("{i}", QString::number(step))
                    .replace("{x}", QString::number(3 * step))
                    .replace("{lat}", QString::number(placeAt(step).latitude_deg, 'f', 9))
                    .replace("{lon}", QString::number(placeAt(step).longitude_deg, 'f', 9))
                    .replace("{t}", time ? time(step) : "") +
                "\n";
    }
    return text.toStdString();
}

std::function<QString(int)> counting(qint64 first, qint64 step) {
    return [=](int i) { return QString::number(first + i * step); };
}

/// From 23:59:54, and so over midnight.
std::function<QString(int)> clockAs(const char* format) {
    return [=](int i) {
        return QDateTime(QDate(2031, 3, 8), QTime(23, 59, 54), Qt::UTC).addSecs(i).toString(format);
    };
}

QString minutesOf(double degrees) {
    return QString::number(std::floor(degrees) * 100 + std::fmod(degrees, 1) * 60, 'f', 6);
}

std::string sentence(const QString& body) {
    unsigned sum = 0;
    for (const QChar letter : body) sum ^= letter.unicode();
    return QString("$%1*%2\r\n").arg(body).arg(sum, 2, 16, QChar('0')).toStdString();
}

}  // namespace

class RouteMeaningTest : public QObject {
    Q_OBJECT
private slots:
    void timesAreReadInTheirOwnUnit() {
        const std::vector<std::pair<std::string, std::function<QString(int)>>> columns{
            {"time", counting(0, 1000)},
            {"timestamp", counting(52'000'000, 1'000'000)},
            {"timestamp", counting(1'700'000'000, 1'000'000)},
            {"stamp", counting(0, 1'000'000'000)},
            {"stamp", counting(900'000'000'000, 1'000'000'000)},
            {"time", counting(1'900'000'000'000'000, 1'000'000)},
            {"TimeUS", counting(7, 1'000'000)},
            {"elapsed (ms)", counting(0, 1000)},
            {"iTOW", counting(345'600'000, 1000)},
            {"gps_seconds", counting(1'400'000'000, 1)},
            {"SOW", [](int i) { return QString::number((604'795 + i) % 604'800); }},
            {"utc", clockAs("HHmmss")},
            {"rtc", clockAs("yyyy-MM-dd HH:mm:ss")},
            {"time", [](int i) { return QTime(14, 7, 55).addSecs(i).toString("HHmmss.zzz"); }},
            {"time", counting(140'755, 1)},
            {"Datum/Uhrzeit", clockAs("yyyyMMddHHmmss")},
            {"header.stamp.sec,header.stamp.nanosec",
             [](int i) { return QString("%1,%2").arg(i).arg(i == kSteps ? 10'000'000 : 0); }}};
        for (const auto& [name, time] : columns) {
            QVERIFY2(drives("t.csv", name + ",x,y\n" + rowsOf("{t},{x},5", time)) == kOneDrive,
                     (name + " from " + time(0).toStdString()).c_str());
            QCOMPARE(warningsIn(report_), "");
        }
    }

    void aGuessedUnitIsSaidAndCanBeOverruled() {
        const std::string table = "time,x,y\n" + rowsOf("{t},{x},5", counting(0, 2000));
        QCOMPARE(drives("t.csv", table), "36 m in 24 s");
        CHECK_CONTAINS(joined(report_),
                       "Guess: the times are milliseconds; to change that, use --time-unit.");
        QCOMPARE(drives("t.csv", table, {.time_unit = "s"}), "36 m in 24000 s");
        CHECK_CONTAINS(warningsIn(report_), "0.0015 m/s on average");
        QCOMPARE(drives("t.csv", table, {.time_column = "none", .speed_mps = 9}), "36 m in 4 s");
        CHECK_REFUSED(drives("t.csv", table, {.time_unit = "fortnights"}), "unknown time unit");
        // What the first release read as seconds, and is believable so, stays seconds.
        QCOMPARE(drives("crawl.csv", "time,x,y\n0,0,0\n3600,20,0\n"), "20 m in 3600 s");
        QCOMPARE(drives("slow.csv", "time,x,y\n" + rowsOf("{t},{x},5", counting(1'800'000'000, 600))),
                 "36 m in 7200 s");
        std::string parked = "time,x,y\n" + rowsOf("{t},{x},5", counting(0, 10));
        for (int i = 13; i < 300; ++i)
            parked += std::to_string(10 * i) + (i % 2 == 0 ? ",36.01,5\n" : ",36,5\n");
        QCOMPARE(drives("parked.csv", parked), "36 m in 2990 s");
        QCOMPARE(drives("round.csv", "time,x,y\n0,0,0\n20,9,0\n40,9,9\n100,18,9\n120,18,18\n"),
                 "36 m in 120 s");
    }

    void aFewBadTimesDoNotCostTheRest() {
        for (const int bad : {0, 5, kSteps}) {
            for (const char* cell : {"", "NaN", "0"}) {
                const auto time = [=](int i) { return i == bad ? cell : QString::number(1'800'000'000 + i); };
                QCOMPARE(drives("t.csv", "time,x,y\n" + rowsOf("{t},{x},5", time)), kOneDrive);
                CHECK_CONTAINS(joined(report_), "1 time(s) of the route are missing or out of order");
            }
        }
        QCOMPARE(
            drives("t.csv", "time,x,y\n" +
                                rowsOf("{t},{x},5", [](int i) { return QString::number(i == 4 ? 900 : i); })),
            kOneDrive);
        QCOMPARE(drives("t.csv", "tow,x,y\n" +
                                     rowsOf("{t},{x},5",
                                            [](int i) { return QString::number(i == 4 ? 0 : 400'000 + i); })),
                 kOneDrive);
        drives("newest-first.csv", "time,x,y\n" + rowsOf("{t},{x},5", counting(kSteps, -1)));
        QVERIFY((drivesIn(scenario_) == kOneDrive && scenario_.ugvs[0].route.front() == Vec2{36, 5}));
    }

    void robotsAreToldApartWhateverTheirColumnIsCalled() {
        for (const std::string name : {"robot_id", "Vehicle Name", "id", "unit"}) {
            QCOMPARE(drives("two.csv", name + ",t,x,y\n" + rowsOf("7,{i},{x},40\n9,{i}.01,{x},-40")),
                     kTwoDrives);
            CHECK_CONTAINS(joined(report_), "'" + name + "' tells 2 robots apart");
            QCOMPARE(drives("blocks.csv", name + ",t,x,y\n" + rowsOf("a,{i},{x},4") + rowsOf("b,{i},{x},-4")),
                     kTwoDrives);
        }
        QCOMPARE(drives("once.csv", "robot,x,y\nA,0,0\n,9,0\nB,0,5\n,18,5\n"), "9 m in 2 s; 18 m in 4 s");
        const std::string tangled = "t,x,y\n" + rowsOf("{i},{x},90\n{i}.5,{x},-90");
        CHECK_REFUSED(drives("tangled.csv", tangled), "name their column with --vehicle-column");
        QCOMPARE(countOf(read("tangled.csv", tangled, {.vehicle_column = "y"}).ugvs), 2);
        read("jump.csv", "t,x,y\n" + rowsOf("{i},{x},{t}", [](int i) { return i == 6 ? "90" : "0"; }));
        CHECK_CONTAINS(warningsIn(report_), "jumps 2 time(s), first by 90 m after 5 s");
    }

    void aHeadingOrALabelDoesNotSplitARobot() {
        const std::vector<std::pair<std::string, std::function<QString(int)>>> columns{
            {"track", [](int i) { return QString::number(89.5 + i % 3); }},
            {"track", [](int i) { return i < 6 ? "90" : "91"; }},
            {"name", [](int i) { return i % 5 == 0 ? QString("stop %1").arg(i) : ""; }},
            {"name", [](int i) { return i == 0 ? "start" : (i == kSteps ? "end" : "point"); }},
            {"mode", [](int i) { return i % 2 == 0 ? "auto" : "manual"; }}};
        for (const auto& [name, label] : columns) {
            QCOMPARE(drives("timed.csv", name + ",t,x,y\n" + rowsOf("{t},{i},{x},5", label)), kOneDrive);
            QCOMPARE(drives("untimed.csv", name + ",x,y\n" + rowsOf("{t},{x},5", label)), "36 m in 8 s");
        }
        QCOMPARE(countOf(read("legs.csv", "track,x,y\n" + rowsOf("{t},{x},5", columns[1].second),
                              {.vehicle_column = "track"})
                             .ugvs),
                 2);
        QCOMPARE(countOf(read("names.csv", "name,x,y\nA,0,0\nA,50,0\nB,50,5\nB,0,5\n").ugvs), 2);
    }

    void westAndSouthKeepTheirSigns() {
        for (const char* table :
             {"lat,NS,lon,EW\n33.5,S,70.25,W\n", "lat_dir,lon_dir,lat,lon\nsouth,west,33.5,70.25\n",
              "lat,lon\n33.5 s,w70.25\n", "Latitude (S),Longitude (W)\n33.5,70.25\n",
              "lat,lon\n33°30'00\"S,70°15′W\n", "lat,lon\n33 30 00 S,70 15 00 W\n",
              "lat,n/s,lon,e/w\n3330.00,S,07015.001,W\n", "lat,lon\n-335000000,-702500000\n"}) {
            const GeoPoint origin =
                importRoutesAlone(scratch_.write("chile.csv", table)).scenario.origin.value_or(GeoPoint());
            QVERIFY2(std::abs(origin.latitude_deg + 33.5) + std::abs(origin.longitude_deg + 70.25) < 1e-4,
                     table);
        }
        CHECK_REFUSED(read("sign.csv", "lat,lon\n50.09,-14.13\n"),
                      "with east and west swapped it would lie inside");
    }

    void pointsWithoutAFixAreSkipped() {
        QCOMPARE(
            drives("a.csv", "t,lat,lon\n-2,0,0\n-1,nan,nan\n" + rowsOf("{i},{lat},{lon}") + "13,0.0,14.13\n"),
            kOneDrive);
        CHECK_CONTAINS(joined(report_), "Skipped 2 point(s) without a fix");
        QCOMPARE(drives("a.gpx", "<gpx><trk><trkpt lat='0' lon='0'/><trkpt lat='' lon=''/>" +
                                     rowsOf("<trkpt lat='{lat}' lon='{lon}'><time>{t}</time></trkpt>",
                                            clockAs("yyyy-MM-ddTHH:mm:ss")) +
                                     "</trk></gpx>"),
                 kOneDrive);
        QCOMPARE(drives("a.kml", "<kml><Placemark><LineString><coordinates>0,0 " + rowsOf("{lon},{lat}") +
                                     "</coordinates></LineString></Placemark></kml>"),
                 "36 m in 8 s");
        QCOMPARE(drives("metres.csv", "t,x,y\n" + rowsOf("{i},{x},0")), kOneDrive);
    }

    void robotsLogsAreRead() {
        const auto iso = clockAs("yyyy-MM-ddTHH:mm:ss");
        std::string points = rowsOf(
            R"({"type":"Feature","properties":{"name":"P{i}","when":"{t}"},"geometry":{"type":"Point","coordinates":[{lon},{lat}]}},)",
            iso);
        const auto withoutLastComma = [](const std::string& list) { return list.substr(0, list.size() - 2); };
        const std::string line = "[" + withoutLastComma(rowsOf("[{lon},{lat}],")) + "]";
        const std::vector<std::pair<std::string, std::string>> files{
            {"odom.csv",
             "%time,field.header.seq,field.pose.position.x,field.pose.position.y,field.pose.orientation.x\n" +
                 rowsOf("{t},{i},{x},5,0", counting(0, 1'000'000'000))},
            {"juggler.csv",
             "__time,/fix/altitude,/fix/latitude,/fix/longitude\n" + rowsOf("{i},300,{lat},{lon}")},
            {"named.txt", "# poses\n# timestamp tx ty tz qx qy qz qw\n" + rowsOf("{i} {x} 5 0 0 0 0 1")},
            {"bare.tum", rowsOf("{i}.5 {x} 5 0 0 0 0.7071 0.7071")},
            {"date.pos", "% (lat/lon/height=WGS84)\n%  UTC   latitude(deg) longitude(deg)\n" +
                             rowsOf("{t}  {lat}  {lon}  300.1  1  9", clockAs("yyyy/MM/dd HH:mm:ss.zzz"))},
            {"week.txt",
             "%  GPST ,latitude(deg),longitude(deg)\n" + rowsOf("2400,{i}.000,{lat},{lon},300.1,1,9")},
            {"base.pos", "%  GPST e-baseline(m) n-baseline(m)\n" + rowsOf("2400 {i} {x} 5 0")},
            {"fcd.xml", "<fcd-export>" +
                            rowsOf("<timestep time='{i}'><vehicle id='a' x='{x}' y='5'/><person id='p' x='0' "
                                   "y='0'/></timestep>") +
                            "</fcd-export>"},
            {"geo.xml", "<fcd-export>" +
                            rowsOf("<timestep time='{i}'><vehicle id='a' x='{lon}' y='{lat}'/></timestep>") +
                            "</fcd-export>"},
            {"osmand.gpx", "<?xml version='1.0'?><!-- not <osm> --><gpx><osmand:color/><trk>" +
                               rowsOf("<trkpt lat='{lat}' lon='{lon}'><time>{t}</time></trkpt>", iso) +
                               "</trk></gpx>"},
            {"twice.kml", "<kml><Placemark><LineString><coordinates>" + rowsOf("{lon},{lat}") +
                              "</coordinates></LineString></Placemark><Placemark><gx:Track>" +
                              rowsOf("<when>{t}</when><gx:coord>{lon} {lat} 0</gx:coord>", iso) +
                              "</gx:Track></Placemark></kml>"},
            {"points.geojson", collection(withoutLastComma(points))},
            {"multi.geojson",
             collection(withoutLastComma(rowsOf(
                 R"({"type":"Feature","properties":{"t":{i}},"geometry":{"type":"MultiPoint","coordinates":[[{lon},{lat}]]}},)")))},
            {"both.geojson", collection(points + feature("", "LineString", line))},
            {"nested.geojson",
             feature(R"("time":"2031-03-08T23:59:54","coordinateProperties":{"times":[null,)" +
                         withoutLastComma(rowsOf("{i}000,").substr(6)) + "]}",
                     "LineString", line)}};
        for (const auto& [name, bytes] : files) {
            QVERIFY2(kindOfFile(scratch_.write(name, bytes)) == FileKind::Routes, name.c_str());
            QVERIFY2(drives(name, bytes) == kOneDrive,
                     (name + ": " + drivesIn(scenario_).toStdString()).c_str());
        }
        CHECK_REFUSED(
            read("a.rou.xml", "<routes xsi:noNamespaceSchemaLocation='sumo.dlr.de/xsd/routes_file.xsd'/>"),
            "--fcd-output");
    }

    void aHeaderThatMayMisleadIsWarnedOf() {
        read("shifted.txt", "GPS time x y\n" + rowsOf("{i} {x} 5 0 0"));
        CHECK_CONTAINS(warningsIn(report_), "the header has 4 names, but line 2 has 5 values");
        read("half.csv", "lat,ns,lon\n" + rowsOf("{lat},N,{lon}"));
        CHECK_CONTAINS(warningsIn(report_), "none says east or west");
        QCOMPARE(drives("sums.csv", "robot,t,x,y\n" + rowsOf("a,{i},{x},5") + "Total,78,23,65\n"), kOneDrive);
        QCOMPARE(drives("named.csv", "robot,t,x,y\n" + rowsOf("sum,{i},{x},5")), kOneDrive);
    }

    void anyColumnsCanBeChosen() {
        const std::string table = "k;p;q;r\n" + rowsOf("{i};9;500;{x}00");
        CHECK_REFUSED(read("odd.csv", table), "--x-column");
        QCOMPARE(drives("odd.csv", table,
                        {.x_column = "R", .y_column = "3", .time_column = "k", .length_unit = "cm"}),
                 kOneDrive);
        CHECK_REFUSED(read("odd.csv", table, {.x_column = "r", .y_column = "north"}),
                      "unknown column 'north'");
        QCOMPARE(read("px4.csv", "timestamp,x,y,xy_valid\n1,20,5,1\n").ugvs.at(0).route.at(0), (Vec2{5, 20}));
    }

    void rtklibsOtherFormsGiveTheSamePlace() {
        // 45° N 90° W on the ellipsoid, where its radius across the meridian is 6,388,838.29 m.
        for (const char* text :
             {"% GPST x-ecef(m) y-ecef(m) z-ecef(m)\n2400 0 0 -4517590.879 4487348.409\n",
              "% GPST latitude(d'\") longitude(d'\")\n2400 0 44 59 60.0 -89 59 60.0 0\n"}) {
            const GeoPoint origin =
                importRoutesAlone(scratch_.write("a.pos", text)).scenario.origin.value_or(GeoPoint());
            CHECK_LE(std::abs(origin.latitude_deg - 45) + std::abs(origin.longitude_deg + 90), 1e-7);
        }
    }

    void nmeaIsReadOnceForEachFix() {
        std::string log = sentence("GNRMC,235950.00,V,,,,,,,080331,,,N") + "\xB5\x62\x01 noise\r\n";
        for (int step = 0; step <= kSteps; ++step) {
            const QString place = minutesOf(placeAt(step).latitude_deg) + ",N,0" +
                                  minutesOf(placeAt(step).longitude_deg) + ",E";
            const QString time = clockAs("HHmmss.zz")(step);
            log += sentence("GNRMC," + time + ",A," + place + ",5.8,90,080331,,,A") +
                   sentence("GPGSV,1,1,00") + sentence("GNGLL," + place + "," + time + ",A");
        }
        QCOMPARE(drives("receiver.log", log + "$GNRMC,000007.00,A,5105.4,N,01407.8,E,,,,,,A*00\r\n"),
                 kOneDrive);
        CHECK_CONTAINS(warningsIn(report_), "1 sentence(s) that are cut off or have a wrong checksum");
        for (const std::string remark : {"platform log start\n", "rx, latest firmware\n"})
            QCOMPARE(drives("remarked.log", remark + log), kOneDrive);
        CHECK_REFUSED(read("indoors.nmea", sentence("GPGGA,120000,,,,,0,00,,,,,,,")), "has a fix");
    }

    void aRoversMissionKeepsItsSpeedsHoldsAndJumps() {
        const auto item = [](int index, int command, const QString& own, int step) {
            return QString("%1\t0\t3\t%2\t%3\t0\t0\t%4\t%5\t0\t1\n")
                .arg(index)
                .arg(command)
                .arg(own)
                .arg(placeAt(step).latitude_deg, 0, 'f', 9)
                .arg(placeAt(step).longitude_deg, 0, 'f', 9)
                .toStdString();
        };
        // There and back twice at 3 m/s, with 5 s at the far end each time.
        QCOMPARE(
            drives("rover.waypoints", "QGC WPL 110\n" + item(0, 16, "0\t0", 0) + item(1, 178, "1\t3", 0) +
                                          item(2, 16, "0\t0", 0) + item(3, 16, "5\t0", 10) +
                                          item(4, 177, "2\t1", 0) + item(5, 20, "0\t0", 0)),
            "120 m in 50 s");
        const std::string items = rowsOf(R"({"command":16,"frame":3,"params":[0,0,0,null,{lat},{lon},0]},)");
        QCOMPARE(drives("rover.plan", R"({"mission":{"cruiseSpeed":3,"items":[)" +
                                          items.substr(0, items.size() - 2) + "]}}"),
                 kOneDrive);
    }

    void eastAsianNamesSurviveTheirCodePage() {
        for (const auto& [encoding, name] : {std::pair("CP932", "ロボット"),
                                             {"CP932", "一号車"},
                                             {"EUC-JP", "ロボット"},
                                             {"CP949", "로봇"},
                                             {"CP949", "순찰 차량"},
                                             {"GBK", "一号机器人"},
                                             {"BIG5", "行政大樓巡邏車"},
                                             {"CP1252", "Größe Süß"},
                                             {"KOI8-R", "Главный робот"}}) {
            const std::string table = encodedAs(encoding, "name,x,y\n" + rowsOf(QString(name) + ",{x},0"));
            QCOMPARE(read("name.csv", table).ugvs.at(0).name, name);
        }
        for (const auto& [encoding, header] :
             {std::pair("CP932", "時刻,緯度,経度\n"), {"CP949", "시간,위도,경도\n"}})
            QCOMPARE(drives("header.csv", encodedAs(encoding, header + rowsOf("{i},{lat},{lon}"))),
                     kOneDrive);
    }

private:
    const Scenario& read(const std::string& name, const std::string& bytes,
                         const ImportOptions& options = {}) {
        scenario_ = {};
        scenario_.origin = kPlace;
        scenario_.area = {-100, 100, -100, 100};
        report_ = importRoutes(scratch_.write(name, bytes), scenario_, options);
        return scenario_;
    }

    QString drives(const std::string& name, const std::string& bytes, const ImportOptions& options = {}) {
        return drivesIn(read(name, bytes, options));
    }

    Scratch scratch_;
    Scenario scenario_;
    Report report_;
};

QTEST_GUILESS_MAIN(RouteMeaningTest)
#include "route_meaning_test.moc"
