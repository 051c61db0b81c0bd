#include "core/solve/joint/reroute.h"

#include <utility>

#include "core/solve/flight/path_repair.h"
#include "core/solve/joint/lattice_kernels.h"

namespace radiowing::joint {
namespace {

/// What a link is taken to carry, over Context::link_bits, while its UAV has no path yet.
constexpr double kGuessAlone = 0.9;
constexpr double kGuessShared = 0.65;

/// What one UAV can do in one slot, each choice worth its own rate and what the others then get.
class MenuWriter {
public:
    MenuWriter(const Context& context, const Draft& draft, int uav, int slot, std::span<const int> waiting)
        : context_(context),
          weights_(draft.weights),
          uav_(uav),
          slot_(slot),
          waiting_(waiting),
          links_(draft.links.row(slot).begin(), draft.links.row(slot).end()) {}

    Menu write() && {
        const int ugv = std::exchange(links_[uav_].ugv, kIdle);
        menu_.min_rate = context_.rates.minRate();
        menu_.idle = worthOfOthers(links_);
        if (ugv == kIdle) return std::move(menu_);
        if (!context_.problem.linksInterfere()) {
            addChoices(links_, ugv, false);
            return std::move(menu_);
        }
        // Power moves rate from one link to another, so a few ratios are enough to judge a place.
        for (const float others_level : {1.0F, 0.125F}) {
            std::vector<Link> links = links_;
            for (Link& link : links) link.level *= others_level;
            addChoices(links, ugv, others_level == 1);
        }
        for (int quiet = 0; quiet < countOf(links_); ++quiet) {
            std::vector<Link> links = links_;
            if (std::exchange(links[quiet].ugv, kIdle) != kIdle) addChoices(links, ugv, false);
        }
        return std::move(menu_);
    }

private:
    float worthOfOthers(std::vector<Link> links) const {
        const auto active = std::ranges::count_if(links, [](const Link& link) { return link.ugv != kIdle; });
        double worth = 0;
        for (int m = 0; m < countOf(links); ++m) {
            if (m == uav_ || links[m].ugv == kIdle) continue;
            double rate = context_.rates.update(links, m, slot_) ? links[m].rate : 0;
            if (std::ranges::count(waiting_, m) > 0) {
                rate = active == 1 || !context_.problem.linksInterfere()
                           ? kGuessAlone * context_.link_bits
                           : std::max(0.0, kGuessShared * context_.link_bits +
                                               std::log2(links[m].level /
                                                         (links[uav_].ugv == kIdle ? 1 : links[uav_].level)));
            }
            worth += weights_[links[m].ugv] * rate;
        }
        return static_cast<float>(worth);
    }

    void addChoices(std::vector<Link> links, int ugv, bool also_quieter) {
        std::vector<Sender>& senders = menu_.interference.emplace_back();
        for (const Link& link : links) {
            if (link.ugv != kIdle && context_.problem.linksInterfere())
                senders.push_back({link.ugv, std::log2(link.level)});
        }
        for (const float shift : {0.0F, -3.0F}) {
            if (shift < 0 && !also_quieter) break;
            links[uav_] = {ugv, std::exp2(shift)};
            menu_.choices.push_back({{ugv, shift},
                                     countOf(menu_.interference) - 1,
                                     static_cast<float>(weights_[ugv]),
                                     worthOfOthers(links)});
        }
    }

    const Context& context_;
    const std::vector<double>& weights_;
    int uav_;
    int slot_;
    std::span<const int> waiting_;
    std::vector<Link> links_;
    Menu menu_;
};

/// Beside a fixed end on a face the lattice has open cells for the bound's sake. The search ends on the point
/// itself.
Layer lastOutlook(const Context& context, int uav) {
    const Problem& problem = context.problem;
    const Lattice& lattice = context.lattices[uav];
    const int slot = problem.slotCount() - 1;
    const std::optional<Vec3>& end = problem.scenario.uavs[uav].end;
    const int index = end ? lattice.find(slot, problem.map.grid.cellAt(*end)) : -1;
    if (index < 0) return lattice.open(slot);
    Layer outlook(lattice.open(slot).size(), kClosed);
    outlook[index] = lattice.open(slot)[index];
    return outlook;
}

}  // namespace

void Rerouter::survey(const Draft& draft, int uav, std::span<const int> waiting) {
    const Lattice& lattice = context_.lattices[uav];
    const int slot_count = context_.problem.slotCount();
    landscape_.worth.resize(slot_count);
    landscape_.outlook.resize(slot_count);
    for (int t = slot_count - 1; t >= 0 && !context_.should_stop(); --t) {
        Layer& worth = landscape_.worth[t];
        Layer& outlook = landscape_.outlook[t];
        bestChoiceAtEachCell({lattice, context_.rates, t},
                             MenuWriter(context_, draft, uav, t, waiting).write(), worth);
        if (t + 1 < slot_count) {
            lattice.spread(landscape_.outlook[t + 1], t + 1, t, outlook, scratch_);
        } else {
            outlook = lastOutlook(context_, uav);
        }
        for (std::size_t i = 0; i < outlook.size(); ++i) outlook[i] += worth[i];
    }
}

bool Rerouter::reroute(Draft& draft, const Itinerary& itinerary, std::span<const int> uavs, Random& random) {
    const Problem& problem = context_.problem;
    std::vector<int> avoid;
    for (int m = 0; m < problem.uavCount(); ++m) {
        const bool rerouted = std::ranges::count(uavs, m) > 0;
        if (!rerouted) avoid.push_back(m);
        for (int t = 0; t < problem.slotCount(); ++t) {
            // An idle UAV's UGV is assumed to send too, or the new paths would leave it no room.
            Link& link = draft.links(t, m);
            const bool taken = std::ranges::any_of(
                draft.links.row(t).first(m), [&](const Link& other) { return other.ugv == itinerary(m, t); });
            link = {taken ? kIdle : itinerary(m, t), rerouted || link.ugv == kIdle ? 1 : link.level,
                    link.cell};
        }
    }
    for (std::size_t i = 0; i < uavs.size(); ++i) {
        survey(draft, uavs[i], uavs.subspan(i + 1));
        if (context_.should_stop()) return false;
        flyThrough(context_, landscape_, uavs[i], avoid, draft.paths, random);
        avoid.push_back(uavs[i]);
        for (int t = 0; t < problem.slotCount(); ++t)
            draft.links(t, uavs[i]).cell = problem.map.cellAt(draft.paths(uavs[i], t));
    }
    constexpr int kSweeps = 300;
    return repairPaths(problem, draft.paths, problem.uavCount(), kSweeps);
}

}  // namespace radiowing::joint
