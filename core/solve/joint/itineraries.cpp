#include "core/solve/joint/itineraries.h"

namespace radiowing::joint {
namespace {

/// The stretch around `slot` in which the UAV stays with one UGV.
std::span<int> visitAt(std::span<int> row, int slot) {
    int first = slot;
    int last = slot;
    while (first > 0 && row[first - 1] == row[slot]) --first;
    while (last + 1 < countOf(row) && row[last + 1] == row[slot]) ++last;
    return row.subspan(first, last - first + 1);
}

void startAt(std::span<int> row, int slot) {
    std::rotate(row.begin(), row.begin() + slot, row.end());
}

}  // namespace

Itinerary randomItinerary(const Context& context, const Paths& paths, Random& random) {
    const Problem& problem = context.problem;
    const int uavs = problem.uavCount();
    const int visits = std::min((countOf(context.served_ugvs) + uavs - 1) / uavs, problem.slotCount());
    Itinerary itinerary(uavs, problem.slotCount(), kIdle);
    std::vector<int> unvisited;
    for (int visit = 0; visit < visits; ++visit) {
        const int first = visit * problem.slotCount() / visits;
        const int end = (visit + 1) * problem.slotCount() / visits;
        const int first_uav = random.below(uavs);
        for (int i = 0; i < uavs; ++i) {
            const int m = (first_uav + i) % uavs;
            if (unvisited.empty()) unvisited = context.served_ugvs;
            const Vec3 from =
                visit == 0 ? paths(m, 0) : problem.ugv_positions(itinerary(m, first - 1), first);
            std::vector<double> costs;
            for (const int n : unvisited) {
                const Vec3 there = problem.ugv_positions(n, (first + end) / 2);
                const double way_m =
                    distance(from, there) + (visit + 1 == visits ? distance(there, paths(m, end - 1)) : 0);
                costs.push_back((way_m + problem.limits.leg_m) * std::exp(random.uniform(-0.8, 0.8)));
            }
            const auto chosen = unvisited.begin() + (std::ranges::min_element(costs) - costs.begin());
            std::ranges::fill(itinerary.row(m).subspan(first, end - first), *chosen);
            unvisited.erase(chosen);
        }
    }
    for (int m = 0; m < uavs; ++m) {
        if (random.chance(0.5)) startAt(itinerary.row(m), random.below(problem.slotCount() / visits));
    }
    return itinerary;
}

Itinerary itineraryOf(const Context& context, const Draft& draft) {
    const int slot_count = context.problem.slotCount();
    Itinerary itinerary(context.problem.uavCount(), slot_count, kIdle);
    for (int m = 0; m < itinerary.rows(); ++m) {
        for (int t = 0; t < slot_count; ++t) {
            for (int step = 0; step < 2 * slot_count && itinerary(m, t) == kIdle; ++step) {
                itinerary(m, t) =
                    draft.links(std::clamp(t + (step % 2 == 0 ? step : -step - 1) / 2, 0, slot_count - 1), m)
                        .ugv;
            }
            if (itinerary(m, t) == kIdle)
                itinerary(m, t) = context.served_ugvs[m % countOf(context.served_ugvs)];
        }
    }
    return itinerary;
}

std::vector<int> vary(const Context& context, Itinerary& itinerary, Random& random) {
    const int slot_count = itinerary.columns();
    const int m = random.below(itinerary.rows());
    const int other = random.below(itinerary.rows());
    const std::span<int> row = itinerary.row(m);
    const int t = random.below(slot_count);
    const double kind = random.uniform();
    if (kind < 0.15) {
        // Two UGVs trade places throughout.
        const int one = row[t];
        const int another = context.served_ugvs[random.below(countOf(context.served_ugvs))];
        std::vector<int> changed{m};
        for (int uav = 0; uav < itinerary.rows(); ++uav) {
            if (uav != m && std::ranges::count(itinerary.row(uav), another) > slot_count / 10)
                changed.push_back(uav);
            for (int& ugv : itinerary.row(uav)) ugv = ugv == one ? another : (ugv == another ? one : ugv);
        }
        return changed;
    }
    if (kind < 0.22) {
        // Two UAVs trade the rest of their tours.
        if (other != m) std::swap_ranges(row.begin() + t, row.end(), itinerary.row(other).begin() + t);
    } else if (kind < 0.35) {
        const int u = random.below(slot_count);
        std::reverse(visitAt(row, std::min(t, u)).data(),
                     std::to_address(visitAt(row, std::max(t, u)).end()));
        return {m};
    } else if (kind < 0.85) {
        // The tour starts elsewhere, so one UGV may be visited first and last; or just a little earlier or
        // later.
        const int little = (1 + random.below(1 + slot_count / 7)) * (random.chance(0.5) ? 1 : -1);
        startAt(row, kind < 0.65 ? t : (little + slot_count) % slot_count);
        return {m};
    }
    // Otherwise the itinerary stays, and only the paths are found afresh.
    return other == m ? std::vector{m} : std::vector{m, other};
}

}  // namespace radiowing::joint
