// Terrain, pictures, trees and city models, dropped on the window.

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QDropEvent>
#include <QMimeData>
#include <QPushButton>

#include "tests/support/site_files.h"
#include "tests/support/window.h"
#include "ui/files/ground_dialogs.h"
#include "ui/support/plain_words.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

constexpr double kCellDeg = 0.0005;
constexpr const char* kWgs84 =
    R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],)"
    R"(PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]])";

/// An ESRI grid of 12 by 12 cells around kPlace. It rises by 10 m in a cell, or 55.6 m, to the north.
std::string slopingGrid() {
    QString grid = QString("ncols 12\nnrows 12\nxllcorner %1\nyllcorner %2\ncellsize %3\n")
                       .arg(kPlace.longitude_deg - 6 * kCellDeg)
                       .arg(kPlace.latitude_deg - 6 * kCellDeg)
                       .arg(kCellDeg);
    for (int row = 0; row < 12; ++row) grid += QString("%1 ").arg(400 - 10 * row).repeated(12) + '\n';
    return grid.toStdString();
}

Scenario placedScenario(GeoPoint origin = kPlace) {
    Scenario small = smallScenario();
    small.origin = origin;
    return small;
}

bool isAcceptable(const QDialog& dialog) {
    return dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok)->isEnabled();
}

}  // namespace

class GroundImportWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() {
        start();
        scratch_.write("hill.asc", slopingGrid());
        scratch_.write("hill.prj", kWgs84);
    }
    void cleanup() { end(); }

    void aDroppedGridGoesUnderTheSiteAndCanBeUndone() {
        openSmall(placedScenario());
        drop({"hill.prj", "hill.asc"});
        CHECK_NEAR(scenario().terrain.slopeAt({30, 30}).y, 10 / 55.6, 0.005);
        QVERIFY(scenario().buildings.at(0).base_m > 0);
        QVERIFY(!document().report().empty());
        CHECK_CONTAINS(textOf("summary"), ui::plainSentence(document().report().front()).toStdString());
        document().undoStack().undo();
        QVERIFY(scenario() == placedScenario());
    }

    void aGridThatMissesTheSiteCanStartANewOneAndBeCropped() {
        openSmall(placedScenario({48, 11}));
        drop({"hill.asc"}, [](QDialog& dialog) {
            QVERIFY(!isAcceptable(dialog));
            dialog.findChild<QCheckBox*>("newSite")->click();
            auto* map = dialog.findChild<QWidget*>("cropPreview");
            QTest::mousePress(map, Qt::LeftButton, {}, map->rect().center() - QPoint(60, 60));
            QTest::mouseRelease(map, Qt::LeftButton, {}, map->rect().center() + QPoint(60, 60));
        });
        QVERIFY(scenario().terrain.hasNodes() && scenario().buildings.empty());
        QVERIFY(scenario().area.y_max - scenario().area.y_min < 300);
        CHECK_NEAR(scenario().origin->latitude_deg, kPlace.latitude_deg, 0.01);
        // Saving must not overwrite the site that was open.
        QVERIFY(document().scenarioPath().isEmpty());
    }

    void aPictureGivesAnEmptySceneItsPlace() {
        QImage image(40, 30, QImage::Format_RGB32);
        image.fill(Qt::red);
        image.save(QString::fromStdString(scratch_.path("aerial.png")));
        scratch_.write("aerial.pgw", "5\n0\n0\n-5\n440000\n5550000\n");
        document().startBlank(SetUp::Paper);
        drop({"aerial.png", "aerial.pgw"}, [](QDialog& dialog) {
            dialog.findChild<QLineEdit*>("--crs")->setText("EPSG:32633");
            emit dialog.findChild<QLineEdit*>("--crs")->editingFinished();
        });
        QVERIFY(scenario().picture && scenario().origin);
        const QColor middle = bareView().pixelColor(view().rect().center());
        QVERIFY(middle.red() > 200 && middle.green() < 50);
        document().undoStack().undo();
        QVERIFY(!scenario().picture);
    }

    void aLayerOfTreesJoinsTheSite() {
        openSmall(placedScenario());
        scratch_.write("street_trees.geojson",
                       collection(feature(R"("height":7)", "Point", positionAt({10, 50})) + "," +
                                  feature("", "Point", positionAt({50, 10}))));
        drop({"street_trees.geojson"},
             [](QDialog& dialog) { dialog.findChild<QLineEdit*>("--tree-height")->setText("4"); });
        QCOMPARE(scenario().vegetation.size(), 2U);
        QVERIFY(scenario().vegetation[0].shape.height_m == 7 && scenario().vegetation[1].shape.height_m == 4);
        QVERIFY(scenario().buildings == smallScenario().buildings);
        QVERIFY(!ui::isNamedForTrees("/data/trees/streets.geojson"));
    }

    void aMeshsUpAxisCanBeChosen() {
        scratch_.write("block.obj",
                       "v 0 0 0\nv 40 0 0\nv 40 30 0\nv 0 30 0\nv 0 0 12\nv 40 0 12\nv 40 30 12\nv 0 30 12\n"
                       "f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n");
        document().startBlank(SetUp::Paper);
        drop({"block.obj"}, [](QDialog& dialog) {
            auto* axes = dialog.findChild<QComboBox*>("--up-axis");
            QVERIFY(axes->isVisible());
            axes->setCurrentText("y");
        });
        CHECK_NEAR(scenario().buildings.at(0).shape.height_m, 30, 0.1);
    }

private:
    /// Drops files of the scratch folder, makes the choices in the preview, and presses OK.
    void drop(const std::vector<std::string>& names, const std::function<void(QDialog&)>& make_choices = {}) {
        QList<QUrl> urls;
        for (const std::string& name : names)
            urls << QUrl::fromLocalFile(QString::fromStdString(scratch_.path(name)));
        QMimeData files;
        files.setUrls(urls);
        bool is_answered = false;
        whenAsked<QDialog>([&](QDialog& dialog) {
            if (make_choices) make_choices(dialog);
            dialog.accept();
            if (dialog.isVisible()) dialog.reject();
            is_answered = true;
        });
        QDragEnterEvent enter({}, Qt::CopyAction, &files, {}, {});
        QApplication::sendEvent(window_.get(), &enter);
        QDropEvent release({}, Qt::CopyAction, &files, {}, {});
        QApplication::sendEvent(window_.get(), &release);
        QVERIFY(QTest::qWaitFor([&] { return is_answered; }, kPatienceMs));
        settle();
    }
};

QTEST_MAIN(GroundImportWindowTest)
#include "ground_import_window_test.moc"
