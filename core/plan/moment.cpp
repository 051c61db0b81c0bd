#include "core/plan/moment.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/plan/coverage.h"
#include "core/plan/delivery.h"
#include "core/plan/heard_losses.h"
#include "core/plan/rates.h"
#include "core/plan/simulate.h"

namespace radiowing {
namespace {

void requireMoment(const Problem& problem, int uav, int slot) {
    if (uav < 0 || uav >= problem.uavCount())
        throw InputError(fmt::format("there is no such UAV; the plan has {}", problem.uavCount()));
    if (slot < 0 || slot >= problem.slotCount())
        throw InputError(fmt::format("slot {} is not within slots 0 to {}", slot, problem.slotCount() - 1));
}

LinkAccount accountOf(const Problem& problem, const Plan& plan, const HeardLosses& heard,
                      const Ledger& ledger, int uav, int slot) {
    const int own = plan.schedule(uav, slot);
    const SlotLinks links{.problem = problem, .plan = plan, .slot = slot};
    const auto served = [&](int m) { return plan.schedule(m, slot); };
    const auto receivedW = [&](int n) {
        return sentPowerW(problem, plan, n, slot) * gainFromLoss(heard.lossDb(n, uav, slot));
    };
    const auto senderOf = [&](int n) {
        return HeardSender{.ugv = n,
                           .power_dbm = dbmFromWatts(sentPowerW(problem, plan, n, slot)),
                           .loss_db = heard.lossDb(n, uav, slot)};
    };
    LinkAccount account{.served = senderOf(own), .noise_dbm = dbmFromWatts(problem.noise_w)};
    forEachOtherSender(problem, plan, problem.channelOf(plan, uav), own, served, [&](int other) {
        account.others.push_back(senderOf(other));
        account.others.back().takes_turns =
            problem.link_model.sensesCarrier() && problem.link_model.surelyHears(links.betweenW(own, other));
    });
    const Contention<double> contention = links.contention(uav, served, receivedW);
    const double sinr = receivedW(own) / contention.disturbance;
    account.sinr_db = -lossFromGain(sinr);
    account.on_air_bps_hz = problem.link_model.curve().bpsHz(sinr);
    account.air_share = 1.0 / contention.turns;
    account.intact_share = contention.intact_share;
    account.kept_share = problem.handover.keptShare(plan.schedule, uav, slot);
    account.rate_bps_hz = ledger.link_rate_bps_hz(uav, slot);
    if (ledger.delivery) account.sent_mbit = ledger.delivery->sent_mbit(uav, slot);
    return account;
}

std::vector<LinkChoice> choicesOf(const Problem& problem, const Plan& plan, const HeardLosses& heard,
                                  const Ledger& planned, int uav, int slot) {
    const std::optional<DataFlow> flow =
        planned.delivery ? std::optional(dataFlowOf(problem, plan.schedule, *planned.delivery))
                         : std::nullopt;
    std::vector<LinkChoice> choices;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        LinkChoice& choice = choices.emplace_back(LinkChoice{.ugv = n,
                                                             .served_by = uavServing(plan.schedule, n, slot),
                                                             .mean_rate_bps_hz = planned.ugv_rate_bps_hz[n]});
        if (flow)
            choice.waiting_mbit =
                flow->waiting_mbit(n, slot) +
                (choice.served_by != kIdle ? planned.delivery->sent_mbit(choice.served_by, slot) : 0);
        if (choice.served_by != kIdle && choice.served_by != uav) continue;
        Plan other = plan;
        other.schedule(uav, slot) = n;
        if (choice.served_by == kIdle) other.power_w(n, slot) = problem.maxPowerW(n);
        const Ledger ledger = ledgerOf(problem, other, heard.table(), Fades::None);
        choice.rate_bps_hz = ledger.link_rate_bps_hz(uav, slot);
        choice.stake = stakeBetween(problem, planned, ledger);
        choice.gain = gainIn(choice.stake, problem, planned, ledger);
    }
    return choices;
}

bool concerns(const Margin& margin, const Plan& plan, int uav, int slot) {
    const bool is_on_a_leg = margin.slot == slot || margin.slot == slot - 1;
    switch (margin.rule) {
        case Rule::Speed:
        case Rule::Climb:
        case Rule::Clearance: return margin.vehicle == uav && is_on_a_leg;
        case Rule::Separation: return (margin.vehicle == uav || margin.other == uav) && is_on_a_leg;
        case Rule::Battery: return margin.vehicle == uav;
        case Rule::Power: return margin.vehicle == plan.schedule(uav, slot) && margin.slot == slot;
        // This link ends the wait.
        case Rule::Wait: return margin.vehicle == plan.schedule(uav, slot) && margin.slot == slot - 1;
        case Rule::Matching: return false;
        default: return margin.vehicle == uav && margin.slot == slot;
    }
}

/// The margin within which a rule counts as binding, in the rule's unit. A search only approaches its limits.
double bindingMargin(const Problem& problem, const Plan& plan, const Margin& margin) {
    constexpr double kNearShare = 0.06;
    constexpr double kNearM = 1;
    const Scenario& scenario = problem.scenario;
    const FlightSettings& flight = scenario.flight;
    switch (margin.rule) {
        case Rule::Speed: return kNearShare * flight.max_speed_mps;
        case Rule::Climb: return kNearShare * flight.max_climb_mps.value_or(0);
        case Rule::Acceleration: return kNearShare * flight.max_accel_mps2.value_or(0);
        case Rule::Turn: return kNearShare * flight.max_turn_deg;
        case Rule::Power: return kNearShare * problem.maxPowerW(margin.vehicle);
        case Rule::MinRate: return kNearShare * scenario.radio.min_rate_bps_hz;
        case Rule::Battery: return kNearShare * flight.battery_wh;
        case Rule::Wait: return scenario.slot_s / 2;
        // Such plans keep room for the errors of position too.
        case Rule::Clearance:
        case Rule::Separation:
            return kNearM +
                   (scenario.joint.robust || !plan.missions.empty() ? 2 * scenario.errors.position_m : 0);
        default: return kNearM;
    }
}

std::vector<NearLimit> limitsAt(const Problem& problem, const Plan& plan, int uav, int slot) {
    std::array<std::optional<Margin>, kRules.size()> tightest;
    evaluateFrom(startOf(problem), problem, plan, [&](const Margin& margin) {
        std::optional<Margin>& known = tightest[static_cast<std::size_t>(margin.rule)];
        // Over its pad a UAV may be at any height.
        if (margin.rule == Rule::Volume && isOverPad(problem.scenario, uav, plan.paths(uav, slot))) return;
        if (concerns(margin, plan, uav, slot) && (!known || margin.value < known->value)) known = margin;
    });
    std::vector<NearLimit> limits;
    for (const std::optional<Margin>& margin : tightest) {
        if (margin)
            limits.push_back(
                {.margin = *margin, .binds = margin->value <= bindingMargin(problem, plan, *margin)});
    }
    return limits;
}

/// The objective's gain as a function of one link's rate. No other link depends on where this UAV is.
class GainByRate {
public:
    GainByRate(const Problem& problem, const Plan& plan, int uav, int slot, double most_bps_hz)
        : problem_(problem), plan_(plan), uav_(uav), slot_(slot), planned_(ledgerOf(problem, plan)) {
        // A job is simulated anew for each rate, so the function is tabulated. The planned rate is a knot,
        // since a plan usually sits on a corner of it.
        constexpr int kKnots = 128;
        rates_bps_hz_.push_back(plannedBpsHz());
        for (int knot = 0; knot <= kKnots; ++knot) rates_bps_hz_.push_back(most_bps_hz * knot / kKnots);
        std::ranges::sort(rates_bps_hz_);
        stake_ = stakeBetween(problem, ledgerAt(0), ledgerAt(rates_bps_hz_.back()));
        for (const double rate_bps_hz : rates_bps_hz_) gains_.push_back(exactlyAt(rate_bps_hz));
    }

