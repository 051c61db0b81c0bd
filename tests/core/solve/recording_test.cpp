#include "core/solve/run/recording.h"
#include "tests/support/checks.h"

using namespace radiowing;

class RecordingTest : public QObject {
    Q_OBJECT
private slots:
    void thinsEvenlyToStayWithinItsMemory() {
        const Paths paths(2, 10);
        const std::vector<Particle> particles(8, {paths});
        // Room for 25 frames of 200 waypoints.
        Recording recording(Gauge(), 5000);
        for (int i = 0; i < 1000; ++i)
            recording.add({.iteration = i, .leader = &paths, .particles = particles, .recorded = true});
        QSet<int> kept;
        for (int i = 0; i < 1000; ++i) {
            const int shown = recording.frameAt(i)->iteration;
            QVERIFY(shown <= i && shown > i - 80);
            kept << shown;
        }
        CHECK_LE(countOf(kept), 25);
        QCOMPARE(countOf(recording.history()), 1000);
    }
};

QTEST_APPLESS_MAIN(RecordingTest)
#include "recording_test.moc"
