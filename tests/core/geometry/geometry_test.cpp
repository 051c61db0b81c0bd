#include <set>

#include "core/geometry/local_frame.h"
#include "core/geometry/triangulation.h"
#include "core/geometry/wall_grid.h"
#include "core/geometry/world.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

const Box kRoom{{-30, -30, 0}, {130, 130, 50}};

std::vector<Prism> scatteredSolids(Random& random) {
    std::vector<Prism> solids;
    solids.reserve(12);
    for (int i = 0; i < 12; ++i)
        solids.push_back(normalised(randomPrism(random, randomPoint(random, {{}, {100, 100, 0}}).xy(), 15)));
    return solids;
}

double sampledDistance(const Prism& prism, Vec3 from, Vec3 to) {
    double least_m = kInfinity;
    for (int i = 0; i <= 2000; ++i) {
        const Vec3 point = mix(from, to, i / 2000.0);
        const double flat_m =
            covers(prism, point.xy()) ? 0 : distance(point.xy(), nearestOnOutline(prism, point.xy()));
        least_m = std::min(
            least_m,
            std::hypot(flat_m, std::max({0.0, point.z - prism.height_m, prism.min_height_m - point.z})));
    }
    return least_m;
}

}  // namespace

class GeometryTest : public QObject {
    Q_OBJECT
private slots:
    void segmentDistanceAgreesWithSampling_data() { addSeeds(30); }
    void segmentDistanceAgreesWithSampling() {
        QFETCH(int, seed);
        Random random(seed);
        // Whole coordinates make parallel, crossing and empty segments common.
        const auto corner = [&] {
            return Vec3{1.0 * random.below(4), 1.0 * random.below(3), 1.0 * random.below(2)};
        };
        for (int pair = 0; pair < 20; ++pair) {
            const std::array ends{corner(), corner(), corner(), corner()};
            double sampled_m = kInfinity;
            for (int step = 0; step <= 1000; ++step) {
                const Vec3 point = mix(ends[0], ends[1], step / 1000.0);
                sampled_m = std::min(sampled_m, distance(point, nearestOnSegment(point, ends[2], ends[3])));
            }
            CHECK_NEAR(segmentDistance(ends[0], ends[1], ends[2], ends[3]), sampled_m, 2e-3);
        }
    }

    void legDistanceMatchesSampling_data() { addSeeds(4); }
    void legDistanceMatchesSampling() {
        QFETCH(int, seed);
        Random random(seed);
        for (int trial = 0; trial < 100; ++trial) {
            Prism prism = randomPrism(random, {50, 50}, 45);
            if (trial % 2 == 0) prism.min_height_m = 6;
            if (trial % 3 == 0) prism.holes = {box(46, 46, 54, 54, 0).footprint};
            const Vec3 from = randomPoint(random, kRoom);
            const Vec3 to = trial % 10 == 0 ? atHeight(from.xy(), 20) : randomPoint(random, kRoom);
            const double exact_m = std::max(0.0, closestApproach(prism, from, to).distance_m);
            const double sampled_m = sampledDistance(prism, from, to);
            CHECK_LE(exact_m, sampled_m + 1e-9);
            CHECK_LE(sampled_m, exact_m + distance(from, to) / 2000);
        }
    }

    void depthInsideIsMeasuredFromTheRoof() {
        const Prism block = box(0, 0, 10, 10, 20);
        CHECK_NEAR(closestApproach(block, {-5, 5, 12}, {15, 5, 12}).distance_m, -8, 1e-9);
        CHECK_NEAR(closestApproach(block, {5, 5, 15}, {5, 5, 15}).distance_m, -5, 1e-9);
        CHECK_NEAR(closestApproach(block, {-5, 5, 20}, {15, 5, 20}).distance_m, 0, 1e-9);
        CHECK_NEAR(closestApproach(block, {0, -5, 10}, {0, 15, 10}).distance_m, 0, 1e-9);
    }

    void worldFindsTheNearestSolid() {
        Random random(1);
        const World world(scatteredSolids(random));
        for (int trial = 0; trial < 500; ++trial) {
            const Vec3 from = randomPoint(random, kRoom);
            const Vec3 to = mix(from, randomPoint(random, kRoom), 0.3);
            double least_m = kInfinity;
            for (const Prism& solid : world.solids())
                least_m = std::min(least_m, closestApproach(solid, from, to).distance_m);
            CHECK_NEAR(std::min(world.nearest(from, to, 8).distance_m, 8.0), std::min(least_m, 8.0), 1e-9);
        }
    }

    void wallGridReportsEachCrossingOnce() {
        Random random(2);
        const WallGrid walls(scatteredSolids(random));
        for (int trial = 0; trial < 2000; ++trial) {
            const Vec2 from = randomPoint(random, kRoom).xy();
            Vec2 to = randomPoint(random, kRoom).xy();
            if (trial % 10 == 0) to.x = from.x;
            std::multiset<int> expected;
            for (int i = 0; i < countOf(walls.all()); ++i) {
                const Wall& wall = walls[i];
                const double before_m = dot(from - wall.from, wall.outward());
                if (before_m * dot(to - wall.from, wall.outward()) < 0 &&
                    cross(to - from, wall.from - from) * cross(to - from, wall.to - from) < 0)
                    expected.emplace(i);
            }
            std::multiset<int> found;
            walls.forEachCrossing(from, to,
                                  [&](int wall, double) { return found.emplace(wall) != found.end(); });
            QVERIFY(found == expected);
        }
    }

    void trianglesTileTheFootprint() {
        Prism prism = box(0, 0, 10, 10, 5);
        prism.holes = {box(2, 2, 5, 6, 0).footprint};
        double area_m2 = 0;
        for (const auto& [a, b, c] : triangulate(prism)) area_m2 += cross(b - a, c - a) / 2;
        CHECK_NEAR(area_m2, 88, 1e-9);
    }

    void upperFaceBelongsToTheLastCell() {
        const Grid grid = Grid::covering({{0, 0, 10}, {20, 12, 20}}, 5);
        QVERIFY((Cell{grid.nx, grid.ny, grid.nz} == Cell{4, 3, 2}));
        QVERIFY((grid.cellAt({20, 4.999, 20}) == Cell{3, 0, 1}));
        QVERIFY((grid.cellAt({5, 5, 10}) == Cell{1, 1, 0}));
    }

    void localFrameIsMetric() {
        // At 45 degrees a degree is 111 132 m of meridian and 78 847 m of parallel.
        const LocalFrame frame({45, 7});
        CHECK_NEAR(frame.toLocal({45.01, 7}).y, 1111.32, 0.01);
        CHECK_NEAR(frame.toLocal({45, 7.01}).x, 788.47, 0.01);
        CHECK_LE(distance(frame.toLocal(frame.toGeographic({-1500, 900})), Vec2{-1500, 900}), 1e-6);
    }
};

QTEST_APPLESS_MAIN(GeometryTest)
#include "geometry_test.moc"
