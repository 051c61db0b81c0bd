#include "core/solve/search/draft_editor.h"

#include "core/plan/rules.h"
#include "core/scenario/energy.h"
#include "core/solve/search/motion.h"

namespace radiowing::search {
namespace {

/// Calls visit(term) for each of a tuple's terms that applies.
template <class Terms, class Visit>
void forEachTerm(Terms& terms, Visit visit) {
    std::apply([&](auto&... term) { ((term ? visit(*term) : void()), ...); }, terms);
}

}  // namespace

DraftEditor::DraftEditor(const Context& context, Draft draft, Random random)
    : context_(context),
      problem_(context.problem),
      draft_(std::move(draft)),
      random_(random),
      objective_(problem_.objective->runningScore(problem_.ugvCount(), context.served_ugvs)),
      prices_{.link = context.typical_bps_hz,
              .link_gain = context.typical_bps_hz / countOf(context.served_ugvs)},
      adjusted_channels_(
          problem_.linksInterfere() && problem_.scenario.radio.power_control ? problem_.channelCount() : 0),
      link_edit_(draft_.links),
      kept_paths_(draft_.paths) {
    refresh(problem_, context.rates, draft_);
    for (int t = 0; t < problem_.slotCount(); ++t) {
        for (int m = 0; m < problem_.uavCount(); ++m) {
            // The draft has no links in the past, but the objective must know what they brought.
            if (t < problem_.firstSlot() && problem_.resumed->link_rate_bps_hz(m, t) > 0)
                changes_.push_back({.ugv = problem_.resumed->carrying_on.schedule(m, t),
                                    .slot = t,
                                    .bps_hz = problem_.resumed->link_rate_bps_hz(m, t)});
            if (const int ugv = draft_.links(t, m).ugv; ugv != kIdle)
                changes_.push_back({.ugv = ugv, .slot = t, .bps_hz = goodputAt(When::After, m, t)});
        }
    }
    objective_->propose(changes_);
    objective_->commit();

    if (enforcesBattery(problem_.scenario)) term<BatteryTerm>().emplace(problem_, draft_.paths);
    if (problem_.scenario.radio.max_wait_s) term<WaitTerm>().emplace(context);
}

void DraftEditor::setAim(const Aim& aim) {
    temperature_ = aim.temperature * prices_.link_gain;
    objective_->setSmoothing({.softness = aim.softness * prices_.link, .floor = aim.floor});
    prices_.unrest = aim.calm_price * prices_.link_gain;
    if (prices_.unrest > 0 && !term<UnrestTerm>()) term<UnrestTerm>().emplace(problem_, draft_.paths);
    forEachTerm(terms_, [&](Term& each) { each.setPrices(prices_); });
}

bool DraftEditor::settleSlot(int slot) {
    // Raising all powers on a channel by one factor raises every SINR, so the highest is scaled to the
    // maximum. Without interference, every UGV sends at the maximum.
    constexpr float kAboveZero = 1e-30F;
    constexpr float kLeastLevel = 1e-12F;
    const std::span<Link> links = draft_.links.row(slot);
    if (problem_.resumed) {
        for (int m = 0; m < countOf(links); ++m) {
            if (links[m].ugv != kIdle && !problem_.mayServe(m, slot)) return false;
        }
    }
    for (Link& link : links) {
        if (link.ugv == kIdle || adjusted_channels_ == 0) link.level = 1;
    }
    for (int channel = 0; channel < adjusted_channels_; ++channel) {
        const auto isOnIt = [&](const Link& link) { return link.ugv != kIdle && link.channel == channel; };
        float highest = kAboveZero;
        for (const Link& link : links) highest = std::max(highest, isOnIt(link) ? link.level : 0);
        for (Link& link : links) {
            if (isOnIt(link)) link.level = std::max(link.level / highest, kLeastLevel);
        }
    }
    return context_.rates.updateAll(links, slot);
}

float DraftEditor::goodputAt(When when, int uav, int slot) const {
    return goodputOf(problem_.handover, uav, slot, [&](int t) { return link_edit_.at(when, t); });
}

void DraftEditor::editSlotsAfterHandovers() {
    const int edited_count = countOf(link_edit_.editedSlots());
    for (int i = 0; i < edited_count; ++i) {
        const int t = link_edit_.editedSlots()[i];
        if (std::ranges::equal(link_edit_.at(When::Before, t), link_edit_.at(When::After, t), {}, &Link::ugv,
                               &Link::ugv))
            continue;
        const int last = std::min(t + problem_.handover.reachSlots(), problem_.slotCount() - 1);
        for (int later = t + 1; later <= last; ++later) link_edit_.edit(later);
    }
}

std::optional<double> DraftEditor::objectiveGain() {
    changes_.clear();
    const bool has_handovers = problem_.handover.reachSlots() > 0;
    for (const int t : link_edit_.editedSlots()) {
        const std::span<const Link> before = link_edit_.at(When::Before, t);
        const std::span<const Link> after = link_edit_.at(When::After, t);
        for (int m = 0; m < countOf(after); ++m) {
            const float old_rate = has_handovers ? goodputAt(When::Before, m, t) : before[m].rate;
            const float new_rate = has_handovers ? goodputAt(When::After, m, t) : after[m].rate;
            if (before[m].ugv == after[m].ugv && old_rate == new_rate) continue;
            if (before[m].ugv != kIdle)
                changes_.push_back({.ugv = before[m].ugv, .slot = t, .bps_hz = -old_rate});
            if (after[m].ugv == kIdle) continue;
            if (new_rate < context_.rates.minRate()) return std::nullopt;
            changes_.push_back({.ugv = after[m].ugv, .slot = t, .bps_hz = new_rate});
        }
    }
    return changes_.empty() ? 0 : objective_->propose(changes_);
}

bool DraftEditor::isAccepted(double gain) {
    if (gain >= 0) return true;
    // The Metropolis rule, as a random threshold. One move may be tested several times, as more of its costs
    // become known, and all those tests share one draw.
    if (!allowed_loss_) allowed_loss_ = -temperature_ * std::log(static_cast<float>(1 - random_.uniform()));
    return -gain < *allowed_loss_;
}

void DraftEditor::endMove(bool is_kept) {
    if (is_kept) {
        if (!changes_.empty()) objective_->commit();
        link_edit_.keep();
    } else {
        link_edit_.undo();
    }
    allowed_loss_.reset();
}

void DraftEditor::judgeLinks(bool are_allowed) {
    if (are_allowed && problem_.handover.reachSlots() > 0) editSlotsAfterHandovers();
    std::optional<double> gain = are_allowed ? objectiveGain() : std::nullopt;
    if (gain) forEachTerm(terms_, [&](auto& each) { *gain += each.proposeLinks(link_edit_); });
    endMove(gain && isAccepted(*gain));
}

bool DraftEditor::keepsLimitsOfMotion(const PathEdit& edit) const {
    const std::span<const Vec3> path = edit.after.row(edit.uav);
    for (int t = edit.slotBefore(); t <= edit.slotAfter(); ++t) {
        if (!allowsLegs(problem_.limits, legFrom(path, t - 1), legFrom(path, t))) return false;
    }
    // Over level ground, a point between two in the band is in it too. Over terrain it need not be.
    if (!problem_.limits.volume.followsTerrain()) return true;
    for (int t = edit.first; t <= edit.last; ++t) {
        if (problem_.limits.volume.depth(path[t]) < -kRuleTolerance) return false;
    }
    return true;
}

bool DraftEditor::updateCells(const PathEdit& edit) {
    for (int t = edit.first; t <= edit.last; ++t) {
        const TileCell cell = context_.rates.cellOf(edit.uav, edit.after(edit.uav, t));
        if (cell == draft_.links(t, edit.uav).cell) continue;
        const std::span<Link> links = editSlot(t);
        links[edit.uav].cell = cell;
        if (!context_.rates.update(links, edit.uav, t)) return false;
    }
    return true;
}

bool DraftEditor::keepsClear(const PathEdit& edit, double gain) {
    const double near_uavs =
        separationUnrest(problem_, edit.after, edit.uav, edit.slotBefore(), edit.slotAfter());
    if (std::isinf(near_uavs)) return false;
    gain -= prices_.unrest * near_uavs;
    std::optional<UnrestTerm>& unrest = term<UnrestTerm>();
    for (int t = edit.slotBefore(); t < edit.slotAfter(); ++t) {
        const double near_obstacle =
            obstacleUnrest(problem_, edit.after, edit.uav, t, unrest ? Unrest::kWantedMarginM : 0);
        if (std::isinf(near_obstacle)) return false;
        gain -= prices_.unrest * near_obstacle;
        if (!isAccepted(gain)) return false;
        if (unrest) unrest->proposeNearness(near_obstacle);
    }
    return true;
}

bool DraftEditor::tryPath(int uav, int first, std::span<const Vec3> points, double added_unrest) {
    // The waypoint of the first slot has been reached, and a UAV that serves nobody has no reason to stray.
    if (problem_.resumed && !problem_.mayServe(uav, first - 1)) return false;
    for (const Pin& pin : problem_.pins) {
        const int index = pin.slot - first;
        if (pin.uav == uav && index >= 0 && index < countOf(points) && points[index] != pin.position)
            return false;
    }
    const std::span<Vec3> tried = draft_.paths.row(uav).subspan(first, points.size());
    const std::span<Vec3> kept = kept_paths_.row(uav).subspan(first, points.size());
    std::ranges::copy(points, tried.begin());
    const PathEdit edit{.uav = uav,
                        .first = first,
                        .last = first + countOf(points) - 1,
                        .before = kept_paths_,
                        .after = draft_.paths,
                        .added_unrest = added_unrest};
    // The cheapest tests come first: motion, then rates, then obstacles. Obstacles can only lower the gain,
    // so a move that fails before them need not look for any.
    std::optional<double> gain =
        keepsLimitsOfMotion(edit) && updateCells(edit) ? objectiveGain() : std::nullopt;
    if (gain) forEachTerm(terms_, [&](auto& each) { *gain += each.proposePath(edit); });
    const bool is_kept = gain && isAccepted(*gain) && keepsClear(edit, *gain);
    if (is_kept) {
        forEachTerm(terms_, [&](auto& each) { each.commitPath(edit); });
        std::ranges::copy(tried, kept.begin());
    } else {
        std::ranges::copy(kept, tried.begin());
    }
    endMove(is_kept);
    return is_kept;
}

double DraftEditor::score() const {
    double cost = 0;
    forEachTerm(terms_, [&](const auto& each) { cost += each.cost(draft_); });
    return objective_->score() - cost;
}

Draft DraftEditor::finish() && {
    draft_.score = score();
    return std::move(draft_);
}

}  // namespace radiowing::search
