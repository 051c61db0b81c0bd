#include "core/solve/search/annealer.h"

#include "core/solve/search/moves.h"

namespace radiowing::search {
namespace {

/// A step is a run of moves at one temperature. Shorter steps notice a stop sooner, but each step begins by
/// smoothing the objective anew.
constexpr int kMovesPerStep = 1000;
/// A tiny problem is cheap, and its few slots are hard to balance, so it gets the moves of a larger one.
constexpr int kFewestWaypoints = 24;
/// The share of smooth moves while unrest has a price. They take longer than local moves, but add less
/// unrest.
constexpr double kSmoothShare = 0.5;

int stepCount(const Problem& problem, double moves_per_waypoint) {
    const int waypoints =
        std::max(problem.uavCount() * (problem.slotCount() - problem.firstSlot()), kFewestWaypoints);
    return std::max(2, static_cast<int>(moves_per_waypoint * waypoints / kMovesPerStep));
}

void makeStep(DraftEditor& editor, const DraftEditor::Aim& aim, bool moves_paths) {
    for (int move = 0; move < kMovesPerStep; ++move) {
        if (aim.calm_price > 0 && editor.random().chance(kSmoothShare)) {
            trySmoothMove(editor, moves_paths);
        } else {
            tryLocalMove(editor, moves_paths);
        }
    }
}

}  // namespace

DraftEditor::Aim Cooling::aimAt(double done, double calm_price) const {
    return {.temperature = geometricMix(first_temperature, last_temperature, done),
            .softness = geometricMix(first_softness, last_softness, done),
            .calm_price = calm_price};
}

Draft anneal(const Context& context, Draft draft, const Cooling& cooling, Random random,
             const StepWatcher& watch) {
    if (context.served_ugvs.empty()) return draft;
    DraftEditor editor(context, std::move(draft), random);
    const int steps = stepCount(context.problem, cooling.moves_per_waypoint);
    // Each UGV's weight is averaged over the run, since at any one moment the worst UGV has most of it.
    std::vector<double> weights(context.problem.ugvCount());
    for (int step = 0; step < steps && !watch(1.0 * step / steps); ++step) {
        const DraftEditor::Aim aim = cooling.aimAt(1.0 * step / (steps - 1), context.calm_price);
        editor.setAim(aim);
        for (const int n : context.served_ugvs) weights[n] += editor.objective().weightOf(n) / steps;
        makeStep(editor, aim, cooling.moves_paths);
    }
    editor.setAim(cooling.aimAt(1, context.calm_price));
    Draft annealed = std::move(editor).finish();
    annealed.weights = std::move(weights);
    return annealed;
}

Draft calmDown(const Context& context, Draft draft, const Calming& calming, Random random,
               const StepWatcher& watch) {
    if (context.served_ugvs.empty()) return draft;
    // The range of the price of unrest, in the unit of Context::calm_price.
    constexpr double kLeastPrice = 1e-4;
    constexpr double kMostPrice = 1;
    // How far ln(price) can move in a whole run. The price can cross its range, a factor of e^9, in a sixth
    // of the run. A faster price follows the target more closely, but oscillates more.
    constexpr double kPriceAgility = 54;
    // The share of the spare rate that is spent. The rest leaves room above the floor for moves to be tried.
    constexpr double kSpentShare = 0.9;
    // The target falls during this share of the run, and the plan settles during the rest.
    constexpr double kSpendingTime = 0.6;
    // The temperature is proportional to the price, so these are in units of unrest.
    constexpr double kFirstTemperature = 0.05;
    constexpr double kLastTemperature = 0.002;
    // The softness is a quarter of the spare rate, within these limits.
    constexpr double kLeastSoftness = 0.05;
    constexpr double kMostSoftness = 0.5;

    DraftEditor editor(context, std::move(draft), random);
    DraftEditor::Aim aim{
        .temperature = 0, .softness = 1, .calm_price = std::max(calming.share / 2, kLeastPrice)};
    editor.setAim(aim);
    const double first_sum = editor.objective().level();
    const double spare_sum = first_sum * calming.share;
    aim.floor = first_sum - spare_sum;
    aim.softness = std::clamp(spare_sum / context.typical_bps_hz / 4, kLeastSoftness, kMostSoftness);
    const int steps = stepCount(context.problem, calming.moves_per_waypoint);
    for (int step = 0; step < steps && !watch(1.0 * step / steps); ++step) {
        const double done = 1.0 * step / (steps - 1);
        const double target_sum = first_sum - spare_sum * kSpentShare * std::min(done / kSpendingTime, 1.0);
        // The price rises while the objective is above its target, and falls otherwise.
        const double rise =
            std::min(kPriceAgility / steps, 1.0) * (editor.objective().level() > target_sum ? 1 : -1);
        aim.calm_price = std::clamp(aim.calm_price * std::exp(rise), kLeastPrice, kMostPrice);
        aim.temperature = aim.calm_price * geometricMix(kFirstTemperature, kLastTemperature, done);
        editor.setAim(aim);
        makeStep(editor, aim, /*moves_paths=*/true);
    }
    return std::move(editor).finish();
}

}  // namespace radiowing::search
