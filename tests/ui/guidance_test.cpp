// The window says what to do, in its own words.

#include <QComboBox>
#include <QDirIterator>
#include <QDockWidget>
#include <QLabel>
#include <QListWidget>
#include <QMenu>
#include <QScrollBar>
#include <QSpinBox>
#include <QTextBlock>

#include "core/io/files.h"
#include "tests/support/window.h"
#include "ui/support/plain_words.h"
#include "ui/view/site_layers.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class GuidanceTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void noMessageOfTheCoreKeepsAKeyOrAFlag() {
        // Qt's moc cannot read a raw string with an odd number of quotes.
        const QRegularExpression literals("(?:\"(?:[^\"\\\\\\n]|\\\\.)*\"\\s*)+");
        const QRegularExpression joints("\"\\s+\"");
        // SUMO's own flag is no option of ours.
        const QRegularExpression jargon(
            R"((?<![\w-])(--(?!fcd-output)[a-z]|radiowing-cli|(radio|flight|autopilot|errors|tracer|joint|sca|swarm|ga)\.[a-z]+(?!\w*\.h)))");
        int reworded = 0;
        for (QDirIterator files(RADIOWING_SOURCE_DIR "/core", {"*.cpp"}, QDir::Files,
                                QDirIterator::Subdirectories);
             files.hasNext();) {
            const QString source = QString::fromStdString(readBytes(files.next().toStdString(), 1 << 20));
            for (const QRegularExpressionMatch& literal : literals.globalMatch(source)) {
                const QString message = literal.captured().remove(joints).trimmed();
                if (!message.contains(' ') || !message.contains(jargon)) continue;
                const QString worded = plainWords(message.toStdString());
                QVERIFY2(!worded.contains(jargon), qPrintable(worded));
                ++reworded;
            }
        }
        CHECK_LE(80, reworded);
    }

    void keysBecomeLabelsButNamesStay() {
        const Message advice = "set ⟦flight.max_turn_deg⟧=180, or check ⟦--crs⟧.";
        QCOMPARE(advice.text(), "set flight.max_turn_deg=180, or check --crs.");
        QCOMPARE(plainWords(advice), "set “Max turn” = 180, or check “Coordinate system”.");
        QCOMPARE(plainWords(describeViolation(smallScenario(),
                                              {.rule = Rule::MinRate, .vehicle = 0, .slot = 3, .value = -1})),
                 "Alpha has a link below the minimum rate in slot 3, by 1 bps/Hz");
        QCOMPARE(plainRefusal("⟦buildings[3].min_height_m⟧ is -1"), "“Underside” is -1");
        const char* names = "/data/radio.maps: slot_s and --crs are columns of it, and speed: is none ⟦";
        QCOMPARE(plainWords(names), names);
    }

    void aNewSceneIsGreetedWithTheNextStep() {
        press(Qt::Key_N, Qt::ControlModifier);
        QVERIFY(find<QListWidget>("problems")->isHidden() && isBare(scenario()));
        CHECK_CONTAINS(view().overlay().next_step.toStdString(), "press G");
        const QImage ground = bareView();
        CHECK_LE(qGray(ground.pixel(pixelOf({150, 105, 0}))) + 10,
                 qGray(ground.pixel(pixelOf({155, 105, 0}))));

        press(Qt::Key_B);
        drag(Vec3{100, 50, 0}, {160, 90, 0});
        CHECK_NEAR(std::abs(signedArea(scenario().buildings.at(0).shape.footprint)), 60 * 40, 80);
        QVERIFY(find<QAction>("selectTool")->isChecked());
        press(Qt::Key_G);
        QTest::mouseDClick(&view(), Qt::LeftButton, {}, pixelOf({240, 100, 0}));
        CHECK_CONTAINS(view().overlay().next_step.toStdString(), "press P");
        QVERIFY(find<QListWidget>("problems")->isHidden());
    }

    void aLongProblemIsShownWhole() {
        Scenario geometric = smallScenario();
        geometric.tracer.model = RadioModel::Geometric;
        openSmall(geometric);
        const auto* list = find<QListWidget>("problems");
        CHECK_CONTAINS(list->item(0)->text().toStdString(), "“Radio model: Model” is geometric");
        const QRect row = list->visualItemRect(list->item(0));
        QVERIFY(row.height() >= 3 * list->fontMetrics().height() &&
                row.bottom() <= list->viewport()->height());
    }

    void theMainParametersComeFirstAndTheRestAreFound() {
        openSmall();
        const auto shownCount = [&] {
            return std::ranges::count_if(parameters(), [&](const Parameter& parameter) {
                return find<QWidget>(std::string(parameter.key).c_str())->isVisible();
            });
        };
        QVERIFY(shownCount() == 11 && find<QWidget>("radio.max_power_w")->isVisible());
        find<QLineEdit>("parameterSearch")->setText("swarm inertia");
        QVERIFY(shownCount() == 1 && find<QWidget>("swarm.inertia")->isVisible());
        find<QLineEdit>("parameterSearch")->clear();
        click("advanced");
        QCOMPARE(shownCount(), countOf(parameters()));
    }

    void collisionsRaiseAnAlarmThatOffersARobustPlan() {
        openSmall();
        plan();
        Plan grazing = straightPlan(*document().problem());
        for (int t = 0; t < 8; ++t) grazing.paths(0, t) = {38.9, 30.0 + 5 * t, 15};
        document().editPlan("graze", grazing);
        settle();
        CHECK_LE(0.2, document().outlook()->collision_share);
        QVERIFY(find<QWidget>("collisionAlarm")->isVisible());
        click("robustOffer");
        QTRY_VERIFY_WITH_TIMEOUT(!studio().isWorking(), kPatienceMs);
        QVERIFY(document().result()->problem->scenario.joint.robust &&
                find<QWidget>("collisionAlarm")->isHidden());
        CHECK_LE(document().outlook()->collision_share, 0.01);
        CHECK_CONTAINS(textOf("summary"), "to spare");
    }

    void aStudyTellsItsRunsAndTimeBeforeItStarts() {
        open(kBundledCampus);
        press(Qt::Key_F8);
        const auto estimate = [&] { return find<QLabel>("studyEstimate")->text(); };
        QTRY_VERIFY(estimate().contains("490 run(s), in roughly"));
        const QString before = estimate().section("roughly", 1);
        click("addSweep");
        auto* added = window_->findChildren<QComboBox*>("sweepParameter").at(1);
        added->setCurrentText("Radio model: Model");
        find<QSpinBox>("studyPlacements")->setValue(3);
        QTRY_VERIFY(estimate().contains("2940 run(s)") && estimate().section("roughly", 1) != before);
        find<QLineEdit>("sweepValues")->setText("1, -2");
        QTRY_VERIFY(estimate().contains("“Max power” is -2"));
    }

    void theGuideAndTheShortcutsAreAtHand() {
        press(Qt::Key_F1);
        CHECK_CONTAINS(textOf("guideText"), "A first mission");
        auto* guide = find<QTextBrowser>("guideText");
        QVERIFY(!guide->document()
                     ->resource(QTextDocument::ImageResource, QUrl("images/editing.png"))
                     .value<QImage>()
                     .isNull());
        guide->setSource(QUrl("field.md#exports"));
        CHECK_CONTAINS(guide->cursorForPosition({40, 12}).block().text().toStdString(), "Exports");
        find<QAction>("shortcuts")->trigger();
        for (const char* part : {"F5", "Plan", "Ctrl+E", "Right-click"})
            CHECK_CONTAINS(textOf("shortcutList"), part);
    }

    void aRightClickHasAMenuAndARightDragHasNone() {
        openSmall();
        QTest::mousePress(&view(), Qt::RightButton, {}, {200, 200});
        QTest::mouseMove(&view(), {230, 200});
        QTest::mouseRelease(&view(), Qt::RightButton, {}, {230, 200});
        QVERIFY(find<QMenu>("contextMenu") == nullptr);
        QTest::mouseClick(&view(), Qt::RightButton, {}, pixelOf({80, 70, 0}));
        const QList<QAction*> actions = find<QMenu>("contextMenu")->actions();
        actions.at(0)->trigger();
        QCOMPARE(studio().state.display().ugv, 1);
        QCOMPARE(actions.at(1)->text(), "Delete East");
        actions.at(1)->trigger();
        QCOMPARE(countOf(scenario().ugvs), 2);
    }

    void theLayoutCanBeReset() {
        openSmall();
        QVERIFY(find<QDockWidget>("chartsDock")->isHidden());
        plan();
        const QSize first = view().size();
        find<QDockWidget>("resultDock")->close();
        find<QDockWidget>("parametersDock")->setFloating(true);
        window_->addDockWidget(Qt::BottomDockWidgetArea, find<QDockWidget>("chartsDock"));
        QTRY_VERIFY(view().size() != first);
        find<QAction>("resetLayout")->trigger();
        QTRY_COMPARE(view().size(), first);
        QVERIFY(find<QDockWidget>("resultDock")->isVisible() &&
                !find<QDockWidget>("parametersDock")->isFloating());
    }

    void aLongMissionIsPlayedInRealTime() {
        openSmall();
        auto* speed = find<QComboBox>("playbackSpeed");
        QCOMPARE(speed->currentText(), "2×");
        type("slot_s", "60");
        QCOMPARE(speed->currentText(), "Real time");
        // At this speed its seven minutes pass well within the test's patience.
        speed->setCurrentText("100×");
        click("playButton");
        QTRY_VERIFY_WITH_TIMEOUT(studio().state.time() >= 3, kPatienceMs);
    }
};

QTEST_MAIN(GuidanceTest)
#include "guidance_test.moc"
