#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/flights.h"
#include "core/autopilot/simulation.h"
#include "core/base/text.h"
#include "core/geometry/polyline.h"
#include "core/io/export/export_choices.h"
#include "core/io/export/tables.h"
#include "core/io/files.h"
#include "core/io/flights/mission_reader.h"
#include "core/plan/overrides.h"
#include "core/scenario/limits.h"
#include "core/scenario/parameters.h"

namespace radiowing::cli {
namespace {

/// A scenario that holds only what --set gives.
Scenario settingsFrom(const Arguments& arguments) {
    constexpr std::string_view kReason =
        "only the limits among the autopilot.* parameters, the wind and the top airspeed apply to a "
        "simulation";
    requireKeysAmong(arguments.overrides, {"autopilot.", "flight.wind_", "aircraft.max_airspeed_mps"},
                     kReason);
    Scenario holder;
    for (const std::string& assignment : arguments.overrides) {
        if (trimmed(assignment).starts_with("autopilot.kind"))
            throw InputError(fmt::format("{}, not {}", kReason, assignment));
        applyOverride(holder, assignment);
    }
    if (holder.flight.wind_mps > 0 && !holder.flight.wind_from_deg)
        throw InputError("one flight meets one wind, so set ⟦flight.wind_from_deg⟧ too");
    return holder;
}

Mishaps mishapsFrom(const Arguments& arguments, const Scenario& settings, Autopilot autopilot) {
    Mishaps mishaps{.wind = windFrom(settings, autopilot, settings.flight.wind_from_deg.value_or(0))};
    if (!arguments.pause_s) return mishaps;
    const auto [at_s, duration_s] = *arguments.pause_s;
    if (at_s < 0 || duration_s <= 0 || duration_s > limits::kAutopilotMissionS)
        throw InputError(
            fmt::format("--pause needs a time from 0 on, and a duration above 0 and up to {:g} s",
                        limits::kAutopilotMissionS));
    mishaps.pause = {.at_s = at_s, .duration_s = duration_s};
    return mishaps;
}

}  // namespace

Exit runSimulate(const Arguments& arguments) {
    constexpr double kRowS = 0.2;
    if (arguments.autopilot.empty()) throw InputError("--autopilot must be px4 or ardupilot");
    const Scenario settings = settingsFrom(arguments);
    const Tuning tuning = tuningOf(autopilotNamed(arguments.autopilot).value(), settings.autopilot);
    const Mishaps mishaps = mishapsFrom(arguments, settings, tuning.autopilot);
    const std::optional<double> clock_s = parseStartTimeS(arguments.start_time);
    requireSafeOutput(arguments);
    MissionFile mission = loadMission(arguments.input, tuning.autopilot);
    const AutopilotMission& items = mission.items;
    const SimulatedFlight flight =
        namingFile(arguments.input, [&] { return simulateMission(items, tuning, {}, clock_s, mishaps); });
    saveBytes(arguments.output, trackCsv(flight.track, kRowS));

    const auto waitsForClock = [](const MissionItem& item) {
        return item.command == MissionCommand::Delay && item.parameters[0] <= 0;
    };
    if (!clock_s && tuning.autopilot == Autopilot::ArduPilot && std::ranges::any_of(items, waitsForClock))
        mission.report.emplace_back(
            "the mission is taken to be started just in time for its first wait for the clock; "
            "--start-time gives the time of arming");
    // From the end of the take-off to the beginning of the landing.
    double first_s = 0;
    double last_s = 0;
    for (int i = countOf(items) - 1; i >= 0; --i) {
        if (items[i].command == MissionCommand::TakeOff) first_s = flight.items[i].left_s;
        if (items[i].command != MissionCommand::Land) last_s = std::max(last_s, flight.items[i].left_s);
    }
    const double flown_m = polylineLength<Vec3>(flight.track.position);
    sayEach("notice", mission.report);
    say(fmt::format("{} flies {:.0f} m in {:.1f} s, of which {:.1f} s are between take-off and landing",
                    titleOf(tuning.autopilot), flown_m, flight.track.time_s.back(), last_s - first_s));
    say("wrote " + arguments.output);
    printJson(arguments, {{"output", arguments.output},
                          {"autopilot", nameOf(tuning.autopilot)},
                          {"duration_s", last_s - first_s},
                          {"take_off_s", first_s},
                          {"total_s", flight.track.time_s.back()},
                          {"flown_m", flown_m},
                          {"report", sentencesOf(mission.report)}});
    return Exit::Done;
}

}  // namespace radiowing::cli
