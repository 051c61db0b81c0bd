#include "core/io/text/time_text.h"

#include "tests/support/checks.h"

using namespace radiowing;
using namespace radiowing::test;

class TimeTextTest : public QObject {
    Q_OBJECT
private slots:
    void aMomentIsReadInItsZone() {
        for (const auto& [zone, utc] : {std::pair("", "09:30:00"),
                                        {"Z", "09:30:00"},
                                        {" UTC+2", "07:30:00"},
                                        {" GMT -3", "12:30:00"},
                                        {"+02:00", "07:30:00"},
                                        {" +530", "04:00:00"},
                                        {" CEST", "07:30:00"},
                                        {" pm PST", "05:30:00"},
                                        {" GPS", "09:29:42"}}) {
            const std::string text = std::string("2030-05-17 09:30") + zone;
            CHECK_CONTAINS(isoTime(parseMomentS(text, "it")), std::string("T") + utc);
            QCOMPARE(parseTimeS(text), parseMomentS(text, "it"));
        }
    }

    void aMomentThatCouldBeMisreadIsRefused() {
        for (const char* zone : {" CST", " Europe/Berlin", " UTC+25", "+02:75", " local"})
            CHECK_REFUSED(parseMomentS(std::string("2030-05-17 09:30") + zone, "it"), "give its offset");
        for (const char* text : {"09:30", "17/05/2030 09:30", "2030-05-17 29:30", "CEST 2030-05-17 09:30"})
            CHECK_REFUSED(parseMomentS(text, "it"), "must be a date and time");
    }

    void aLogMayNameItsZoneAfterTheOffset() {
        QCOMPARE(parseTimeS("2030-05-17 09:30:00 +0200 (CEST)"), parseTimeS("2030-05-17T07:30:00Z"));
    }
};

QTEST_GUILESS_MAIN(TimeTextTest)
#include "time_text_test.moc"
