// The sections of a briefing that are about what the flight brings in, and what that rests on.

#include <fmt/core.h>

#include "core/base/quantity.h"
#include "core/briefing/facts.h"
#include "core/plan/alternatives.h"
#include "core/plan/gauge.h"

namespace radiowing::briefing {
namespace {

Briefing::Rows rateRows(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    Briefing::Rows rows{{"Robot", "Mean rate", "Can send in all"}};
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const double bps_hz = facts.evaluation.ugv_rate_bps_hz[n];
        rows.push_back({scenario.ugvs[n].name, facts.result.problem->rateUnit().text(bps_hz, 2),
                        fmt::format("{:.1f} MB", toMegabytes(scenario, bps_hz))});
    }
    return rows;
}

void addGuessedBuildings(const Facts& facts, Briefing::Section& section) {
    constexpr int kMostListed = 10;
    const Scenario& scenario = facts.scenario;
    const auto countOfSource = [&](HeightSource source) {
        return std::ranges::count(scenario.buildings, source, &Building::height_source);
    };
    if (countOfSource(HeightSource::Stated) == countOf(scenario.buildings)) {
        section.blocks.emplace_back(Paragraph{scenario.buildings.empty()
                                                  ? "The site has no buildings"
                                                  : "Every building's height is stated in the site's data"});
        return;
    }
    const auto by_floors = countOfSource(HeightSource::Levels);
    section.blocks.emplace_back(Paragraph{fmt::format(
        "The heights of {} of the {} building(s) are guessed{}. The flights pass over {} of them. A "
        "failsafe's straight way home may cross others",
        countOf(scenario.buildings) - countOfSource(HeightSource::Stated), scenario.buildings.size(),
        by_floors > 0 ? fmt::format(", {} of them from the number of floors", by_floors) : "",
        facts.guesses.empty() ? "none" : std::to_string(facts.guesses.size()))});
    if (facts.guesses.empty()) return;
    Briefing::Rows rows{{"Building", "Place", "Assumed", "Safe if under"}};
    for (const OverflownGuess& guess :
         std::span(facts.guesses).first(std::min(countOf(facts.guesses), kMostListed))) {
        const Building& building = scenario.buildings[guess.building];
        rows.push_back({building.name.empty() ? fmt::format("Building {}", guess.building) : building.name,
                        facts.placeText(boundsOf(building.shape).centre().xy()),
                        fmt::format("{:.0f} m", building.shape.height_m),
                        fmt::format("{:.0f} m", std::floor(guess.safe_height_m))});
    }
    section.blocks.emplace_back(rows);
    if (countOf(facts.guesses) > kMostListed)
        section.blocks.emplace_back(
            Paragraph{fmt::format("Each of the others may be at least {:.0f} m taller than assumed",
                                  std::floor(facts.guesses[kMostListed].room_m))});
}

}  // namespace

Briefing::Section deliverySection(const Facts& facts) {
    if (!facts.job || !facts.stress.job) return {"What each robot can send", {rateRows(facts)}};
    const Scenario& scenario = facts.scenario;
    Briefing::Rows rows{{"Robot", "Delivers", "As planned", "Expect", "On a bad day", "Longest wait"}};
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        if (!scenario.ugvs[n].hasData()) continue;
        const UgvDelivery& planned = facts.evaluation.delivery->ugvs[n];
        const JobOutlook::Figures& in_flight = facts.stress.job->ugvs[n];
        rows.push_back({scenario.ugvs[n].name, fmt::format("{:.1f} MB", planned.backlog.delivered_mbit / 8),
                        percentText(planned.delivered_share), percentText(in_flight.expected_share),
                        percentText(in_flight.delivered_share.p5),
                        clockText(facts.job->flow.longest_wait_s[n])});
    }
    Briefing::Section section{"Data from each robot",
                              {rows, Paragraph{"“Expect” is the mean over all days. One day in twenty is "
                                               "worse than a bad day, and may be far worse"}}};
    for (const std::string& line : facts.job->miss_lines) section.blocks.emplace_back(Paragraph{line});
    return section;
}

Briefing::Section alternativeSection(const Facts& facts) {
    const Result& result = facts.result;
    Briefing::Section section{"Would something simpler do?"};
    const bool is_job = result.problem->objective != minRateObjective();
    const bool counts_energy = facts.scenario.objective == ObjectiveKind::Energy;
    Briefing::Rows rows{
        is_job ? std::vector<std::string>{"As planned", "Data that arrives", "Mean wait",
                                          counts_energy ? "Energy for all data" : "All data is in at"}
               : std::vector<std::string>{"As planned", "Rate of the worst-served robot"}};
    const auto addRow = [&](std::string_view title, double min_rate_bps_hz,
                            const std::optional<JobFigures>& job) {
        if (!is_job || !job)
            return rows.push_back({std::string(title), result.problem->rateUnit().text(min_rate_bps_hz, 2)});
        const std::string effort =
            counts_energy ? fmt::format("{:.1f} Wh", job->energy_wh) : clockText(job->end_s);
        rows.push_back({std::string(title), percentText(job->delivered_share), clockText(job->mean_wait_s),
                        job->is_complete ? effort : "–"});
    };
    addRow("This plan", facts.evaluation.min_rate_bps_hz, facts.evaluation.delivery);
    for (const Alternative& simple : result.alternatives)
        addRow(titleOf(simple.kind), simple.min_rate_bps_hz, simple.job);
    if (result.alternatives.empty()) {
        section.blocks.emplace_back(Paragraph{"No simple way to fly was compared with this plan"});
    } else {
        section.blocks.emplace_back(rows);
    }
    for (const Message& advice : adviceOf(result, facts.evaluation))
        section.blocks.emplace_back(Paragraph{advice});
    if (facts.job && !facts.job->sizing_line.empty())
        section.blocks.emplace_back(Paragraph{facts.job->sizing_line});
    return section;
}

Briefing::Section guessSection(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    Briefing::Section section{"What was guessed"};
    addGuessedBuildings(facts, section);
    if (!scenario.terrain.hasNodes())
        section.blocks.emplace_back(Paragraph{"The ground is taken to be flat"});
    section.blocks.emplace_back(Paragraph{
        "Wires and cranes are not in the model, nor is any tree or mast that the map does not show"});
    for (const Notice& guess : noticesOfKind(scenario.import_notices, NoticeKind::Guess))
        section.blocks.emplace_back(
            Paragraph{"On import: " + std::string(guessWithoutRemedy(guess.message))});
    // The warnings of the imports are among the checks.
    Report of_planning = facts.result.input_notices;
    noteAll(of_planning, facts.result.notices);
    for (const Notice& notice : of_planning) {
        if (notice.kind != NoticeKind::Fact)
            section.blocks.emplace_back(Paragraph{"In planning: " + notice.message.marked()});
    }
    return section;
}

}  // namespace radiowing::briefing
