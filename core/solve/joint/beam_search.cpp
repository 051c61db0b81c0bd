#include "core/solve/joint/beam_search.h"

#include <unordered_set>

#include "core/solve/joint/motion.h"

namespace radiowing::joint {
namespace {

/// Flights kept in each slot, and legs tried from each.
constexpr int kWidth = 48;
constexpr int kBranches = 32;

struct Flight {
    Vec3 position;
    Vec3 leg{};
    /// In the slots before this one.
    float collected = 0;
    /// With the outlook from here.
    float promise = 0;
    int layer_index = 0;
    int parent = -1;
};

class BeamSearch {
public:
    BeamSearch(const Context& context, const Landscape& landscape, int uav, std::span<const int> avoid,
               const Paths& paths, Random& random)
        : problem_(context.problem),
          limits_(problem_.limits),
          lattice_(context.lattices[uav]),
          landscape_(landscape),
          uav_(problem_.scenario.uavs[uav]),
          avoid_(avoid),
          paths_(paths),
          random_(random),
          last_(problem_.slotCount() - 1) {
        for (Vec3& point : ball_) {
            do {
                point = {random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
            } while (dot(point, point) > 1);
            // Most of the gain is in level flight, at the limits of speed and turn.
            if (random.chance(0.5)) point.z *= 0.25;
            if (random.chance(0.4)) point = unit(point);
        }
    }

    /// As far as any flight got.
    std::vector<Vec3> run() {
        start();
        for (int t = 1; t <= last_ && !beams_.back().empty(); ++t) {
            candidates_.clear();
            for (int i = 0; i < countOf(beams_.back()); ++i) branch(t, i);
            select(t);
        }
        if (beams_.back().empty()) beams_.pop_back();
        std::vector<Vec3> path(beams_.size());
        for (int t = countOf(beams_) - 1, i = 0; t >= 0; i = beams_[t--][i].parent)
            path[t] = beams_[t][i].position;
        return path;
    }

private:
    void start() {
        if (uav_.start) consider(0, {*uav_.start});
        const std::span<const Lattice::Chunk> chunks = lattice_.chunks(0);
        for (int i = 0; !uav_.start && i < countOf(chunks) * kChunkCells; ++i) {
            if (landscape_.outlook[0][i] < kClosed / 2) continue;
            const Grid& grid = problem_.map.grid;
            Cell cell = cellOf(grid, chunks[i / kChunkCells].map_cell);
            cell.x += i % kChunkCells;
            consider(0, {limits_.volume.clamp(grid.centre(cell))});
        }
        select(0);
    }

    /// Whether the end can surely be reached in time and at rest, obstacles and turns aside.
    bool canFinish(int slot, const Flight& flight) const {
        const int legs = last_ - slot;
        const bool must_stop = limits_.leg_change_m < kInfinity;
        const double spare_change_m =
            must_stop ? limits_.leg_change_m - norm(flight.leg) / (legs + 1) : kInfinity;
        if (spare_change_m < 0) return false;
        if (!uav_.end || legs == 0) return true;
        const Vec3 rest = *uav_.end - flight.position;
        if (legs == 1) return allowsLegs(limits_, flight.leg, rest) && allowsLegs(limits_, rest, {});
        // Braking evenly covers half the legs at the present speed; the spare acceleration can shift that
        // point.
        return dot(rest, rest) <= square(limits_.leg_m * legs) &&
               std::abs(rest.z) <= limits_.climb_m * legs &&
               (!must_stop ||
                distance(rest, flight.leg * (legs / 2.0)) <= spare_change_m * legs * (legs + 2) / 4);
    }

    void consider(int slot, Flight flight) {
        flight.layer_index = lattice_.find(slot, problem_.map.grid.cellAt(flight.position));
        if (flight.layer_index < 0) return;
        flight.promise = flight.collected + landscape_.outlook[slot][flight.layer_index];
        if (flight.promise > kClosed / 2 && canFinish(slot, flight)) candidates_.push_back(flight);
    }

    void branch(int slot, int parent) {
        const Flight& from = beams_.back()[parent];
        const float collected = from.collected + landscape_.worth[slot - 1][from.layer_index];
        const auto goTo = [&](Vec3 point) {
            if (allowsLegs(limits_, from.leg, point - from.position))
                consider(slot, {point, point - from.position, collected, 0, 0, parent});
        };
        if (uav_.end && slot >= last_ - 2)
            goTo(mix(from.position, *uav_.end, slot == last_ ? 1 : 1.0 / (last_ - slot + 1)));
        if (uav_.end && slot == last_) return;
        goTo(from.position);

        const bool has_heading = norm(from.leg) >= kHoverM && limits_.turn_rad < kPi / 2;
        const Vec3 ahead = has_heading ? unit(from.leg) : Vec3{};
        const double cone = has_heading ? 0.999 * std::sin(limits_.turn_rad) : 1;
        // The first slots have few flights, so each branches more.
        const int branches = kBranches * std::min(8, kWidth / countOf(beams_.back()));
        for (int i = 0; i < branches; ++i) {
            const Vec3 wobble = ball_[random_.below(countOf(ball_))];
            Vec3 leg = from.leg + wobble * (0.999 * limits_.leg_change_m);
            if (limits_.leg_change_m > limits_.leg_m)
                leg = unit(ahead + wobble * cone) *
                      (limits_.leg_m * std::min(0.9999, random_.uniform(0.05, 1.7)));
            leg.z = std::clamp(leg.z, -0.999 * limits_.climb_m, 0.999 * limits_.climb_m);
            goTo(limits_.volume.clamp(from.position + leg));
        }
    }

    bool keepsClear(int slot, const Flight& flight) const {
        const Vec3 from = flight.position - flight.leg;
        return std::ranges::all_of(
                   avoid_,
                   [&](int other) {
                       return norm(nearestOnSegment(Vec3{}, from - paths_(other, std::max(slot - 1, 0)),
                                                    flight.position - paths_(other, slot))) >=
                              limits_.separation_m;
                   }) &&
               problem_.obstacles.isClear(from, flight.position, limits_.clearance_m - kRuleTolerance);
    }

    /// The most promising flights, at most one for each cell and rough velocity.
    void select(int slot) {
        std::vector<std::pair<float, int>> order;
        order.reserve(candidates_.size());
        for (const Flight& flight : candidates_) order.emplace_back(flight.promise, countOf(order));
        std::ranges::make_heap(order);
        std::vector<Flight>& beam = beams_.emplace_back();
        std::unordered_set<std::int64_t> taken;
        const double velocity_step_m = std::min(limits_.leg_m / 2, limits_.leg_change_m);
        for (; !order.empty() && countOf(beam) < kWidth; order.pop_back()) {
            std::ranges::pop_heap(order);
            const Flight& flight = candidates_[order.back().second];
            std::int64_t kind = flight.layer_index * 2LL + (flight.leg == Vec3{} ? 1 : 0);
            for (const double along_m : {flight.leg.x, flight.leg.y})
                kind = kind * 1021 + std::lround(along_m / velocity_step_m);
            if (taken.contains(kind) || !keepsClear(slot, flight)) continue;
            taken.insert(kind);
            beam.push_back(flight);
        }
    }

    const Problem& problem_;
    const FlightLimits& limits_;
    const Lattice& lattice_;
    const Landscape& landscape_;
    const Uav& uav_;
    std::span<const int> avoid_;
    const Paths& paths_;
    Random& random_;
    int last_;
    std::array<Vec3, 256> ball_;
    std::vector<Flight> candidates_;
    std::vector<std::vector<Flight>> beams_;
};

}  // namespace

void flyThrough(const Context& context, const Landscape& landscape, int uav, std::span<const int> avoid,
                Paths& paths, Random& random) {
    const std::vector<Vec3> flown = BeamSearch(context, landscape, uav, avoid, paths, random).run();
    if (flown.empty()) return;
    const std::span<Vec3> path = paths.row(uav);
    const Vec3 end = context.problem.scenario.uavs[uav].end.value_or(flown.back());
    for (int t = 0, reached = countOf(flown) - 1; t < countOf(path); ++t) {
        path[t] = t <= reached ? flown[t]
                               : mix(flown.back(), end,
                                     static_cast<double>(t - reached) / (countOf(path) - 1 - reached));
    }
    context.problem.confine(paths);
}

}  // namespace radiowing::joint
