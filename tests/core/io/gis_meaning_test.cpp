// Which polygons of a GIS file are buildings, and how tall they are.

#include "core/io/file_kind.h"
#include "core/io/file_preview.h"
#include "core/io/files.h"
#include "tests/support/gis_files.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// A square of 20 m whose corners have these altitudes.
std::string kmlPolygon(double x, const std::string& mode, double altitude_m) {
    const QString ring = QString::fromStdString(ringAround({x, 0}, 20))
                             .replace("],[", QString(",%1 ").arg(altitude_m))
                             .remove('[')
                             .remove(']');
    return "<Polygon><altitudeMode>" + mode + "</altitudeMode><outerBoundaryIs><LinearRing><coordinates>" +
           ring.toStdString() + "," + std::to_string(altitude_m) +
           "</coordinates></LinearRing></outerBoundaryIs></Polygon>";
}

}  // namespace

class GisMeaningTest : public QObject {
    Q_OBJECT
private slots:
    void heightsAreFoundWhereverTheyAreKept() {
        const char* other_tags =
            "\"building\":\"yes\",\"other_tags\":\"\\\"name:de\\\"=>\\\"A "
            "\\\\\\\"B\\\\\\\"\\\",\\\"building:levels\\\"=>\\\"7\\\",\\\"roof:levels\\\"=>\\\"1\\\"\"";
        for (const char* properties : {
                 R"("tags":{"building":"yes","height":"24 m"})",
                 "\"tags\":\"{\\\"building:levels\\\": \\\"8\\\"}\"",
                 other_tags,
                 R"("building":{"levels":7},"roof":{"height":3})",
                 R"("building_l":"8")",
                 R"("building_h":24,"building_m":"2")",
                 R"("num_floors":7,"roof_height":3)",
                 R"("floors":8,"ROOF_HEIGHT":24)",
                 R"("storeys":6,"storey_height":4)",
                 R"("levels":8,"ceiling_height":2.6)",
                 R"("eave_height":18,"ridge_height":24,"ground_height":410)",
                 R"("HeightFt":78.74)",
                 R"("HEIGHT_FEE":78.74)",
                 R"("osm_id":1,"lidar_height":24,"maxheight":40)",
                 R"("높이":24)",
             })
            QVERIFY2(heightsIn(read(terrace({properties})).scenario) == "24", properties);
    }

    void theUserCanOverruleEachGuess() {
        const std::string town = terrace({R"("height":5,"NF":11,"floors":2)"});
        CHECK_CONTAINS(
            joined(read(town).report),
            "Guess: heights are from the field 'height', in metres; to change that, use --height-field");
        QCOMPARE(heightsIn(read(town, {.height_field = "none"}).scenario), "6");
        QCOMPARE(heightsIn(read(town, {.height_field = "none", .levels_field = "nf"}).scenario), "33");
        CHECK_REFUSED(read(town, {.levels_field = "flors"}), "did you mean 'floors'");
    }

    void feetAreTakenOnlyWithASecondSign() {
        const std::vector<std::string> in_feet{"-t_srs", "+proj=tmerc +lon_0=15 +datum=WGS84 +units=us-ft"};
        const ImportedSite doubtful = importSite(convert(terrace({R"("height":100)"}), "doubt.shp", in_feet));
        QCOMPARE(heightsIn(doubtful.scenario), "100");
        CHECK_CONTAINS(warningsIn(doubtful.report), "may be in feet");
        QCOMPARE(
            heightsIn(
                importSite(convert(terrace({R"("height":100,"floors":9)"}), "feet.shp", in_feet)).scenario),
            "30.5");
        const ImportedSite metres =
            importSite(convert(terrace({R"("height":30,"floors":9)"}), "metres.shp", in_feet));
        QVERIFY(heightsIn(metres.scenario) == "30" && warningsIn(metres.report).empty());
    }