    Stake stake() const { return stake_; }
    double plannedBpsHz() const { return planned_.link_rate_bps_hz(uav_, slot_); }
    double exactlyAt(double rate_bps_hz) const {
        return gainIn(stake_, problem_, planned_, ledgerAt(rate_bps_hz));
    }

    double at(double rate_bps_hz) const {
        const auto above = std::ranges::upper_bound(rates_bps_hz_, rate_bps_hz) - rates_bps_hz_.begin();
        if (above == countOf(rates_bps_hz_)) return gains_.back();
        const double share =
            (rate_bps_hz - rates_bps_hz_[above - 1]) / (rates_bps_hz_[above] - rates_bps_hz_[above - 1]);
        return mix(gains_[above - 1], gains_[above], share);
    }

private:
    Ledger ledgerAt(double rate_bps_hz) const {
        Ledger ledger = planned_;
        ledger.link_rate_bps_hz(uav_, slot_) = rate_bps_hz;
        ledger.ugv_rate_bps_hz[plan_.schedule(uav_, slot_)] +=
            (rate_bps_hz - plannedBpsHz()) / problem_.slotCount();
        if (ledger.delivery)
            ledger.delivery = deliveryOf(problem_, startOf(problem_), plan_, ledger.link_rate_bps_hz);
        return ledger;
    }

