#include <bit>

#include "core/base/text.h"
#include "core/geometry/triangulation.h"
#include "core/io/export/sionna_scene.h"
#include "core/io/export/zip_archive.h"
#include "core/io/file_kind.h"
#include "core/io/files.h"
#include "core/scenario/ground.h"
#include "tests/support/site_files.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

using Polygons = std::vector<std::vector<Vec3>>;

std::string wordsOf(Vec3 point) {
    return QString("%1 %2 %3")
        .arg(point.x, 0, 'f', 9)
        .arg(point.y, 0, 'f', 9)
        .arg(point.z, 0, 'f', 9)
        .toStdString();
}

Polygons moved(Polygons polygons, const std::function<Vec3(Vec3)>& move) {
    for (std::vector<Vec3>& polygon : polygons) std::ranges::transform(polygon, polygon.begin(), move);
    return polygons;
}

Polygons shifted(const Polygons& polygons, Vec3 by) {
    return moved(polygons, [by](Vec3 point) { return point + by; });
}

Polygons facesOf(const Prism& prism) {
    Polygons faces;
    for (const auto& [a, b, c] : surfaceOf(prism)) faces.push_back({a, b, c});
    return faces;
}

/// 20 x 12 m, with eaves at 6 m and a ridge at 12 m.
Polygons gabledHouse() {
    return {{{0, 0, 0}, {20, 0, 0}, {20, 0, 6}, {0, 0, 6}},
            {{20, 12, 0}, {0, 12, 0}, {0, 12, 6}, {20, 12, 6}},
            {{0, 12, 0}, {0, 0, 0}, {0, 0, 6}, {0, 6, 12}, {0, 12, 6}},
            {{20, 0, 0}, {20, 12, 0}, {20, 12, 6}, {20, 6, 12}, {20, 0, 6}},
            {{0, 0, 6}, {20, 0, 6}, {20, 6, 12}, {0, 6, 12}},
            {{20, 12, 6}, {0, 12, 6}, {0, 6, 12}, {20, 6, 12}}};
}

/// 200 m square, rising by 1 in 10 to the east from z = 0 at x = -100.
Polygons hillside() {
    return {{{-100, -100, 0}, {100, -100, 20}, {100, 100, 20}, {-100, 100, 0}}};
}

std::string objOf(const Polygons& polygons) {
    std::string text;
    for (const std::vector<Vec3>& polygon : polygons) {
        for (const Vec3 point : polygon) text += "v " + wordsOf(point) + "\n";
        text += "f";
        for (int back = countOf(polygon); back > 0; --back) text += " -" + std::to_string(back) + "//1";
        text += "\n";
    }
    return text;
}

std::string plyOf(const Polygons& polygons, const std::string& format) {
    std::string vertices;
    std::string faces;
    const auto put = [&](std::string& bytes, auto number) {
        auto raw = std::bit_cast<std::array<char, sizeof number>>(number);
        if (format == "binary_big_endian") std::ranges::reverse(raw);
        bytes += format == "ascii" ? QString::number(number).toStdString() + "\n"
                                   : std::string(raw.begin(), raw.end());
    };
    int count = 0;
    for (const std::vector<Vec3>& polygon : polygons) {
        put(faces, static_cast<std::uint8_t>(polygon.size()));
        for (const Vec3 point : polygon) {
            put(vertices, static_cast<float>(point.x));
            put(vertices, static_cast<std::int16_t>(point.y));
            put(vertices, 0.5F);
            put(vertices, point.z);
            put(faces, count);
            ++count;
        }
    }
    return "ply\nformat " + format + " 1.0\nelement vertex " + std::to_string(count) +
           "\nproperty float x\nproperty short y\nproperty float s\nproperty double z\nelement face " +
           std::to_string(polygons.size()) + "\nproperty list uchar int vertex_indices\nend_header\n" +
           vertices + faces;
}

std::string gmlOf(const Polygons& polygons) {
    std::string text;
    for (const std::vector<Vec3>& polygon : polygons) {
        text += "<gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>";
        for (const Vec3 point : polygon) text += wordsOf(point) + " ";
        text += wordsOf(polygon[0]) +
                "</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>";
    }
    return text;
}

std::string cityGml(const std::string& system, const std::vector<std::string>& objects) {
    std::string text =
        "<core:CityModel><gml:boundedBy><gml:Envelope srsName='" + system + "'/></gml:boundedBy>";
    for (const std::string& object : objects)
        text += "<core:cityObjectMember>" + object + "</core:cityObjectMember>";
    return text + "</core:CityModel>";
}

