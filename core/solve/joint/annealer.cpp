#include "core/solve/joint/annealer.h"

#include "core/geometry/polyline.h"
#include "core/plan/rules.h"
#include "core/solve/joint/motion.h"

namespace radiowing::joint {
namespace {

constexpr int kMovesPerStep = 1000;
/// A tiny problem is cheap, and its few slots are hard to balance, so it gets the moves of a larger one.
constexpr int kFewestWaypoints = 24;
constexpr int kWidestWindow = 9;

/// A change is made in place, judged, and undone if it is refused.
class Annealer {
public:
    Annealer(const Context& context, Draft draft, Random random)
        : context_(context),
          problem_(context.problem),
          rates_(context.rates),
          draft_(std::move(draft)),
          random_(random),
          uavs_(problem_.uavCount()),
          slot_count_(problem_.slotCount()),
          sums_(problem_.ugvCount()),
          shortfalls_(problem_.ugvCount()) {
        refresh(problem_, rates_, draft_);
    }

    Draft run(const Cooling& cooling, const std::function<bool()>& should_stop) && {
        const int steps =
            std::max(2, static_cast<int>(cooling.moves_per_waypoint *
                                         std::max(uavs_ * slot_count_, kFewestWaypoints) / kMovesPerStep));
        std::vector<double> weights(problem_.ugvCount());
        for (int step = 0; step < steps && !should_stop(); ++step) {
            const double done = static_cast<double>(step) / (steps - 1);
            heat_ = context_.link_bits * cooling.first_heat *
                    std::pow(cooling.last_heat / cooling.first_heat, done) / countOf(context_.served_ugvs);
            setSoftness(context_.link_bits * cooling.first_softness *
                        std::pow(cooling.last_softness / cooling.first_softness, done));
            for (const int n : context_.served_ugvs) weights[n] += shortfalls_[n] / total_shortfall_ / steps;
            for (int move = 0; move < kMovesPerStep; ++move) tryMove(cooling.moves_paths);
        }
        setSoftness(context_.link_bits * cooling.last_softness);
        draft_.score = base_ - softness_ * std::log(total_shortfall_ / countOf(context_.served_ugvs));
        draft_.weights = std::move(weights);
        return std::move(draft_);
    }

private:
    /// The score is base - softness ln(sum of shortfalls).
    double shortfallOf(double sum) const {
        return std::exp(std::min(static_cast<float>((base_ - sum) / softness_), 60.0F));
    }

    void setSoftness(double softness) {
        softness_ = softness;
        std::ranges::fill(sums_, 0);
        for (const Link& link : draft_.links.flat()) {
            if (link.ugv != kIdle) sums_[link.ugv] += link.rate;
        }
        base_ = kInfinity;
        for (const int n : context_.served_ugvs) base_ = std::min(base_, sums_[n]);
        total_shortfall_ = 0;
        for (const int n : context_.served_ugvs) total_shortfall_ += shortfalls_[n] = shortfallOf(sums_[n]);
    }

    void tryMove(bool moves_paths) {
        saved_slots_.clear();
        saved_links_.clear();
        const double kind = random_.uniform() * (moves_paths ? 1 : 0.4);
        const int m = random_.below(uavs_);
        const int t = random_.below(slot_count_);
        if (kind >= 0.4) return tryPathMove(m, t);
        bool valid = false;
        if (kind < 0.14) {
            valid = changePower(m, t);
        } else if (kind < 0.2) {
            valid = changePower(m, t) && changePower(random_.below(uavs_), random_.below(slot_count_));
        } else if (kind < 0.3) {
            valid = changeLink(m, t, someUgv(m, t));
        } else {
            valid = exchangeLinks(m, t);
        }
        if (valid && isAccepted()) return commit();
        undoLinks();
    }

    std::span<Link> edit(int t) {
        const std::span<Link> links = draft_.links.row(t);
        if (std::ranges::find(saved_slots_, t) == saved_slots_.end()) {
            saved_slots_.push_back(t);
            for (const Link& link : links) saved_links_.push_back(link);
        }
        return links;
    }

