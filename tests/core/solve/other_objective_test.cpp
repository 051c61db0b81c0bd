// An objective that the product does not have, added from outside without a change to any planner.

#include <numeric>

#include "core/plan/evaluation.h"
#include "core/radio/store/tracer.h"
#include "core/solve/planner.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// The mean over the UGVs of their summed rates. It is smooth as it is.
class RunningTotal : public RunningScore {
public:
    explicit RunningTotal(int ugv_count) : weight_(1.0 / ugv_count) {}

    void setSmoothing(const Smoothing& smoothing) override { floor_ = smoothing.floor; }
    std::optional<double> propose(std::span<const RateChange> changes) override {
        rise_ = 0;
        for (const RateChange& change : changes) rise_ += weight_ * change.bps_hz;
        return rise_ < 0 && mean_ + rise_ < floor_ ? std::nullopt : std::optional(rise_);
    }
    void commit() override { mean_ += rise_; }
    double score() const override { return mean_; }
    double level() const override { return mean_; }
    double weightOf(int /*ugv*/) const override { return weight_; }

private:
    double weight_;
    double floor_ = 0;
    double mean_ = 0;
    double rise_ = 0;
};

class TotalRate : public Objective {
public:
    std::string_view name() const override { return "total_rate"; }
    double value(const Ledger& ledger) const override {
        return std::accumulate(ledger.ugv_rate_bps_hz.begin(), ledger.ugv_rate_bps_hz.end(), 0.0);
    }
    std::unique_ptr<RunningScore> runningScore(int /*ugv_count*/,
                                               std::span<const int> counted) const override {
        return std::make_unique<RunningTotal>(countOf(counted));
    }
};

}  // namespace

class OtherObjectiveTest : public QObject {
    Q_OBJECT
private slots:
    void jointMaximisesTheTotalRate_data() {
        QTest::addColumn<int>("slot_count");
        QTest::addColumn<QString>("preset");
        QTest::newRow("short") << 40 << "multirotor";
        if (wantsFewerCases()) return;
        QTest::newRow("long") << 150 << "multirotor";
        QTest::newRow("autopilot") << 90 << "ardupilot";
    }
    void jointMaximisesTheTotalRate() {
        QFETCH(int, slot_count);
        QFETCH(QString, preset);
        // Fairness spends most slots on the far UGV. The best total comes from hovering low over the near
        // one.
        Scenario scenario = smallMission(preset.toStdString());
        scenario.slot_count = slot_count;
        scenario.radio.max_rate_bps_hz.reset();
        scenario.joint.effort = 0.3;
        scenario.buildings.clear();
        scenario.uavs = {{"Lone", Vec3{80, 50, 30}, Vec3{80, 50, 30}}};
        scenario.ugvs = {{"Near", {{45, 45}}}, {"Far", {{350, 50}}}};
        const auto total = std::make_shared<TotalRate>();
        const auto problem = std::make_shared<const Problem>(scenario, openRadioMap(scenario), total);
        const Result result = runPlanner(problem).result.value();
        const Evaluation evaluation = evaluate(*problem, result.plan);

        // So the best total is the best min rate of a scenario that has the near UGV alone.
        const double fair =
            total->value(evaluate(*problem, runPlanner(traced(scenario)).result.value().plan));
        scenario.ugvs.pop_back();
        // The tours that follow the search know only the min rate, so the comparison ends before them.
        double alone_bps_hz = kInfinity;
        const auto keepSearched = [&](const Progress& progress) {
            if (progress.alternatives.empty()) alone_bps_hz = progress.best_value;
        };
        runPlanner(traced(scenario), {.on_progress = keepSearched});
        CHECK_LE(0.97 * alone_bps_hz, total->value(evaluation));
        CHECK_LE(2 * fair, total->value(evaluation));
        QVERIFY(evaluation.feasible() && evaluation.ugv_rate_bps_hz[1] == 0 && !result.upper_bound_bps_hz);
        CHECK_CONTAINS(result.notices.at(0), "bound is left out");
        CHECK_REFUSED(runPlanner(problem, {.algorithm = "pso"}),
                      "pso cannot plan for the objective total_rate");
    }
};

QTEST_APPLESS_MAIN(OtherObjectiveTest)
#include "other_objective_test.moc"
