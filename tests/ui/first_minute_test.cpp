// What a new user meets first.

#include <QDialog>
#include <QDir>
#include <QToolBar>

#include "core/scenario/pads.h"
#include "core/scenario/radios.h"
#include "tests/support/window.h"
#include "ui/files/file_commands.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class FirstMinuteTest : public QObject, WindowDriver {
    Q_OBJECT

private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void everyExampleIsSafeAtTheFirstPress_data() {
        QTest::addColumn<QString>("example");
        for (const QFileInfo& file : QDir(":/scenes").entryInfoList()) {
            if (file.completeSuffix() == "json")
                QTest::newRow(qPrintable(file.baseName())) << file.baseName();
        }
    }
    void everyExampleIsSafeAtTheFirstPress() {
        QFETCH(QString, example);
        find<QAction>(qPrintable("example " + example))->trigger();
        pressAndExpectSafety("optimiseButton");
    }

    void anImportedSiteIsSafeAtTheFirstPressWithEitherSetUp() {
        for (const SetUp set_up : {SetUp::Real, SetUp::Paper}) {
            document().start({}, {}, false);
            whenAsked<QDialog>([set_up](QDialog& dialog) {
                dialog.findChild<QComboBox*>("importSetUp")->setCurrentIndex(static_cast<int>(set_up));
                dialog.accept();
            });
            QVERIFY(window_->files().open(RADIOWING_SOURCE_DIR "/scenes/small-town.osm"));
            const bool is_real = set_up == SetUp::Real;
            QCOMPARE(find<QComboBox>("aircraft")->currentText(),
                     is_real ? "X500 with ArduCopter" : "The paper's set-up");
            QVERIFY(radioOf(scenario())->name == (is_real ? "wifi-n" : "shannon") &&
                    hasPads(scenario()) == is_real);
            pressAndExpectSafety("optimiseButton");
        }
    }

    void tabGoesDownTheImportsForm() {
        QStringList visited;
        whenAsked<QDialog>([&visited](QDialog& dialog) {
            dialog.findChild<QLineEdit*>("--tree-height")->setFocus();
            for (int step = 0; step < 3; ++step) {
                QTest::keyClick(dialog.focusWidget(), Qt::Key_Tab);
                visited << dialog.focusWidget()->objectName();
            }
            dialog.reject();
        });
        QVERIFY(!window_->files().open(RADIOWING_SOURCE_DIR "/scenes/small-town.osm"));
        QCOMPARE(visited, (QStringList{"importSetUp", "importUavs", "importUgvs"}));
    }

    void aNewSiteLeadsToASafeMission() {
        press(Qt::Key_N, Qt::ControlModifier);
        press(Qt::Key_B);
        drag(Vec3{100, 50, 0}, {160, 150, 0});
        press(Qt::Key_G);
        for (const Vec3 point : {Vec3{240, 60, 0}, {240, 140, 0}}) clickAt(point);
        press(Qt::Key_Return);
        // The drive is far shorter than a take-off and a landing.
        QCOMPARE(find<QLineEdit>("duration")->text(), "5:00");
        CHECK_CONTAINS(view().overlay().next_step.toStdString(), "press P");
        press(Qt::Key_P);
        clickAt({40, 100, 0});
        pressAndExpectSafety("optimiseButton");
        QVERIFY(document().result()->missionAutopilot() == Autopilot::ArduPilot);
    }

    void eachOfTheThreeWaysLeadsOn() {
        window_->welcome();
        whenAsked<QDialog>([this](QDialog& dialog) {
            asked_.push_back(dialog.objectName().toStdString());
            dialog.reject();
        });
        click("welcomeSite");
        QVERIFY(asked_ == std::vector<std::string>{"placeDialog"} && find<QWidget>("welcome")->isVisible());

        pressAndExpectSafety("welcomePaper");
        QVERIFY(document().result()->algorithm == "ws-pso-cm" && find<QWidget>("welcome")->isHidden());

        window_->welcome();
        pressAndExpectSafety("welcomeJob");
        QVERIFY(document().jobReport() != nullptr);
    }

    void oneButtonPlansAndAllOfTheBarFitsASmallScreen() {
        window_->resize(1366, 700);
        openSmall(smallJob());
        QVERIFY(find<QWidget>("swarmButton") == nullptr);
        QCOMPARE(find<QComboBox>("algorithm")->currentText(), "Best planner");
        QTRY_VERIFY(
            find<QToolBar>("plannerBar")->widgetForAction(find<QAction>("exportMissions"))->isVisible());
    }

private:
    void pressAndExpectSafety(const char* button) {
        click(button);
        QTRY_VERIFY_WITH_TIMEOUT(document().outlook() && !studio().runner.isRunning(), kPatienceMs);
        QVERIFY(document().hasCurrentResult() && document().evaluation().feasible());
        QVERIFY2(document().outlook()->collision_share < 0.01,
                 qPrintable(QString::number(document().outlook()->collision_share)));
        QVERIFY(find<QWidget>("collisionAlarm")->isHidden());
    }
};

QTEST_MAIN(FirstMinuteTest)
#include "first_minute_test.moc"
