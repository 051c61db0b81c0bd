#include "core/geometry/world.h"
#include "core/io/geo/osm_tags.h"
#include "core/io/site_import.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

const LocalFrame kFrame({48.2, 16.37});

/// Writes OSM XML from shapes in metres, as JOSM does: negative ids, and here ways before nodes.
class OsmFile {
public:
    /// `tags` is "key=value|key=value". Returns the way's id.
    int way(const std::vector<Vec2>& points, const QString& tags, bool closed = true,
            const QString& attributes = {}) {
        const int first = last_id_ - 1;
        QString references;
        for (const Vec2 point : points) {
            const GeoPoint geo = kFrame.toGeographic(point);
            nodes_ += QString("<node id='%1' lat='%2' lon='%3'/>\n")
                          .arg(--last_id_)
                          .arg(geo.latitude_deg, 0, 'f', 7)
                          .arg(geo.longitude_deg, 0, 'f', 7);
            references += QString("<nd ref='%1'/>").arg(last_id_);
        }
        if (closed) references += QString("<nd ref='%1'/>").arg(first);
        ways_ +=
            QString("<way id='%1' %2>%3%4</way>\n").arg(--last_id_).arg(attributes, references, tagsOf(tags));
        return last_id_;
    }

    void multipolygon(int outer, int inner, const QString& tags) {
        ways_ += QString(
                     "<relation id='%1'><member type='way' ref='%2' role='outer'/><member type='way' "
                     "ref='%3' role='inner'/>%4</relation>\n")
                     .arg(--last_id_)
                     .arg(outer)
                     .arg(inner)
                     .arg(tagsOf("type=multipolygon|" + tags));
    }

    std::string xml() const {
        return ("<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n" + ways_ + nodes_ + "</osm>\n")
            .toStdString();
    }
    ImportedSite import() const { return importSite(Scratch().write("site.osm", xml())); }

private:
    static QString tagsOf(const QString& tags) {
        QString xml;
        for (const QString& tag : tags.split('|', Qt::SkipEmptyParts))
            xml += QString("<tag k=\"%1\" v=\"%2\"/>")
                       .arg(tag.section('=', 0, 0), tag.section('=', 1).toHtmlEscaped());
        return xml;
    }

    QString nodes_;
    QString ways_;
    int last_id_ = 0;
};

Ring square(double x, double y, double side) {
    return box(x, y, x + side, y + side, 0).footprint;
}

/// The building at a point given in the test's own frame, or null.
const Building* buildingAt(const Scenario& scenario, Vec3 point) {
    const Vec2 local = LocalFrame(*scenario.origin).toLocal(kFrame.toGeographic(point.xy()));
    const std::optional<int> solid = World(buildingShapes(scenario)).solidAt(atHeight(local, point.z));
    return solid ? &scenario.buildings[*solid] : nullptr;
}

}  // namespace

class OsmImportTest : public QObject {
    Q_OBJECT
private slots:
    void lengthsInTheirUsualSpellings() {
        for (const auto& [text, metres] :
             std::initializer_list<std::pair<const char*, double>>{{"17", 17},
                                                                   {" 17.5 M", 17.5},
                                                                   {"7,25", 7.25},
                                                                   {"30'", 9.144},
                                                                   {"30 ft", 9.144},
                                                                   {"10'6\"", 3.2004},
                                                                   {"12;18", 18},
                                                                   {"~8m", 8},
                                                                   {"21 м", 21}}) {
            CHECK_NEAR(geo::parseLengthM(text).value_or(-1), metres, 1e-9);
        }
        for (const char* text : {"", "high", "-4", "3 floors", "1.2.3", "4 5"})
            QVERIFY2(!geo::parseLengthM(text), text);
    }

