// The view reads at a glance.

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QSlider>

#include "core/scenario/ground.h"
#include "tests/support/window.h"
#include "ui/tools/picking.h"
#include "ui/view/swarm_layer.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

namespace {

int colourDistance(const QColor& a, const QColor& b) {
    return std::max(
        {std::abs(a.red() - b.red()), std::abs(a.green() - b.green()), std::abs(a.blue() - b.blue())});
}

/// Fields of several colours, a road, and a building far lower than the map's altitude.
Scenario farmyard() {
    Scenario farm = smallScenario();
    farm.ground = {{box(0, 0, 50, 100, 0).footprint, Cover::Pitch},
                   {box(50, 0, 100, 50, 0).footprint, Cover::Grass}};
    farm.buildings = {{box(40, 60, 60, 80, 4), Material::Concrete, "Shed"}};
    return farm;
}

/// Centres of cells on every kind of ground, and clear of what stands on it.
constexpr std::array<Vec2, 5> kOpenPlaces{
    {{32.5, 12.5}, {32.5, 42.5}, {62.5, 27.5}, {92.5, 7.5}, {92.5, 62.5}}};

}  // namespace

class PictureTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aHeatMapPixelHasItsLegendsColour_data() {
        QTest::addColumn<bool>("on_slope");
        QTest::newRow("flat") << false;
        QTest::newRow("slope") << true;
    }
    void aHeatMapPixelHasItsLegendsColour() {
        QFETCH(bool, on_slope);
        Scenario farm = farmyard();
        if (on_slope) moveOntoTerrain(farm, terrainOf([](Vec2 at) { return at.y / 2; }));
        openSmall(farm);
        click("contours");
        for (const std::function<void()>& change : std::vector<std::function<void()>>{
                 [] {}, [&] { view().lookDown(); }, [&] { find<QAction>("Magma")->trigger(); },
                 [&] { find<QComboBox>("heatMapUgv")->setCurrentText("Worst UGV"); },
                 [&] { find<QComboBox>("quantity")->setCurrentText("Rate"); },
                 [&] {
                     click("ownRange");
                     find<QDoubleSpinBox>("rangeLow")->setValue(18);
                     QCOMPARE(view().overlay().scale->low(), 18);
                 }}) {
            change();
            // The hill shade shows through the map.
            CHECK_LE(worstMismatch(), on_slope ? 20 : 8);
        }
        // The same measure does see a map that lets the ground through.
        find<QSlider>("mapOpacity")->setValue(40);
        CHECK_LE(30, worstMismatch());
    }

    void aLowBuildingStandsOnTheMap() {
        openSmall(farmyard());
        const QPoint roof = pixelOf({45, 65, 4});
        const QColor with_map = bareView().pixelColor(roof);
        find<QComboBox>("heatMapUgv")->setCurrentText("No map");
        QCOMPARE(with_map, bareView().pixelColor(roof));
    }

    void theSiteFillsTheView() {
        for (const char* file : {kBundledCampus, ":/scenes/hillside.json"}) {
            open(file);
            const QImage picture = bareView();
            int site_pixels = 0;
            for (int y = 0; y < picture.height(); ++y) {
                for (int x = 0; x < picture.width(); ++x)
                    site_pixels += picture.pixel(x, y) != picture.pixel(0, 0) ? 1 : 0;
            }
            CHECK_LE(0.5, 1.0 * site_pixels / (picture.width() * picture.height()));
            QVERIFY(QRectF(view().rect()).contains(view().camera().boxAround(view().pointsToFrame())));
        }
    }

    void labelsCoverNoPathAndSitOnTheirOwnBuildings() {
        open(kBundledCampus);
        document().edit("hurry", [](Scenario& edited) { edited.joint.bound_effort = 0; });
        plan();
        int building_labels = 0;
        for (const auto look : {&SceneView::lookFromFront, &SceneView::lookFromBack, &SceneView::lookDown}) {
            (view().*look)();
            for (const int slot : {0, 6, 13, 19}) {
                studio().state.setTime(slot);
                const std::vector<PlacedLabel> labels = view().overlayOnScreen().labels();
                QCOMPARE(std::ranges::count_if(labels,
                                               [](const PlacedLabel& label) {
                                                   return label.object.kind != ObjectId::Kind::Building;
                                               }),
                         6);
                for (const PlacedLabel& label : labels) {
                    QVERIFY2(!coversAFlight(label.box), qPrintable(label.lines[0]));
                    QCOMPARE(std::ranges::count_if(
                                 labels,
                                 [&](const PlacedLabel& other) { return other.box.intersects(label.box); }),
                             1);
                    if (label.object.kind != ObjectId::Kind::Building) continue;
                    Scenario site = scenario();
                    site.ugvs.clear();
                    site.uavs.clear();
                    site.vegetation.clear();
                    QVERIFY(objectUnder(site, nullptr, view().camera(), label.box.center()) == label.object);
                    ++building_labels;
                }
            }
        }
        CHECK_LE(40, building_labels);
    }

    void aSearchMutesTheMapAndItsParticlesHaveTrails() {
        openSmall();
        plan("pso");
        SearchReplay& replay = studio().replay;
        for (replay.seek(0); replay.frame()->phase != Phase::Swarm || replay.frame()->iteration < 5;)
            click("nextIteration");
        QVERIFY(bareView().pixelColor(pixelOf({92.5, 7.5, 0})).hslSaturationF() < 0.25 &&
                view().overlay().scale->is_muted);

        const std::vector<std::shared_ptr<const Frame>> earlier = replay.earlierFrames();
        QCOMPARE(earlier.at(0)->iteration, 4);
        const Mesh mesh = swarmMeshes({*replay.frame(), replay.frame()->leader, earlier, std::nullopt,
                                       std::nullopt, scenario(), 1})
                              .highlights;
        for (const Particle& before : earlier[0]->particles)
            QVERIFY(std::ranges::count(mesh.lines, before.paths(1, 4), &Mesh::Vertex::position) > 0);
        replay.seek(replay.length());
        QVERIFY(!view().overlay().scale->is_muted);
    }

private:
    /// On the screen: between the colour at a place, and the legend's colour at the value that is read there.
    int worstMismatch() {
        settle();
        if (!QTest::qWaitFor([this] { return view().canvas().isUpToDate(); }, kPatienceMs)) return 999;
        const QImage screen = view().grab().toImage();
        const QRectF bar = view().overlayOnScreen().legendColours();
        const ColourScale& scale = *view().overlay().scale;
        int worst = 0;
        for (const Vec2 place : kOpenPlaces) {
            const QPoint pixel = pixelOf(scenario().terrain.above(place, 0));
            const double share =
                (studio().radio->readingAt(pixel)->value - scale.low()) / (scale.high() - scale.low());
            const double x = std::clamp(mix(bar.left(), bar.right(), share), bar.left() + 1, bar.right() - 2);
            worst = std::max(
                worst, colourDistance(screen.pixelColor(pixel),
                                      screen.pixelColor(static_cast<int>(x), qRound(bar.center().y()))));
        }
        return worst;
    }

    bool coversAFlight(const QRectF& box) {
        const Paths& paths = document().result()->plan.paths;
        for (int m = 0; m < paths.rows(); ++m) {
            for (int step = 0; step < 20 * (paths.columns() - 1); ++step) {
                const Vec3 point = mix(paths(m, step / 20), paths(m, step / 20 + 1), step % 20 / 20.0);
                if (box.adjusted(2, 2, -2, -2).contains(*view().camera().project(point))) return true;
            }
        }
        return false;
    }
};

QTEST_MAIN(PictureTest)
#include "picture_test.moc"
