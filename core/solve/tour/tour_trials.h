#pragma once

#include "core/solve/stops/traffic.h"
#include "core/solve/tour/tour_annealer.h"

namespace radiowing::tour {

/// Where tours are searched, and what they must keep to.
struct TourGround {
    /// The run's problem with any margins.
    const Problem& rules;
    /// A flight that keeps those.
    const Plan& direct;
    /// For an autopilot, it tells how late a UAV may be. It is null otherwise.
    const stops::Traffic* traffic;
    /// Null unless the problem is resumed. `direct` is then the flight that carries on, whatever it breaks.
    const Onset* onset = nullptr;
};

/// A plan that the evaluator has accepted.
struct Judged {
    Plan plan;
    Ledger ledger;
};

/// Anneals tours on the atlas, and tries them on the losses by which the run judges a plan.
class TourTrials {
public:
    TourTrials(Run& run, const TourGround& ground, Atlas atlas);
    TourTrials(const TourTrials&) = delete;
    TourTrials& operator=(const TourTrials&) = delete;

    Run& run() { return run_; }
    const Workshop& workshop() const { return workshop_; }
    /// The moves of a whole search, of all its chains together.
    double moves() const { return moves_; }
    /// For a chain of this many moves. One with few must not undo more of its start than it can mend.
    double heatFor(double moves) const;

    /// See annealTours(). Without a watcher it ends only when the run is stopped.
    std::optional<FleetTours> anneal(std::vector<FleetTours> starts, const TourCooling& cooling,
                                     const ChainWatcher& watch = {});
    /// As it is flown.
    Plan planOf(TourEditor& editor) const;

    /// The best links that are found along paths that are no tours. `problem` may have other channels than
    /// the run's.
    Plan withLinks(const Problem& problem, Plan plan);

    struct Retuning {
        Freedom freedom;
        int most_rounds;
        double share_of_moves;
        /// Whether missed data is a reason to go on too.
        bool must_complete = false;
    };
    /// Judges tours. While they deliver less than the atlas promised, it corrects that, and tunes them again.
    /// Returns the best of those plans. A job's are offered to the run.
    std::optional<Judged> settle(FleetTours fleet, const Retuning& retuning);

private:
    void hear(const Problem& problem, Plan& plan);
    bool correctTrust(const TourEditor& editor, const Delivery& delivery, bool lowers);
    bool isAsPromised(const TourEditor& editor, const Plan& plan, bool lowers_trust);

    Run& run_;
    const Problem& problem_;
    Atlas atlas_;
    Legs legs_;
    Roadmap roadmap_;
    Workshop workshop_;
    Random random_;
    double moves_ = 0;
};

}  // namespace radiowing::tour
