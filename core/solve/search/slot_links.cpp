#include "core/solve/search/slot_links.h"

namespace radiowing::search {

FastRates::FastRates(const Problem& problem)
    : grid_(problem.map.grid),
      cells_in_tile_(cellsInTile(problem.map.grid)),
      model_(problem.scenario.radio, fadeMarginDb(problem.scenario), problem.noise_w),
      // A little above the minimum, so that rounding cannot put a link below it.
      min_rate_(std::min(static_cast<float>(problem.scenario.radio.min_rate_bps_hz) * 1.0001F, cap())),
      ugv_losses_(problem.sharesAir() ? &problem.ugvLosses() : nullptr) {
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const double snr = problem.maxPowerW(n) / problem.noise_w;
        snr_at_0_db_.push_back(static_cast<float>(snr));
        log2_snr_at_0_db_.push_back(static_cast<float>(std::log2(snr)));
    }
    setFields(problem.map.fields);
}

FastRates::FastRates(const Problem& problem, const HeardLosses& heard) : FastRates(problem) {
    grid_.reset();
    cells_in_tile_ = problem.uavCount();
    Table<LossField> fields(problem.ugvCount(), problem.slotCount());
    for (int n = 0; n < problem.ugvCount(); ++n) {
        for (int t = 0; t < problem.slotCount(); ++t) {
            const auto losses_db = std::make_shared<float[]>(problem.uavCount());
            for (int m = 0; m < problem.uavCount(); ++m) losses_db[m] = heard.lossDb(n, m, t);
            fields(n, t) = std::make_shared<const std::vector<Tile>>(1, losses_db);
        }
    }
    setFields(std::move(fields));
}

float FastRates::rateInTurns(std::span<const Link> links, const Link& own, int slot) const {
    Contention<float> contention{.disturbance = 1};
    for (const Link& other : links) {
        if (contend(own, other))
            model_.addSender(contention, other.level * snr(other.ugv, slot, own.cell),
                             [&] { return between(own, other, slot); });
    }
    return model_.bpsHz(own.level * snr(own.ugv, slot, own.cell), contention);
}

void FastRates::setFields(Table<LossField> fields) {
    fields_ = std::move(fields);
    tiles_ = {fields_.columns(), fields_.rows()};
    for (int n = 0; n < fields_.rows(); ++n) {
        for (int t = 0; t < fields_.columns(); ++t)
            tiles_(t, n) = fields_(n, t) ? fields_(n, t)->data() : nullptr;
    }
}

float FastRates::leastLossDb(int ugv, int slot) const {
    float least_db = std::numeric_limits<float>::infinity();
    if (!fields_(ugv, slot)) return least_db;
    for (const Tile& tile : *fields_(ugv, slot)) {
        if (!tile) continue;
        for (int offset = 0; offset < cells_in_tile_; ++offset) least_db = std::min(least_db, tile[offset]);
    }
    return least_db;
}

void setChannel(Draft& draft, int uav, int channel) {
    for (int t = 0; t < draft.links.rows(); ++t) draft.links(t, uav).channel = channel;
}

Draft draftOf(const Problem& problem, const Plan& plan) {
    Draft draft{.paths = plan.paths, .links = Table<Link>(problem.slotCount(), problem.uavCount())};
    draft.weights.assign(problem.ugvCount(), 1.0 / problem.ugvCount());
    forEachLink(plan.schedule, [&](int m, int n, int t) {
        if (!problem.mayServe(m, t)) return;
        const double level = std::clamp(plan.power_w(n, t) / problem.maxPowerW(n), 1e-12, 1.0);
        draft.links(t, m) = {.ugv = n,
                             .level = problem.scenario.radio.power_control ? static_cast<float>(level) : 1};
    });
    // A plan from before an edit may have more channels than there are now.
    for (int m = 0; m < problem.uavCount(); ++m)
        setChannel(draft, m,
                   problem.linksInterfere() ? problem.channelOf(plan, m) % problem.channelCount() : m);
    return draft;
}

Plan planOf(const Problem& problem, const Draft& draft) {
    Plan plan = problem.idlePlan(draft.paths, 0);
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (int m = 0; m < problem.uavCount(); ++m) {
            const Link& link = draft.links(t, m);
            plan.schedule(m, t) = link.ugv;
            if (link.ugv != kIdle) plan.power_w(link.ugv, t) = link.level * problem.maxPowerW(link.ugv);
        }
    }
    if (problem.hasChoiceOfChannels()) {
        for (const Link& link : draft.links.row(0)) plan.channels.push_back(link.channel);
    }
    return plan;
}

void refresh(const Problem& problem, const FastRates& rates, Draft& draft) {
    const auto linksIn = [&](int slot) { return draft.links.row(slot); };
    for (int t = 0; t < problem.slotCount(); ++t) {
        const std::span<Link> links = draft.links.row(t);
        for (int m = 0; m < problem.uavCount(); ++m) links[m].cell = rates.cellOf(m, draft.paths(m, t));
        for (int m = 0; m < problem.uavCount(); ++m) {
            if (!rates.update(links, m, t) || goodputOf(problem.handover, m, t, linksIn) < rates.minRate())
                links[m].ugv = kIdle;
        }
        // A dropped link no longer interferes, so the other rates may have risen.
        rates.updateAll(links, t);
    }
}

}  // namespace radiowing::search
