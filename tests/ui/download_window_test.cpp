// A site from a place's name in the window, against stand-in servers.

#include <QCheckBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>

#include "tests/support/stand_in_server.h"
#include "tests/support/window.h"
#include "ui/files/file_commands.h"
#include "ui/support/text.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;
using download::Service;

class DownloadWindowTest : public QObject, WindowDriver {
    Q_OBJECT

private slots:
    void init() {
        start();
        server_.emplace();
        cache_.emplace();
        qputenv("XDG_CACHE_HOME", cache_->path("").c_str());
        for (std::size_t i = 0; i < download::kServices.size(); ++i)
            QSettings().setValue("download/" + toQt(download::kServices[i].name) + "_url",
                                 toQt(server_->urls()[i]));
        QSettings().setValue("download/timeout_s", 3);
        openSmall();
    }
    void cleanup() { end(); }

    void aNameBecomesASiteThatIsReadyToPlan() {
        whenAsked<QDialog>([this](QDialog& dialog) {
            const auto close = qScopeGuard([&] { dialog.hide(); });
            QTest::keyClicks(dialog.findChild<QLineEdit*>("place"), "Old Mill");
            QTest::qWait(100);
            // Nominatim forbids a search at each key.
            QVERIFY(server_->requestsTo(Service::Nominatim).empty());
            pressEnterAndWait(dialog);
            QCOMPARE(dialog.findChild<QListWidget*>("placeMatches")->count(), 2);
            QCOMPARE(dialog.findChild<QSpinBox*>("placeWidth")->value(), 400);
            dialog.findChild<QSpinBox*>("placeHeight")->setValue(200);
            pressEnterAndWait(dialog);
            whenAsked<QDialog>([](QDialog& preview) { preview.accept(); });
        });
        find<QAction>("downloadSite")->trigger();
        QCOMPARE(scenario().name, "Old Mill");
        CHECK_NEAR(scenario().area.y_max - scenario().area.y_min, 200, 10);
        QVERIFY(scenario().buildings.size() == 2 && scenario().terrain.hasNodes() &&
                scenario().uavs.at(0).pad);
        QVERIFY(std::ranges::none_of(document().findings(), &Finding::blocks_planning));

        // Saving and opening it asks nobody.
        const std::size_t tiles = server_->requestsTo(Service::Elevation).size();
        regainFocus();
        open(toQt(withFile("save", "mill.radiowing")));
        CHECK_CONTAINS(textOf("summary"), "can lack buildings");
        QVERIFY(server_->requestsTo(Service::Overpass).size() == 1 &&
                server_->requestsTo(Service::Elevation).size() == tiles);
    }

    void eachFailureIsExplainedAndChangesNothing_data() {
        QTest::addColumn<int>("number");
        const std::vector<DownloadFailure> failures = downloadFailures();
        for (int i = 0; i < countOf(failures); ++i)
            QTest::addRow("%d: %s", i, failures[i].words.c_str()) << i;
    }
    void eachFailureIsExplainedAndChangesNothing() {
        QFETCH(int, number);
        const DownloadFailure failure = downloadFailures()[number];
        server_->replyWith(failure.service, failure.replies);
        const std::string said = refusalInDialog(failure.service != Service::Nominatim);
        CHECK_CONTAINS(said, failure.words);
        CHECK_CONTAINS(said, "File > Import");
        QVERIFY(scenario() == smallScenario());
    }

    void withoutAServerItOffersAFile() {
        server_.reset();
        CHECK_CONTAINS(refusalInDialog(false), "cannot be reached");
        whenAsked<QFileDialog>([this](QFileDialog& dialog) {
            asked_.push_back(dialog.windowTitle().toStdString());
            dialog.reject();
        });
        whenAsked<QDialog>([](QDialog& dialog) { dialog.findChild<QPushButton*>("placeFromFile")->click(); });
        find<QAction>("downloadSite")->trigger();
        QVERIFY(asked_ == std::vector<std::string>{"Import"});
    }

    void cancellingDoesNotWaitForTheServer() {
        QSettings().setValue("download/timeout_s", 900);
        server_->replyWith(Service::Nominatim, {{.is_silent = true}});
        whenAsked<QDialog>([this](QDialog& dialog) {
            const auto close = qScopeGuard([&] { dialog.reject(); });
            QTest::keyClicks(dialog.findChild<QLineEdit*>("place"), "Old Mill\r");
            QTRY_COMPARE_WITH_TIMEOUT(countOf(server_->requestsTo(Service::Nominatim)), 1, kPatienceMs);
        });
        find<QAction>("downloadSite")->trigger();
        QVERIFY(scenario() == smallScenario());
    }

private:
    static void pressEnterAndWait(QDialog& dialog) {
        QTest::keyClick(dialog.findChild<QLineEdit*>("place"), Qt::Key_Return);
        QTRY_VERIFY_WITH_TIMEOUT(
            dialog.isHidden() || dialog.findChild<QPushButton*>("placeSearch")->isEnabled(), kPatienceMs);
    }

    std::string refusalInDialog(bool goes_on_to_download) {
        std::string said;
        whenAsked<QDialog>([&](QDialog& dialog) {
            QTest::keyClicks(dialog.findChild<QLineEdit*>("place"), "Old Mill");
            pressEnterAndWait(dialog);
            if (goes_on_to_download) pressEnterAndWait(dialog);
            const auto* error = dialog.findChild<QLabel*>("placeError");
            if (error->isVisible()) said = error->text().toStdString();
            dialog.reject();
        });
        find<QAction>("downloadSite")->trigger();
        return said;
    }

    std::optional<StandInServer> server_;
    std::optional<Scratch> cache_;
};

QTEST_MAIN(DownloadWindowTest)
#include "download_window_test.moc"
