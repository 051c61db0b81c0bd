#include "core/scenario/water.h"

#include "core/geometry/clipping.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

Terrain levelled(const Prism& water, const std::function<double(Vec2)>& level_m, Report& report,
                 double pixel_m = 30) {
    Scenario scenario;
    scenario.area = {0, 300, 0, 300};
    for (const Ring& outline : withoutHoles(water)) scenario.ground.push_back({outline, Cover::Water});
    return withLevelWater(scenario, terrainOf(level_m, 400), pixel_m, report);
}

}  // namespace

class WaterTest : public QObject {
    Q_OBJECT
private slots:
    void theSeaDoesNotClimbACliff() {
        Report report;
        const auto blurred = [](Vec2 at) { return std::clamp(at.x - 150, 0.0, 90.0); };
        const Terrain terrain = levelled(box(0, 0, 195, 300, 0), blurred, report);
        QCOMPARE(terrain.levelsIn({{-50, -50, 0}, {190, 350, 0}}).highest_m, 0);
        QCOMPARE(terrain.levelAt({200, 100}), 50);
        CHECK_CONTAINS(report.at(0), "up to 40.0 m higher");
    }

    void theSeaIsNotAtItsFloor() {
        Report report;
        const Terrain terrain = levelled(
            box(0, 0, 195, 300, 0), [](Vec2 at) { return (at.x - 195) / 2; }, report);
        QVERIFY(terrain.levelAt({20, 100}) == 0 && terrain.levelAt({180, 100}) == 0);
    }

    void aLakeHasOneLevelAndKeepsItsIslands() {
        Report report;
        Prism lake = box(25, 25, 275, 275, 0);
        lake.holes = {box(135, 55, 165, 85, 0).footprint};
        // The second island is not on the map.
        const auto level_m = [](Vec2 at) {
            return 400 + at.x / 100 + (distance(at, {150, 70}) < 12 || distance(at, {90, 190}) < 12 ? 20 : 0);
        };
        const Terrain terrain = levelled(lake, level_m, report, 5);
        QCOMPARE(terrain.levelAt({250, 150}), terrain.levelAt({50, 150}));
        QVERIFY(terrain.levelAt({150, 70}) > 420 && terrain.levelAt({90, 190}) > 420);
    }

    void aRiverStillRunsDownhill() {
        Report report;
        const auto valley = [](Vec2 at) { return at.x / 10; };
        QVERIFY(levelled(box(0, 135, 300, 155, 0), valley, report) == terrainOf(valley, 400));
        QVERIFY(report.empty());
    }
};

QTEST_GUILESS_MAIN(WaterTest)
#include "water_test.moc"