std::string meshScene(const std::string& file) {
    return "<scene version='3.0.0'><shape type='obj'><string name='filename' value='" + file +
           "'/></shape></scene>";
}

bool isInBuilding(const Scenario& scenario, Vec3 point) {
    return std::ranges::any_of(buildingShapes(scenario), [&](const Prism& prism) {
        return covers(prism, point.xy()) && point.z > prism.min_height_m - 1e-3 &&
               point.z < prism.height_m + 1e-3;
    });
}

Box boundsOfAll(const std::vector<Prism>& prisms) {
    Box all;
    for (const Prism& prism : prisms) {
        all.include(boundsOf(prism).low);
        all.include(boundsOf(prism).high);
    }
    return all;
}

/// A cube of 10 m in centimetres, and the boundaries of its walls and roof.
constexpr const char* kCubeVertices =
    "'vertices':[[0,0,0],[1000,0,0],[1000,1000,0],[0,1000,0],"
    "[0,0,1000],[1000,0,1000],[1000,1000,1000],[0,1000,1000]]";
constexpr const char* kCubeFaces = "[[[4,5,6,7]],[[0,1,5,4]],[[1,2,6,5]],[[2,3,7,6]],[[3,0,4,7]]]";
constexpr const char* kCityJsonHead =
    "{'type':'CityJSON','version':'2.0',"
    "'transform':{'scale':[0.01,0.01,0.01],'translate':[499995,5538625.7,300]},"
    "'metadata':{'referenceSystem':'urn:ogc:def:crs:EPSG::32633'},";

}  // namespace

class CityImportTest : public QObject {
    Q_OBJECT
private slots:
    void aSlopedRoofBecomesStepsThatAreReported() {
        const ImportedSite site = read("house.obj", "o Town hall\nusemtl Red_Brick\n" + objOf(gabledHouse()));
        const Scenario& scenario = site.scenario;
        QVERIFY(scenario.buildings.size() >= 3 && scenario.buildings.size() <= 9 &&
                !scenario.terrain.hasNodes());
        double volume_m3 = 0;
        for (const Building& step : scenario.buildings) {
            QVERIFY(step.name == "Town hall" && step.material == Material::Brick);
            QVERIFY(step.shape.footprint.size() == 4 && step.shape.min_height_m == 0 && step.base_m == 0);
            volume_m3 += std::abs(signedArea(step.shape.footprint)) * step.shape.height_m;
        }
        QVERIFY(isInBuilding(scenario, {10, 6, 12}) && !isInBuilding(scenario, {10, 0.2, 9}));
        const std::string report = joined(site.report);
        const double added_percent =
            QString::fromStdString(report).section("and add ", 1).section('%', 0, 0).toDouble();
        CHECK_NEAR(added_percent, 100 * (volume_m3 / (20 * 12 * 9) - 1), 3);
    }

    void prismsEncloseTheMesh_data() { addSeeds(25); }
    void prismsEncloseTheMesh() {
        QFETCH(int, seed);
        Random random(seed);
        // Concave blocks that overlap, lean and have tilted roofs, and loose triangles among them.
        Polygons faces;
        for (int block = 0; block < 4; ++block) {
            const Vec3 lean =
                randomPoint(random, Box::around({-0.3, -0.3, -0.02}, {0.3, 0.3, 0.02})) * (block % 2);
            Prism prism = randomPrism(random, randomPoint(random, {{-15, -15, 0}, {15, 15, 0}}).xy(), 12);
            prism.min_height_m = 0;
            const auto bend = [&](Vec3 p) {
                return Vec3{p.x + lean.x * p.z, p.y + lean.y * p.z, p.z * (1 + lean.z * p.x)};
            };
            std::ranges::copy(moved(facesOf(prism), bend), std::back_inserter(faces));
            const Box air{{-30, -30, 0}, {30, 30, 25}};
            faces.push_back({randomPoint(random, air), randomPoint(random, air), randomPoint(random, air)});
        }
        const Scenario scenario =
            read("heap.obj", "usemtl building\n" + objOf(faces), {.up_axis = "z"}).scenario;
        for (const std::vector<Vec3>& face : faces) {
            for (int sample = 0; sample < 12; ++sample) {
                const Vec3 shares = randomPoint(random, {{0, 0, 0}, {1, 1, 1}});
                const Vec3 point =
                    sample < 3 ? face[sample] : mix(mix(face[0], face[1], shares.x), face[2], shares.y);
                QVERIFY2(scenario.terrain.heightOf(point) < 0.05 || isInBuilding(scenario, point),
                         wordsOf(point).c_str());
            }
        }
    }

