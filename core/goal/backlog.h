#pragma once

// What becomes of one UGV's data. In each slot the UGV first makes the slot's part of its stream, then drops
// what is past its deadline, and then sends its oldest data, as much as its link carries.
//
// Data leaves in the order in which it was made. So one number, how much has gone, tells which data is left,
// and the slots without a link need not be visited.

#include <algorithm>

#include "core/scenario/scenario.h"

namespace radiowing {

/// Less than this counts as no data.
inline constexpr double kNoMbit = 1e-6;

/// What has been sent so far.
struct Backlog {
    /// Sent or dropped, when the last link ended.
    double gone_mbit = 0;
    double delivered_mbit = 0;
    /// Each Mbit that was sent, times the slots from then to the end, in which it no longer waits.
    double spared_mbit_slots = 0;
    /// The last slot in which anything was sent, or -1.
    int last_slot = -1;
};

/// A UGV's data, counted in a scenario's slots.
class DataSource {
public:
    DataSource(const Scenario& scenario, const Ugv& ugv);

    double weight() const { return weight_; }
    bool streams() const { return slot_mbit_ > 0; }

    /// By the end of a slot.
    double madeBy(int slot) const { return stored_mbit_ + slot_mbit_ * (slot + 1); }
    double expiredBy(int slot) const { return slot > kept_slots_ ? madeBy(slot - kept_slots_ - 1) : 0; }
    double madeMbit() const { return madeBy(slot_count_ - 1); }
    /// What is missed unless it is sent: all but the streamed data whose deadline lies beyond the last slot.
    double dueMbit() const { return due_mbit_; }

    /// What has been sent or dropped when the slot's link begins.
    double goneAt(const Backlog& backlog, int slot) const {
        return std::max(backlog.gone_mbit, expiredBy(slot));
    }
    double waitingAt(const Backlog& backlog, int slot) const { return madeBy(slot) - goneAt(backlog, slot); }
    /// The slot in which the data was made that comes after the first `gone_mbit`.
    int slotMadeIn(double gone_mbit) const {
        return streams() ? static_cast<int>(std::max(gone_mbit + kNoMbit - stored_mbit_, 0.0) / slot_mbit_)
                         : 0;
    }
    /// How near the oldest waiting data is to its deadline, from 0 to 1.
    double urgencyAt(const Backlog& backlog, int slot) const {
        return has_deadline_ ? (slot + 1.0 - slotMadeIn(goneAt(backlog, slot))) / (kept_slots_ + 1) : 0;
    }

    /// What a link that can carry `room_mbit` is worth just then: more, the nearer the data is to its
    /// deadline. Data whose deadline lies beyond the plan counts `worth_of_undue` times.
    double worthOfLink(const Backlog& backlog, int slot, double room_mbit, double worth_of_undue) const {
        const double sent_mbit = std::min(waitingAt(backlog, slot), room_mbit);
        const double due_mbit = std::min(due_mbit_ - goneAt(backlog, slot), sent_mbit);
        return weight_ * (1 + urgencyAt(backlog, slot)) * std::max(due_mbit, worth_of_undue * sent_mbit);
    }

    /// Makes a link that can carry `room_mbit`, and returns what it does carry. Links must come in order.
    double send(Backlog& backlog, int slot, double room_mbit) const {
        const double sent_mbit = std::clamp(waitingAt(backlog, slot), 0.0, room_mbit);
        backlog.gone_mbit = goneAt(backlog, slot) + sent_mbit;
        backlog.delivered_mbit += sent_mbit;
        backlog.spared_mbit_slots += sent_mbit * (slot_count_ - slot);
        if (sent_mbit > kNoMbit) backlog.last_slot = slot;
        return sent_mbit;
    }

    // These two hold after the last link.

    double missedMbit(const Backlog& backlog) const {
        return std::max(std::max(backlog.gone_mbit, due_mbit_) - backlog.delivered_mbit, 0.0);
    }
    /// The sum over the slots of what had been made and not delivered. Missed data waits to the end.
    double waitedMbitSlots(const Backlog& backlog) const {
        return std::max((madeBy(0) + madeMbit()) / 2 * slot_count_ - backlog.spared_mbit_slots, 0.0);
    }

private:
    double stored_mbit_;
    double slot_mbit_;
    double weight_;
    int slot_count_;
    bool has_deadline_;
    /// Data can be sent in the slot in which it is made, and in this many more.
    int kept_slots_;
    double due_mbit_;
};

/// For DataSource::worthOfLink().
double worthOfUndueData(ObjectiveKind goal);

/// One for each UGV; none if no UGV has data.
std::vector<DataSource> dataSourcesOf(const Scenario& scenario);

/// What a link of 1 bps/Hz carries in one slot.
inline double slotMbitPerBpsHz(const Scenario& scenario) {
    return scenario.radio.bandwidth_hz * scenario.slot_s / 1e6;
}

}  // namespace radiowing
