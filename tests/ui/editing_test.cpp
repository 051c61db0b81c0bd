#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QListWidget>
#include <QMenu>
#include <QMimeData>
#include <QTableWidget>
#include <QTreeWidget>

#include "core/io/files.h"
#include "core/io/result_file.h"
#include "tests/support/process.h"
#include "tests/support/window.h"
#include "ui/files/file_commands.h"
#include "ui/tools/edits.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

/// A pixel is about 0.2 to 0.5 m in these scenes.
#define CHECK_AT(point, ...) CHECK_LE(distance((point), (__VA_ARGS__)), 0.8)

class EditingTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aWholeJobByMouseAndKeys() {
        find<QAction>("newPaper")->trigger();
        press(Qt::Key_2, Qt::ControlModifier);
        draw(Qt::Key_B, {{130, 70, 0}, {170, 130, 0}});
        type("height_m", "33");
        draw(Qt::Key_G, {{60, 40, 0}, {60, 120, 0}, {100, 120, 0}});
        press(Qt::Key_G);
        QTest::mouseDClick(&view(), Qt::LeftButton, {}, pixelOf({240, 100, 0}));
        press(Qt::Key_1, Qt::ControlModifier);
        draw(Qt::Key_A, {{40, 100, 30}, {260, 150, 30}});
        QVERIFY(scenario().buildings.at(0).shape.height_m == 33 && scenario().ugvs.at(0).route.size() == 3 &&
                scenario().ugvs.at(1).route.size() == 1);
        CHECK_AT(scenario().ugvs[0].route[2], Vec2{100, 120});
        CHECK_AT(*scenario().uavs.at(0).end, Vec3{260, 150, 30});

        press(Qt::Key_F5);
        settle();
        QVERIFY(document().hasCurrentResult() && document().evaluation().feasible() &&
                document().evaluation().min_rate_bps_hz > 1);
        const Scenario planned = scenario();
        drag(Vec3{60, 120, 0}, {40, 150, 0});
        CHECK_AT(scenario().ugvs[0].route[1], Vec2{40, 150});
        QVERIFY(!document().hasCurrentResult());
        press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(scenario() == planned && document().hasCurrentResult() && document().problem());