    void courtyardsStayOpenAndFencesStand() {
        Prism block = box(0, 0, 40, 40, 15);
        block.holes = {box(10, 10, 30, 30, 0).footprint};
        const Polygons fence{{{50, 0, 0}, {50, 30, 0}, {50, 30, 3}, {50, 0, 3}}};
        const Scenario scenario =
            read("yard.obj", objOf(facesOf(block)) + objOf(fence), {.up_axis = "z"}).scenario;
        QCOMPARE(heightsIn(scenario), "3 15");
        QVERIFY(!isInBuilding(scenario, {20, 20, 1}) && isInBuilding(scenario, {50, 15, 2}));
    }

    void groundWithoutANameBecomesTerrain() {
        const Scenario scenario =
            read("town.obj",
                 objOf(shifted(hillside(), {0, 0, 50})) + objOf(shifted(gabledHouse(), {0, 0, 60})),
                 {.up_axis = "z"})
                .scenario;
        for (const double x : {-100.0, -33.0, 10.0, 90.0})
            CHECK_NEAR(scenario.terrain.levelAt({x, 7}), 10 + x / 10, 0.02);
        const Box house = boundsOfAll(buildingShapes(scenario));
        CHECK_LE(distance(house.low, {0, 0, 10}) + distance(house.high, {20, 12, 22}), 0.1);
    }

    void aPlinthUnderTheModelIsGround() {
        const Polygons plinth = shifted(facesOf(box(-100, -100, 100, 100, 5)), {0, 0, -5});
        const Scenario scenario =
            read("town.obj", objOf(plinth) + objOf(facesOf(box(0, 0, 9, 9, 14)))).scenario;
        QVERIFY(heightsIn(scenario) == "14" && !scenario.terrain.hasNodes());
    }

    void withoutGroundTheFeetGiveIt() {
        const ImportedSite site = read("two.obj", objOf(shifted(gabledHouse(), {0, 0, 400})) +
                                                      objOf(shifted(gabledHouse(), {100, 0, 408})));
        CHECK_CONTAINS(joined(site.report), "interpolated from their feet");
        CHECK_NEAR(site.scenario.terrain.levelAt({10, 6}), 0, 0.01);
        CHECK_NEAR(site.scenario.terrain.levelAt({60, 6}), 4, 1);
        CHECK_NEAR(site.scenario.buildings.back().base_m, 8, 0.01);
    }

    void aNameIsGroundOnlyIfItSaysNothingElse() {
        const std::string text = "o Water Tower\n" + objOf(facesOf(box(0, 0, 8, 8, 30))) + "o trees\n" +
                                 objOf(facesOf(box(20, 0, 28, 8, 14)));
        const Scenario scenario = read("named.obj", text, {.up_axis = "z"}).scenario;
        QVERIFY(heightsIn(scenario) == "30" && scenario.vegetation.size() == 1);
    }

    void theUpAxisAndTheUnitCanBeOverruled() {
        const Polygons house = shifted(gabledHouse(), {0, -5, 0});
        const Scenario upright = read("a.obj", objOf(house)).scenario;
        const std::string y_up = objOf(moved(house, [](Vec3 p) { return Vec3{p.x, p.z, -p.y} * 100; }));
        const ImportedSite guessed = read("a.obj", y_up, {.length_unit = "cm"});
        CHECK_CONTAINS(joined(guessed.report), "y axis points up; to change that, use --up-axis");
        QVERIFY(guessed.scenario.buildings == upright.buildings);
        CHECK_CONTAINS(warningsIn(read("a.obj", y_up).report), "check --length-unit");
        QVERIFY(read("a.obj", y_up, {.up_axis = "z", .length_unit = "cm"}).scenario.buildings !=
                upright.buildings);
    }

