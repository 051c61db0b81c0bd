// The window on a hillside and among trees.

#include <QBuffer>
#include <QComboBox>
#include <QSlider>
#include <QTreeWidget>
#include <QWheelEvent>

#include "core/scenario/ground.h"
#include "tests/support/window.h"
#include "ui/files/export_questions.h"
#include "ui/render/scripted.h"
#include "ui/tools/picking.h"
#include "ui/view/tree_layer.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

using Kind = ObjectId::Kind;

/// A click is rounded to a pixel, and its point to a decimetre.
constexpr double kClickM = 1.2;

/// An open field of 200 by 160 m, with one UGV and one UAV.
Scenario openField() {
    Scenario field;
    field.area = {0, 200, 0, 160};
    field.slot_count = 8;
    field.flight.min_altitude_m = 10;
    field.flight.max_altitude_m = 40;
    field.radio.cell_m = 5;
    field.ugvs = {{.name = "Rover", .route = {{20, 20}, {40, 20}}, .speed_mps = 3}};
    field.uavs = {{.name = "Drone", .start = Vec3{170, 30, 20}}};
    return field;
}

/// It rises by 3 in 10 to the north, from z = 100.
Scenario slopingField() {
    Scenario field = openField();
    moveOntoTerrain(field, terrainOf([](Vec2 point) { return 100 + 0.3 * point.y; }));
    return field;
}

Prism boxOf(Vec2 low, Vec2 high, double height_m) {
    return {.footprint = {low, {high.x, low.y}, high, {low.x, high.y}}, .height_m = height_m};
}

/// Red in the north, and blue in the south.
GroundPicture twoColours(const Area& area) {
    QImage image(16, 16, QImage::Format_RGB32);
    for (int i = 0; i < 256; ++i) image.setPixel(i % 16, i / 16, i < 128 ? qRgb(255, 0, 0) : qRgb(0, 0, 255));
    QBuffer png;
    image.save(&png, "PNG");
    return {"two colours", area, std::make_shared<const std::string>(png.data().toStdString())};
}

}  // namespace

class TerrainWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void whatIsDrawnStandsOnTheSlope() {
        openSmall(slopingField());
        draw("routeTool", {{30, 140}, {90, 100}});
        CHECK_NEAR(distance(scenario().ugvs.back().route[0], Vec2{30, 140}), 0, kClickM);
        CHECK_NEAR(distance(scenario().ugvs.back().route[1], Vec2{90, 100}), 0, kClickM);

        draw("buildingTool", {{120, 100}, {150, 130}});
        CHECK_NEAR(scenario().buildings.at(0).base_m, 130, kClickM);
        draw("zoneTool", {{60, 40}, {80, 60}});
        CHECK_NEAR(scenario().no_fly_zones.at(0).base_m, 112, kClickM);