        const Plan made = document().result()->plan;
        withFile("saveScenarioAs", "job.json");
        withFile("saveResult", "job.h5");
        QVERIFY(!window_->isWindowModified());
        press(Qt::Key_N, Qt::ControlModifier);
        QVERIFY(scenario().ugvs.empty() && !document().result());
        withFile("open", "job.h5");
        QVERIFY(scenario() == planned && document().result()->plan == made);
        emit find<QMenu>("recentFiles")->aboutToShow();
        find<QMenu>("recentFiles")->actions().at(1)->trigger();
        QVERIFY(scenario() == planned && document().scenarioPath().endsWith("job.json"));
    }

    void handlesReshapeEveryKindOfObject() {
        openSmall();
        clickAt({20, 25, 0});
        QVERIFY((studio().state.selected() == ObjectId{Kind::Ugv, 0}) &&
                find<QTreeWidget>("sceneTree")->currentItem()->text(0) == "West");
        drag(Vec3{20, 40, 0}, {5, 50, 0});
        CHECK_AT(scenario().ugvs[0].route.at(1), Vec2{5, 50});
        press(Qt::Key_Delete);
        QVERIFY(scenario() == smallScenario());

        drag(Vec3{90, 90, 20}, {70, 95, 20});
        CHECK_AT(*scenario().uavs[1].start, Vec3{70, 95, 20});
        const QPoint lift = pixelOf(*scenario().uavs[1].start) + QPoint(20, 0);
        drag(lift, lift - QPoint(0, 200));
        QCOMPARE(scenario().uavs[1].start->z, 40);

        clickAt({45, 40, 25});
        drag(Vec3{45, 40, 25}, {50, 35, 25});
        CHECK_AT(scenario().buildings[0].shape.footprint[2], Vec2{65, 65});
        find<QTableWidget>("points")->item(0, 0)->setText("41.25");
        QCOMPARE(scenario().buildings[0].shape.footprint[0].x, 41.25);
        QTest::keyClick(find<QComboBox>("material"), Qt::Key_Down);
        QCOMPARE(scenario().buildings[0].material, Material::Brick);
        type("height_m", "-3");
        CHECK_CONTAINS(find<QLabel>("propertyError")->text().toStdString(), "“Height” is -3");

        drag(Vec3{100, 0, 0}, {89, 11, 0});
        QVERIFY((scenario().area == Area{0, 90, 10, 100}));
    }

    void routesFollowRoadsWhenAsked() {
        Scenario town = smallScenario();
        town.roads = {{{{0, 15}, {100, 15}}}, {{{70, 0}, {70, 100}}}};
        openSmall(town);
        press(Qt::Key_F);
        draw(Qt::Key_G, {{10, 18, 0}, {73, 60, 0}});
        const std::vector<Vec2>& route = scenario().ugvs.back().route;
        QVERIFY((route.size() == 3 && route[0].y == 15 && route[1] == Vec2{70, 15} && route[2].x == 70));
    }

    void problemsShowOnTheObjectAndInTheList() {
        openSmall();
        auto* list = find<QListWidget>("problems");
        QVERIFY(list->isHidden());
        draw(Qt::Key_G, {{5, 50, 0}, {95, 50, 0}});
        CHECK_CONTAINS(list->item(0)->text().toStdString(), "route of UGV 4 passes through building 'Block'");
        QVERIFY(covers(box(39, 30, 61, 70, 1), view().overlay().flags.at(0).position.xy()));
        press(Qt::Key_Escape);
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, {10, 10});
        QVERIFY((studio().state.selected() == ObjectId{Kind::Ugv, 3}));
        press(Qt::Key_Delete);
        QVERIFY(list->isHidden() && view().overlay().flags.empty());
    }

    void randomEditsUndoToTheSameScenario_data() { addSeeds(3); }
    void randomEditsUndoToTheSameScenario() {
        QFETCH(int, seed);
        Random random(seed);
        openSmall();
        find<QAction>("autoPlan")->trigger();
        const auto anywhere = [&] { return randomPoint(random, {{5, 5, 0}, {95, 95, 0}}); };
        const auto someHandle = [&] {
            return scenario().ugvs.empty()
                       ? anywhere()
                       : atHeight(scenario().ugvs[random.below(countOf(scenario().ugvs))].route.back(), 0);
        };
        std::vector<Scenario> history{scenario()};
        for (int step = 0; step < 60; ++step) {
            switch (random.below(6)) {
                case 0:
                    draw(std::array{Qt::Key_G, Qt::Key_A, Qt::Key_B, Qt::Key_Z}[random.below(4)],
                         {anywhere(), anywhere()});
                    break;
                case 1: drag(someHandle(), anywhere()); break;
                case 2: clickAt(random.chance(0.5) ? someHandle() : anywhere()); break;
                case 3: press(Qt::Key_Delete); break;
                case 4: type("slots", QString::number(4 + random.below(8))); break;
                default: QTest::qWait(random.below(40));
            }
            if (document().undoStack().count() == countOf(history)) history.push_back(scenario());
            QVERIFY(scenario() == history.back() &&
                    (!document().hasCurrentResult() || document().result()->problem->scenario == scenario()));
        }
        CHECK_LE(15, countOf(history));
        for (; !history.empty(); history.pop_back()) {
            QVERIFY(scenario() == history.back());
            press(Qt::Key_Z, Qt::ControlModifier);
        }
        QVERIFY(scenario() == smallScenario() && !document().hasUnsavedScenario());
    }

    void autoPlanFollowsAnEditAndOnlyChangedMapsAreTraced() {
        openSmall();
        find<QAction>("autoPlan")->trigger();
        settle();
        const RadioMap before = document().problem()->map;
        drag(Vec3{20, 10, 0}, {30, 5, 0});
        settle();
        QVERIFY(document().hasCurrentResult() && document().runs().size() == 2 &&
                scenario() != smallScenario());
        QVERIFY(document().problem()->map.fields(1, 3) == before.fields(1, 3) &&
                document().problem()->map.fields(0, 0) != before.fields(0, 0));
    }

    void aPlansWaypointIsDraggedByHand() {
        openSmall();
        plan();
        const Result planned = *document().result();
        press(Qt::Key_2, Qt::ControlModifier);
        studio().state.select({Kind::Uav, 0});
        // An idle waypoint would leave the rates as they are.
        int slot = 2;
        while (slot < 6 && planned.plan.schedule(0, slot) == kIdle) ++slot;
        const std::vector<double> rates_before = document().evaluation().ugv_rate_bps_hz;
        drag(planned.plan.paths(0, slot), atHeight({95, 50}, planned.plan.paths(0, slot).z));
        CHECK_AT(document().result()->plan.paths(0, slot).xy(), Vec2{95, 50});
        QVERIFY(document().evaluation().ugv_rate_bps_hz != rates_before);
        QCOMPARE(document().result()->min_rate_bps_hz, document().evaluation().min_rate_bps_hz);
        QVERIFY(!view().overlay().flags.empty());
        CHECK_CONTAINS(textOf("summary"), "Alpha flies too fast");
        press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(document().result()->plan == planned.plan && document().evaluation().feasible());
    }

    void unsavedEditsComeBackAfterACrash() {
        openSmall();
        type("radio.max_power_w", "3 W");
        const QDir folder(qEnvironmentVariable("XDG_DATA_HOME") + "/Radiowing/editing_test/recovery");
        QTRY_VERIFY_WITH_TIMEOUT(folder.entryList({"*.json"}).size() == 1, kPatienceMs);
        QVERIFY(Recovery::leftBehind().isEmpty());
        // What a crash leaves: the copy, with nobody holding its lock.
        QVERIFY(QFile::copy(folder.filePath(folder.entryList({"*.json"}).at(0)),
                            folder.filePath("crashed.json")));
        end();
        start();
        whenAsked<QMessageBox>([](QMessageBox& box) { box.button(QMessageBox::Open)->click(); });
        QVERIFY(window_->files().offerRecovery() && scenario().radio.max_power_w == 3 &&
                window_->isWindowModified());
        withFile("saveScenarioAs", "recovered.json");
        QTRY_VERIFY_WITH_TIMEOUT(folder.entryList({"*.json"}).isEmpty(), kPatienceMs);
    }

    void docksAndThemeAreRemembered() {
        openSmall();
        QVERIFY(window_->minimumSizeHint().width() <= 1366 && window_->minimumSizeHint().height() <= 700);
        window_->addDockWidget(Qt::BottomDockWidgetArea, find<QDockWidget>("chartsDock"));
        find<QAction>("darkTheme")->trigger();
        QTRY_VERIFY(qGray(bareView().pixel(1, 1)) < 60);
        QVERIFY(window_->close());
        applyTheme(false);
        start();
        window_->restoreHabits();
        QVERIFY(isDarkTheme() &&
                window_->dockWidgetArea(find<QDockWidget>("chartsDock")) == Qt::BottomDockWidgetArea);
        applyTheme(false);
    }

    void droppedFilesAreImported() {
        const auto drop = [this](const std::string& path) {
            QMimeData files;
            files.setUrls({QUrl::fromLocalFile(path.c_str())});
            QDragEnterEvent enter({}, Qt::CopyAction, &files, {}, {});
            QDropEvent dropped({}, Qt::CopyAction, &files, {}, {});
            for (QEvent* event : std::initializer_list<QEvent*>{&enter, &dropped})
                QApplication::sendEvent(window_.get(), event);
        };
        whenAsked<QDialog>([](QDialog& dialog) {
            auto* preview = dialog.findChild<QWidget*>("cropPreview");
            QTest::mousePress(preview, Qt::LeftButton, {}, {1, 1});
            QTest::mouseRelease(preview, Qt::LeftButton, {}, {preview->width() / 2, preview->height() - 1});
            dialog.accept();
        });
        drop(scratch_.write(
            "site.geojson",
            R"({"type":"MultiPolygon","coordinates":[[[[14,50],[14.0003,50],[14,50.0003],[14,50]]],[[[14.002,50],[14.0023,50],[14.002,50.0003],[14.002,50]]]]})"));
        QTRY_VERIFY_WITH_TIMEOUT(scenario().buildings.size() == 1 && scenario().ugvs.size() == 4,
                                 kPatienceMs);
        QVERIFY(view().overlay().contents.guessed_heights);
        CHECK_CONTAINS(textOf("summary"), "Cropped to 1 buildings");

        whenAsked<QDialog>([](QDialog& dialog) {
            dialog.findChild<QLineEdit*>("--columns")->setText("lat,lon");
            dialog.accept();
        });
        drop(scratch_.write("bare.csv", "50.0001,14.0005\n50.0002,14.0005\n"));
        QTRY_VERIFY_WITH_TIMEOUT(scenario().ugvs.size() == 5, kPatienceMs);
    }

    void importedMapsAreNamedAndAnEditThatLeavesThemIsFlagged() {
        Scenario other = smallScenario();
        RadioMap map = withLoss(other, [](int, int, Vec3) { return 77; })->map;
        map.source = "survey";
        saveRadioMap(other, map, scratch_.path("survey.h5"));
        openSmall();
        plan();
        withFile("importMaps", "survey.h5");
        settle();
        QVERIFY(find<QLabel>("mapSource")->text() == "Maps: survey.h5" &&
                document().problem()->map.lossDb(0, 0, 0) == 77 && !document().hasCurrentResult());
        drag(Vec3{50, 90, 0}, {5, 95, 0});
        settle();
        CHECK_CONTAINS(find<QListWidget>("problems")->item(0)->text().toStdString(),
                       "Node leaves what survey.h5 covers");
        document().undoStack().setIndex(0);
        QVERIFY(find<QLabel>("mapSource")->text() == "Maps: ray tracer" && document().hasCurrentResult());
    }

private:
    void draw(Qt::Key tool, const std::vector<Vec3>& points) {
        press(tool);
        for (const Vec3 point : points) clickAt(point);
        press(Qt::Key_Return);
    }
};

QTEST_MAIN(EditingTest)
#include "editing_test.moc"
