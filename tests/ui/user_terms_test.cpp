// The window takes the user's units and places, and edits several things at once.

#include <QLabel>
#include <QMenu>
#include <QSpinBox>
#include <QStatusBar>
#include <QTableWidget>
#include <QTreeWidget>

#include "core/geometry/geo_text.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/tools/edits.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class UserTermsTest : public QObject, WindowDriver {
    Q_OBJECT

private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void fieldsTakeAndShowTheUsersUnits() {
        openSmall();
        QCOMPARE(shown("radio.frequency_hz"), "2.4");
        for (const char* text : {"20 dBm", "20", "100mW", "0.1 W"}) {
            type("radio.max_power_w", "3");
            type("radio.max_power_w", text);
            QVERIFY(scenario().radio.max_power_w == 0.1 && shown("radio.max_power_w") == "20");
        }
        type("flight.max_speed_mps", "72");
        type("radio.frequency_hz", "915 MHz");
        QVERIFY(scenario().flight.max_speed_mps == 20 && scenario().radio.frequency_hz == 915e6);
        type("radio.frequency_hz", "2400");
        QCOMPARE(find<QLabel>("parameterError")->text(),
                 "“Frequency” is 2400, but must be from 0.4 to 40 GHz");
        for (const auto& [text, seconds] :
             {std::pair("15", 900), {"14:56", 896}, {"90 s", 90}, {"1 h", 3600}}) {
            type("duration", text);
            QCOMPARE((scenario().slot_count - 1) * scenario().slot_s, seconds);
        }
        QCOMPARE(shown("duration"), "1:00:00");
    }

    void theJobIsLaidOutInItsOwnOrder() {
        openSmall();
        int last_y = -1;
        for (const char* name :
             {"flight.clearance_m", "robots", "aircraft", "radio", "objective", "advanced"}) {
            QVERIFY2(find<QWidget>(name)->isVisible() && find<QWidget>(name)->y() > last_y, name);
            last_y = find<QWidget>(name)->y();
        }
        auto* robots = find<QTableWidget>("robots");
        robots->item(1, 0)->setText("3.6");
        robots->item(1, 1)->setText("1.5 GB");
        const Ugv ugv = scenario().ugvs[1];
        QVERIFY(ugv.speed_mps == 1 && ugv.stored_mbit == 12'000 &&
                scenario().objective == ObjectiveKind::Data);
        robots->item(1, 1)->setText("-2");
        QVERIFY(robots->item(1, 1)->text() == "1500" &&
                find<QLabel>("parameterError")->text().contains("Holds"));
        find<QSpinBox>("droneCount")->setValue(3);
        QCOMPARE(countOf(scenario().uavs), 3);
    }

    void anyPointIsTypedAndShownAsLatitudeAndLongitude() {
        Scenario site = smallScenario();
        site.origin = {47, 8};
        site.uavs[1] = {.name = "Padded", .pad = Vec2{90, 10}};
        openSmall(site);
        const auto placeOf = [](Vec2 point) {
            return toQt(geoText(LocalFrame({47, 8}).toGeographic(point)));
        };
        QCOMPARE(shown("north_east"), placeOf({site.area.x_max, site.area.y_max}));
        studio().state.select({Kind::Uav, 1});
        type("pad_place", placeOf({85, 15}));
        CHECK_NEAR(distance(*scenario().uavs[1].pad, Vec2{85, 15}), 0, 0.02);
        type("pad_place", "8, 47");
        CHECK_CONTAINS(find<QLabel>("propertyError")->text().toStdString(), "km from the site");
        studio().state.select({Kind::Uav, 0});
        type("start_place", placeOf({12, 14}));
        CHECK_NEAR(distance(*scenario().uavs[0].start, Vec3{12, 14, site.uavs[0].start->z}), 0, 0.02);
        studio().state.select({Kind::Ugv, 0});
        find<QTableWidget>("points")->item(0, 2)->setText(placeOf({7, 9}));
        CHECK_NEAR(distance(scenario().ugvs[0].route[0], Vec2{7, 9}), 0, 0.02);
        QTest::mouseMove(&view(), pixelOf({20, 50, 0}));
        QTRY_VERIFY(find<QLabel>("reading")->text().contains("47.000"));
    }

    void severalObjectsAreSelectedChangedMovedAndDeletedTogether() {
        openSheds();
        clickAt({20, 20, 5});
        QTest::mouseClick(&view(), Qt::LeftButton, Qt::ControlModifier, pixelOf({50, 20, 5}));
        QCOMPARE(countOf(find<QTreeWidget>("sceneTree")->selectedItems()), 2);
        type("height_m", "30 ft");
        QVERIFY(heights() == (std::vector{9.144, 9.144, 5.0}));
        drag(Vec3{20, 20, 9}, {20, 50, 9});
        for (const int i : {0, 1}) CHECK_NEAR(boundsOf(scenario().buildings[i].shape).centre().y, 50, 1);

        press(Qt::Key_Escape);
        QTest::mousePress(&view(), Qt::LeftButton, Qt::ControlModifier, pixelOf({40, 5, 0}));
        QTest::mouseMove(&view(), pixelOf({95, 70, 0}));
        QTest::mouseRelease(&view(), Qt::LeftButton, Qt::ControlModifier, pixelOf({95, 70, 0}));
        find<QAction>("delete")->trigger();
        QVERIFY(scenario().buildings.size() == 1 && scenario().buildings[0].name == "Shed 1");
        document().undoStack().undo();
        QCOMPARE(countOf(scenario().buildings), 3);
    }

    void copiesGetNewNamesAndStandOnTheGround() {
        openSheds();
        studio().state.select({Kind::Building, 2});
        find<QAction>("duplicate")->trigger();
        QCOMPARE(nameOf(scenario(), studio().state.selected()), "Shed 4");
        find<QAction>("copy")->trigger();

        Scenario hill = smallScenario();
        hill.terrain = terrainOf([](Vec2 point) { return 40 + point.x / 10; });
        openSmall(hill);
        find<QAction>("paste")->trigger();
        const Building& pasted = scenario().buildings.back();
        QCOMPARE(pasted.name, "Shed 4");
        CHECK_NEAR(pasted.base_m, 40 + boundsOf(pasted.shape).low.x / 10, 0.02);
    }

    void anyImportedAreaBecomesANoFlyZone() {
        openSheds();
        for (const auto& [point, name] :
             {std::pair(Vec3{80, 20, 5}, "makeZones"), {Vec3{30, 80, 0}, "makeGroundZone"}}) {
            QTest::mouseClick(&view(), Qt::RightButton, {}, pixelOf(point));
            QMenu* menu = window_->findChildren<QMenu*>("contextMenu").back();
            const QList<QAction*> actions = menu->actions();
            const auto offered = std::ranges::find(actions, name, &QAction::objectName);
            QVERIFY(offered != actions.end());
            (*offered)->trigger();
            menu->close();
        }
        const std::vector<NoFlyZone>& zones = scenario().no_fly_zones;
        QVERIFY(zones.size() == 2 && zones[0].name == "Shed 3" &&
                zones[1].shape.footprint == scenario().ground[1].outline);
    }

    void theRulerMeasuresAndChangesNothing() {
        openSheds();
        press(Qt::Key_U);
        clickAt({10, 50, 0});
        clickAt({90, 50, 0});
        press(Qt::Key_Return);
        CHECK_NEAR(view().sketch().caption.section(' ', 0, 0).toDouble(), 80, 0.5);
        CHECK_CONTAINS(view().sketch().caption.toStdString(), "bearing 90°");
        QCOMPARE(document().undoStack().count(), 0);
    }

    void aRoundTripIsClicked() {
        openSheds();
        press(Qt::Key_G);
        for (const Vec3 point : {Vec3{10, 40, 0}, {60, 40, 0}, {60, 60, 0}, {10, 40, 0}}) clickAt(point);
        const Ugv& ugv = scenario().ugvs.at(0);
        QVERIFY(ugv.repeat == RouteRepeat::Loop && ugv.route.size() == 4 &&
                ugv.route.back() == ugv.route.front());
        press(Qt::Key_A);
        for (int time = 0; time < 2; ++time) clickAt({80, 60, 0});
        QVERIFY(scenario().uavs.at(0).end && scenario().uavs[0].end == scenario().uavs[0].start);
    }

    void countsAndChoicesReadAsWords() {
        QCOMPARE(plainWords("208 tree(s) or wood(s) have no height"), "208 trees or woods have no height");
        QCOMPARE(plainWords("of 2.5 m, 1 building(s) have no height, and 11 match(es)"),
                 "of 2.5 m, 1 building has no height, and 11 matches");
        QCOMPARE(plainWords("⟦objective⟧=data needs data"), "“Goal” = “Most data” needs data");
    }

    void theMissionsAndTheBriefingAreOneButtonAway() {
        openSmall(smallMission("ardupilot"));
        plan();
        answer({"Mission Planner", "OK"});
        withFile("exportMissions", "go.waypoints");
        CHECK_CONTAINS(asked_.back(), "go-briefing.pdf");
        CHECK_CONTAINS(run("pdftotext", {scratch_.path("go-briefing.pdf"), "-"}).out, "go-1.waypoints");
        type("radio.max_power_w", "10");
        CHECK_CONTAINS(run("pdftotext", {withFile("exportBriefing", "day.pdf"), "-"}).out,
                       "before the latest edits");
    }

private:
    QString shown(const char* name) { return find<QLineEdit>(name)->text(); }

    /// Three sheds of 5 m in a row, and a car park in a field, seen from above.
    void openSheds() {
        Scenario site;
        site.area = {.x_min = 0, .x_max = 100, .y_min = 0, .y_max = 100};
        for (const int i : {0, 1, 2})
            site.buildings.push_back(
                {.shape = box(14 + 30 * i, 14, 26 + 30 * i, 26, 5), .name = "Shed " + std::to_string(i + 1)});
        site.ground = {{box(0, 65, 100, 100, 0).footprint, Cover::Grass},
                       {box(20, 70, 40, 90, 0).footprint, Cover::Paving}};
        openSmall(site);
        view().lookDown();
    }

    std::vector<double> heights() {
        std::vector<double> heights_m;
        for (const Building& building : scenario().buildings) heights_m.push_back(building.shape.height_m);
        return heights_m;
    }
};

QTEST_MAIN(UserTermsTest)
#include "user_terms_test.moc"