    void everyEncodingOfPlyGivesTheSame() {
        const Polygons house = shifted(gabledHouse(), {0, -5, 0});
        const Scenario expected = read("a.obj", objOf(house)).scenario;
        for (const char* format : {"ascii", "binary_little_endian", "binary_big_endian"}) {
            const std::string bytes = plyOf(house, format);
            QVERIFY(buildingShapes(read("a.ply", bytes).scenario) == buildingShapes(expected));
            CHECK_REFUSED(read("a.ply", bytes.substr(0, bytes.size() - 5)), "ends before");
        }
    }

    void cityJsonHasPartsTemplatesAndAPlace() {
        const ImportedSite site = read(
            "a.json",
            std::string(kCityJsonHead) + kCubeVertices +
                ",'CityObjects':{"
                "'b':{'type':'Building','attributes':{'name':'Mill'},'children':['p']},"
                "'p':{'type':'BuildingPart','parents':['b'],'geometry':["
                "{'type':'MultiSurface','lod':'1','boundaries':[[[0,1,99]]]},"
                "{'type':'Solid','lod':'2.2','material':{'look':{'values':[[null,0,0,0,0]]}},'boundaries':[" +
                kCubeFaces +
                "]}]},"
                "'t':{'type':'SolitaryVegetationObject','geometry':[{'type':'GeometryInstance','template':0,"
                "'boundaries':[1],'transformationMatrix':[1,0,0,-5,0,1,0,5,0,0,3,0,0,0,0,1]}]},"
                "'lamp':{'type':'CityFurniture','geometry':[{'type':'MultiPoint','lod':'0','boundaries':[0]}]"
                "}},"
                "'appearance':{'materials':[{'name':'glass'}]},"
                "'geometry-templates':{'templates':[{'type':'MultiSurface','lod':'2','boundaries':[[[0,1,2]]]"
                "}],"
                "'vertices-templates':[[0,0,0],[1,0,6],[0,1,6]]}}");
        const Scenario& scenario = site.scenario;
        QCOMPARE(heightsIn(scenario), "10");
        QVERIFY(scenario.buildings[0].name == "Mill" && scenario.buildings[0].material == Material::Glass);
        // In UTM zone 33, 500 km east is the meridian of 15°, and 50° north is at 5,538,630.7 m.
        CHECK_LE(norm(LocalFrame({50, 15}).toLocal(scenario.origin.value())), 0.2);
        QCOMPARE(scenario.elevation_m.value(), 300);
        CHECK_LE(distance(boundsOfAll(vegetationShapes(scenario)).high, {1, 1, 18}), 0.2);
        CHECK_CONTAINS(warningsIn(site.report), "'lamp'");
    }

    void aSequenceOfFootprintsGetsHeights() {
        const auto line = [](const std::string& id, const std::string& attributes, const std::string& x_cm) {
            return "{'type':'CityJSONFeature','CityObjects':{'" + id + "':{'type':'Building','attributes':{" +
                   attributes +
                   "},'geometry':[{'type':'MultiSurface','lod':'0','boundaries':[[[0,1,2]]]}]}},'vertices':[["
                   "0,0,0],[0,900,0],[" +
                   x_cm + ",0,0]]}\n";
        };
        const std::string head = std::string(kCityJsonHead) + "'CityObjects':{},'vertices':[]}";
        const ImportedSite site = read(
            "a.city.jsonl", head + "\n" + line("a", "'measuredHeight':21", "900") + line("b", "", "-900"));
        QCOMPARE(heightsIn(site.scenario), "9 21");
        CHECK_CONTAINS(joined(site.report), "--default-height");
    }

    void cityGmlHasLinksReliefAndBridges() {
        Prism deck = box(-60, 40, -20, 46, 20);
        deck.min_height_m = 18;
        const ImportedSite site = read(
            "a.gml",
            cityGml("urn:x:unknown",
                    {"<b:Building gml:id='b'><gml:name>Mill</gml:name><b:lod1Solid>" +
                         gmlOf(facesOf(box(0, 0, 20, 12, 90))) +
                         "</b:lod1Solid><b:lod2Solid xlink:href='#s'/><b:other><gml:Solid "
                         "gml:id='s'><gml:surfaceMember xlink:href='#s'/>" +
                         gmlOf(shifted(gabledHouse(), {0, 0, 10})) + "</gml:Solid></b:other></b:Building>",
                     "<d:ReliefFeature><d:lod>1</d:lod><d:reliefComponent><d:TINRelief><d:tin>" +
                         gmlOf(hillside()) + "</d:tin></d:TINRelief></d:reliefComponent></d:ReliefFeature>",
                     "<r:Bridge><r:lod1Solid>" + gmlOf(facesOf(deck)) + "</r:lod1Solid></r:Bridge>",
                     "<b:Building gml:id='lost'><b:lod2Solid xlink:href='other.gml#s'/></b:Building>"}));
        const Scenario& scenario = site.scenario;
        CHECK_NEAR(scenario.terrain.levelAt({50, 0}), 15, 0.02);
        QVERIFY(scenario.buildings[0].name == "Mill" && isInBuilding(scenario, {10, 6, 22}) &&
                !isInBuilding(scenario, {10, 6, 23}));
        QVERIFY(isInBuilding(scenario, {-40, 43, 19}) && !isInBuilding(scenario, {-40, 43, 15}));
        CHECK_CONTAINS(warningsIn(site.report), "'lost'");
        CHECK_CONTAINS(warningsIn(site.report), "no known system");
    }

