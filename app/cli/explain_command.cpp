#include "app/cli/common.h"
#include "core/io/result_file.h"
#include "core/plan/moment_report.h"
#include "core/plan/situation.h"

namespace radiowing::cli {
namespace {

nlohmann::ordered_json senderToJson(const Scenario& scenario, const HeardSender& sender) {
    return {{"ugv", scenario.ugvs[sender.ugv].name},
            {"power_dbm", sender.power_dbm},
            {"loss_db", sender.loss_db},
            {"received_dbm", sender.receivedDbm()}};
}

nlohmann::ordered_json linkToJson(const Scenario& scenario, const LinkAccount& link) {
    nlohmann::ordered_json object = senderToJson(scenario, link.served);
    object["other_senders"] = nlohmann::ordered_json::array();
    for (const HeardSender& other : link.others) {
        object["other_senders"].push_back(senderToJson(scenario, other));
        object["other_senders"].back()["takes_turns"] = other.takes_turns;
    }
    object.update({{"noise_dbm", link.noise_dbm},
                   {"sinr_db", link.sinr_db},
                   {"on_air_bps_hz", link.on_air_bps_hz},
                   {"air_share", link.air_share},
                   {"intact_share", link.intact_share},
                   {"kept_share", link.kept_share},
                   {"rate_bps_hz", link.rate_bps_hz},
                   {"goodput_mbps", toMbps(scenario.radio, link.rate_bps_hz)}});
    if (link.sent_mbit) object["sent_mbit"] = *link.sent_mbit;
    return object;
}

nlohmann::ordered_json choiceToJson(const Scenario& scenario, const LinkChoice& choice, int uav) {
    nlohmann::ordered_json object{{"ugv", scenario.ugvs[choice.ugv].name},
                                  {"mean_rate_bps_hz", choice.mean_rate_bps_hz}};
    if (choice.waiting_mbit) object["waiting_mbit"] = *choice.waiting_mbit;
    if (choice.served_by != kIdle) object["served_by"] = scenario.uavs[choice.served_by].name;
    if (choice.served_by == kIdle || choice.served_by == uav)
        object.update({{"rate_bps_hz", choice.rate_bps_hz},
                       {"gain", choice.gain},
                       {"gain_in", kStakeKeys[static_cast<std::size_t>(choice.stake)]},
                       {"gain_unit", unitOf(choice.stake, scenario.radio)}});
    return object;
}

}  // namespace

Exit runExplain(const Arguments& arguments) {
    const Result result = *loadPlannedFile(arguments.input).result;
    const Problem& problem = *result.problem;
    const Scenario& scenario = problem.scenario;
    const int uav = arguments.uav.empty() ? 0 : findUav(scenario, arguments.uav);
    const Moment moment = explainMoment(problem, result.plan, uav, arguments.slot);
    const std::vector<std::string> lines =
        reportMoment(problem, moment, placeGainsOf(problem, result.plan, uav, arguments.slot)).lines();
    for (const std::string& line : lines) say(line);

    nlohmann::ordered_json summary{
        {"uav", scenario.uavs[uav].name},
        {"slot", moment.slot},
        {"position_m", {moment.position.x, moment.position.y, moment.position.z}},
        {"link", moment.link ? linkToJson(scenario, *moment.link) : nlohmann::ordered_json()},
        {"choices", nlohmann::ordered_json::array()},
        {"limits", nlohmann::ordered_json::array()}};
    for (const LinkChoice& choice : moment.choices)
        summary["choices"].push_back(choiceToJson(scenario, choice, uav));
    for (const auto& [margin, binds] : moment.limits)
        summary["limits"].push_back({{"rule", infoOf(margin.rule).key},
                                     {"margin", margin.value},
                                     {"unit", infoOf(margin.rule).unit},
                                     {"binds", binds}});
    summary["report"] = lines;
    printJson(arguments, summary);
    return Exit::Done;
}

}  // namespace radiowing::cli
