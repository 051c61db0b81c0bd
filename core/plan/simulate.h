#pragma once

// The one simulation of what a plan delivers. Evaluation runs it on the planned paths, the stress test on
// many draws of the errors, and the review of a flight on the logged tracks.

#include <functional>

#include "core/goal/ledger.h"
#include "core/plan/problem.h"

namespace radiowing {

/// What becomes of a link below radio.min_rate_bps_hz.
enum class WeakLinks {
    /// It keeps its rate, and the evaluator reports a broken rule.
    Count,
    /// It carries nothing, as in the air.
    Fail
};

/// What a flight meets.
struct Conditions {
    /// Where the UAVs really are.
    const Paths& paths;
    WeakLinks weak_links;
    /// A link's rate is the mean over this many moments of its slot.
    int moment_count;
    /// Sets loss_db(moment, ugv), the loss to `uav`, for each of `senders` and as many of the first moments
    /// as the table has rows.
    std::function<void(int uav, int slot, std::span<const int> senders, Table<double>& loss_db)> hear;
    /// May be empty; see SlotLinks::ugv_error_db.
    std::function<double(int ugv, int other, int slot)> ugv_error_db{};
    Fades fades = Fades::None;
    /// By the timetable, the links and powers are the plan's, at their planned times.
    LinkPolicy policy = LinkPolicy::Timetable;
};

/// One loss for each link and slot, laid out as HeardLosses::table(). Both tables must outlive the
/// conditions.
Conditions withLosses(const Paths& paths, const Table<float>& loss_db, WeakLinks weak_links);

/// Flies the plan from `state` to its last slot. The plan's earlier slots are not read.
Ledger simulate(const Problem& problem, const State& state, const Plan& plan, const Conditions& conditions);

/// The same flight, as far as the beginning of `slot`, which must be from state.slot to the last.
State stateAt(int slot, const Problem& problem, const State& state, const Plan& plan,
              const Conditions& conditions);

/// The flight without errors, on the losses by which the problem judges a plan.
Ledger simulateAsPlanned(const Problem& problem, const State& state, const Plan& plan,
                         Fades fades = Fades::None);
/// The same from the start.
Ledger ledgerOf(const Problem& problem, const Plan& plan, Fades fades = Fades::None);
/// The same on losses that are at hand, laid out as for withLosses().
Ledger ledgerOf(const Problem& problem, const Plan& plan, const Table<float>& loss_db, Fades fades);

}  // namespace radiowing
