#pragma once

#include <mutex>

#include "core/plan/gauge.h"
#include "core/solve/run/progress.h"

namespace radiowing {

/// One iteration of a run, kept for the animation.
struct Frame {
    Phase phase;
    int round;
    int iteration;
    Paths leader;
    Paths warm_start;
    std::vector<Particle> particles;
    HistoryPoint point;
    /// How many points the history had by then.
    int history_size;
    Gauge gauge;
    /// The links that a swarm searches under, or else those of the best plan. It may be empty.
    Schedule schedule{};
    /// For a particle swarm. [particle, 3 × waypoint + axis], in metres an iteration.
    Table<float> velocities_m{};
    /// An own best that has not changed is shared with the frame before.
    std::vector<std::shared_ptr<const Particle>> own_bests{};
    /// See Progress::shares.
    Table<double> shares{};

    Paths velocityOf(int particle) const;
    bool isInStageOf(const Frame& other) const { return phase == other.phase && round == other.round; }
};

struct RecordedSearch {
    /// All that were reported. Only every `stride`th has its frame.
    int iterations = 0;
    int stride = 1;
    std::vector<std::shared_ptr<const Frame>> frames{};
    std::vector<HistoryPoint> history{};
};

/// What a planner has reported so far. Memory is bounded by decimation: when it is full, every second frame
/// is dropped, and from then on frames are taken half as often.
///
/// Threads: the planner's thread calls add(), and the GUI thread the other functions. One mutex guards all
/// members. A frame never changes once it is added, so the reader may keep it without the lock.
class Recording {
public:
    explicit Recording(Gauge gauge, std::size_t most_waypoints = 4'000'000)
        : gauge_(gauge), most_waypoints_(most_waypoints) {}

    /// Of a run that has ended.
    Recording(Gauge gauge, RecordedSearch search) : Recording(gauge) { search_ = std::move(search); }

    /// That of the run's own radio and objective, which an edit may have replaced since.
    const Gauge& gauge() const { return gauge_; }

    void add(const Progress& progress);

    /// Iterations reported, whether or not their frames were kept.
    int iterationCount() const;
    /// The kept frame at or just before this iteration; null if there is none. The latest iteration always
    /// has its own.
    std::shared_ptr<const Frame> frameAt(int iteration) const;
    std::vector<HistoryPoint> history() const;
    RecordedSearch search() const;

    struct Latest {
        Phase phase = Phase::FirstFlight;
        int round = 0;
        HistoryPoint point{};
        std::shared_ptr<const Plan> best{};
        double share_done = 0;
        std::optional<double> seconds_left{};
    };
    Latest latest() const;

private:
    const Gauge gauge_;
    mutable std::mutex mutex_;
    std::size_t most_waypoints_;
    std::size_t waypoints_ = 0;
    RecordedSearch search_;
    std::shared_ptr<const Frame> last_frame_;
    Latest latest_;
};

}  // namespace radiowing
