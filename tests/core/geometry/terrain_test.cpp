// The ground's geometry, and what stands on it.

#include "core/io/scenario_json.h"
#include "core/plan/evaluation.h"
#include "core/scenario/fleet.h"
#include "core/scenario/ground.h"
#include "core/scenario/presets.h"
#include "core/scenario/validation.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

Terrain eastwardSlope() {
    return terrainOf([](Vec2 at) { return at.x / 2; });
}

}  // namespace

class TerrainTest : public QObject {
    Q_OBJECT
private slots:
    void theGroundIsBilinearAndLevelBeyondItsEdge() {
        const Terrain terrain = parseScenario(R"({"format": "radiowing-scenario", "version": 1,
            "area": {"x_min": 0, "x_max": 9, "y_min": 0, "y_max": 9},
            "terrain": {"corner_m": [10, 20], "cell_m": 4, "level_m": [[0, 8], [4, 20]]}})")
                                    .terrain;
        QCOMPARE(terrain.levelAt({14, 20}), 8.0);
        QCOMPARE(terrain.levelAt({11, 22}), 5.0);
        QCOMPARE(terrain.levelAt({-50, 22}), 2.0);
        QCOMPARE(terrain.levelAt({99, 99}), 20.0);
        QCOMPARE(terrain.slopeAt({11, 22}), (Vec2{3, 1.5}));
        QCOMPARE(terrain.slopeAt({-50, 22}), (Vec2{0, 1}));
    }

    void exactAnswersAgreeWithDenseSamples_data() { addSeeds(10); }
    void exactAnswersAgreeWithDenseSamples() {
        QFETCH(int, seed);
        Random random(seed);
        // Rough ground bends most within its cells. The legs reach beyond its edge.
        const Terrain terrain = terrainOf([&](Vec2) { return random.uniform(0, 20); }, 0, 20);
        const World world({}, terrain);
        for (int leg = 0; leg < 20; ++leg) {
            const Vec3 from = randomPoint(random, {{-130, -130, 21}, {30, 30, 30}});
            const Vec3 to = randomPoint(random, {{-130, -130, 0}, {30, 30, 30}});
            LevelRange heights;
            LevelRange levels;
            std::optional<Vec3> hit;
            for (int i = 0; i <= 20000; ++i) {
                const Vec3 point = mix(from, to, i / 20000.0);
                heights.include(terrain.heightOf(point));
                levels.include(terrain.levelAt(
                    {point.x, random.uniform(std::min(from.y, to.y), std::max(from.y, to.y))}));
                if (!hit && terrain.heightOf(point) <= 0) hit = point;
            }
            CHECK_NEAR(terrain.heightsAlong(from, to).highest_m, heights.highest_m, 0.02);
            CHECK_NEAR(world.nearest(from, to, 100).distance_m, heights.lowest_m, 0.02);
            QCOMPARE(world.isClear(from, to, 3), terrain.lowestPass(from, to).distance_m >= 3);
            const LevelRange exact = terrain.levelsIn(Box::around(from, to));
            CHECK_NEAR(exact.highest_m, levels.highest_m + 1, 1 + 1e-9);
            CHECK_NEAR(exact.lowest_m, levels.lowest_m - 1, 1 + 1e-9);
            QCOMPARE(terrain.firstHit(from, to).has_value(), hit.has_value());
            if (hit) CHECK_LE(distance(*terrain.firstHit(from, to), *hit), 0.03);
        }
    }

    void aProfileHasTheGroundAtEachGridLine_data() { addSeeds(10); }
    void aProfileHasTheGroundAtEachGridLine() {
        QFETCH(int, seed);
        Random random(seed);
        const Terrain terrain = terrainOf([&](Vec2) { return random.uniform(0, 20); }, 0, 20);
        const Box beyond_the_edge{{-130, -130, 0}, {30, 30, 0}};
        const Vec2 from = randomPoint(random, beyond_the_edge).xy();
        const Vec2 to = randomPoint(random, beyond_the_edge).xy();
        std::vector<Vec2> profile;
        terrain.appendProfile(from, to, 7, 9, profile);

        int crossed_lines = 0;
        for (int i = 0; i < terrain.nodeLevelsM().rows(); ++i) {
            const Vec2 node = terrain.nodePosition(i, i);
            crossed_lines += (from.x < node.x) != (to.x < node.x) ? 1 : 0;
            crossed_lines += (from.y < node.y) != (to.y < node.y) ? 1 : 0;
        }
        QCOMPARE(countOf(profile), crossed_lines + 1);
        QVERIFY(std::ranges::is_sorted(profile, {}, &Vec2::x));
        QCOMPARE(profile.back().x, 9.0);
        for (const Vec2 point : profile)
            CHECK_NEAR(point.y, terrain.levelAt(mix(from, to, (point.x - 7) / 2)), 1e-9);
    }

    void theBandAndTheRobotsFollowTheGround() {
        Scenario scenario = smallScenario();
        scenario.terrain = eastwardSlope();
        QCOMPARE(ugvPositionAt(scenario, 1, 0), (Vec3{80, 90, 41}));
        QCOMPARE(flightVolume(scenario).high.z, 90.0);
        const Airspace airspace = airspaceOf(scenario);
        QCOMPARE(airspace.clamp({120, 50, 0}), (Vec3{100, 50, 60}));
        QCOMPARE(airspace.depth({40, 50, 27}), -3.0);
        CHECK_REFUSED(requirePlannable(scenario), "above the ground, which is at z = 45.0 m there");
    }

    void aLegMustClearARidgeBetweenItsEnds() {
        Scenario scenario = smallScenario();
        scenario.buildings.clear();
        scenario.terrain = terrainOf([](Vec2 at) { return at.y == 50 ? 19.5 : 0; });
        scenario.vegetation = {{.shape = box(60, 5, 70, 15, 10), .name = "Oaks", .base_m = 12}};
        scenario.slot_count = 2;
        scenario.slot_s = 5;
        scenario.uavs = {{"A", Vec3{10, 10, 20}, Vec3{10, 90, 20}},
                         {"B", Vec3{40, 10, 20}, Vec3{90, 10, 20}}};
        const auto problem = withLoss(scenario, [](int, int, Vec3) { return 80; });
        const Evaluation evaluation = evaluate(*problem, straightPlan(*problem));
        QCOMPARE(countOf(evaluation.violations), 2);
        CHECK_CONTAINS(describeViolation(scenario, evaluation.violations[0]),
                       "A is too close to the ground in slot 0, by 0.5 m");
        CHECK_CONTAINS(describeViolation(scenario, evaluation.violations[1]), "vegetation 'Oaks'");
    }

    void buildingsStandOnTheirLowestGroundAndAreNotBuried() {
        Scenario scenario = smallScenario();
        scenario.buildings = {{box(20, 0, 30, 10, 20)},
                              {box(20, 20, 60, 30, 9)},
                              {box(20, 40, 30, 50, 9)},
                              {box(26, 0, 30, 10, 30)}};
        scenario.buildings[2].height_source = HeightSource::Guessed;
        scenario.buildings[3].shape.min_height_m = 20;
        QCOMPARE(moveOntoTerrain(scenario, eastwardSlope()), 1);
        const std::vector<Prism> solids = buildingShapes(scenario);
        QVERIFY(solids[0] == raised(box(20, 0, 30, 10, 20), 10));
        QCOMPARE(solids[1].height_m, 33.0);
        QCOMPARE(solids[2].height_m, 21.5);
        QCOMPARE(solids[3].min_height_m, solids[0].height_m);
        QCOMPARE(*scenario.uavs[1].start, (Vec3{90, 90, 65}));

        const Scenario once = scenario;
        moveOntoTerrain(scenario, eastwardSlope());
        QVERIFY(scenario == once);
    }

    void aWoodFollowsItsSlope() {
        const Terrain terrain = rollingGround(1);
        Scenario scenario;
        scenario.ground = {{box(0, 0, 150, 120, 0).footprint, Cover::Trees}};
        scenario.terrain = terrain;
        QCOMPARE(plantPaintedTrees(scenario, 20), 1);
        QCOMPARE(scenario.ground[0].cover, Cover::Grass);
        const World wood(vegetationShapes(scenario));
        Random random(1);
        for (int i = 0; i < 500; ++i) {
            const Vec2 place{random.uniform(0, 150), random.uniform(0, 120)};
            QVERIFY(wood.solidAt(terrain.above(place, 0.1)) && wood.solidAt(terrain.above(place, 20)));
            QVERIFY(!wood.solidAt(terrain.above(place, 33)));
        }
    }

    void aFleetOnHillsSuitsEveryPreset_data() { addSeeds(6); }
    void aFleetOnHillsSuitsEveryPreset() {
        QFETCH(int, seed);
        Scenario scenario = randomTown(seed, {200, 200}, 1, 1, 20);
        moveOntoTerrain(scenario, rollingGround(seed));
        QVERIFY(placeFleetForEveryPreset(scenario, 3, 4, seed));
        for (const Preset& preset : presets()) {
            Scenario under_preset = scenario;
            applyPreset(under_preset, preset.name);
            QCOMPARE(refusalOf([&] { requirePlannable(under_preset); }), "no error");
        }
    }

    void theLandSurvivesSavingAndBadLandIsRefused() {
        Scenario scenario = smallScenario();
        scenario.no_fly_zones = {{box(1, 2, 3, 4, 5), "Zone"}};
        scenario.vegetation = {{crownShape({70, 70}, 8, 12), "Oak"}};
        scenario.picture = {
            "Photo", {0, 10, 0, 20}, std::make_shared<const std::string>(std::string("\xFF\xD8\0\1", 4))};
        moveOntoTerrain(scenario, rollingGround(2));
        QVERIFY(parseScenario(scenarioToJson(scenario)) == scenario);

        const auto withTerrain = [](const std::string& members) {
            return parseScenario(R"({"format": "radiowing-scenario", "version": 1,
                "area": {"x_min": 0, "x_max": 9, "y_min": 0, "y_max": 9}, "terrain": {"corner_m": [0, 0], )" +
                                 members + "}}");
        };
        CHECK_REFUSED(withTerrain(R"("cell_m": 5, "level_m": [[1, 2]])"), "needs at least 2 of 2");
        CHECK_REFUSED(withTerrain(R"("cell_m": 5, "level_m": [[1, 2], [3]])"), "level_m[1]");
        CHECK_REFUSED(withTerrain(R"("cell_m": 0, "level_m": [[1, 2], [3, 4]])"), "terrain.cell_m");
        CHECK_REFUSED(withTerrain(R"("cell_m": 5, "level_m": [[1, 2], [3, -32768]])"), "terrain.level_m");
    }
};

QTEST_GUILESS_MAIN(TerrainTest)
#include "terrain_test.moc"