    void aShapefilesTextIsReadInItsCodePage() {
        for (const auto& [encoding, field, name] : {std::array{"GBK", "层数", "实验楼"},
                                                    {"CP932", "階数", "体育館"},
                                                    {"CP949", "층수", "도서관"}}) {
            const std::string path =
                convert(terrace({std::string("\"name\":\"") + name + "\",\"" + field + "\":5"}),
                        std::string(encoding) + ".shp", {"-lco", std::string("ENCODING=") + encoding});
            std::filesystem::remove(std::filesystem::path(path).replace_extension(".cpg"));
            const std::string table = std::filesystem::path(path).replace_extension(".dbf");
            for (const char language_driver : {'\0', '\x57'}) {
                saveBytes(table, readBytes(table, 1 << 20).replace(29, 1, 1, language_driver));
                const ImportedSite site = importSite(path);
                QCOMPARE(site.scenario.buildings.at(0).name, name);
                QCOMPARE(heightsIn(site.scenario), "15");
                CHECK_CONTAINS(joined(site.report), "use --encoding");
            }
        }
    }

    void openGroundIsNoBuilding() {
        QCOMPARE(heightsIn(read(terrace({R"("building":"yes","height":12)", R"("place":"square")",
                                         R"("tourism":"zoo")", R"("man_made":"silo","height":33)"}))
                               .scenario),
                 "12 33");
        QCOMPARE(heightsIn(read(terrace({R"("height":12)", R"("type":"Lawn")", R"("is_underground":true)",
                                         R"("type":"Shed")"}))
                               .scenario),
                 "9 12");
        QCOMPARE(heightsIn(importSite(scratch_.write("buildings.geojson",
                                                     terrace({R"("height":12)", R"("landuse":"grass")",
                                                              R"("landuse":"shops")"})))
                               .scenario),
                 "9 12");
        QCOMPARE(heightsIn(read(terrace({R"("osm_id":1,"building":"yes","height":12)",
                                         R"("osm_id":2,"name":"Yard")", R"("name":"Drawn in")"}))
                               .scenario),
                 "9 12");
        // Outside OpenStreetMap, these fields describe a building.
        QCOMPARE(heightsIn(read(terrace({R"("building":"A1","landuse":"housing","height":12)",
                                         R"("landuse":"shops","height":14)", ""}))
                               .scenario),
                 "9 12 14");
    }

    void partsReplaceTheOutlineThatTheyName() {
        const Scenario site =
            read(collection(
                     polygon(R"("id":"w","height":60,"has_parts":true)", ringAround({0, 0}, 40)) + "," +
                     polygon(R"("id":"a","building_id":"w","height":60)", ringAround({10, 10}, 20)) + "," +
                     polygon(R"("id":"b","building_id":"w","height":8)",
                             ringAround({0, 0}, 40) + "," + ringAround({10, 10}, 20))))
                .scenario;
        QCOMPARE(heightsIn(site), "8 60");
    }

    void overlappingPiecesOfOneBuildingLeaveNoHole() {
        const Scenario site =
            read(collection(feature(R"("height":10)", "MultiPolygon",
                                    "[[" + ringAround({0, 0}, 20) + "],[" + ringAround({10, 10}, 20) + "]]")))
                .scenario;
        QCOMPARE(countOf(site.buildings), 1);
        CHECK_NEAR(signedArea(site.buildings[0].shape.footprint), 700, 1);
    }

    void otherLayersAreLeftOutUnlessNamed() {
        convert(terrace({R"("height":12)", R"("height":14)"}), "two.gpkg", {"-nln", "Blocks"});
        convert(collection(feature(R"("height":44)", "Point", positionAt({25, 10}))), "two.gpkg",
                {"-update", "-nln", "masts"});
        convert(collection(feature(R"("height":390)", "Point", positionAt({25, 15}))), "two.gpkg",
                {"-update", "-nln", "survey"});
        const std::string path = convert(collection(polygon("", ringAround({-20, -20}, 200))), "two.gpkg",
                                         {"-update", "-nln", "plot"});
        const ImportedSite site = importSite(path);
        QCOMPARE(heightsIn(site.scenario), "12 14 44");
        CHECK_CONTAINS(joined(site.report), "Guess: the layer(s) 'plot' hold neither");
        const ImportedSite both = importSite(path, {.layers = {"blocks", "plot"}});
        QCOMPARE(heightsIn(both.scenario), "9 12 14");
        CHECK_CONTAINS(warningsIn(both.report), "other buildings within them");
        CHECK_REFUSED(importSite(path, {.layers = {"plots"}}), "did you mean 'plot'");
        const FilePreview preview = previewFile(path, {.layers = {"Blocks"}});
        QVERIFY(preview.layers.size() == 4 && preview.columns == std::vector<std::string>{"height"} &&
                preview.rows.at(1).at(0) == "14");
    }

