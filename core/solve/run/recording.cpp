#include "core/solve/run/recording.h"

namespace radiowing {
namespace {

/// More curves than this cannot be told apart.
constexpr std::size_t kMostParticles = 200;

/// A measure of its memory. A velocity takes half as much as a position.
std::size_t waypointsIn(const Frame& frame, const Frame* before) {
    std::size_t paths = frame.particles.size() + 2 + frame.velocities_m.rows() / 2;
    for (int k = 0; k < countOf(frame.own_bests); ++k) {
        if (before == nullptr || k >= countOf(before->own_bests) ||
            before->own_bests[k] != frame.own_bests[k])
            ++paths;
    }
    return frame.leader.flat().size() * paths + frame.shares.flat().size() / 3;
}

void addSwarmMemory(Frame& frame, const Progress& progress, const Frame* before) {
    if (progress.velocities.empty()) return;
    frame.velocities_m = {countOf(frame.particles), 3 * countOf(frame.leader.flat())};
    for (int k = 0; k < countOf(frame.particles); ++k) {
        for (int i = 0; i < frame.velocities_m.columns(); ++i)
            frame.velocities_m(k, i) = static_cast<float>(progress.velocities[k].flat()[i / 3][i % 3]);
        const bool is_as_before = before != nullptr && k < countOf(before->own_bests) &&
                                  before->own_bests[k]->paths == progress.own_bests[k].paths &&
                                  before->isInStageOf(frame);
        frame.own_bests.push_back(is_as_before ? before->own_bests[k]
                                               : std::make_shared<const Particle>(progress.own_bests[k]));
    }
}

Frame frameOf(const Progress& progress, int history_size, const Gauge& gauge, const Frame* before) {
    const auto copyOf = [](const auto* table) {
        return table != nullptr ? *table : std::decay_t<decltype(*table)>();
    };
    const std::span<const Particle> shown =
        progress.particles.first(std::min(progress.particles.size(), kMostParticles));
    Frame frame{.phase = progress.phase,
                .round = progress.round,
                .iteration = progress.iteration,
                .leader = copyOf(progress.leader),
                .warm_start = copyOf(progress.warm_start),
                .particles = {shown.begin(), shown.end()},
                .point = progress.point,
                .history_size = history_size,
                .gauge = gauge,
                .schedule = copyOf(progress.frozen_schedule),
                .shares = copyOf(progress.shares)};
    if (frame.schedule.empty() && progress.best) frame.schedule = progress.best->schedule;
    addSwarmMemory(frame, progress, before);
    return frame;
}

}  // namespace

Paths Frame::velocityOf(int particle) const {
    Paths velocity(leader.rows(), leader.columns());
    for (int i = 0; i < velocities_m.columns(); ++i)
        velocity.flat()[i / 3][i % 3] = velocities_m(particle, i);
    return velocity;
}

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
    last_frame_ =
        std::make_shared<const Frame>(frameOf(progress, countOf(search_.history), gauge_, last_frame_.get()));
    if (!is_kept) return;

    waypoints_ += waypointsIn(*last_frame_, search_.frames.empty() ? nullptr : search_.frames.back().get());
    search_.frames.push_back(last_frame_);
    if (waypoints_ <= most_waypoints_ || search_.frames.size() < 2) return;

    search_.stride *= 2;
    waypoints_ = 0;
    for (std::size_t i = 0; 2 * i < search_.frames.size(); ++i) {
        search_.frames[i] = search_.frames[2 * i];
        waypoints_ += waypointsIn(*search_.frames[i], i > 0 ? search_.frames[i - 1].get() : nullptr);
    }
    search_.frames.resize((search_.frames.size() + 1) / 2);
}

int Recording::iterationCount() const {
    const std::scoped_lock lock(mutex_);
    return search_.iterations;
}

std::shared_ptr<const Frame> Recording::frameAt(int iteration) const {
    const std::scoped_lock lock(mutex_);
    if (last_frame_ && iteration >= search_.iterations - 1) return last_frame_;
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
