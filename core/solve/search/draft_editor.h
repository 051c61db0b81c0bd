#pragma once

#include <tuple>

#include "core/base/random.h"
#include "core/solve/search/battery_term.h"
#include "core/solve/search/unrest_term.h"
#include "core/solve/search/wait_term.h"

namespace radiowing::search {

/// Makes one annealing move at a time: it changes a draft in place, and undoes the change if it is refused.
/// The Metropolis rule decides: a gain is accepted, and a loss with probability exp(-loss / temperature).
///
/// The score is the objective's RunningScore, less the cost of each Term that applies. A move that breaks a
/// rule which has no term is refused.
class DraftEditor {
public:
    DraftEditor(const Context& context, Draft draft, Random random);
    DraftEditor(const DraftEditor&) = delete;
    DraftEditor& operator=(const DraftEditor&) = delete;

    /// The temperature and the parameters of the score. A "link" is the unit Context::typical_bps_hz.
    struct Aim {
        /// In links: a loss of this much rate in one slot is accepted with a probability of about 1/e.
        double temperature;
        /// In links; see RunningScore::Smoothing.
        double softness;
        /// See Context::calm_price.
        double calm_price = 0;
        /// See RunningScore::Smoothing.
        double floor = 0;
    };
    void setAim(const Aim& aim);

    const Context& context() const { return context_; }
    const Draft& draft() const { return draft_; }
    Random& random() { return random_; }
    /// Any that is not past.
    int randomSlot() { return first_slot_ + random_.below(problem_.slotCount() - first_slot_); }
    const RunningScore& objective() const { return *objective_; }

    /// Returns a slot's links for the caller to change, and saves them for undoing. Call `settleSlot` after
    /// changing each slot, and `judgeLinks` once after the last.
    std::span<Link> editSlot(int slot) { return link_edit_.edit(slot); }
    /// Brings the slot's powers and rates up to date. Returns false if a link is then too weak.
    bool settleSlot(int slot);
    /// Keeps or undoes the changes to the links. It always undoes them if `are_allowed` is false.
    void judgeLinks(bool are_allowed);

    /// Tries these waypoints for one UAV, from slot `first` on. `added_unrest` is what the change costs
    /// besides its motion. Returns whether it was kept.
    bool tryPath(int uav, int first, std::span<const Vec3> points, double added_unrest = 0);

    double score() const;
    /// Returns the draft, with its score set.
    Draft finish() &&;

private:
    /// A term is empty if it does not apply.
    using Terms = std::tuple<std::optional<UnrestTerm>, std::optional<BatteryTerm>, std::optional<WaitTerm>>;
    template <class Kind>
    std::optional<Kind>& term() {
        return std::get<std::optional<Kind>>(terms_);
    }

    float goodputAt(When when, int uav, int slot) const;
    /// Counts those slots as edited whose links may gain or lose a handover by the edit.
    void editSlotsAfterHandovers();
    /// The objective's rise through the edited slots. Nothing if its floor forbids them, or a handover leaves
    /// a link too weak.
    std::optional<double> objectiveGain();
    bool isAccepted(double gain);
    /// Keeps or undoes the edited links.
    void endMove(bool is_kept);

    bool keepsLimitsOfMotion(const PathEdit& edit) const;
    /// Updates the links whose UAV is in another cell. Returns false if one is then too weak.
    bool updateCells(const PathEdit& edit);
    /// Whether the legs keep clear, and `gain` is enough once their nearness is priced in too.
    bool keepsClear(const PathEdit& edit, double gain);

    const Context& context_;
    const Problem& problem_;
    int first_slot_ = problem_.firstSlot();
    Draft draft_;
    Random random_;
    std::unique_ptr<RunningScore> objective_;
    Terms terms_;
    Term::Prices prices_;
    double temperature_ = 0;
    /// The number of channels on which powers are chosen. It is 0 if every UGV sends at its highest.
    int adjusted_channels_;

    // The current move.
    LinkEdit link_edit_;
    /// The draft's paths without it.
    Paths kept_paths_;
    std::vector<RateChange> changes_;
    /// The largest loss of score that this move may bring; drawn when it is first needed.
    std::optional<double> allowed_loss_;
};

}  // namespace radiowing::search
