#include "core/solve/corridor.h"

#include "core/solve/joint/unrest.h"

namespace radiowing {

std::optional<Problem> corridorProblem(Run& run, const Problem& problem, const Paths& paths,
                                       const Senders& senders, const MapFilter& filter) {
    // A pass may move a path this far at least, and the next pass as far again. Tiles make it wider.
    constexpr double kCorridorCells = 3;
    const Grid& grid = problem.map.grid;
    std::optional<RadioMap> map =
        run.hold(problem.map, corridorAround(grid, paths, senders, kCorridorCells * grid.cell_m));
    if (!map) return std::nullopt;
    Problem cells = problem.onCells(std::move(*map));
    if (filter) cells.map = filter(cells);
    return cells;
}

joint::Context corridorContext(const Run& run, const Problem& cells, const Plan& plan) {
    joint::Context context(cells, run.shouldStop(), joint::FastRates(cells));
    context.calm_price = joint::searchCalmPrice(cells.scenario);
    joint::Draft draft = joint::draftOf(cells, plan);
    joint::refresh(cells, context.rates, draft);
    // A UGV that is out of this plan's reach would hold the minimum at zero, and take all the attention.
    std::erase_if(context.served_ugvs, [&](int ugv) {
        return std::ranges::count(draft.links.flat(), ugv, &joint::Link::ugv) == 0;
    });
    return context;
}

}  // namespace radiowing
