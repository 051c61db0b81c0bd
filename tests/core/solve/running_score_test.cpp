// The annealer prices each move from the few slots that it touches. These tests rate the whole plan anew.

#include <numeric>

#include "core/plan/evaluation.h"
#include "core/plan/simulate.h"
#include "core/scenario/energy.h"
#include "core/scenario/radios.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/search/moves.h"
#include "tests/support/checks.h"
#include "tests/support/scenes.h"

using namespace radiowing;
using namespace radiowing::test;

namespace {

/// The seed's bits choose the rules, so that 16 seeds give every combination. Higher seeds add a real radio.
Scenario townWithRules(int seed) {
    Scenario scenario = randomTown(seed, {130, 130}, 1 + seed % 3, 4, 24);
    scenario.radio.cell_m = 10;
    scenario.radio.noise_dbm = -95;
    scenario.radio.separate_channels = (seed & 8) != 0;
    if ((seed & 1) != 0) scenario.radio.max_wait_s = 4;
    if ((seed & 2) != 0) {
        scenario.flight.battery_rule = BatteryRule::Enforce;
        scenario.flight.battery_reserve_percent = 0;
        scenario.flight.battery_wh = leastBatteryUseWh(scenario, 0);
    }
    if (seed % 5 == 0) scenario.radio.max_rate_bps_hz = 6;
    if (seed <= 16) return scenario;
    useRadio(scenario, seed % 4 == 1 ? "lte" : "wifi-n");
    scenario.radio.max_power_w = 1e-3;
    scenario.radio.channels = 1 + seed % 2;
    scenario.radio.handover_s = seed % 3 == 0 ? 2.5 : 0.3;
    scenario.radio.power_control = seed % 5 < 2;
    scenario.ugvs[2].max_power_w = 0.01;
    return scenario;
}

double calmPriceOf(int seed) {
    return (seed & 4) != 0 ? 0.01 : 0;
}

/// The unrest of unrest.h, as the sum over a whole plan.
double unrestOf(const Problem& problem, const Plan& plan) {
    const search::Unrest unrest(problem);
    double total = 0;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const std::span<const Vec3> path = plan.paths.row(m);
        for (int t = 0; t < problem.slotCount(); ++t) {
            total += unrest.ofMotion(legFrom(path, t - 1), legFrom(path, t));
            if (t > 0) total += unrest.ofLinks(plan.schedule(m, t - 1), plan.schedule(m, t));
        }
        forEachFlightMargin(problem, plan.paths, m, search::Unrest::kWantedMarginM,
                            [&](const Margin& margin) {
                                if (margin.rule == Rule::Clearance || margin.rule == Rule::Separation)
                                    total += search::Unrest::ofMargin(margin.value);
                            });
    }
    return total;
}

/// The score as draft_editor.h defines it, from the evaluator's figures alone.
double evaluatedScore(const search::Context& context, const search::DraftEditor::Aim& aim, const Plan& plan) {
    const Problem& problem = context.problem;
    const Scenario& scenario = problem.scenario;
    const Evaluation evaluation = evaluate(problem, plan);
    const Ledger worth = ledgerOf(problem, plan, Fades::WithinMargin);
    const double link = context.typical_bps_hz;
    const double ugvs = countOf(context.served_ugvs);
    const double softness = aim.softness * link;
    double mean = 0;
    for (const int n : context.served_ugvs)
        mean += std::exp(-worth.ugv_rate_bps_hz[n] * problem.slotCount() / softness) / ugvs;
    const double calm_price = aim.calm_price * link / ugvs;
    double score = -softness * std::log(mean) - calm_price * unrestOf(problem, plan);

    const double overdue_price =
        3 * link + 2 * problem.uavCount() * calm_price * search::Unrest(problem).ofLinks(0, 1);
    for (const Margin& margin : evaluation.violations) {
        if (margin.rule == Rule::Wait) score += overdue_price * margin.value / scenario.slot_s;
    }
    if (!enforcesBattery(scenario)) return score;
    const double hover_wh = Propulsion(scenario).hoverWh(scenario.slot_s);
    for (const double energy_wh : evaluation.battery_use_wh) {
        const double excess_wh = std::max(energy_wh - 0.998 * usableBatteryWh(scenario.flight), 0.0);
        score -= (3 * link / ugvs + calm_price) * 10 * excess_wh / hover_wh;
    }
    return score;
}

void makeAnyMove(search::DraftEditor& editor) {
    if (editor.random().chance(0.5)) return search::tryLocalMove(editor, true);
    search::trySmoothMove(editor, true);
}

/// An editor on a first flight without links.
struct Bench {
    explicit Bench(int seed)
        : problem(traced(townWithRules(seed))),
          context(
              *problem, [] { return false; }, search::FastRates(*problem)),
          editor(
              context,
              search::draftOf(*problem, problem->idlePlan(findFirstFlight(*problem, context.should_stop), 0)),
              Random(seed)) {}

    Plan plan() const { return search::planOf(*problem, editor.draft()); }

    std::shared_ptr<const Problem> problem;
    search::Context context;
    search::DraftEditor editor;
};

/// The search's rates are in single precision.
constexpr double kSameScore = 2e-3;

}  // namespace

class RunningScoreTest : public QObject {
    Q_OBJECT
private slots:
    void equalsTheEvaluatorsAfterAnyMoves_data() { addSeeds(23); }
    void equalsTheEvaluatorsAfterAnyMoves() {
        QFETCH(int, seed);
        Bench bench(seed);
        const Plan first = bench.plan();
        const search::DraftEditor::Aim hot{.temperature = 1, .softness = 2, .calm_price = calmPriceOf(seed)};
        bench.editor.setAim(hot);
        for (int move = 1; move <= 6000; ++move) {
            makeAnyMove(bench.editor);
            if (move % 200 != 0) continue;
            CHECK_NEAR(bench.editor.score(), evaluatedScore(bench.context, hot, bench.plan()), kSameScore);
            for (const Margin& broken : evaluate(*bench.problem, bench.plan()).violations)
                QVERIFY(broken.rule == Rule::Wait || broken.rule == Rule::Battery);
        }
        QVERIFY(bench.plan().paths != first.paths && bench.plan().schedule != first.schedule);
    }

    /// A move that was priced too well would be kept, and would lower the true score.
    void withoutHeatNoMoveLowersTheEvaluatorsScore_data() { addSeeds(23); }
    void withoutHeatNoMoveLowersTheEvaluatorsScore() {
        QFETCH(int, seed);
        Bench bench(seed);
        const search::DraftEditor::Aim cold{.temperature = 0, .softness = 2, .calm_price = calmPriceOf(seed)};
        bench.editor.setAim(cold);
        const double first = evaluatedScore(bench.context, cold, bench.plan());
        double before = first;
        for (int move = 0; move < 1500; ++move) {
            makeAnyMove(bench.editor);
            const double after = evaluatedScore(bench.context, cold, bench.plan());
            CHECK_LE(before - kSameScore, after);
            before = after;
        }
        CHECK_LE(first + bench.context.typical_bps_hz, before);
    }
};

QTEST_APPLESS_MAIN(RunningScoreTest)
#include "running_score_test.moc"
