#include "core/solve/swarm/fitness.h"

#include "core/plan/rates.h"
#include "core/plan/rules.h"

namespace radiowing {

Fitness fitnessOf(const Problem& problem, const Plan& plan, const Paths& paths) {
    Fitness fitness;
    std::vector<std::optional<double>> sums(problem.ugvCount());
    forEachLink(plan.schedule, [&](int m, int n, int t) {
        const double rate = linkRateAt(problem, plan, m, t, paths(m, t));
        sums[n] = sums[n].value_or(0) + (meetsMinRate(problem, rate) ? rate : 0);
    });
    std::erase(sums, std::nullopt);
    fitness.rate_sum = sums.empty() ? 0 : **std::ranges::min_element(sums);

    const FlightSettings& flight = problem.scenario.flight;
    for (int m = 0; m < paths.rows(); ++m) {
        forEachFlightMargin(problem, paths, m, 0, [&](const Margin& margin) {
            if (!margin.broken()) return;
            switch (margin.rule) {
                case Rule::Speed: fitness.speed_excess -= margin.value / flight.max_speed_mps; break;
                case Rule::Climb: fitness.speed_excess -= margin.value / *flight.max_climb_mps; break;
                case Rule::Acceleration: fitness.speed_excess -= margin.value / *flight.max_accel_mps2; break;
                case Rule::Turn: fitness.turn_excess -= margin.value / flight.max_turn_deg; break;
                default: fitness.collision_m -= margin.value;
            }
        });
    }
    const SwarmSettings& weights = problem.scenario.swarm;
    fitness.total = weights.rate_weight * fitness.rate_sum - weights.speed_weight * fitness.speed_excess -
                    weights.turn_weight * fitness.turn_excess -
                    weights.collision_weight * fitness.collision_m;
    return fitness;
}

}  // namespace radiowing
