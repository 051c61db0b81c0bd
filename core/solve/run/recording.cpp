#include "core/solve/run/recording.h"

namespace radiowing {
namespace {

/// More curves than this cannot be told apart.
constexpr std::size_t kMostParticles = 200;

std::size_t waypointsIn(const Frame& frame) {
    return frame.leader.flat().size() * (frame.particles.size() + 2);
}

}  // namespace

void Recording::add(const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    latest_ = {.phase = progress.phase,
               .round = progress.round,
               .point = progress.point,
               .best = progress.best,
               .share_done = progress.share_done,
               .seconds_left = progress.secondsLeft()};
    if (progress.is_tick) return;
    if (progress.recorded) search_.history.push_back(progress.point);
    const bool is_kept = search_.iterations % search_.stride == 0;
    ++search_.iterations;
    if (!is_kept) return;

    const auto copyOf = [](const Paths* paths) { return paths != nullptr ? *paths : Paths(); };
    const std::span<const Particle> shown =
        progress.particles.first(std::min(progress.particles.size(), kMostParticles));
    search_.frames.push_back(std::make_shared<const Frame>(Frame{.phase = progress.phase,
                                                                 .round = progress.round,
                                                                 .iteration = progress.iteration,
                                                                 .leader = copyOf(progress.leader),
                                                                 .warm_start = copyOf(progress.warm_start),
                                                                 .particles = {shown.begin(), shown.end()},
                                                                 .point = progress.point,
                                                                 .history_size = countOf(search_.history),
                                                                 .gauge = gauge_}));
    waypoints_ += waypointsIn(*search_.frames.back());
    if (waypoints_ <= most_waypoints_ || search_.frames.size() < 2) return;

    search_.stride *= 2;
    waypoints_ = 0;
    for (std::size_t i = 0; 2 * i < search_.frames.size(); ++i) {
        search_.frames[i] = search_.frames[2 * i];
        waypoints_ += waypointsIn(*search_.frames[i]);
    }
    search_.frames.resize((search_.frames.size() + 1) / 2);
}

int Recording::iterationCount() const {
    const std::scoped_lock lock(mutex_);
    return search_.iterations;
}

std::shared_ptr<const Frame> Recording::frameAt(int iteration) const {
    const std::scoped_lock lock(mutex_);
    return search_.frames.empty()
               ? nullptr
               : search_.frames[std::clamp(iteration / search_.stride, 0, countOf(search_.frames) - 1)];
}

std::vector<HistoryPoint> Recording::history() const {
    const std::scoped_lock lock(mutex_);
    return search_.history;
}

RecordedSearch Recording::search() const {
    const std::scoped_lock lock(mutex_);
    return search_;
}

Recording::Latest Recording::latest() const {
    const std::scoped_lock lock(mutex_);
    return latest_;
}

}  // namespace radiowing