    void cityGmlMayHaveEitherAxisFirst() {
        const LocalFrame frame({35.68, 139.77});
        for (const bool is_north_first : {true, false}) {
            const Polygons house = moved(gabledHouse(), [&](Vec3 point) {
                const auto [north, east] = frame.toGeographic(point.xy());
                return is_north_first ? Vec3{north, east, point.z} : Vec3{east, north, point.z};
            });
            const Scenario scenario =
                read("a.gml", cityGml("http://www.opengis.net/def/crs/EPSG/0/6697",
                                      {"<Building><lod2Solid>" + gmlOf(house) + "</lod2Solid></Building>"}))
                    .scenario;
            CHECK_LE(distance(frame.toLocal(scenario.origin.value()), {10, 6}), 0.2);
            CHECK_LE(distance(boundsOfAll(buildingShapes(scenario)).size(), {20, 12, 12}), 0.1);
        }
    }

    void aMitsubaSceneHasTransformsAndMaterials() {
        const ImportedSite site = read(
            "a.xml",
            "<scene version='3.0.0'><default name='h' value='7'/>"
            "<bsdf type='twosided' id='mat-itu_brick'/>"
            "<bsdf type='itu-radio-material' id='soil'><string name='type' value='wet_ground'/></bsdf>"
            "<shape type='cube' id='mesh-Mill-itu_brick'><ref id='mat-itu_brick'/><transform name='to_world'>"
            "<translate value='1, 1, 1'/><scale x='10' y='2' z='$h'/><rotate z='1' angle='90'/>"
            "<matrix value='1 0 0 100 0 1 0 0 0 0 1 0 0 0 0 1'/></transform></shape>"
            "<shape type='rectangle'><ref id='soil'/><transform name='to_world'><scale "
            "value='900'/></transform></shape>"
            "<shape type='sphere' id='dome'/></scene>");
        const Scenario& scenario = site.scenario;
        QVERIFY(scenario.buildings.size() == 1 && !scenario.origin && !scenario.terrain.hasNodes());
        QVERIFY(scenario.buildings[0].name == "Mill" && scenario.buildings[0].material == Material::Brick);
        const Box mill = boundsOf(scenario.buildings[0].shape);
        CHECK_LE(distance(mill.low, {96, 0, 0}) + distance(mill.high, {100, 20, 14}), 0.1);
        QCOMPARE(scenario.tracer.ground_material, Material::WetGround);
        CHECK_CONTAINS(warningsIn(site.report), "'dome'");
    }

    void aMitsubaSceneNamesOnlyMeshesInItsFolder() {
        const std::string house = objOf(gabledHouse());
        createFolder(scratch_.path("scene/meshes"));
        const std::string outside = scratch_.write("outside.obj", house);
        scratch_.write("scene/meshes/in.obj", house);
        std::filesystem::create_symlink(outside, scratch_.path("scene/link.obj"));
        std::filesystem::create_directory_symlink(scratch_.path(""), scratch_.path("scene/up"));
        const Scenario plain = read("scene/a.xml", meshScene("./meshes/in.obj")).scenario;
        for (const std::string& name : {outside, std::string("../outside.obj"),
                                        std::string("meshes\\..\\..\\outside.obj"), "file://" + outside})
            CHECK_REFUSED(read("scene/a.xml", meshScene(name)), "not a plain path within its own folder");
        for (const char* name : {"link.obj", "up/outside.obj"})
            CHECK_REFUSED(read("scene/a.xml", meshScene(name)), "link out of its own folder");
        CHECK_REFUSED(read("scene/a.xml", "<scene><include filename='b.xml'/></scene>"),
                      "<include> is refused");

        const std::string zip = scratch_.path("a.zip");
        saveZip(zip,
                std::vector<ZipEntry>{{"s/a.xml", meshScene("./meshes/in.obj")}, {"s/meshes/in.obj", house}});
        QVERIFY(kindOfFile(zip) == FileKind::Site && importSite(zip).scenario == plain);
        saveZip(zip, std::vector<ZipEntry>{{"a.xml", meshScene("outside.obj")}});
        CHECK_REFUSED(importSite(zip), "is not in the archive");
    }

