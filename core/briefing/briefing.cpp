#include "core/briefing/briefing.h"

#include <fmt/core.h>
#include <xxhash.h>

#include "core/base/error.h"
#include "core/base/quantity.h"
#include "core/briefing/facts.h"
#include "core/geometry/geo_text.h"
#include "core/io/text/time_text.h"
#include "core/plan/gauge.h"
#include "core/scenario/radios.h"
#include "core/scenario/route.h"

namespace radiowing {
namespace briefing {
namespace {

/// A guessed building that has less room than this to be taller, about five storeys, must be looked at.
constexpr double kAmpleRoomM = 15;

/// Makes the missions, if the plan is for any. Returns why the plan must not be flown.
Report findObjections(Facts& facts) {
    Report objections;
    for (const Margin& margin : facts.evaluation.tightest) {
        if (margin.broken()) noteWarning(objections, describeViolation(facts.scenario, margin));
    }
    noteAll(objections, batteryWarnings(facts.scenario, facts.evaluation));
    if (facts.stress.collision_share >= StressReport::kWorryingCollisionShare)
        noteWarning(
            objections,
            fmt::format("{:.1f}% of the simulated flights hit an obstacle or enter a no-fly zone; raise "
                        "⟦flight.clearance_m⟧, and plan again",
                        100 * facts.stress.collision_share));
    const std::filesystem::path& path = facts.request.missions_path;
    if (!facts.result.missionAutopilot() && path.empty()) return objections;
    try {
        facts.missions =
            prepareMissions(facts.result, path.empty() ? "missions.plan" : path, facts.request.options);
    } catch (const InputError& error) {
        if (objections.empty())
            noteWarning(objections, "no missions can be made of it: " + error.message().marked());
    }
    return objections;
}

Report findChecks(const Facts& facts) {
    Report checks = facts.request.warnings;
    if (facts.missions) {
        noteAll(checks, facts.missions->report.warnings);
    } else {
        noteAll(checks, noticesOfKind(describeSafety(facts.scenario, facts.safety), NoticeKind::Warning));
    }
    if (!facts.result.missionAutopilot() && !facts.missions)
        noteWarning(
            checks,
            "this plan is no autopilot's mission. It needs an aircraft that follows a timed trajectory");
    const auto tight = std::ranges::count_if(
        facts.guesses, [](const OverflownGuess& guess) { return guess.room_m < kAmpleRoomM; });
    if (tight > 0)
        noteWarning(
            checks,
            fmt::format("the flights pass low over {} building(s) whose height is a guess. Check those under "
                        "“What was guessed”",
                        tight));
    noteAll(checks, noticesOfKind(facts.scenario.import_notices, NoticeKind::Warning));
    if (facts.scenario.radio.rate_table.empty())
        noteWarning(checks,
                    "the rates are those of an ideal radio, and a real one carries several times less");
    if (!facts.scenario.aircraft.mass_kg && !facts.scenario.aircraft.hover_power_w &&
        !facts.scenario.aircraft.hover_time_s)
        noteWarning(
            checks,
            "the batteries are worked out for an ideal aircraft of 2 kg, and a real one may draw more");
    return checks;
}

std::string expectationOf(const Facts& facts) {
    const StressReport& stress = facts.stress;
    if (facts.job && stress.job)
        return fmt::format(
            "As planned: {}. In flight, expect {} of the data to arrive, and at least {} on 19 days in 20",
            facts.job->headline, percentText(stress.job->whole.expected_share),
            percentText(stress.job->whole.delivered_share.p5));
    const RateUnit unit = facts.result.problem->rateUnit();
    return fmt::format(
        "As planned, the worst-served robot gets {}. In flight, expect {}, and at least {} on 19 days in 20",
        unit.text(facts.evaluation.min_rate_bps_hz, 2), unit.number(stress.expected_min_rate_bps_hz, 2),
        unit.number(stress.min_rate_bps_hz.p5, 2));
}

std::string riskOf(const StressReport& stress) {
    const int hits = static_cast<int>(std::lround(stress.collision_share * stress.flights));
    // With no hit in n flights, the chance that makes this a 1-in-20 outcome is 1 - 0.05^(1/n).
    std::string text =
        hits > 0 ? fmt::format("{} of them hit an obstacle", hits)
                 : fmt::format(
                       "None of them hit an obstacle, which puts that risk below {:.2g}%, at 95% confidence",
                       100 * (1 - std::pow(0.05, 1.0 / stress.flights)));
    if (hits == 0 && stress.obstacle_distance_m.least < StressReport::kFarM)
        text += fmt::format(". The nearest came within {:.1f} m of one", stress.obstacle_distance_m.least);
    if (stress.uav_distance_m)
        text += fmt::format(". Two drones came no nearer than {:.1f} m", stress.uav_distance_m->least);
    return text;
}

Briefing::Section certaintySection(const Facts& facts) {
    const ErrorSettings& errors = facts.scenario.errors;
    const std::optional<Calibration>& calibration = facts.scenario.calibration;
    Briefing::Section section{"How sure this is"};
    section.blocks.emplace_back(
        Paragraph{fmt::format("These figures are from {} simulated flights, with errors of {:g} m in "
                              "position and {:g} dB in the radio map, and with late "
                              "vehicles. {}. The simulation takes the site as it is drawn, and knows nothing "
                              "of what is missing from it",
                              facts.stress.flights, errors.position_m, errors.map_db, riskOf(facts.stress))});
    section.blocks.emplace_back(Paragraph{
        facts.result.problem->map.source != kTracedSource
            ? "The radio maps were imported, and are as good as their source"
        : calibration
            ? fmt::format("The radio model is calibrated on measurements, which it misses by {:.1f} dB",
                          calibration->error_after_db)
            : "The radio model has not been checked against measurements on this site"});
    return section;
}

std::string subtitleOf(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    const Radio* radio = radioOf(scenario);
    std::string text =
        fmt::format("{} drone(s){} and {} robot(s) or sensor(s). Duration: {}.", scenario.uavs.size(),
                    facts.missions ? fmt::format(" with {}", titleOf(facts.missions->autopilot)) : "",
                    scenario.ugvs.size(), clockText(planDurationS(scenario)));
    if (const std::optional<double> start_s = facts.request.options.start_s)
        text += fmt::format(" Start: {}.", dateAndTimeText(*start_s));
    if (facts.result.problem->resumed)
        text += fmt::format(" Planned anew from {} on.",
                            clockText(facts.result.problem->firstSlot() * scenario.slot_s));
    return text + fmt::format(" Radio: {}, at {:g} GHz.",
                              radio != nullptr ? radio->summary.substr(0, radio->summary.find(':'))
                                               : "with its own rates",
                              scenario.radio.frequency_hz / 1e9);
}

}  // namespace

std::string Facts::placeText(Vec2 point) const {
    return scenario.origin ? geoText(LocalFrame(*scenario.origin).toGeographic(point))
                           : fmt::format("x {:.1f} m, y {:.1f} m", point.x, point.y);
}

}  // namespace briefing

Briefing briefingOf(const Result& result, const StressReport& stress, const BriefingRequest& request) {
    using namespace briefing;
    const Scenario& scenario = result.problem->scenario;
    Facts facts{.result = result,
                .scenario = scenario,
                .stress = stress,
                .request = request,
                .evaluation = evaluate(*result.problem, result.plan),
                .guesses = overflownGuesses(scenario, result.plan.paths)};
    if (facts.evaluation.delivery) facts.job = reportJob(result, *facts.evaluation.delivery);
    const Report objections = findObjections(facts);
    facts.safety = facts.missions ? facts.missions->safety : assessSafety(*result.problem, result.plan);
    const Report checks = findChecks(facts);

    const std::span<const Vec3> waypoints = result.plan.paths.flat();
    Briefing briefing{
        .title = scenario.name.empty() ? "Flight briefing" : "Flight briefing: " + scenario.name,
        .subtitle = subtitleOf(facts),
        .plan_code = fmt::format("{:06X}", XXH3_64bits(waypoints.data(), waypoints.size_bytes()) >> 40U),
        .verdict_text = "Ready to fly"};
    if (!objections.empty()) {
        briefing.verdict = Briefing::Verdict::DoNotFly;
        briefing.verdict_text = "Do not fly this plan";
    } else if (!checks.empty()) {
        briefing.verdict = Briefing::Verdict::CheckFirst;
        briefing.verdict_text = checks.size() == 1
                                    ? "Ready to fly, after one check"
                                    : fmt::format("Ready to fly, after {} checks", checks.size());
    }
    Briefing::Section reasons;
    for (const Notice& objection : objections) reasons.blocks.emplace_back(Paragraph{objection.message});
    reasons.blocks.emplace_back(Paragraph{expectationOf(facts)});
    for (const Notice& check : checks)
        reasons.blocks.emplace_back(Paragraph{check.message, Paragraph::Style::Check});
    briefing.sections = {reasons,
                         certaintySection(facts),
                         mapSection(facts),
                         padSection(facts),
                         timelineSection(facts),
                         deliverySection(facts),
                         alternativeSection(facts),
                         batterySection(facts),
                         limitSection(facts)};
    if (objections.empty()) briefing.sections.push_back(startSection(facts));
    briefing.sections.push_back(guessSection(facts));
    return briefing;
}

}  // namespace radiowing
