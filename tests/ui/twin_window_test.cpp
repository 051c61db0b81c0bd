#include "core/geometry/polyline.h"
#include "core/io/files.h"
#include "core/io/site_import.h"
#include "core/scenario/shells.h"
#include "tests/support/window.h"
#include "ui/render/video.h"
#include "ui/support/colours.h"
#include "ui/view/surroundings.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class TwinWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() {
        end();
        applyTheme(false);
    }

    void theSiteShowsThroughAMapThatKeepsItsLegend() {
        Scenario site = smallScenario();
        site.ground = {{box(65, 5, 95, 25, 0).footprint, Cover::Water},
                       {box(25, 78, 45, 98, 0).footprint, Cover::Pitch}};
        site.uavs.clear();
        openSmall(site);
        view().lookDown();
        studio().state.change([](ui::Display& display) { display.contours = false; });
        const QImage mapped = bareView();
        const Vec3 open_ground{32.5, 12.5, 0};
        const QColor legend =
            studio().radio->scale().colourOf(studio().radio->readingAt(pixelOf(open_ground))->value);
        CHECK_LE(contrast(mapped.pixel(pixelOf(open_ground)), legend), 12);

        press(Qt::Key_Z);
        const QImage drawing = bareView();
        QVERIFY(!view().overlay().scale && contrast(drawing.pixel(pixelOf(open_ground)), legend) > 40);
        QCOMPARE(mapped.pixel(pixelOf({80, 15, 0})), drawing.pixel(pixelOf({80, 15, 0})));
        int darkest = 255;
        for (int step = -2; step <= 2; ++step)
            darkest = std::min(darkest, qGray(mapped.pixel(pixelOf({35, 78, 0}) + QPoint(0, step))));
        CHECK_LE(darkest + 8, qGray(mapped.pixel(pixelOf({35, 77, 0}))));
        press(Qt::Key_Escape);
        QCOMPARE(differingPixels(bareView(), mapped), 0);
    }

    void northIsUpAndEachLayerCanBeTicked() {
        Scenario site = smallScenario();
        site.area.y_max = 200;
        site.vegetation = {{box(10, 150, 40, 180, 12)}};
        site.no_fly_zones = {{box(70, 150, 90, 180, 30)}};
        openSmall(site);
        CHECK_NEAR(view().camera().right().x, 1, 1e-9);
        plan();
        studio().state.setTime(3);
        const QImage all = bareView();
        for (const char* layer : {"level_slice", "buildings", "trees", "zones", "routes", "flights",
                                  "curtains", "links", "surroundings"}) {
            find<QAction>(layer)->trigger();
            QVERIFY2(differingPixels(bareView(), all) > 50, layer);
            find<QAction>(layer)->trigger();
            QCOMPARE(differingPixels(bareView(), all), 0);
        }
    }

    void aCityModelKeepsItsRoofUntilItIsEdited() {
        saveBytes(scratch_.path("house.obj"),
                  "o house\nv 0 0 0\nv 20 0 0\nv 20 12 0\nv 0 12 0\nv 0 0 6\nv 20 0 6\nv 20 12 6\nv 0 12 "
                  "6\nv 0 6 12\nv 20 6 12\n"
                  "f 1 2 6 5\nf 3 4 8 7\nf 4 1 5 9 8\nf 2 3 7 10 6\nf 5 6 10 9\nf 7 8 9 10\n"
                  "o canal\nusemtl Water\nv -20 -15 0\nv 40 -15 0\nv 40 -5 0\nv -20 -5 0\nf 11 12 13 14\n");
        const Scenario site = importSite(scratch_.path("house.obj"), {.up_axis = "z"}).scenario;
        QVERIFY(site.ground.size() == 1 && site.ground[0].cover == Cover::Water);
        CHECK_NEAR(std::abs(signedArea(site.ground[0].outline)), 600, 1);
        QVERIFY(site.buildings.size() > 1 &&
                standingShells(site).at(0).buildings.size() == site.buildings.size());
        openSmall(site);
        QVERIFY(scenario() == site);

        const auto isRoofRed = [&] {
            const QRgb roof = bareView().pixel(pixelOf({10, 3, 9}));
            return qRed(roof) > qBlue(roof) + 50;
        };
        QVERIFY(isRoofRed());
        find<QAction>("prisms")->trigger();
        QVERIFY(!isRoofRed());
        find<QAction>("prisms")->trigger();
        document().edit("", [](Scenario& edited) { edited.buildings[0].shape.height_m += 1; });
        QVERIFY(!isRoofRed());
        document().undoStack().undo();
        QVERIFY(isRoofRed());
    }

    void theCameraZoomsToAndFollowsWhatIsSelected() {
        openSmall();
        plan();
        studio().state.select({ObjectId::Kind::Building, 0});
        find<QAction>("zoomToSelection")->trigger();
        const QRectF building = view().camera().boxAround(
            std::array<Vec3, 4>{{{40, 30, 0}, {60, 30, 0}, {40, 70, 25}, {60, 70, 25}}});
        QVERIFY(QRectF(view().rect()).contains(building) && building.height() > 0.6 * view().height());

        studio().state.select({ObjectId::Kind::Uav, 1});
        find<QAction>("followVehicle")->trigger();
        studio().state.setTime(5);
        const Paths& paths = document().result()->plan.paths;
        QVERIFY(view().camera().focus == paths(1, 5));
        press(Qt::Key_1, Qt::ControlModifier);
        QVERIFY(!find<QAction>("followVehicle")->isChecked());

        Vec3 last_focus;
        const VideoOptions options{
            .picture = {.size = {160, 90}}, .speed = 28, .followed = {ObjectId::Kind::Uav, 0}};
        saveVideo(studio(), Film::Flight, scratch_.path("flight.mp4").c_str(), options, [&](int, int) {
            last_focus = view().camera().focus - pointAtIndex<Vec3>(paths.row(0), studio().state.time());
            return true;
        });
        QVERIFY(norm(last_focus) < 1e-9 && view().isFramed() && view().followed() == ObjectId());
    }

    void thereIsASkyAndEveryUavShowsInTheDarkTheme() {
        openSmall();
        Camera low = view().camera();
        low.elevation_rad = toRadians(3);
        view().restoreCamera(low, false);
        const QRgb sky = bareView().pixel(5, 5);
        QVERIFY(qBlue(sky) > qRed(sky) + 30);
        find<QAction>("darkTheme")->trigger();
        QTRY_VERIFY(qGray(bareView().pixel(5, 5)) < 70);
        for (int m = 0; m < 4; ++m)
            CHECK_LE(qGray(distantLandColour().rgb()) + 50, qGray(uavColour(m).rgb()));
        QCOMPARE(view().overlay().labels.vehicles.front().colour, uavColour(0));
    }

    void aMissionIsEditedByItsStopsAndStaysAMission() {
        Scenario mission = smallMission("x500-ardupilot");
        mission.slot_count *= 2;
        mission.joint.effort = 0.02;
        openSmall(mission);
        plan();
        view().lookDown();
        studio().state.select({ObjectId::Kind::Uav, 0});
        const Stops before = document().result()->plan.missions[0];
        CHECK_LE(countOf(view().sketch().grips), countOf(before) + 3);
        const Vec3 stop = before[before.size() / 2].position;
        drag(stop, stop + Vec3{-4, 0, 0});
        const Stops& after = document().result()->plan.missions.at(0);
        CHECK_NEAR(after[before.size() / 2].position.x, stop.x - 4, 0.5);
        document().undoStack().undo();
        QVERIFY(document().result()->plan.missions[0] == before);
    }

private:
    static int contrast(const QColor& one, const QColor& other) {
        return std::max({std::abs(one.red() - other.red()), std::abs(one.green() - other.green()),
                         std::abs(one.blue() - other.blue())});
    }
};

QTEST_MAIN(TwinWindowTest)
#include "twin_window_test.moc"