    void badModelsAreRefusedWithTheCause() {
        CHECK_REFUSED(read("a.obj", "v 0 0 0\nv 1 x 0\n"), "line 2: a vertex needs three numbers");
        CHECK_REFUSED(read("a.obj", "v 0 0 0\nf 1 2 3\n"), "a vertex that is not there");
        CHECK_REFUSED(read("a.obj", "v 0 0 0\n"), "no faces");
        CHECK_REFUSED(read("a.obj", objOf(gabledHouse()), {.crs = "EPSG:1"}), "no known system");
        CHECK_REFUSED(read("a.obj", objOf(gabledHouse()), {.length_unit = "km"}), "check --length-unit");
        CHECK_REFUSED(read("a.json", std::string(kCityJsonHead) + "'CityObjects':{'b':{}}}"),
                      "object 'b': key 'type' not found");
    }

    void ourSionnaSceneImportsAgain() {
        Scenario scenario = smallScenario();
        scenario.tracer.ground_material = Material::Concrete;
        Building canopy{box(5, 5, 15, 15, 9), Material::Metal};
        canopy.shape.min_height_m = 8;
        scenario.buildings.push_back(canopy);
        Table<double> levels_m(2, 2);
        levels_m(0, 1) = levels_m(1, 1) = 12;
        for (const Terrain& terrain : {Terrain(), Terrain({0, 0}, 100, levels_m)}) {
            moveOntoTerrain(scenario, terrain);
            QVERIFY(saveSionnaScene(scenario, scratch_.path("out.xml")).empty());
            const Scenario again = importSite(scratch_.path("out.xml")).scenario;
            QVERIFY(again.terrain.hasNodes() == terrain.hasNodes() && again.buildings.size() == 2);
            QCOMPARE(again.tracer.ground_material, Material::Concrete);
            CHECK_NEAR(again.terrain.levelAt({73, 21}), terrain.levelAt({73, 21}), 0.02);
            for (int i = 0; i < 2; ++i) {
                const Box before = boundsOf(solidOf(scenario.buildings[i]));
                const Box after = boundsOf(solidOf(again.buildings[i]));
                CHECK_LE(distance(before.low, after.low) + distance(before.high, after.high), 0.1);
                QCOMPARE(again.buildings[i].material, scenario.buildings[i].material);
            }
        }
    }

    void theSionnaExportWarnsOfRefusalsAndTrees() {
        Scenario scenario = smallScenario();
        scenario.radio.frequency_hz = 28e9;
        scenario.vegetation = {{box(0, 0, 5, 5, 10)}};
        const Report warnings = saveSionnaScene(scenario, scratch_.path("out.xml"));
        QCOMPARE(countOf(warnings), 2);
        CHECK_CONTAINS(warnings[0],
                       "refuse medium_dry_ground at 28 GHz, since it knows it only from 1 to 10 GHz");
        CHECK_CONTAINS(warnings[1], "vegetation are left out");
        scenario.radio.frequency_hz = 0.9e9;
        CHECK_CONTAINS(joined(saveSionnaScene(scenario, scratch_.path("out.xml"))), "refuse concrete");
    }

private:
    /// JSON is given with single quotes, since moc loses its way in raw strings.
    ImportedSite read(const std::string& name, const std::string& bytes,
                      const ImportOptions& options = {}) const {
        const std::string path =
            scratch_.write(name, containsAny(name, {".json"}) ? replaced(bytes, "'", "\"") : bytes);
        if (kindOfFile(path) != FileKind::Site) throw InputError("not taken for a site");
        return importSite(path, options);
    }

    Scratch scratch_;
};

QTEST_APPLESS_MAIN(CityImportTest)
#include "city_import_test.moc"