    void heightsNamesAndSources() {
        OsmFile file;
        file.way(square(0, 0, 20),
                 "building=yes|name=Корпус <A&B>|height=14 m|building:levels=2|building:material=brick");
        file.way(square(30, 0, 20), "building=school|height=?|building:levels=4");
        file.way(square(60, 0, 20), "building=yes");
        file.way(square(0, 30, 20), "building=no");
        file.way(square(30, 30, 20), "building=yes", true, "action='delete'");
        const Scenario scenario = file.import().scenario;
        QCOMPARE(countOf(scenario.buildings), 3);
        const Building& stated = *buildingAt(scenario, {10, 10, 1});
        QVERIFY(stated.name == "Корпус <A&B>" && stated.shape.height_m == 14 &&
                stated.material == Material::Brick && stated.height_source == HeightSource::Stated);
        CHECK_NEAR(signedArea(stated.shape.footprint), 400, 1);
        QVERIFY(buildingAt(scenario, {40, 10, 1})->shape.height_m == 12 &&
                buildingAt(scenario, {40, 10, 1})->height_source == HeightSource::Levels);
        QVERIFY(buildingAt(scenario, {70, 10, 1})->shape.height_m == 9 &&
                buildingAt(scenario, {70, 10, 1})->height_source == HeightSource::Guessed);
        CHECK_CONTAINS(scenario.attribution, "OpenStreetMap");
    }

    void courtyardsAndParts() {
        OsmFile file;
        const int outer = file.way(square(0, 0, 40), "");
        file.multipolygon(outer, file.way(square(10, 10, 20), ""), "building=yes|height=15");
        file.way(square(50, 0, 40), "building=yes|height=10|name=Hall");
        file.way(square(52, 2, 10), "building:part=yes|height=35");
        file.way(square(70, 0, 10), "building:part=yes|min_height=6|height=10");
        file.way(square(70, 25, 10), "building:part=yes|min_height=10|height=16");
        const Scenario scenario = file.import().scenario;
        QVERIFY(buildingAt(scenario, {5, 5, 14}) && !buildingAt(scenario, {20, 20, 5}));
        QVERIFY(buildingAt(scenario, {55, 5, 30}) && buildingAt(scenario, {55, 5, 30})->name == "Hall");
        QVERIFY(buildingAt(scenario, {55, 30, 9}) && !buildingAt(scenario, {55, 30, 11}));
        QVERIFY(buildingAt(scenario, {75, 5, 8}) && !buildingAt(scenario, {75, 5, 3}));
        QVERIFY(buildingAt(scenario, {75, 30, 15}) && buildingAt(scenario, {75, 30, 3}));
    }

    void brokenRingsAreRepairedOrSkipped() {
        OsmFile file;
        file.way({{0, 0}, {20, 20}, {20, 0}, {0, 20}}, "building=yes");
        file.way(square(30, 0, 20), "building=yes", false);
        file.way({{60, 0}, {70, 0}}, "building=yes");
        const ImportedSite site = file.import();
        QVERIFY(buildingAt(site.scenario, {2, 10, 1}) && buildingAt(site.scenario, {18, 10, 1}) &&
                buildingAt(site.scenario, {40, 10, 1}));
        CHECK_CONTAINS(site.report.at(2), "Repaired 2");
        CHECK_CONTAINS(site.report.at(3), "Skipped 1");
    }

    void roadsAreCutAtTheAreasEdge() {
        OsmFile file;
        file.way(square(0, 0, 20), "building=yes");
        file.way({{-500, -8}, {500, -8}}, "highway=primary_link|name=Long Road", false);
        file.way({{0, 28}, {20, 28}}, "highway=steps", false);
        const Scenario scenario = file.import().scenario;
        QCOMPARE(countOf(scenario.roads), 1);
        QCOMPARE(scenario.roads[0].points.back().x, scenario.area.x_max);
        QCOMPARE(scenario.roads[0].name, std::string("Long Road"));
    }

    void unusableFilesAreNamed() {
        OsmFile file;
        file.way(square(0, 0, 20), "building=yes");
        const Scratch scratch;
        CHECK_REFUSED(importSite(scratch.write("cut.osm", file.xml().substr(0, 200))),
                      "cut.osm: not valid XML");
        CHECK_REFUSED(importSite(scratch.write("page.osm", "<html></html>")), "no <osm> element");
        CHECK_REFUSED(importSite(scratch.write("bare.osm", "<osm/>")), "holds no buildings");
        CHECK_REFUSED(importSite(scratch.write("noise.osm.pbf", "noise")), "not an OpenStreetMap file");
        CHECK_REFUSED(importSite(scratch.path("absent.osm")), "No such file");
    }
};

QTEST_APPLESS_MAIN(OsmImportTest)
#include "osm_import_test.moc"