    const Problem& problem_;
    const Plan& plan_;
    int uav_;
    int slot_;
    Ledger planned_;
    Stake stake_;
    std::vector<double> rates_bps_hz_;
    std::vector<double> gains_;
};

std::vector<Rule> rulesBrokenAt(const Problem& problem, Paths paths, int uav, int slot, Vec3 position) {
    paths(uav, slot) = position;
    std::vector<Rule> broken;
    for (int m = uav; m < problem.uavCount(); ++m) {
        forEachFlightMargin(problem, paths, m, 0, [&](const Margin& margin) {
            const bool is_own = m == uav || (margin.rule == Rule::Separation && margin.other == uav);
            if (is_own && margin.broken() && std::abs(margin.slot - slot) <= 1 &&
                std::ranges::count(broken, margin.rule) == 0)
                broken.push_back(margin.rule);
        });
    }
    std::ranges::sort(broken);
    return broken;
}

}  // namespace

Moment explainMoment(const Problem& problem, const Plan& plan, int uav, int slot) {
    requireMoment(problem, uav, slot);
    Moment moment{.uav = uav, .slot = slot, .position = plan.paths(uav, slot)};
    if (slot < problem.firstSlot()) return moment;
    moment.limits = limitsAt(problem, plan, uav, slot);
    if (isOnGround(problem.scenario, uav, moment.position) || !problem.mayServe(uav, slot)) return moment;

    Senders senders = sendersAround(problem, plan.schedule, 0);
    for (int n = 0; n < problem.ugvCount(); ++n) senders(n, slot) = 1;
    const HeardLosses heard = *HeardLosses::of(problem, plan.paths, senders);
    const Ledger planned = ledgerOf(problem, plan, heard.table(), Fades::None);
    if (plan.schedule(uav, slot) != kIdle) moment.link = accountOf(problem, plan, heard, planned, uav, slot);
    moment.choices = choicesOf(problem, plan, heard, planned, uav, slot);
    return moment;
}

PlaceGains placeGainsOf(const Problem& problem, const Plan& plan, int uav, int slot) {
    requireMoment(problem, uav, slot);
    const Grid& grid = problem.map.grid;
    const int ugv = plan.schedule(uav, slot);
    if (ugv == kIdle || slot < problem.firstSlot()) {
        const Ledger planned = ledgerOf(problem, plan);
        return {.stake = stakeBetween(problem, planned, planned),
                .gains = std::vector<float>(grid.cellCount())};
    }
    const std::vector<float> shown_rates = coverageOf(problem, &plan, Quantity::Rate, ugv, slot);
    const double to_bps_hz =
        problem.handover.keptShare(plan.schedule, uav, slot) / problem.rateUnit().per_bps_hz;
    // Of cells that are as fast, the nearest is the best.
    const auto awayM = [&](int cell) {
        return distance(grid.centre(grid.cell(cell)), plan.paths(uav, slot));
    };
    int best = 0;
    for (int cell = 0; cell < countOf(shown_rates); ++cell) {
        if (std::isnan(shown_rates[best]) || shown_rates[cell] > shown_rates[best] ||
            (shown_rates[cell] == shown_rates[best] && awayM(cell) < awayM(best)))
            best = cell;
    }
    const double best_bps_hz = std::fmax(shown_rates[best] * to_bps_hz, 0);
    const GainByRate gain(problem, plan, uav, slot, best_bps_hz);
    PlaceGains map{.stake = gain.stake(), .gains = shown_rates};
    for (float& value : map.gains) {
        if (!std::isnan(value)) value = static_cast<float>(gain.at(std::max(value * to_bps_hz, 0.0)));
    }
    // The map's rates are floats.
    constexpr double kSameRateShare = 1e-5;
    if (best_bps_hz <= gain.plannedBpsHz() * (1 + kSameRateShare)) return map;
    const Vec3 position = problem.limits.volume.clamp(grid.centre(grid.cell(best)));
    map.best = {.position = position,
                .rate_bps_hz = best_bps_hz,
                .gain = gain.exactlyAt(best_bps_hz),
                .broken = rulesBrokenAt(problem, plan.paths, uav, slot, position)};
    return map;
}

}  // namespace radiowing
