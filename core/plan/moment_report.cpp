#include "core/plan/moment_report.h"

#include <fmt/format.h>

#include "core/base/text.h"
#include "core/goal/backlog.h"

namespace radiowing {
namespace {

class MomentReporter {
public:
    MomentReporter(const Problem& problem, const Moment& moment)
        : problem_(problem), scenario_(problem.scenario), moment_(moment), unit_(problem.rateUnit()) {}

    std::vector<std::string> reasons() const {
        const std::string& name = scenario_.uavs[moment_.uav].name;
        if (moment_.slot < problem_.firstSlot()) return {"This slot had been flown when the plan was made."};
        if (!problem_.mayServe(moment_.uav, moment_.slot))
            return {name + " has been withdrawn, and serves nobody."};
        if (moment_.choices.empty()) return {name + " is on the ground, and has no link."};
        std::vector<std::string> sentences{
            fmt::format("{} is {:.0f} m above the ground, and serves {}.", name,
                        heightAboveGroundM(scenario_, moment_.position),
                        moment_.link ? ugvName(moment_.link->served.ugv) : "nobody")};
        if (moment_.link) sentences.push_back(needOf(moment_.choices[moment_.link->served.ugv]));
        sentences.push_back(nextBestChoice());
        return sentences;
    }

    std::vector<MomentReport::Line> budget() const {
        if (!moment_.link) return {};
        const LinkAccount& link = *moment_.link;
        const auto dbm = [](double level) { return fmt::format("{:.1f} dBm", level); };
        std::vector<MomentReport::Line> lines{
            {ugvName(link.served.ugv) + " sends", dbm(link.served.power_dbm)},
            {"Loss, with antennas", fmt::format("{:.1f} dB", link.served.loss_db)},
            {"Received", dbm(link.served.receivedDbm())},
            {"Noise", dbm(link.noise_dbm)}};
        for (const HeardSender& other : link.others)
            lines.push_back({fmt::format("{} {} ({:.1f} dBm, {:.1f} dB)", ugvName(other.ugv),
                                         other.takes_turns ? "takes turns" : "interferes", other.power_dbm,
                                         other.loss_db),
                             dbm(other.receivedDbm())});
        lines.push_back({"SINR", fmt::format("{:.1f} dB", link.sinr_db)});
        lines.push_back({scenario_.radio.rate_table.empty() ? "Shannon's rate" : "The radio's rate",
                         unit_.text(link.on_air_bps_hz, 2)});
        for (const auto& [label, share] : {std::pair("Its share of the air", link.air_share),
                                           {"Frames left by hidden senders", link.intact_share},
                                           {"Time left after the handover", link.kept_share}}) {
            if (share < 1) lines.push_back({label, fmt::format("{:.0f}%", 100 * share)});
        }
        lines.push_back({"Goodput", fmt::format("{:.2f} Mbit/s", toMbps(scenario_.radio, link.rate_bps_hz))});
        if (link.sent_mbit)
            lines.push_back({"Sent in this slot", fmt::format("{:.2f} MB", *link.sent_mbit / 8)});
        return lines;
    }

    MomentReport::Line lineOf(const NearLimit& limit) const {
        const Margin& margin = limit.margin;
        const auto [amount, unit] = shownAmountOf(scenario_, margin);
        constexpr double kShownAsZero = 0.005;
        if (!margin.broken() && amount < kShownAsZero) return {labelOf(limit), "at the limit"};
        return {labelOf(limit),
                fmt::format("{:.2f} {} {}", amount, unit, margin.broken() ? "too far" : "to spare")};
    }

    std::string elsewhere(const PlaceGains& gains) const {
        if (!moment_.link) return {};
        if (!gains.best) return "No other place would make this link faster.";
        const PlaceGains::BestPlace& best = *gains.best;
        const double own_gain = unit_.of(best.rate_bps_hz - moment_.link->rate_bps_hz) / problem_.slotCount();
        const bool is_capped = gains.stake == Stake::MinRate && best.gain < own_gain / 2;
        std::vector<std::string> rules;
        for (const Rule rule : best.broken)
            rules.push_back(lowercase(infoOf(rule).label.substr(0, 1)).append(infoOf(rule).label.substr(1)));
        return fmt::format(
            "The link would be fastest {:.0f} m away, {:.0f} m above the ground, with {}. With the same "
            "links and powers, {}.{}",
            distance(best.position, moment_.position), heightAboveGroundM(scenario_, best.position),
            unit_.text(best.rate_bps_hz, 2),
            describeGain(gains.stake, scenario_.radio, best.gain) +
                (is_capped ? ", since another UGV gets no more" : ""),
            rules.empty() ? ""
                          : fmt::format(" Going there would break these rules: {}.", fmt::join(rules, ", ")));
    }

private:
    const std::string& ugvName(int ugv) const { return scenario_.ugvs[ugv].name; }