    /// Raising all powers of a slot together raises every rate, so the loudest is kept at the maximum.
    bool settleSlot(std::span<Link> links, int t) {
        float loudest = 1e-30F;
        for (const Link& link : links) loudest = std::max(loudest, link.ugv != kIdle ? link.level : 0);
        // Without interference, no link gains from another's being quieter.
        for (Link& link : links)
            link.level = link.ugv != kIdle && problem_.linksInterfere() ? std::max(link.level / loudest, 1e-12F) : 1;
        return rates_.updateAll(links, t);
    }

    bool changePower(int m, int t) {
        const auto isActive = [](const Link& link) { return link.ugv != kIdle; };
        if (!isActive(draft_.links(t, m)) || std::ranges::count_if(draft_.links.row(t), isActive) < 2)
            return false;
        const std::span<Link> links = edit(t);
        const double step = random_.uniform(-1, 1);
        links[m].level *= std::exp2(static_cast<float>(4 * step * std::abs(step)));
        return settleSlot(links, t);
    }

    /// Mostly one that the UAV serves shortly before or after, as it is then near.
    int someUgv(int m, int t) {
        if (random_.chance(0.5))
            return draft_.links(std::clamp(t - 2 + random_.below(5), 0, slot_count_ - 1), m).ugv;
        const int pick = random_.below(countOf(context_.served_ugvs) + 1);
        return pick == 0 ? kIdle : context_.served_ugvs[pick - 1];
    }

    bool changeLink(int m, int t, int ugv) {
        if (ugv == draft_.links(t, m).ugv) return false;
        const std::span<Link> links = edit(t);
        const bool alone = random_.chance(0.15);
        for (Link& other : links) {
            if (alone || (ugv != kIdle && other.ugv == ugv))
                other.ugv = !alone && random_.chance(0.5) && &other != &links[m] ? links[m].ugv : kIdle;
        }
        links[m].ugv = ugv;
        if (random_.chance(0.5)) links[m].level = std::exp2(static_cast<float>(random_.uniform(-6, 4)));
        return settleSlot(links, t);
    }

    /// A link is worth a large part of a UGV's total, so the one that loses a link here gets one elsewhere.
    bool exchangeLinks(int m, int t) {
        const int loser = draft_.links(t, m).ugv;
        const int other_uav = random_.chance(0.6) ? m : random_.below(uavs_);
        const int other_slot = random_.below(slot_count_);
        const int winner = draft_.links(other_slot, other_uav).ugv;
        return other_slot != t && changeLink(m, t, winner) && changeLink(other_uav, other_slot, loser);
    }

    Vec3 randomShift() {
        const double size_m = problem_.limits.leg_m * 0.5 * square(random_.uniform(0.1, 1));
        return Vec3{random_.uniform(-1, 1), random_.uniform(-1, 1),
                    random_.chance(0.5) ? 0 : random_.uniform(-1, 1)} *
               size_m;
    }

    /// Moves waypoints first to last: by a bump, along the path itself, or into a hover.
    void deform(std::span<Vec3> path, int first, int last) {
        const double kind = random_.uniform();
        const Vec3 shift = randomShift();
        const double slide = kind < 0.25 ? random_.uniform(-1, 1) : 0;
        const bool flat = random_.chance(0.25);
        const int before = first - 1;
        for (int t = first; t <= last; ++t) {
            const double phase = static_cast<double>(t - before) / (last + 1 - before);
            const double weight = flat ? 1 : 4 * phase * (1 - phase);
            moved_[t - first] = slide != 0 ? pointAtIndex<Vec3>(path, std::max(0.0, t + slide * weight))
                                           : problem_.limits.volume.clamp(path[t] + shift * weight);
        }
        for (int t = first; t <= last; ++t) std::swap(path[t], moved_[t - first]);
    }

    void tryPathMove(int m, int t) {
        const int width = 1 + static_cast<int>(kWidestWindow * square(random_.uniform()));
        const int first = std::max(t - width / 2, problem_.isFixed(m, 0) ? 1 : 0);
        const int last =
            std::min(t - width / 2 + width - 1, slot_count_ - (problem_.isFixed(m, slot_count_ - 1) ? 2 : 1));
        if (first > last) return;
        const std::span<Vec3> path = draft_.paths.row(m);
        deform(path, first, last);
        // Cheapest test first: motion, then rates, then obstacles.
        if (movesAllowed(path, first, last) && updateCells(m, first, last) && isAccepted() &&
            keepsClear(m, first, last))
            return commit();
        std::copy_n(moved_.begin(), last - first + 1, path.begin() + first);
        undoLinks();
    }

