#pragma once

#include "core/base/random.h"
#include "core/solve/joint/context.h"
#include "core/solve/joint/unrest.h"

namespace radiowing::joint {

/// Makes a change to a draft in place, judges it by Metropolis' rule, and undoes it if it is refused.
///
/// The score is a soft minimum of the UGVs' summed rates, less the price of unrest, less steep penalties for
/// the two rules that concern a whole mission: the battery and the longest wait. All other rules always hold.
class DraftEditor {
public:
    DraftEditor(const Context& context, Draft draft, Random random);

    struct Aim {
        /// The loss of rate in one slot that is often accepted, in links (Context::link_bits).
        double heat;
        /// The soft minimum counts UGVs whose summed rates are within this many links of the lowest.
        double softness;
        /// See Context::calm_price.
        double calm_price = 0;
        /// No UGV's summed rate may be brought below this.
        double floor_bits = 0;
    };
    void setAim(const Aim& aim);

    const Context& context() const { return context_; }
    const Draft& draft() const { return draft_; }
    Random& random() { return random_; }
    /// The lowest summed rate.
    double leastBits() const;
    /// How much this UGV's rate matters to the score now; the weights sum to 1.
    double weightOf(int ugv) const { return shortfalls_[ugv] / total_shortfall_; }

    /// A slot's links, to be changed. Follow it with `settleSlot`, and the last of those with `judgeLinks`.
    std::span<Link> editSlot(int slot);
    /// Brings the slot's powers and rates up to date; false if a link is then too weak.
    bool settleSlot(int slot);
    void judgeLinks(bool are_allowed);

    /// Tries these waypoints for one UAV, from slot `first` on. It may change `points`. `added_unrest` is
    /// what the change costs besides its motion. Returns whether it was kept.
    bool tryPath(int uav, int first, std::span<Vec3> points, double added_unrest = 0);

    /// With its score.
    Draft finish() &&;

private:
    /// For each slot of waiting or of hovering beyond a rule. It outweighs any rate that the slot could
    /// bring.
    static constexpr double kPenaltyLinks = 3;

    struct Change {
        int ugv;
        double sum;
        double shortfall;
    };

    double shortfallOf(double sum) const;
    void sumRates();
    /// The soft minimum's rise through the edited slots; nothing if a UGV would sink below the floor.
    std::optional<double> rateGain();
    bool isAccepted(double gain);
    void commit();
    void undoLinks();
    void endMove();

    /// The UGV of a link, as it is now or as it was before this move.
    enum class When { Before, Now };
    int ugvAt(When when, int slot, int uav) const;
    double linkCost(When when) const;
    double overdueCost() const;
    int overdueSlots(When when, int ugv, int first, int last) const;

    /// Of the legs that join waypoints `first` to `last`, and those on either side.
    double motionUnrest(int uav, int first, int last) const;
    double legsEnergyWh(int uav, int first, int last) const;
    double batteryCost(double energy_wh) const;
    bool movesAllowed(int uav, int first, int last) const;
    bool updateCells(int uav, int first, int last);
    /// The unrest of one leg's near misses; infinite if it breaks the clearance, or the separation.
    double obstacleUnrest(int uav, int slot) const;
    double separationUnrest(int uav, int first, int last) const;
    double unrestBeforeMove(int uav, int first, int last) const;
    /// Whether the legs keep clear, and `gain` is enough once their obstacles are priced in too.
    bool keepsClear(int uav, int first, int last, double gain);

    const Context& context_;
    const Problem& problem_;
    Unrest unrest_;
    Draft draft_;
    Random random_;
    /// Nothing where these are no rules.
    std::optional<int> longest_wait_slots_;
    std::optional<double> usable_wh_;

    /// The score's change when one UGV of the lowest gains one link.
    double link_score_;
    double heat_ = 0;
    double softness_ = 1;
    double calm_price_ = 0;
    double floor_bits_ = 0;
    /// The soft minimum is base - softness ln(sum of shortfalls).
    double base_ = 0;
    std::vector<double> sums_;
    std::vector<double> shortfalls_;
    double total_shortfall_ = 1;
    std::vector<double> energy_wh_;
    /// [UAV, slot]: the unrest of each leg's nearest obstacle; kept only while calm has a price.
    Table<double> obstacle_unrest_;

    // The move in hand.
    std::vector<int> saved_slots_;
    std::vector<Link> saved_links_;
    /// For each slot, its place in `saved_slots_`, or -1.
    std::vector<int> saved_at_;
    std::vector<Change> changes_;
    std::vector<double> next_obstacle_unrest_;
    double next_shortfall_ = 1;
    /// The largest loss of score that this move may bring; drawn when it is first needed.
    std::optional<double> allowed_loss_;
};

}  // namespace radiowing::joint
