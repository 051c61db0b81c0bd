#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <stop_token>

#include "core/scenario/scenario.h"

namespace radiowing {

/// The path loss between every two UGVs in every slot, which decides whether they hear each other. It is the
/// same in both directions. Between two UGVs that stand still it is kept only once.
class UgvLosses {
public:
    /// The tables are laid out as atStart() and ofMovers().
    UgvLosses(const Scenario& scenario, Table<float> at_start_db, Table<float> of_movers_db);
    /// Null if it is stopped.
    static std::shared_ptr<const UgvLosses> trace(const Scenario& scenario, const std::stop_token& stop = {});

    /// [UGV, other UGV], in slot 0.
    const Table<float>& atStart() const { return at_start_db_; }
    /// [mover × UGVs + other UGV, slot]. The movers are the UGVs that have a route, in their order.
    const Table<float>& ofMovers() const { return of_movers_db_; }

    float lossDb(int ugv, int other, int slot) const {
        if (first_rows_[ugv] >= 0) return of_movers_db_(first_rows_[ugv] + other, slot);
        return first_rows_[other] >= 0 ? of_movers_db_(first_rows_[other] + ugv, slot)
                                       : at_start_db_(ugv, other);
    }

private:
    void set(int ugv, int other, int slot, float loss_db);

    Table<float> at_start_db_;
    Table<float> of_movers_db_;
    /// For each UGV: where its rows of `of_movers_db_` begin, or -1.
    std::vector<int> first_rows_;
};

/// Holds a scenario's UgvLosses once they have been needed. Any thread may call it.
class UgvLossesOnDemand {
public:
    /// Null until they are traced or adopted. They then stay for as long as this object does.
    const UgvLosses* known() const { return known_.load(std::memory_order_acquire); }
    /// Traces them unless they are known. Null if that is stopped.
    const UgvLosses* of(const Scenario& scenario, const std::stop_token& stop = {}) {
        // No lock is held while tracing, since a thread that waits for that work may run a task that asks
        // too.
        if (known() == nullptr) adopt(UgvLosses::trace(scenario, stop));
        return known();
    }
    /// Has no effect if they are known.
    void adopt(std::shared_ptr<const UgvLosses> losses);

private:
    std::mutex mutex_;
    std::shared_ptr<const UgvLosses> owned_;
    std::atomic<const UgvLosses*> known_ = nullptr;
};

}  // namespace radiowing
