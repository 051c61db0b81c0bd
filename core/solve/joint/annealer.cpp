#include "core/solve/joint/annealer.h"

#include "core/solve/joint/moves.h"

namespace radiowing::joint {
namespace {

constexpr int kMovesPerStep = 1000;
/// A tiny problem is cheap, and its few slots are hard to balance, so it gets the moves of a larger one.
constexpr int kFewestWaypoints = 24;
/// Of all moves, while calm has a price.
constexpr double kSmoothShare = 0.5;

int stepCount(const Problem& problem, double moves_per_waypoint) {
    const int waypoints = std::max(problem.uavCount() * problem.slotCount(), kFewestWaypoints);
    return std::max(2, static_cast<int>(moves_per_waypoint * waypoints / kMovesPerStep));
}

double geometricMix(double first, double last, double done) {
    return first * std::pow(last / first, done);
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
    return {.heat = geometricMix(first_heat, last_heat, done),
            .softness = geometricMix(first_softness, last_softness, done),
            .calm_price = calm_price};
}

Draft anneal(const Context& context, Draft draft, const Cooling& cooling, Random random,
             const StepWatcher& watch) {
    if (context.served_ugvs.empty()) return draft;
    DraftEditor editor(context, std::move(draft), random);
    const int steps = stepCount(context.problem, cooling.moves_per_waypoint);
    std::vector<double> weights(context.problem.ugvCount());
    for (int step = 0; step < steps && !watch(1.0 * step / steps); ++step) {
        const DraftEditor::Aim aim = cooling.aimAt(1.0 * step / (steps - 1), context.calm_price);
        editor.setAim(aim);
        for (const int n : context.served_ugvs) weights[n] += editor.weightOf(n) / steps;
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
    constexpr double kLeastPrice = 1e-4;
    constexpr double kMostPrice = 1;
    /// The price can cross its range, a factor of e^9, in a sixth of the run.
    constexpr double kPriceAgility = 54;
    /// The rate is steered to here, a little above the floor, so that moves have room to be tried.
    constexpr double kSpentShare = 0.9;
    constexpr double kSpendingTime = 0.6;

    DraftEditor editor(context, std::move(draft), random);
    DraftEditor::Aim aim{.heat = 0, .softness = 1, .calm_price = std::max(calming.share / 2, kLeastPrice)};
    editor.setAim(aim);
    const double first_bits = editor.leastBits();
    const double spare_bits = first_bits * calming.share;
    aim.floor_bits = first_bits - spare_bits;
    aim.softness = std::clamp(spare_bits / context.link_bits / 4, 0.05, 0.5);
    const int steps = stepCount(context.problem, calming.moves_per_waypoint);
    for (int step = 0; step < steps && !watch(1.0 * step / steps); ++step) {
        const double done = 1.0 * step / (steps - 1);
        const double target_bits =
            first_bits - spare_bits * kSpentShare * std::min(done / kSpendingTime, 1.0);
        const double rise =
            std::min(kPriceAgility / steps, 1.0) * (editor.leastBits() > target_bits ? 1 : -1);
        aim.calm_price = std::clamp(aim.calm_price * std::exp(rise), kLeastPrice, kMostPrice);
        aim.heat = aim.calm_price * geometricMix(0.05, 0.002, done);
        editor.setAim(aim);
        makeStep(editor, aim, true);
    }
    return std::move(editor).finish();
}

}  // namespace radiowing::joint