    bool movesAllowed(std::span<const Vec3> path, int first, int last) const {
        for (int t = std::max(first - 1, 0); t <= std::min(last + 1, slot_count_ - 1); ++t) {
            if (!allowsLegs(problem_.limits, legFrom(path, t - 1), legFrom(path, t))) return false;
        }
        return true;
    }

    bool updateCells(int m, int first, int last) {
        for (int t = first; t <= last; ++t) {
            const TileCell cell = problem_.map.cellAt(draft_.paths(m, t));
            if (cell == draft_.links(t, m).cell) continue;
            const std::span<Link> links = edit(t);
            links[m].cell = cell;
            if (!rates_.update(links, m, t)) return false;
        }
        return true;
    }

    bool keepsClear(int m, int first, int last) const {
        for (int t = std::max(first - 1, 0); t <= std::min(last, slot_count_ - 2); ++t) {
            for (int other = 0; other < uavs_; ++other) {
                if (other != m &&
                    norm(nearestOffset(draft_.paths, m, other, t)) < problem_.limits.separation_m)
                    return false;
            }
            if (!problem_.obstacles.isClear(draft_.paths(m, t), draft_.paths(m, t + 1),
                                            problem_.limits.clearance_m))
                return false;
        }
        return true;
    }

    /// Metropolis' rule, on the soft minimum.
    bool isAccepted() {
        changes_.clear();
        const auto add = [&](int ugv, double rate) {
            if (ugv == kIdle) return;
            const auto known = std::ranges::find(changes_, ugv, &Change::ugv);
            (known != changes_.end() ? *known : changes_.emplace_back(Change{ugv, sums_[ugv], 0})).sum +=
                rate;
        };
        for (int i = 0; i < countOf(saved_slots_); ++i) {
            for (int m = 0; m < uavs_; ++m) {
                const Link& before = saved_links_[i * uavs_ + m];
                const Link& after = draft_.links(saved_slots_[i], m);
                if (before.ugv == after.ugv && before.rate == after.rate) continue;
                add(before.ugv, -before.rate);
                add(after.ugv, after.rate);
            }
        }
        next_shortfall_ = total_shortfall_;
        for (Change& change : changes_)
            next_shortfall_ += (change.shortfall = shortfallOf(change.sum)) - shortfalls_[change.ugv];
        if (next_shortfall_ <= total_shortfall_) return true;
        return softness_ * std::log(static_cast<float>(next_shortfall_ / total_shortfall_)) <
               -heat_ * std::log(static_cast<float>(1 - random_.uniform()));
    }

    void commit() {
        for (const Change& change : changes_) {
            sums_[change.ugv] = change.sum;
            shortfalls_[change.ugv] = change.shortfall;
        }
        total_shortfall_ = next_shortfall_;
        // After a large gain the running total has lost its precision.
        if (total_shortfall_ < 1e-3) setSoftness(softness_);
    }

    void undoLinks() {
        for (int i = 0; i < countOf(saved_slots_); ++i)
            std::copy_n(saved_links_.begin() + i * uavs_, uavs_, draft_.links.row(saved_slots_[i]).begin());
    }

    struct Change {
        int ugv;
        double sum;
        double shortfall;
    };

    const Context& context_;
    const Problem& problem_;
    const FastRates& rates_;
    Draft draft_;
    Random random_;
    int uavs_;
    int slot_count_;

    double heat_ = 0;
    double softness_ = 1;
    double base_ = 0;
    std::vector<double> sums_;
    std::vector<double> shortfalls_;
    double total_shortfall_ = 1;

    std::vector<int> saved_slots_;
    std::vector<Link> saved_links_;
    /// After `deform`, the waypoints as they were.
    std::array<Vec3, kWidestWindow> moved_;
    std::vector<Change> changes_;
    double next_shortfall_ = 1;
};

}  // namespace

Draft anneal(const Context& context, Draft draft, const Cooling& cooling, Random random,
             const std::function<bool()>& should_stop) {
    if (context.served_ugvs.empty()) return draft;
    return Annealer(context, std::move(draft), random).run(cooling, should_stop);
}

}  // namespace radiowing::joint
