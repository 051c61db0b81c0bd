// Charts and maps as data.

#include "core/figure/result_figures.h"
#include "core/plan/coverage.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// UGV n has a loss of 80 + 10 n dB everywhere, but in the west the first has 130 dB.
Result handMadeResult() {
    Scenario scenario = smallScenario();
    scenario.slot_s = 2;
    scenario.radio.max_rate_bps_hz = 8;
    const auto problem =
        withLoss(scenario, [](int ugv, int, Vec3 at) { return ugv == 0 && at.x < 5 ? 130 : 80 + 10 * ugv; });
    Result result{.problem = problem, .plan = straightPlan(*problem), .algorithm = "by hand"};
    std::ranges::copy(std::array{0, 0, 0, kIdle, 0, 2, 2, 2}, result.plan.schedule.row(0).begin());
    result.plan.schedule(1, 2) = 1;
    return result;
}

}  // namespace

class FigureTest : public QObject {
    Q_OBJECT
private slots:
    void aGanttBarLastsAsLongAsItsLink() {
        const Figure figure = figureOf(handMadeResult(), Chart::Gantt);
        QVERIFY((figure.row_names == std::vector<std::string>{"West", "East", "Node"}));
        QVERIFY((figure.series.at(0).points ==
                 std::vector<Vec2>{{-1, 1}, {5, 1}, {7, 1}, {9, 1}, {9, 3}, {15, 3}}));
        QVERIFY((figure.series.at(1).points == std::vector<Vec2>{{3, 2}, {5, 2}}));
    }

    void sinrBySlotIsNotHeldByTheCap() {
        const Result result = handMadeResult();
        const std::vector<Vec2> sinr_db = figureOf(result, Chart::SlotSinr).series.at(0).points;
        const std::vector<Vec2> rates = figureOf(result, Chart::SlotRate).series.at(0).points;
        QCOMPARE(countOf(sinr_db), 4);
        // Alone: 27 dBm, less 80 dB, over -120 dBm. In slot 2 another UGV is 10 dB weaker.
        CHECK_NEAR(sinr_db[0].y, 66.99, 0.01);
        CHECK_NEAR(sinr_db[2].y, 10, 0.01);
        QCOMPARE(rates[0].y, 8);
        CHECK_NEAR(rates[2].y, std::log2(11), 0.01);
    }

    void aPlanViewIsCroppedToTheMission() {
        Result result = handMadeResult();
        Scenario wide = result.problem->scenario;
        wide.area = {0, 600, 0, 100};
        result.problem = withLoss(wide, [](int, int, Vec3) { return 80; });
        const Figure figure = figureOf(result, Chart::PlanView);
        QVERIFY(figure.map_area->low.x == 0 && figure.map_area->high.x == 120);
        QVERIFY(figure.shapes.at(0).lines.at(0) == wide.buildings[0].shape.footprint);
        QVERIFY(figure.series.at(4).name == "Bravo" && (figure.series[4].points.back() == Vec2{75, 20}));
    }

    void theWorstAndBestUgvAreFoundCellByCell() {
        const Result result = handMadeResult();
        const Problem& problem = *result.problem;
        const auto valueAt = [&](Quantity quantity, Extreme extreme, double x) {
            return coverageOfAll(problem, nullptr, quantity, extreme,
                                 0)[problem.map.grid.indexAt({x, 5, 12})];
        };
        QCOMPARE(valueAt(Quantity::PathLoss, Extreme::Worst, 2), 130);
        QCOMPARE(valueAt(Quantity::PathLoss, Extreme::Worst, 50), 100);
        QCOMPARE(valueAt(Quantity::PathLoss, Extreme::Best, 2), 90);
        CHECK_NEAR(valueAt(Quantity::Sinr, Extreme::Worst, 2), 16.99, 0.01);
        CHECK_NEAR(valueAt(Quantity::Sinr, Extreme::Best, 50), 66.99, 0.01);
    }

    void everyUavIsDarkerThanEveryUgv() {
        // Relative luminance, with a plain gamma.
        const auto luminance = [](Colour colour) {
            const auto channel = [&](int shift) { return std::pow((colour >> shift & 255U) / 255.0, 2.2); };
            return 0.2126 * channel(16) + 0.7152 * channel(8) + 0.0722 * channel(0);
        };
        for (int uav = 0; uav < 4; ++uav) {
            for (int ugv = 0; ugv < 8; ++ugv)
                CHECK_LE(1.5 * luminance(colourOfUav(uav)), luminance(colourOfUgv(ugv)));
        }
    }
};

QTEST_APPLESS_MAIN(FigureTest)
#include "figure_test.moc"