    std::string needOf(const LinkChoice& served) const {
        if (served.stake != Stake::MinRate)
            return fmt::format("{} has {:.1f} MB waiting.", ugvName(served.ugv),
                               served.waiting_mbit.value() / 8);
        const double lowest_bps_hz =
            std::ranges::min(moment_.choices, {}, &LinkChoice::mean_rate_bps_hz).mean_rate_bps_hz;
        constexpr double kTiedShare = 0.01;
        const auto isLowest = [&](const LinkChoice& choice) {
            return choice.mean_rate_bps_hz <= lowest_bps_hz * (1 + kTiedShare);
        };
        std::string standing = fmt::format("the worst-served gets {}", unit_.number(lowest_bps_hz, 2));
        if (isLowest(served))
            standing = std::ranges::count_if(moment_.choices, isLowest) > 1 ? "is among the worst-served"
                                                                            : "is the worst-served";
        return fmt::format("Over the mission, {} gets {}, and {}.", ugvName(served.ugv),
                           unit_.text(served.mean_rate_bps_hz, 2), standing);
    }

    std::string nextBestChoice() const {
        const LinkChoice* best = nullptr;
        // A gain in the first of the objective's figures beats any in a later one, and a loss is the worse
        // for it.
        const auto rank = [](const LinkChoice& choice) {
            const int importance = countOf(kStakeKeys) - static_cast<int>(choice.stake);
            return std::tuple(choice.gain == 0 ? 0 : std::copysign(importance, choice.gain), choice.gain,
                              choice.rate_bps_hz);
        };
        for (const LinkChoice& choice : moment_.choices) {
            const bool has_use = choice.stake == Stake::MinRate || choice.waiting_mbit > kNoMbit;
            if (choice.served_by == kIdle && choice.rate_bps_hz > 0 && has_use &&
                (best == nullptr || rank(choice) > rank(*best)))
                best = &choice;
        }
        if (best == nullptr)
            return fmt::format("No {}UGV that needs a link is in reach.", moment_.link ? "other " : "");
        return fmt::format("The {}best choice is {}, with {}, and {}.", moment_.link ? "next " : "",
                           ugvName(best->ugv), unit_.text(best->rate_bps_hz, 2),
                           describeGain(best->stake, scenario_.radio, best->gain));
    }

    std::string labelOf(const NearLimit& limit) const {
        const Margin& margin = limit.margin;
        if (margin.rule == Rule::Clearance) return "Clearance from " + obstacleName(scenario_, margin.other);
        if (margin.rule == Rule::Separation)
            return "Separation from " +
                   scenario_.uavs[margin.vehicle == moment_.uav ? margin.other : margin.vehicle].name;
        if (margin.rule == Rule::Volume) {
            const double height_m = heightAboveGroundM(scenario_, moment_.position);
            const auto isBy = [&](double spare_m) {
                return std::abs(spare_m - margin.value) < kRuleTolerance;
            };
            if (isBy(height_m - scenario_.flight.min_altitude_m)) return "Lowest altitude";
            if (isBy(scenario_.flight.max_altitude_m - height_m)) return "Highest altitude";
        }
        return std::string(infoOf(margin.rule).label);
    }

    const Problem& problem_;
    const Scenario& scenario_;
    const Moment& moment_;
    RateUnit unit_;
};

}  // namespace

std::vector<std::string> MomentReport::lines() const {
    std::vector<std::string> text = reasons;
    for (const auto& [title, list] :
         {std::pair("Link budget:", &budget), {"Limits that bind:", &binding}, {"Other limits:", &slack}}) {
        if (!list->empty()) text.emplace_back(title);
        for (const Line& line : *list) text.push_back(fmt::format("  {:<44} {}", line.label, line.value));
    }
    if (!elsewhere.empty()) text.push_back(elsewhere);
    return text;
}

MomentReport reportMoment(const Problem& problem, const Moment& moment, const PlaceGains& gains) {
    const MomentReporter reporter(problem, moment);
    MomentReport report{
        .reasons = reporter.reasons(), .budget = reporter.budget(), .elsewhere = reporter.elsewhere(gains)};
    for (const NearLimit& limit : moment.limits)
        (limit.binds ? report.binding : report.slack).push_back(reporter.lineOf(limit));
    return report;
}

}  // namespace radiowing
