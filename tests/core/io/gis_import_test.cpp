#include <netinet/in.h>
#include <unistd.h>

#include "core/io/file_kind.h"
#include "core/io/files.h"
#include "tests/support/gis_files.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// Two kilometres from end to end.
std::string town() {
    return collection(
        polygon(R"("name":"Зал","HEIGHT":"12,5")", ringAround({0, 0}, 40) + "," + ringAround({10, 10}, 20)) +
        "," + polygon(R"("name":"图书馆","floors":4)", ringAround({1400, 1400}, 30)) + "," +
        polygon(R"("name":"Shed")", ringAround({100, 0}, 10)));
}

const Building& named(const Scenario& scenario, const std::string& name) {
    return scenario.buildings.at(std::ranges::find(scenario.buildings, name, &Building::name) -
                                 scenario.buildings.begin());
}

/// The farthest that a corner of `building` lies from the outline of `other`, which is in another frame.
double mismatchM(const Scenario& scenario, const Building& building, GeoPoint other_origin,
                 const Prism& other) {
    double worst_m = 0;
    for (const Vec2 corner : building.shape.footprint) {
        const Vec2 there =
            LocalFrame(other_origin).toLocal(LocalFrame(*scenario.origin).toGeographic(corner));
        worst_m = std::max(worst_m, distance(there, nearestOnOutline(other, there)));
    }
    return worst_m;
}

}  // namespace

class GisImportTest : public QObject {
    Q_OBJECT
private slots:
    void initTestCase() { GDALAllRegister(); }

