// Units and coordinates, as people type them.

#include "core/base/quantity.h"

#include "core/geometry/geo_text.h"
#include "core/scenario/parameters.h"
#include "tests/support/checks.h"

using namespace radiowing;

class QuantityTest : public QObject {
    Q_OBJECT

private slots:
    void aUnitIsConverted() {
        struct Case {
            const char* text;
            const char* unit;
            double value;
        };
        for (const auto& [text, unit, value] : std::vector<Case>{{"20 dBm", "W", 0.1},
                                                                 {"20dbm", "W", 0.1},
                                                                 {"100 mW", "dBm", 20},
                                                                 {"2.4GHz", "Hz", 2.4e9},
                                                                 {"2.4e9", "Hz", 2.4e9},
                                                                 {"36 km/h", "m/s", 10},
                                                                 {"15 min", "s", 900},
                                                                 {"14:56", "s", 896},
                                                                 {"1:00:30", "min", 60.5},
                                                                 {"200 MB", "Mbit", 1600},
                                                                 {"200 Mb", "Mbit", 200},
                                                                 {"200 mb", "Mbit", 1600},
                                                                 {"1 MB/s", "Mbit/s", 8},
                                                                 {"8 mbps", "Mbit/s", 8},
                                                                 {"400 ft", "m", 121.92},
                                                                 {"3 dB", "dB", 3},
                                                                 {"-95 dBm", "dBm", -95}})
            QVERIFY2(parseQuantity(text, unit, unit) == value, text);
        QVERIFY(parseQuantity("30", "W", "dBm") == 1);
    }

    void anotherKindOfUnitIsRefused() {
        for (const char* text : {"20 GHz", "dBm", "", "2 3", "1:30", "1e999", "9e9 dBm", "nan", "2 W W"})
            QVERIFY2(!parseQuantity(text, "W", "W"), text);
        for (const char* text : {"1:60", "-0:30", "1::3", ":30", "1:2:3:4"})
            QVERIFY2(!parseQuantity(text, "s", "s"), text);
        QVERIFY(!parseQuantity("0 W", "dBm", "dBm") && !parseQuantity("3 m", "", ""));
    }

    void aParameterTakesAUnit() {
        Scenario scenario;
        applyOverride(scenario, "radio.max_power_w=20 dBm");
        QCOMPARE(scenario.radio.max_power_w, 0.1);
        CHECK_REFUSED(applyOverride(scenario, "radio.max_power_w=20 GHz"), "in W, mW, dBm or dBW");
    }

    void aTimeReadsAsOnAClock() {
        QCOMPARE(clockText(896), "14:56");
        QCOMPARE(clockText(3599.7), "1:00:00");
    }

    void coordinatesAreReadInTheirUsualForms() {
        for (const char* text : {"39.5, -77.25", "(39.5; −77.25)", "39.5N 77.25W", "W 77.25, N 39.5",
                                 "39°30'00\"N 77°15'00\"W", "39° 30′, -77° 15′"})
            QVERIFY2(parseGeoPoint(text) == (GeoPoint{39.5, -77.25}), text);
        QVERIFY(parseGeoPoint("-0°30', 0°30'") == (GeoPoint{-0.5, 0.5}));
        QCOMPARE(geoText({39.5, -77.25}), "39.5000000, -77.2500000");
    }

    void otherTextsAreNoCoordinates() {
        for (const char* text :
             {"", "Wesen", "10 Downing Street", "20850", "39,5 77,25", "39 N 77 S", "-39 S 77 W", "1 2 3"})
            QVERIFY2(!parseGeoPoint(text), text);
        CHECK_REFUSED(parseGeoPoint("113.9, 22.5"), "latitude comes first");
    }
};

QTEST_APPLESS_MAIN(QuantityTest)
#include "quantity_test.moc"
