#include "core/radio/store/ugv_losses.h"

#include "core/radio/tracing/links.h"
#include "core/radio/tracing/radio_scene.h"

namespace radiowing {

UgvLosses::UgvLosses(const Scenario& scenario, Table<float> at_start_db, Table<float> of_movers_db)
    : at_start_db_(std::move(at_start_db)), of_movers_db_(std::move(of_movers_db)) {
    int movers = 0;
    for (const Ugv& ugv : scenario.ugvs) {
        first_rows_.push_back(ugv.moves() ? movers * countOf(scenario.ugvs) : -1);
        movers += ugv.moves() ? 1 : 0;
    }
}

void UgvLosses::set(int ugv, int other, int slot, float loss_db) {
    for (const auto& [from, to] : {std::pair(ugv, other), std::pair(other, ugv)}) {
        if (slot == 0) at_start_db_(from, to) = loss_db;
        if (first_rows_[from] >= 0) of_movers_db_(first_rows_[from] + to, slot) = loss_db;
    }
}

std::shared_ptr<const UgvLosses> UgvLosses::trace(const Scenario& scenario, const std::stop_token& stop) {
    const int ugvs = countOf(scenario.ugvs);
    // The tracer gives a receiver the UAVs' antenna.
    Scenario on_ground = scenario;
    on_ground.radio.uav_antenna = scenario.radio.ugv_antenna;
    const RadioScene scene(on_ground);
    const Table<Vec3> positions = ugvPositions(scenario);

    const auto losses = std::make_shared<UgvLosses>(
        scenario, Table<float>(ugvs, ugvs), Table<float>(countMovers(scenario) * ugvs, scenario.slot_count));
    const auto standStill = [&](int n, int other, int t) {
        return t > 0 && positions(n, t) == positions(n, t - 1) &&
               positions(other, t) == positions(other, t - 1);
    };
    // One sender at a time, so that the list of links stays small.
    for (int n = 0; n + 1 < ugvs; ++n) {
        std::vector<Link> links;
        for (int t = 0; t < scenario.slot_count; ++t) {
            const Transmitter transmitter = transmitterInSlot(scenario, n, t);
            for (int other = n + 1; other < ugvs; ++other) {
                if (!standStill(n, other, t))
                    links.push_back({.transmitter = transmitter, .receiver = positions(other, t)});
            }
        }
        const std::optional<TracedLinks> traced = traceLinks(scene, links, stop);
        if (!traced) return nullptr;
        auto next_db = traced->loss_db.begin();
        for (int t = 0; t < scenario.slot_count; ++t) {
            for (int other = n + 1; other < ugvs; ++other)
                losses->set(n, other, t,
                            standStill(n, other, t) ? losses->lossDb(n, other, t - 1) : *next_db++);
        }
    }
    return losses;
}

void UgvLossesOnDemand::adopt(std::shared_ptr<const UgvLosses> losses) {
    const std::scoped_lock lock(mutex_);
    if (owned_) return;
    owned_ = std::move(losses);
    known_.store(owned_.get(), std::memory_order_release);
}

}  // namespace radiowing
