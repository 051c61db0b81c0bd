#include "core/solve/tour/atlas.h"

#include <map>

#include "core/base/parallel.h"
#include "core/radio/store/map_tracer.h"
#include "core/radio/store/sharing.h"
#include "core/radio/tracing/links.h"
#include "core/radio/tracing/tracing_site.h"
#include "core/scenario/limits.h"

namespace radiowing::tour {
namespace {

/// Nodes times sources. More show the shadows more exactly, and take longer to trace.
constexpr double kMostAtlasLinks = 4e6;
/// For the min rate, tours are not the main search. Its atlas has this many links for each one that a plan
/// could make, but no fewer than kLeastAtlasLinks.
constexpr double kAtlasLinksOfPlanLink = 300;
constexpr double kLeastAtlasLinks = 2.5e5;
/// Each traced source also has a cost of its own, as if it had this many more nodes.
constexpr double kNodesOfOneSource = 2000;
constexpr double kMostAtlasNodes = 1e5;
constexpr double kSpacingGrowth = 1.1;
/// The levels are about this far apart, but there are no more than kMostAtlasLevels.
constexpr double kLevelSpacingM = 12;
constexpr int kMostAtlasLevels = 5;

static_assert(limits::kUgvs - 1 <= std::numeric_limits<std::uint8_t>::max());

}  // namespace

std::optional<Atlas> Atlas::of(Run& run) {
    Atlas atlas(run.problem());
    if (!atlas.fill(run)) return std::nullopt;
    atlas.findPerches();
    atlas.listUgvs();
    return atlas;
}

Atlas::Atlas(const Problem& problem) : problem_(&problem) {
    const Scenario& scenario = problem.scenario;
    const Vec3 size_m = problem.limits.volume.bounds().size();
    double spacing_m = std::max(scenario.radio.cell_m, std::sqrt(size_m.x * size_m.y / kMostAtlasNodes));
    const double plan_links = 1.0 * problem.ugvCount() * problem.uavCount() * problem.slotCount();
    // With fewer slots left, the nodes lie about as close as for the whole flight.
    const double left_share = std::max(1 - 1.0 * problem.firstSlot() / problem.slotCount(), 0.25);
    const double most_links =
        left_share * (scenario.objective == ObjectiveKind::MinRate
                          ? std::clamp(kAtlasLinksOfPlanLink * plan_links, kLeastAtlasLinks, kMostAtlasLinks)
                          : kMostAtlasLinks);
    const double nodes_of_source = problem.uses_exact_positions ? kNodesOfOneSource : 0;
    const auto isTooLarge = [&] {
        const double nodes = 1.0 * nx_ * ny_ * nz_;
        return nodes > kMostAtlasNodes || (nodes + nodes_of_source) * countOf(sources_) > most_links;
    };
    for (layOut(spacing_m); isTooLarge() && spacing_m < std::max(size_m.x, size_m.y); layOut(spacing_m))
        spacing_m *= kSpacingGrowth;

    const auto shareOf = [](int index, int count) { return count > 1 ? index / (count - 1.0) : 0; };
    for (int y = 0; y < ny_; ++y) {
        for (int x = 0; x < nx_; ++x) {
            const Vec2 place = low_.xy() + Vec2{size_m.x * shareOf(x, nx_), size_m.y * shareOf(y, ny_)};
            for (int z = 0; z < nz_; ++z)
                nodes_.push_back(problem.limits.volume.pointAt(place, shareOf(z, nz_)));
        }
    }
}

bool Atlas::needsLinks(int ugv) const {
    return problem_->scenario.objective == ObjectiveKind::MinRate || problem_->scenario.ugvs[ugv].hasData();
}

void Atlas::layOut(double spacing_m) {
    const Scenario& scenario = problem_->scenario;
    const Area& area = scenario.area;
    low_ = {area.x_min, area.y_min, scenario.flight.min_altitude_m};
    const Vec3 size_m = Vec3{area.x_max, area.y_max, scenario.flight.max_altitude_m} - low_;
    const auto countAlong = [](double length_m, double step_m) {
        return 1 + static_cast<int>(std::ceil(length_m / step_m));
    };
    nx_ = countAlong(size_m.x, spacing_m);
    ny_ = countAlong(size_m.y, spacing_m);
    nz_ = std::min(countAlong(size_m.z, kLevelSpacingM), kMostAtlasLevels);
    per_m_ = {(nx_ - 1) / size_m.x, (ny_ - 1) / size_m.y, nz_ > 1 ? (nz_ - 1) / size_m.z : 0};

    sources_.clear();
    source_of_ = sharedSlots(scenario, spacing_m);
    for (int n = 0; n < source_of_.rows(); ++n) {
        // The slots that are past need no sources of their own.
        std::ranges::fill(source_of_.row(n).first(problem_->firstSlot()),
                          source_of_(n, problem_->firstSlot()));
        for (int& entry : source_of_.row(n)) {
            // One source will do for a UGV that never sends.
            const bool is_new = sources_.empty() || sources_.back().ugv != n ||
                                (sources_.back().slot != entry && needsLinks(n));
            if (is_new) sources_.push_back({.ugv = n, .slot = entry});
            entry = countOf(sources_) - 1;
        }
    }
}

float Atlas::strengthOf(int ugv, int slot, Vec3 position, float loss_db) const {
    return static_cast<float>(problem_->maxPowerW(ugv) * gainFromLoss(loss_db) / problem_->noise_w) *
           squareRangeM2(ugv, slot, position);
}

bool Atlas::fill(Run& run) {
    const Problem& problem = *problem_;
    strength_ = {countOf(nodes_), countOf(sources_)};
    const auto take = [&](int source, std::span<const float> loss_db) {
        const auto [ugv, slot] = sources_[source];
        for (int node = 0; node < countOf(nodes_); ++node)
            strength_(node, source) = strengthOf(ugv, slot, nodes_[node], loss_db[node]);
        return !run.stopped();
    };
    if (problem.uses_exact_positions) {
        std::vector<Transmitter> transmitters;
        transmitters.reserve(sources_.size());
        for (const auto [ugv, slot] : sources_)
            transmitters.push_back(transmitterInSlot(problem.scenario, ugv, slot));
        run.asTracing([&] { traceToPoints(problem.map.tracer->site().scene(), transmitters, nodes_, take); });
    } else {
        parallelFor(countOf(sources_), [&](int source) {
            std::vector<float> loss_db(nodes_.size());
            std::ranges::transform(nodes_, loss_db.begin(), [&](Vec3 node) {
                return problem.map.lossDb(sources_[source].ugv, sources_[source].slot,
                                          problem.cellHeardAt(node));
            });
            take(source, loss_db);
        });
    }
    return !run.stopped();
}

void Atlas::findPerches() {
    const Problem& problem = *problem_;
    // Margins may widen the clearance by this much.
    const double clearance_m = problem.limits.clearance_m + 2 * problem.scenario.errors.position_m;
    const auto isFree = [&](Vec3 place) { return problem.obstacles.isClear(place, place, clearance_m); };
    std::vector<int> free_nodes;
    for (int node = 0; node < countOf(nodes_); ++node) {
        if (isFree(nodes_[node])) free_nodes.push_back(node);
    }
    perches_.resize(sources_.size());
    parallelFor(countOf(sources_), [&](int source) {
        const Source& from = sources_[source];
        const Vec2 place = problem.ugv_positions(from.ugv, from.slot).xy();
        Vec3& perch = perches_[source];
        perch = problem.limits.volume.clamp(problem.limits.volume.pointAt(place, 1));
        float best_snr = 0;
        const auto consider = [&](int node, Vec3 position) {
            if (const float heard = snr(from.ugv, from.slot, node, position); heard > best_snr) {
                best_snr = heard;
                perch = position;
            }
        };
        for (const int node : free_nodes) consider(node, nodes_[node]);
        const Vec3 overhead = problem.limits.volume.clamp(atHeight(place, perch.z));
        if (isFree(overhead)) consider(nodeAt(overhead), overhead);
    });
}

void Atlas::listUgvs() {
    const Problem& problem = *problem_;
    std::vector<int> patient;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const Ugv& ugv = problem.scenario.ugvs[n];
        if (needsLinks(n)) (moves(n) || ugv.deadline_s ? pressing_ : patient).push_back(n);
    }
    // A search may blur the table's first step, and so find a rate a little below it.
    constexpr double kBlurFactor = 1.5;
    const double least_snr = problem.link_model.curve().leastSinr() / kBlurFactor;
    // A UAV may be this much nearer to a UGV than its node is.
    const double off_node_m = norm(Vec3{1 / per_m_.x, 1 / per_m_.y, nz_ > 1 ? 1 / per_m_.z : 0}) / 2;
    near_ = {countOf(nodes_), countOf(patient)};
    near_counts_.resize(nodes_.size());
    parallelFor(countOf(nodes_), [&](int node) {
        std::vector<std::pair<float, int>> heard;
        for (const int n : patient) {
            const double least_m =
                std::max(distance(nodes_[node], problem.ugv_positions(n, 0)) - off_node_m, 1.0);
            if (strength_(node, source_of_(n, 0)) >= least_snr * square(least_m))
                heard.emplace_back(-snr(n, 0, node, nodes_[node]), n);
        }
        std::ranges::sort(heard);
        near_counts_[node] = countOf(heard);
        for (int i = 0; i < countOf(heard); ++i) near_(node, i) = static_cast<std::uint8_t>(heard[i].second);
    });
}

void Atlas::learn(const Paths& paths, const HeardLosses& heard) {
    struct LogMean {
        double sum = 0;
        int count = 0;
    };
    std::map<std::pair<int, int>, LogMean> found;
    for (int n = 0; n < problem_->ugvCount(); ++n) {
        for (int m = 0; m < paths.rows(); ++m) {
            for (int t = problem_->firstSlot(); t < paths.columns(); ++t) {
                const float loss_db = heard.lossDb(n, m, t);
                if (std::isnan(loss_db) || isOnGround(problem_->scenario, m, paths(m, t))) continue;
                LogMean& mean = found[{nodeAt(paths(m, t)), source_of_(n, t)}];
                mean.sum += std::log(static_cast<double>(strengthOf(n, t, paths(m, t), loss_db)));
                ++mean.count;
            }
        }
    }
    for (const auto& [where, mean] : found)
        strength_(where.first, where.second) = static_cast<float>(std::exp(mean.sum / mean.count));
}

}  // namespace radiowing::tour
