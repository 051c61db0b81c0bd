#include "core/solve/tour/tour_annealer.h"

#include "core/base/parallel.h"

namespace radiowing::tour {
namespace {

/// Temperatures, in units, at a heat of 1 and of 0.
constexpr double kHottestTour = 0.04;
constexpr double kColdestTour = 0.0002;
/// The blur of a rate table at a heat of 1. It is gone below kSharpHeat.
constexpr double kWidestBlurDb = 3;
constexpr double kSharpHeat = 0.3;
/// Prices at a heat of 1 and of 0; see TourEditor::Aim.
constexpr double kFirstPriceOfMiss = 0.9;
constexpr double kLastPriceOfMiss = 15;
constexpr double kFirstPriceOfBreach = 0.3;
constexpr double kLastPriceOfBreach = 30;
constexpr double kFirstPriceOfUnevenness = 1;
constexpr double kLastPriceOfUnevenness = 30;
/// A step is a run of moves at one temperature. Longer ones are reported, and notice a stop, less often.
constexpr int kFewestTourSteps = 12;
constexpr int kMostTourSteps = 200;
constexpr double kMovesInTourStep = 2000;
/// Near its goal a search stakes no more than this many times the cost that is left, and never less than
/// kLeastStake.
constexpr double kStakeOfWhatIsLeft = 4;
constexpr double kLeastStake = 0.02;

class TourAnnealer {
public:
    TourAnnealer(const Workshop& workshop, std::vector<FleetTours> starts, const TourCooling& cooling,
                 Random random)
        : workshop_(workshop), cooling_(cooling), random_(random) {
        for (FleetTours& start : starts)
            chains_.push_back(std::make_unique<TourEditor>(workshop, std::move(start), random_.split()));
    }

    std::optional<FleetTours> run(const ChainWatcher& watch) {
        const int steps = static_cast<int>(
            std::clamp<double>(cooling_.moves / kMovesInTourStep, kFewestTourSteps, kMostTourSteps));
        const int moves = static_cast<int>(std::ceil(cooling_.moves / steps));
        rank(/*is_sharp=*/true);
        // The heat falls evenly from this step on.
        int hottest_step = 0;
        for (int step = 0; step < steps; ++step) {
            if (beginsToFinish()) hottest_step = std::min(step, steps - 2);
            makeStep(aimAt(cooling_.heat * (steps - 1.0 - step) / (steps - 1 - hottest_step)), moves);
            std::vector<TourEditor*> ranked(chains_.size());
            std::ranges::transform(chains_, ranked.begin(), &std::unique_ptr<TourEditor>::get);
            if (watch(step / (steps - 1.0), ranked)) break;
            if (chains_.size() > 1 && step % std::max(steps / (2 * countOf(chains_)), 1) == 0 &&
                3 * step > steps)
                chains_.back() = copyOf(*chains_.front());
        }
        return complete_ && is_complete_sharp_ ? complete_ : flyable_;
    }

private:
    std::unique_ptr<TourEditor> copyOf(const TourEditor& chain) {
        return std::make_unique<TourEditor>(workshop_, chain.fleet(), random_.split());
    }

    void rank(bool is_sharp) {
        std::ranges::stable_sort(
            chains_, {}, [](const auto& chain) { return std::pair(!chain->isFlyable(), chain->cost()); });
        if (chains_.front()->isFlyable()) flyable_ = chains_.front()->fleet();
        if (workshop_.isForRate() || workshop_.rules.scenario.objective == ObjectiveKind::Delay) return;
        const auto complete = std::ranges::find_if(
            chains_, [](const auto& chain) { return chain->isFlyable() && chain->isComplete(); });
        // Tours that are complete only on blurred rates may be far from it.
        if (complete == chains_.end() || (!is_sharp && complete_)) return;
        complete_ = (*complete)->fleet();
        is_complete_sharp_ = is_sharp;
    }

    bool beginsToFinish() {
        if (must_finish_ || !complete_) return false;
        must_finish_ = true;
        for (auto& chain : chains_) {
            if (!chain->isComplete())
                chain = std::make_unique<TourEditor>(workshop_, *complete_, random_.split());
            chain->setAim({.price_of_miss = kFirstPriceOfMiss});
        }
        return true;
    }

    TourEditor::Aim aimAt(double heat) const {
        // What is at stake is the effort, or else the share of the data or of the waiting that has been
        // gained.
        const double cost = chains_.front()->plainCost();
        const double stake =
            std::clamp(must_finish_ ? cost : std::min(1 - cost, kStakeOfWhatIsLeft * cost), kLeastStake, 1.0);
        // Links come in whole slots. In a short mission, a chain must be hot enough to give up one of them.
        const double hottest =
            std::max(kHottestTour, decisionCount(workshop_) / workshop_.rules.slotCount() / 2);
        TourEditor::Aim aim{
            .unit = stake / decisionCount(workshop_),
            .temperature = geometricMix(kColdestTour, hottest, heat),
            .price_of_breach = geometricMix(kLastPriceOfBreach, kFirstPriceOfBreach, heat),
            .blur_db = kWidestBlurDb * std::max(heat - kSharpHeat, 0.0) / (1 - kSharpHeat),
            .price_of_unevenness = geometricMix(kLastPriceOfUnevenness, kFirstPriceOfUnevenness, heat)};
        if (must_finish_) aim.price_of_miss = geometricMix(kLastPriceOfMiss, kFirstPriceOfMiss, heat);
        return aim;
    }

    void makeStep(const TourEditor::Aim& aim, int moves) {
        parallelFor(countOf(chains_), [&](int i) {
            chains_[i]->setAim(aim);
            for (int move = 0; move < moves; ++move) tryTourMove(*chains_[i], cooling_.freedom);
        });
        rank(aim.blur_db == 0);
    }

    const Workshop& workshop_;
    TourCooling cooling_;
    Random random_;
    /// The best comes first.
    std::vector<std::unique_ptr<TourEditor>> chains_;
    bool must_finish_ = false;
    /// The last tours that kept the rules, and the last that also missed nothing.
    std::optional<FleetTours> flyable_;
    std::optional<FleetTours> complete_;
    bool is_complete_sharp_ = false;
};

}  // namespace

double decisionCount(const Workshop& workshop) {
    // A UAV gets to another part of a site in about this time.
    constexpr double kStretchS = 30;
    const Problem& rules = workshop.rules;
    const double ugvs = workshop.ugvsWithData();
    return workshop.atlas.pressingUgvs().empty()
               ? ugvs
               : std::max(ugvs, rules.uavCount() *
                                    (workshop.missionS() - rules.firstSlot() * rules.scenario.slot_s) /
                                    kStretchS);
}

std::optional<FleetTours> annealTours(const Workshop& workshop, std::vector<FleetTours> starts,
                                      const TourCooling& cooling, Random random, const ChainWatcher& watch) {
    return TourAnnealer(workshop, std::move(starts), cooling, random).run(watch);
}

}  // namespace radiowing::tour