    void aLayerWithoutHeightsStaysIfItStandsApart() {
        const auto folder = [](const std::string& name, const std::string& shape) {
            return "<Folder><name>" + name + "</name><Placemark>" + shape + "</Placemark></Folder>";
        };
        const ImportedSite site = importSite(scratch_.write(
            "folders.kml", "<kml><Document>" + folder("Phase 1", kmlPolygon(0, "relativeToGround", 26)) +
                               folder("Phase 2", kmlPolygon(30, "", 0)) +
                               folder("Water", kmlPolygon(60, "", 0)) + "</Document></kml>"));
        QCOMPARE(heightsIn(site.scenario), "9 26");
        CHECK_CONTAINS(joined(site.report), "the layer(s) 'Water' hold neither");
    }

    void implausibleSitesAreWarnedOf() {
        CHECK_CONTAINS(warningsIn(read(terrace({R"("height":412)", R"("height":431)"})).report),
                       "above the sea, or in feet");
        CHECK_CONTAINS(warningsIn(read(terrace({R"("height":0.4)"})).report), "those of something else");
        CHECK_CONTAINS(warningsIn(read(collection(polygon(R"("height":5)", ringAround({0, 0}, 900)))).report),
                       "may be no buildings");
        CHECK_CONTAINS(warningsIn(read(terrace({R"("height":"2400")", R"("height":"20")"})).report),
                       "over 1000 m");
        QCOMPARE(warningsIn(read(terrace({R"("height":-1)", R"("height":20)"})).report), "");
    }

    void geoJsonMayHaveAFeatureOnEachLine() {
        const std::string first = polygon(R"("height":11)", ringAround({0, 0}, 20));
        const std::string second = polygon(R"("height":13)", ringAround({30, 0}, 20));
        for (const char* pattern : {"%1\r\n\r\n%2", "%1\r%2", "\x1e%1\n\x1e%2\n"}) {
            const std::string text = QString(pattern).arg(first.c_str(), second.c_str()).toStdString();
            const std::string path = scratch_.write("footprints.csv", text);
            QCOMPARE(kindOfFile(path), FileKind::Site);
            const ImportedSite site = importSite(path);
            QVERIFY(heightsIn(site.scenario) == "11 13" && warningsIn(site.report).empty());
        }
        CHECK_CONTAINS(warningsIn(read(first + "\n" + second.substr(0, 90)).report), "1 line(s) are cut off");
    }

    void kmlPolygonsAreBuildings() {
        const auto kml = [&](const std::string& placemarks) {
            return scratch_.write("earth.kml", "<kml><Document>" + placemarks + "</Document></kml>");
        };
        const std::string path =
            kml("<Placemark><MultiGeometry><Point><coordinates>14,50</coordinates></Point>" +
                kmlPolygon(0, "relativeToGround", 0) + kmlPolygon(0, "relativeToGround", 26) +
                "</MultiGeometry></Placemark><Placemark>" + kmlPolygon(30, "clampToGround", 400) +
                "</Placemark><Placemark><ExtendedData><Data "
                "name='floors'><value>5</value></Data></ExtendedData>" +
                kmlPolygon(60, "", 0) + "</Placemark>");
        QCOMPARE(kindOfFile(path), FileKind::Site);
        QCOMPARE(heightsIn(importSite(path).scenario), "9 15 26");
        CHECK_CONTAINS(
            warningsIn(
                importSite(kml("<Placemark>" + kmlPolygon(0, "absolute", 90) + "</Placemark>")).report),
            "above the sea");
        // A flat polygon beside a path is not enough to make the file a site.
        QCOMPARE(kindOfFile(kml("<Placemark>" + kmlPolygon(0, "", 0) +
                                "</Placemark><Placemark><LineString><coordinates>14,50 "
                                "14,50.001</coordinates></LineString></Placemark>")),
                 FileKind::Routes);
    }

private:
    ImportedSite read(const std::string& geojson, const ImportOptions& options = {}) {
        return importSite(scratch_.write("site.geojson", geojson), options);
    }

    std::string convert(const std::string& geojson, const std::string& name,
                        const std::vector<std::string>& arguments) {
        return convertGeoJson(geojson, scratch_.path(name), arguments);
    }

    Scratch scratch_;
};

QTEST_GUILESS_MAIN(GisMeaningTest)
#include "gis_meaning_test.moc"
