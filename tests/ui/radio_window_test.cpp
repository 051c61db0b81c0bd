#include <QTreeWidget>

#include "core/scenario/radios.h"
#include "tests/support/window.h"
#include "ui/charts/figure_view.h"

using namespace radiowing;
using namespace radiowing::test;
using namespace radiowing::ui;

class RadioWindowTest : public QObject, WindowDriver {
    Q_OBJECT
private slots:
    void init() { start(); }
    void cleanup() { end(); }

    void aRadioFromTheListIsPlannedInMegabits() {
        openSmall();
        plan();
        CHECK_CONTAINS(textOf("summary"), "Shannon's limit");
        auto* list = find<QComboBox>("radio");
        QCOMPARE(list->currentData().toString(), "shannon");
        QTest::keyClick(list, Qt::Key_Home);
        QCOMPARE(radioOf(scenario())->name, "wifi-n");
        type("radio.channels", "2");
        plan();

        const std::string summary = textOf("summary");
        QVERIFY2(summary.find("bps/Hz") == std::string::npos, summary.c_str());
        CHECK_CONTAINS(summary, "Channel 0 for ");
        const double mbps = 20 * document().result()->min_rate_bps_hz;
        CHECK_CONTAINS(view().overlay().headline.toStdString(),
                       QString("%1 Mbit/s").arg(mbps, 0, 'f', 1).toStdString());
        QCOMPARE(find<FigureView>("convergenceChart")->figure().y_label, "Min rate (Mbit/s)");
        // The earlier run is compared in the same unit.
        QCOMPARE(find<QTreeWidget>("runs")->headerItem()->text(1), "Mbit/s");
        CHECK_NEAR(find<QTreeWidget>("runs")->topLevelItem(1)->text(1).toDouble(), mbps, 0.01);
    }

    void ownRatesAreAnEditThatCanBeUndone() {
        openSmall();
        scratch_.write("rates.csv", "sensitivity_dbm,mbps\n-90,6\n-72,54\n");
        withFile("importRateTable", "rates.csv");
        QCOMPARE(scenario().radio.rate_table.size(), 2U);
        QCOMPARE(find<QComboBox>("radio")->currentIndex(), -1);
        CHECK_CONTAINS(textOf("summary"), "20 MHz wide");
        document().undoStack().undo();
        QVERIFY(scenario() == smallScenario());
        QCOMPARE(find<QComboBox>("radio")->currentData().toString(), "shannon");
    }

    void aUgvGetsAPowerOfItsOwn() {
        openSmall();
        studio().state.select({.kind = ObjectId::Kind::Ugv, .index = 1});
        find<QAbstractButton>("own_power")->click();
        type("max_power_w", "20 mW");
        QVERIFY(scenario().ugvs[1].max_power_w == 0.02 && !scenario().ugvs[0].max_power_w);
    }
};

QTEST_MAIN(RadioWindowTest)
#include "radio_window_test.moc"
