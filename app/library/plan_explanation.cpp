// What a MissionPlan says of one UAV in one slot.

#include "app/library/arrays.h"
#include "app/library/contents.h"
#include "core/plan/moment_report.h"

namespace radiowing {

MomentExplanation MissionPlan::explain(int uav, int slot) const {
    const Problem& problem = *contents_->result().problem;
    const Plan& plan = contents_->result().plan;
    const Moment moment = explainMoment(problem, plan, uav, slot);
    PlaceGains gains = placeGainsOf(problem, plan, uav, slot);
    MomentExplanation explanation{.sinr_db = moment.link ? moment.link->sinr_db : std::nan(""),
                                  .rate_bps_hz = moment.link ? moment.link->rate_bps_hz : std::nan(""),
                                  .gain_in = std::string(kStakeKeys[static_cast<std::size_t>(gains.stake)]),
                                  .gain_unit = std::string(unitOf(gains.stake, problem.scenario.radio)),
                                  .report = reportMoment(problem, moment, gains).lines()};
    const Grid& grid = problem.map.grid;
    explanation.place_gain = {.shape = library::shapeOf(grid.nz, grid.ny, grid.nx),
                              .values = std::move(gains.gains)};
    for (const auto& [margin, binds] : moment.limits) {
        if (binds) explanation.binding_rules.emplace_back(infoOf(margin.rule).key);
    }
    if (!moment.link) return explanation;
    std::vector<HeardSender> senders = moment.link->others;
    senders.insert(senders.begin(), moment.link->served);
    for (const HeardSender& sender : senders)
        explanation.senders.push_back({.ugv = sender.ugv,
                                       .power_dbm = sender.power_dbm,
                                       .loss_db = sender.loss_db,
                                       .takes_turns = sender.takes_turns});
    return explanation;
}

}  // namespace radiowing