        find<QAction>("uavTool")->trigger();
        for (const Vec2 point : {Vec2{100, 20}, Vec2{180, 140}}) clickAt(above(point, 22));
        CHECK_NEAR(distance(*scenario().uavs.back().end, above({180, 140}, 22)), 0, kClickM);
        CHECK_NEAR(scenario().terrain.heightOf(*scenario().uavs.back().start), 22, 1e-9);
    }

    void whatIsMovedStaysOnTheSlope() {
        Scenario field = slopingField();
        field.buildings = {{.shape = boxOf({80, 40}, {120, 70}, 15), .base_m = 112}};
        openSmall(field);
        clickAt({90, 50, 127});
        QVERIFY(studio().state.selected() == (ObjectId{Kind::Building, 0}));
        drag(Vec3{90, 50, 127}, Vec3{90, 100, 142});
        CHECK_NEAR(scenario().buildings[0].shape.footprint[0].y, 90, 2 * kClickM);
        CHECK_NEAR(scenario().buildings[0].base_m,
                   baseUnderM(scenario().terrain, scenario().buildings[0].shape), 0.011);
        CHECK_NEAR(scenario().buildings[0].shape.height_m, 15, 0.011);
        type("base_m", "120");
        QCOMPARE(scenario().buildings[0].base_m, 120);

        drag(above({40, 20}, 0), above({30, 120}, 0));
        CHECK_NEAR(distance(scenario().ugvs[0].route[1], Vec2{30, 120}), 0, 2 * kClickM);

        drag(*scenario().uavs[0].start, above({170, 140}, 20));
        CHECK_NEAR(distance(*scenario().uavs[0].start, above({170, 140}, 20)), 0, 2 * kClickM);
        const QPoint triangle = pixelOf(*scenario().uavs[0].start) + QPoint(20, 0);
        drag(triangle, triangle + QPoint(0, 200));
        CHECK_NEAR(scenario().terrain.heightOf(*scenario().uavs[0].start), 10, 1e-9);
    }

    void onlyGroundThatIsDrawnHidesThings() {
        Scenario field = openField();
        field.area.y_min = 30;
        field.buildings = {{.shape = boxOf({80, 120}, {120, 140}, 10)}};
        const ui::Camera camera{.focus = {100, 130, 10}, .azimuth_rad = -kPi / 2, .elevation_rad = 0.3};
        const auto seenPastRidgeAt = [&](double y_m) {
            field.terrain = terrainOf([&](Vec2 point) { return point.y == y_m ? 80 : 0; });
            return ui::objectUnder(field, nullptr, camera, *camera.project(camera.focus)).kind;
        };
        QCOMPARE(seenPastRidgeAt(80), Kind::None);
        QCOMPARE(seenPastRidgeAt(10), Kind::Building);
    }

    void theCameraStaysAboveTheHill() {
        openSmall(slopingField());
        const QPoint summit = pixelOf(above({100, 150}, 0));
        for (int notch = 0; notch < 12; ++notch) {
            QWheelEvent wheel(summit, summit, {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
            QApplication::sendEvent(&view(), &wheel);
        }
        QVERIFY((pixelOf(above({100, 150}, 0)) - summit).manhattanLength() < 8);
        drag(QPoint(20, 300), QPoint(520, 10));
        QVERIFY(scenario().terrain.heightOf(view().camera().eye()) > 0);
    }

    void aTreeIsPlantedMovedAndDeleted() {
        openSmall(slopingField());
        const QImage bare = bareView();
        find<QAction>("treeTool")->trigger();
        clickAt(above({100, 50}, 0));
        QVERIFY(studio().state.selected() == (ObjectId{Kind::Vegetation, 0}));
        QCOMPARE(find<QTreeWidget>("sceneTree")->currentItem()->text(0), "Tree 1");
        QCOMPARE(ui::treesOf(scenario()).size(), 1U);
        QVERIFY(differingPixels(bare, bareView()) > 100);

        type("height_m", "12");
        const Vec3 top = atHeight(boundsOf(scenario().vegetation[0].shape).centre().xy(),
                                  solidOf(scenario().vegetation[0]).height_m);
        drag(top, top + Vec3{0, 60, 18});
        CHECK_NEAR(distance(ui::treesOf(scenario())[0].foot, above({100, 110}, 0)), 0, 3 * kClickM);
        CHECK_NEAR(solidOf(scenario().vegetation[0]).height_m, top.z + 18, kClickM);

        press(Qt::Key_Delete);
        QVERIFY(scenario().vegetation.empty());
        document().undoStack().undo();
        CHECK_NEAR(scenario().vegetation.at(0).shape.height_m, 12, 0.011);
    }

    void aWoodOnASlopeComesInPiecesThatClearTheGround() {
        openSmall(slopingField());
        draw("woodTool", {{60, 60}, {140, 60}, {100, 140}});
        QVERIFY(scenario().vegetation.size() > 3);
        const auto canopyM = [&](const Vegetation& piece) {
            return solidOf(piece).height_m - scenario().terrain.levelsUnder(piece.shape).highest_m;
        };
        for (const Vegetation& piece : scenario().vegetation) {
            QCOMPARE(piece.name, "Wood 1");
            CHECK_NEAR(canopyM(piece), kWoodHeightM, 0.02);
        }
        for (const ui::DrawnTree& tree : ui::treesOf(scenario())) {
            CHECK_NEAR(scenario().terrain.heightOf(tree.foot), 0, 1e-9);
            QVERIFY(std::ranges::any_of(scenario().vegetation, [&](const Vegetation& piece) {
                return contains(solidOf(piece), atHeight(tree.foot.xy(), tree.top_m - 0.01));
            }));
        }
        document().undoStack().undo();
        QVERIFY(scenario().vegetation.empty());
    }

    void aReshapedWoodKeepsItsHeightOverTheGround() {
        Scenario field = slopingField();
        field.vegetation = {{.shape = boxOf({60, 60}, {140, 80}, 26), .base_m = 118}};
        openSmall(field);
        clickAt({80, 70, 144});
        drag(Vec3{140, 80, 144}, Vec3{140, 120, 144});
        CHECK_NEAR(solidOf(scenario().vegetation[0]).height_m, 136 + 20, kClickM);
        QCOMPARE(scenario().vegetation[0].base_m, 118);
    }

    void aForestIsDrawnWithBoundedEffort() {
        Scenario forest;
        forest.vegetation = {{.shape = boxOf({0, 0}, {5000, 5000}, 20)}};
        for (const int single_trees : {900, 9000}) {
            while (countOf(forest.vegetation) <= single_trees)
                forest.vegetation.push_back(
                    {.shape = crownShape({10.0 * countOf(forest.vegetation), -20}, 8, 15)});
            const std::vector<ui::DrawnTree> trees = ui::treesOf(forest);
            QVERIFY(countOf(trees) > single_trees + 2000);
            QVERIFY(countOf(ui::treeMesh(trees).triangles) <= 3 * 120'000);
        }
    }

    void paintedTreesAreOfferedForConversion() {
        Scenario field = openField();
        field.ground = {{boxOf({60, 60}, {100, 100}, 0).footprint, Cover::Trees}};
        openSmall(field);
        QVERIFY(find<QWidget>("treeOffer")->isVisible() && scenario().vegetation.empty());
        click("declineTreeOffer");
        QVERIFY(find<QWidget>("treeOffer")->isHidden() && scenario() == field);

        openSmall(field);
        click("acceptTreeOffer");
        QVERIFY(find<QWidget>("treeOffer")->isHidden() && !find<QAction>("plantPaintedTrees")->isEnabled());
        QCOMPARE(scenario().vegetation.at(0).shape.height_m, kTreeHeightM);
        document().undoStack().undo();
        QVERIFY(scenario() == field);
        find<QAction>("plantPaintedTrees")->trigger();
        QCOMPARE(scenario().vegetation.size(), 1U);

        openSmall(openField());
        QVERIFY(find<QWidget>("treeOffer")->isHidden());
    }

    void theSliceFollowsTheGroundOrIsLevel() {
        openSmall(slopingField());
        find<QSlider>("altitudeSlider")->setValue(2);
        CHECK_CONTAINS(view().overlay().scale_caption.toStdString(), "22.5 m above the ground");
        const Grid grid = radioGrid(scenario());
        for (const Vec2 place : {Vec2{62.5, 12.5}, Vec2{102.5, 147.5}}) {
            const Vec3 point = above(place, 22.5);
            const auto reading = studio().radio->readingAt(*view().camera().project(above(place, 0)));
            QVERIFY(reading && distance(reading->point, point) < 0.01);
            QCOMPARE(reading->value, document().problem()->map.lossDb(0, 0, grid.indexAt(point)));
        }
        const Vec3 probed = above({102.5, 147.5}, 22.5);
        find<QAction>("rayTool")->trigger();
        clickAt(above(probed.xy(), 0));
        QTRY_VERIFY(studio().state.probe());
        QVERIFY(studio().state.probe()->point == grid.centre(grid.cellAt(probed)));

        // In the middle of the site it was at z = 146.5.
        find<QComboBox>("sliceDatum")->setCurrentIndex(1);
        CHECK_CONTAINS(view().overlay().scale_caption.toStdString(), "at z = 147.5 m");
        CHECK_NEAR(studio().radio->readingAt(pixelOf(above({100, 80}, 0)))->point.z, 147.5, 1e-6);
        QVERIFY(!studio().radio->readingAt(pixelOf(above({100, 159}, 0))));

        openSmall(openField());
        QVERIFY(find<QComboBox>("sliceDatum")->isHidden());
    }

    void aScriptedAltitudeCountsFromTheGround() {
        saveScenario(slopingField(), scratch_.path("slope.json"));
        const auto drawn = [&](QMap<QString, QString> options) {
            const QString picture = QString::fromStdString(scratch_.path("slope.png"));
            options["size"] = "240x160";
            ui::drawToFile(QString::fromStdString(scratch_.path("slope.json")), picture, {}, options);
            return QImage(picture);
        };
        const QImage at_20_m = drawn({{"altitude", "20"}});
        QVERIFY(at_20_m == drawn({{"altitude", "24"}}));
        QVERIFY(at_20_m != drawn({{"level", "122"}}));
        QVERIFY_THROWS_EXCEPTION(InputError, drawn({{"altitude", "122"}}));
    }

    void aPictureIsDrapedAndBothCanBeRemoved() {
        Scenario field = slopingField();
        field.picture = twoColours({50, 150, 40, 140});
        openSmall(field);
        studio().state.change([](ui::Display& display) { display.ugv = -1; });
        const auto colourAt = [&](Vec2 point) { return bareView().pixelColor(pixelOf(above(point, 0))); };
        const auto isShown = [&] {
            return colourAt({100, 100}).red() > 3 * colourAt({100, 100}).blue() &&
                   colourAt({100, 80}).blue() > 3 * colourAt({100, 80}).red() &&
                   colourAt({30, 100}).green() > 150;
        };
        QVERIFY(isShown());
        find<QAction>("removeTerrain")->trigger();
        QVERIFY(!scenario().terrain.hasNodes() && !find<QAction>("removeTerrain")->isEnabled());
        CHECK_NEAR(scenario().uavs[0].start->z, 20, 1e-9);
        QVERIFY(isShown());
        find<QAction>("removePicture")->trigger();
        QVERIFY(!scenario().picture && !isShown());

        field.picture->image = std::make_shared<const std::string>(field.picture->image->substr(0, 20));
        openSmall(field);
        QVERIFY(view().overlay().has_damaged_picture);
    }

    void anOldPlanIsNotExportedThroughNewTreesOrOverNewGround() {
        openSmall(slopingField());
        plan();
        const Result result = *document().result();
        const auto warningFor = [&](const Scenario& now) {
            QString warning;
            whenAsked<QMessageBox>([&](QMessageBox& box) {
                warning = box.text();
                box.reject();
            });
            return ui::askAboutNewObstacles(*window_, result, now) ? "" : warning.toStdString();
        };
        Scenario wooded = scenario();
        wooded.vegetation = plantedOn(wooded.terrain, crownShape({170, 30}, 8, 25), "Oak");
        CHECK_CONTAINS(warningFor(wooded), "Oak");
        CHECK_CONTAINS(warningFor(openField()), "before the terrain changed");
    }

private:
    Vec3 above(Vec2 point, double height_m) { return scenario().terrain.above(point, height_m); }

    void draw(const char* tool, const std::vector<Vec2>& points) {
        find<QAction>(tool)->trigger();
        for (const Vec2 point : points) clickAt(above(point, 0));
        press(Qt::Key_Return);
    }
};

QTEST_MAIN(TerrainWindowTest)
#include "terrain_window_test.moc"
