// The preview that every import shows, and the choices in it.

#include <QComboBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QTableWidget>

#include "core/io/export/zip_archive.h"
#include "tests/support/site_files.h"
#include "tests/support/window.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

void choose(QDialog& dialog, const char* option, const QString& choice) {
    auto* list = dialog.findChild<QComboBox*>(option);
    QVERIFY2(list->isVisible() && list->findText(choice) > 0, option);
    list->setCurrentIndex(list->findText(choice));
    emit list->activated(list->currentIndex());
}

std::string reportIn(const QDialog& dialog) {
    return (dialog.findChild<QLabel*>("importError")->text() +
            dialog.findChild<QTextBrowser*>("importReport")->toPlainText())
        .toStdString();
}

bool canImport(const QDialog& dialog) {
    return dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok)->isEnabled();
}

}  // namespace

class ImportWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aSitesLayerFieldAndUnitCanBeChosen() {
        saveZip(scratch_.path("town.zip"),
                std::vector<ZipEntry>{
                    {"old.geojson", terrace({R"("height":5)"})},
                    {"new.geojson", terrace({R"("height":7,"top":100)", R"("height":8,"top":50)"})}});
        importWith("importSite", "town.zip", [](QDialog& dialog) {
            CHECK_CONTAINS(reportIn(dialog), "Guess: heights are from the field 'height'");
            dialog.findChild<QListWidget*>("--layer")
                ->findItems("new", Qt::MatchExactly)
                .at(0)
                ->setCheckState(Qt::Checked);
            QCOMPARE(dialog.findChild<QTableWidget*>("importRows")->rowCount(), 2);
            choose(dialog, "--height-field", "top");
            choose(dialog, "--height-unit", "ft");
            CHECK_CONTAINS(reportIn(dialog), "Heights are from the field 'top', in feet");
        });
        QCOMPARE(heightsIn(scenario()), "15.2 30.5");
    }

    void aRoutesColumnsUnitsAndEncodingCanBeChosen() {
        openSmall();
        scratch_.write(
            "log.csv",
            encodedAs("CP1250",
                      "kdo;kdy;v;s\nŽelva;0;1000;1000\nŽelva;1;1000;4000\nŘek;0;500;500\nŘek;2;2500;500\n"));
        importWith("importRoutes", "log.csv", [](QDialog& dialog) {
            QVERIFY(!canImport(dialog));
            choose(dialog, "--encoding", "WINDOWS-1250");
            QCOMPARE(dialog.findChild<QTableWidget*>("importRows")->item(2, 0)->text(), "Řek");
            for (const auto& [option, choice] : {std::pair("--x-column", "v"),
                                                 {"--y-column", "s"},
                                                 {"--length-unit", "cm"},
                                                 {"--time-column", "kdy"},
                                                 {"--time-unit", "min"},
                                                 {"--vehicle-column", "kdo"}})
                choose(dialog, option, choice);
            QVERIFY(canImport(dialog));
        });
        QVERIFY(drivesIn(scenario()).endsWith("30 m in 60 s; 20 m in 120 s") &&
                scenario().ugvs.back().name == "Řek");
        document().undoStack().undo();
        QVERIFY(scenario().ugvs == smallScenario().ugvs);
    }

    void aRadioMapsValuesCanBeChosen() {
        openSmall();
        scratch_.write("rss.csv", "tx_x,tx_y,x,y,z,rss\n20,10,2.5,2.5,12.5,-50\n");
        importWith("importMaps", "rss.csv", [](QDialog& dialog) {
            CHECK_CONTAINS(reportIn(dialog), "give “Transmit power, dBm”");
            choose(dialog, "--map-values", "gain");
        });
        settle();
        QCOMPARE(document().problem()->map.lossDb(0, 0, 0), 50);
    }

private:
    /// Names the file, makes the choices in its preview, and presses OK; or Cancel, if the import still
    /// fails.
    void importWith(const char* action, const std::string& name,
                    const std::function<void(QDialog&)>& make_choices) {
        QTimer waiting;
        connect(&waiting, &QTimer::timeout, [&] {
            auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
            if (dialog == nullptr || dialog->findChild<QTableWidget*>("importRows") == nullptr) return;
            waiting.stop();
            make_choices(*dialog);
            dialog->done(canImport(*dialog) ? QDialog::Accepted : QDialog::Rejected);
        });
        waiting.start(20);
        withFile(action, name);
    }
};

QTEST_MAIN(ImportWindowTest)
#include "import_window_test.moc"