    void everyFormatAndSystemGivesTheSameSite_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("crs");
        QTest::newRow("degrees") << "a.geojson"
                                 << "EPSG:4326";
        QTest::newRow("web mercator") << "b.json"
                                      << "EPSG:3857";
        QTest::newRow("utm") << "c.shp"
                             << "EPSG:32633";
        QTest::newRow("northing first") << "d.gpkg"
                                        << "EPSG:3035";
        QTest::newRow("feet") << "e.shp"
                              << "+proj=tmerc +lon_0=15 +datum=WGS84 +units=us-ft";
    }
    void everyFormatAndSystemGivesTheSameSite() {
        QFETCH(QString, file);
        QFETCH(QString, crs);
        const std::string path = convert(file.toStdString(), crs.toStdString());
        QCOMPARE(kindOfFile(path), FileKind::Site);
        const Scenario site = importSite(path).scenario;
        QCOMPARE(countOf(site.buildings), 3);
        const Building& hall = named(site, "Зал");
        QVERIFY(hall.shape.height_m == 12.5 && hall.height_source == HeightSource::Stated &&
                hall.shape.holes.size() == 1);
        QVERIFY(named(site, "图书馆").shape.height_m == 12 &&
                named(site, "图书馆").height_source == HeightSource::Levels);
        QVERIFY(named(site, "Shed").shape.height_m == 9 &&
                named(site, "Shed").height_source == HeightSource::Guessed);
        CHECK_LE(mismatchM(site, hall, kPlace, box(0, 0, 40, 40, 1)), 0.05);
        CHECK_NEAR(
            distance(boundsOf(hall.shape).centre().xy(), boundsOf(named(site, "图书馆").shape).centre().xy()),
            1395 * std::sqrt(2), 0.1);
    }

    void theHeightFieldIsFoundOrNamed() {
        const std::string path = scratch_.write(
            "h.geojson",
            collection(polygon(R"("ground_height":300,"Roof_Height_ft":100,"Z":7)", ringAround({0, 0}, 20))));
        CHECK_NEAR(importSite(path).scenario.buildings[0].shape.height_m, 30.48, 1e-9);
        CHECK_NEAR(importSite(path, {.height_field = "z"}).scenario.buildings[0].shape.height_m, 7, 1e-9);
        CHECK_NEAR(
            importSite(path, {.height_field = "Z", .height_unit = "ft"}).scenario.buildings[0].shape.height_m,
            2.1336, 1e-9);
        CHECK_REFUSED(importSite(path, {.height_field = "roof_hight_ft"}), "did you mean 'Roof_Height_ft'");
        CHECK_CONTAINS(
            joined(importSite(
                       scratch_.write("n.geojson", collection(polygon(R"("Z":7)", ringAround({0, 0}, 20)))))
                       .report),
            "names one of: Z");
    }

    void badObjectsAreRepairedOrSkipped() {
        const ImportedSite site = importSite(scratch_.write(
            "bad.geojson",
            collection(polygon("", ringAround({0, 0}, 20, true)) + "," +
                       polygon("", ringAround({50, 0}, 20)) + "," + polygon("", ringAround({90, 0}, 20)) +
                       "," + polygon("", "[[0,0],[0.001,0],[0,0.001],[0,0]]") +
                       R"(,{"type":"Feature","properties":{},"geometry":null})")));
        QCOMPARE(countOf(site.scenario.buildings), 4);
        CHECK_LE(site.scenario.area.x_max - site.scenario.area.x_min, 200);
        for (const char* part : {"Repaired 1", "skipped 1 feature", "skipped 1 object"})
            CHECK_CONTAINS(joined(site.report), part);
    }

    void aFileWithoutASystemIsTakenAsMetresOrGivenOne() {
        const std::string path = convert("bare.shp", "EPSG:32633");
        std::filesystem::remove(scratch_.path("bare.prj"));
        const ImportedSite bare = importSite(path);
        QVERIFY(!bare.scenario.origin);
        CHECK_CONTAINS(joined(bare.report), "no place on Earth");
        const Scenario placed = importSite(path, {.crs = "32633"}).scenario;
        CHECK_LE(mismatchM(placed, named(placed, "Зал"), kPlace, box(0, 0, 40, 40, 1)), 0.05);
        CHECK_REFUSED(importSite(path, {.crs = "EPSG:1"}), "unknown coordinate system");
        std::filesystem::remove(scratch_.path("bare.shx"));
        CHECK_REFUSED(importSite(path), ".shx file is missing");
    }

    void croppingKeepsWholeBuildingsAndCutsRoads() {
        ImportedSite site{smallScenario(), {}};
        site.scenario.buildings.push_back({box(80, 80, 90, 90, 5)});
        site.scenario.roads = {{{{0, 20}, {100, 20}}}};
        CHECK_REFUSED(cropSite(site, {200, 300, 0, 50}), "leaves nothing");
        cropSite(site, {-30, 49, 0, 50});
        QVERIFY((site.scenario.area == Area{0, 50, 0, 50}) &&
                site.scenario.buildings == smallScenario().buildings);
        QVERIFY((site.scenario.roads.at(0).points == std::vector<Vec2>{{0, 20}, {50, 20}}));
    }

    void aFileCannotNameAnotherToBeFetchedOrOpened() {
        const int server = ::socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
        sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
        socklen_t length = sizeof address;
        auto* any = reinterpret_cast<sockaddr*>(&address);
        QVERIFY(::bind(server, any, length) == 0 && ::listen(server, 4) == 0 &&
                ::getsockname(server, any, &length) == 0);
        CPLSetConfigOption("GDAL_HTTP_TIMEOUT", "2");
        const std::string url = "http://127.0.0.1:" + std::to_string(ntohs(address.sin_port)) + "/a";
        const std::string quoted = '"' + url + '"';
        for (const std::string& crs : {R"({"type":"link","properties":{"href":)" + quoted + "}}",
                                       R"({"type":"name","properties":{"name":)" + quoted + "}}"})
            QCOMPARE(
                countOf(importSite(scratch_.write("u.geojson", collection(polygon("", ringAround({0, 0}, 20)),
                                                                          "\"crs\":" + crs + ",")))
                            .scenario.buildings),
                1);
        CHECK_REFUSED(importSite("/vsicurl/" + url + ".geojson"), "cannot open");
        CHECK_REFUSED(importSite(scratch_.write("t.geojson", town()), {.crs = url}),
                      "unknown coordinate system");
        QCOMPARE(::accept(server, nullptr, nullptr), -1);
        ::close(server);

        const std::string redirect = "<OGRVRTDataSource><OGRVRTLayer name='t'><SrcDataSource>" +
                                     scratch_.path("t.geojson") +
                                     "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>";
        for (const char* name : {"v.geojson", "v.gpkg"})
            CHECK_REFUSED(importSite(scratch_.write(name, redirect)), "not a readable");
    }

    void truncatedFilesAreRefused() {
        for (const char* name : {"cut.geojson", "cut.gpkg", "cut.shp"}) {
            const std::string path = convert(name, "EPSG:4326");
            std::filesystem::resize_file(path, std::filesystem::file_size(path) / 5);
            CHECK_REFUSED(importSite(path), name);
        }
    }

    void rockvilleInFeetLandsOnRockvilleFromOsm() {
        if (referenceFile("data/gis").empty()) QSKIP("there is no reference folder");
        const Scenario feet =
            importSite(referenceFile("data/gis/rockville_state_plane_feet.geojson")).scenario;
        const Scenario osm = importSite(referenceFile("data/osm/rockville_college_campus.osm")).scenario;
        CHECK_LE(70, countOf(feet.buildings));
        for (const Building& building : feet.buildings) {
            // Corner by corner, since OpenStreetMap has one of the buildings in two parts.
            for (const Vec2 corner : building.shape.footprint) {
                double least_m = kInfinity;
                for (const Building& other : osm.buildings)
                    least_m = std::min(least_m, mismatchM(feet, {{{corner}}}, *osm.origin, other.shape));
                CHECK_LE(least_m, 0.5);
            }
        }
    }

private:
    std::string convert(const std::string& name, const std::string& crs) {
        std::vector<std::string> words{"-t_srs", crs};
        if (name.ends_with(".shp")) words.insert(words.end(), {"-lco", "ENCODING=UTF-8"});
        return convertGeoJson(town(), scratch_.path(name), words);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(GisImportTest)
#include "gis_import_test.moc"
