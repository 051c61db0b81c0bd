#include "core/io/export/mission_instructions.h"

#include <fmt/format.h>

#include "core/base/quantity.h"
#include "core/io/text/time_text.h"

namespace radiowing {
namespace {

/// A margin for the pilot and for a slow take-off. A larger one is safer, but leaves less of the minute.
constexpr double kPilotSpareS = 10;

std::string nameOfFile(const std::filesystem::path& file) {
    return file.filename().string();
}

/// As a time of day if the start is known, and otherwise as minutes and seconds from it.
std::string momentText(int second, std::optional<double> start_s) {
    if (!start_s) return clockText(second) + " after the start";
    return timeOfDayText(std::round(*start_s) + second) + " UTC";
}

/// For the UAVs without a pad.
std::string howToStartInTheAir(const ExportedMissions& exported, double take_off_s) {
    if (exported.autopilot == Autopilot::Px4)
        return fmt::format(
            "PX4 cannot wait for a time of day, so start all missions at the same moment, on the ground. The "
            "plan begins {:.0f} s later; start the UGVs then",
            take_off_s);
    take_off_s = std::ceil(take_off_s);
    if (exported.start_s)
        return fmt::format(
            "switch each UAV to Auto at least {:.0f} s before {}, and not much sooner. It takes off and "
            "hovers until then, when the plan begins and the UGVs must start. One that is late waits for a "
            "day, so land it",
            take_off_s + kPilotSpareS, dateAndTimeText(std::round(*exported.start_s)));
    // All UAVs must be ready within the same minute.
    if (take_off_s + 2 * kPilotSpareS > 60)
        return fmt::format(
            "taking off needs up to {:.0f} s, and each UAV then waits for the next full minute. To be sure "
            "of the same minute for all, export with a start time",
            take_off_s);
    return fmt::format(
        "switch all UAVs to Auto within {:.0f} s after a full minute of UTC. They take off and hover until "
        "the next, when the plan begins and the UGVs must start",
        60 - kPilotSpareS - take_off_s);
}

std::string howToStartFromPads(const ExportedMissions& exported) {
    if (exported.autopilot == Autopilot::Px4)
        return "PX4 cannot wait for a time of day, so start each mission from its pad at its time of "
               "take-off, and the UGVs at the plan's start";
    if (exported.start_s)
        return fmt::format(
            "the plan begins at {}, and so must the UGVs. Arm each UAV on its pad and switch it to Auto "
            "before its time of take-off; it waits for that on the ground",
            dateAndTimeText(std::round(*exported.start_s)));
    return "agree on a full minute of UTC as the plan's start, and start the UGVs then. Arm each UAV on its "
           "pad and switch it to Auto in the last 50 s before its time of take-off; it waits for that on the "
           "ground";
}

std::string howToResume(const ExportedMissions& exported) {
    std::vector<std::string> moments;
    for (const UavMission& mission : exported.missions) {
        if (mission.sortie > 0) continue;
        const auto second =
            static_cast<int>(std::lround(mission.joins_s.value_or(mission.take_off_s.value_or(0))));
        moments.push_back(fmt::format("{} {} at {}", exported.result.problem->scenario.uavs[mission.uav].name,
                                      mission.joins_s ? "at its first waypoint" : "taking off",
                                      momentText(second, exported.start_s)));
    }
    return fmt::format(
        "to go on: give each UAV its new mission, and start that from its first item, with {}. Keep its "
        "home where it is. The times count from the start of the whole flight{}",
        fmt::join(moments, ", "),
        exported.start_s || exported.autopilot == Autopilot::Px4
            ? ""
            : ", which is taken to have been a full minute of UTC");
}

std::vector<std::string> stepsOnTheGround(const ExportedMissions& exported) {
    const bool is_px4 = exported.autopilot == Autopilot::Px4;
    std::vector<std::string> steps{fmt::format(
        "Save the aircraft's own parameters, and load its parameter file{}. The missions are not safe "
        "without it: at factory settings a lost link sends the UAV home at {} m, through whatever is higher.",
        is_px4 ? "" : ", choosing the one for its firmware", is_px4 ? 30 : 15)};
    if (exported.names.areForQGroundControl()) {
        steps.emplace_back(
            "Open the mission in QGroundControl's Plan view, and upload it with its fence. Mission Planner "
            "would drop the fence; for that, export .waypoints.");
    } else if (is_px4) {
        steps.emplace_back("Upload the mission. It has no fence; for one, export .plan.");
    } else {
        double lowest_m = 0;
        for (const UavMission& mission : exported.missions) {
            for (const MissionItem& item : mission.items)
                lowest_m = std::min(lowest_m, item.position.value_or(Vec3{}).z);
        }
        steps.push_back(
            fmt::format("In Mission Planner's Plan screen set Alt Warn to {:.0f}. It refuses any item below "
                        "that, and a delay has an altitude of 0. Load the mission and write it; then choose "
                        "FENCE, load the fence file and write that.",
                        std::floor(lowest_m)));
    }
    steps.emplace_back(
        "Set the UAV down exactly at its take-off point. All heights, and the return, count from where it is "
        "armed.");
    if (!is_px4)
        steps.emplace_back(
            "Use a clock that shows UTC, such as a phone's. Raw GPS time is 18 s ahead of it. With the "
            "parameter file loaded, the UAV takes off in Auto while the throttle stays down.");
    return steps;
}

/// The departures that are timed by the clock, and the item that each leads to.
std::string timedDeparturesOf(const ExportedMissions& exported, const UavMission& mission) {
    const SimulatedFlight flight = mission.fly();
    std::vector<std::string> departures;
    for (int i = 1; i < countOf(mission.items); ++i) {
        const MissionItem& item = mission.items[i];
        const auto second =
            static_cast<int>(std::lround(flight.items[i].left_s - mission.planStartS(flight)));
        // A ground station numbers the items from 1.
        if (item.command == MissionCommand::Delay && item.parameters[0] < 0 && second > 0)
            departures.push_back(
                fmt::format("     {}: on to item {}\n", momentText(second, exported.start_s), i + 2));
    }
    return departures.empty() ? "" : fmt::format("   Timed departures:\n{}", fmt::join(departures, ""));
}

std::string describeMission(const ExportedMissions& exported, const UavMission& mission, bool is_simulated) {
    const Scenario& scenario = exported.result.problem->scenario;
    const MissionNames& names = exported.names;
    std::string text;
    if (mission.sortie == 0) {
        const GeoPoint home = LocalFrame(scenario.origin.value()).toGeographic(mission.home);
        text = fmt::format("\n{}\n   Take-off point: {:.7f}, {:.7f}\n", scenario.uavs[mission.uav].name,
                           home.latitude_deg, home.longitude_deg);
        text +=
            exported.autopilot == Autopilot::Px4
                ? fmt::format("   Parameters: {}\n", nameOfFile(names.parameters(mission.uav, Firmware::Px4)))
                : fmt::format("   Parameters: {} up to ArduCopter 4.6, and {} from 4.7\n",
                              nameOfFile(names.parameters(mission.uav, Firmware::Copter46)),
                              nameOfFile(names.parameters(mission.uav, Firmware::Copter47)));
        if (exported.autopilot == Autopilot::ArduPilot && !names.areForQGroundControl())
            text += fmt::format("   Fence: {}\n", nameOfFile(names.fence(mission.uav)));
    } else {
        text = "   After it has landed, give it a fresh battery and upload the next mission.\n";
    }
    text += "   Mission: " + nameOfFile(names.mission(mission.uav, mission.sortie));
    if (mission.take_off_s) text += ", with take-off at " + momentText(*mission.take_off_s, exported.start_s);
    if (mission.joins_s)
        text += ", which begins in the air at " +
                momentText(static_cast<int>(std::lround(*mission.joins_s)), exported.start_s);
    return text + "\n" + (is_simulated ? timedDeparturesOf(exported, mission) : "");
}

}  // namespace

std::string howToStart(const ExportedMissions& exported, double take_off_s) {
    if (exported.result.problem->resumed) return howToResume(exported);
    const auto hasPad = [](const UavMission& mission) { return mission.take_off_s.has_value(); };
    if (std::ranges::all_of(exported.missions, hasPad)) return "to start: " + howToStartFromPads(exported);
    const std::string in_air = howToStartInTheAir(exported, take_off_s);
    if (std::ranges::none_of(exported.missions, hasPad)) return "to start: " + in_air;
    return fmt::format("to start the UAVs without a pad: {}. For the others: {}", in_air,
                       howToStartFromPads(exported));
}

std::vector<std::string> stepsBeforeTheStart(const ExportedMissions& exported) {
    if (!exported.result.problem->resumed) return stepsOnTheGround(exported);
    return {"Load each UAV's new parameters, since its height of return may have changed.",
            "Upload its new mission, and its fence. These missions take the place of those that are being "
            "flown."};
}

std::string instructionsFor(const ExportedMissions& exported, const ExportReport& report) {
    const Scenario& scenario = exported.result.problem->scenario;
    std::string text = fmt::format(
        "Missions for {}{}\nPlanned for {}. Check every file in the ground station before you fly.\n",
        titleOf(exported.autopilot), scenario.name.empty() ? "" : ": " + scenario.name,
        scenario.flight.wind_mps > 0 ? fmt::format("a wind of up to {:g} m/s", scenario.flight.wind_mps)
                                     : "still air");
    const auto addList = [&](std::string_view title, const Report& lines) {
        if (!lines.empty()) text += fmt::format("\n{}\n", title);
        for (const Notice& line : lines) text += fmt::format("- {}\n", line.message.text());
    };
    addList("WARNINGS", report.warnings);
    const bool is_under_way = exported.result.problem->resumed != nullptr;
    text += is_under_way ? "\nIN FLIGHT\n" : "\nBEFORE THE FLIGHT\n";
    const std::vector<std::string> steps = stepsBeforeTheStart(exported);
    for (int i = 0; i < countOf(steps); ++i) text += fmt::format("{}. {}\n", i + 1, steps[i]);
    addList("THE FLIGHT", report.notes);
    text += "\nAFTER A PAUSE\nThe autopilot begins its present item again, so a hold starts from nothing.";
    text += exported.autopilot == Autopilot::Px4
                ? " PX4 stays late for the rest of its mission.\n"
                : " If the UAV is at a timed departure whose time has passed, set the item after it as the "
                  "current one. Otherwise it waits for the next minute.\n";
    for (const UavMission& mission : exported.missions)
        text += describeMission(exported, mission, report.simulated.has_value());
    return text;
}

}  // namespace radiowing
