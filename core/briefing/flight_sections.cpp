// The sections of a briefing that are about flying.

#include <fmt/format.h>

#include "core/base/quantity.h"
#include "core/briefing/facts.h"
#include "core/figure/result_figures.h"
#include "core/io/export/mission_instructions.h"
#include "core/io/text/time_text.h"
#include "core/mission/autopilot_parameters.h"
#include "core/scenario/energy.h"
#include "core/scenario/pads.h"
#include "core/scenario/route.h"

namespace radiowing::briefing {
namespace {

std::vector<Sortie> sortiesOfUav(const Facts& facts, int uav) {
    return sortiesOf(facts.scenario, uav, facts.result.plan.paths.row(uav));
}

/// The chart of links in minutes, with a row on top for each UAV's time in the air.
Figure timelineFigure(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    const int uavs = countOf(scenario.uavs);
    Figure figure = figureOf(facts.result, Chart::Gantt);
    for (int m = 0; m < uavs; ++m) {
        std::vector<Vec2>& ends = figure.series[m].points;
        for (Vec2& end : ends) end.y += uavs;
        for (const Sortie& sortie : sortiesOfUav(facts, m))
            ends.insert(ends.end(), {{sortie.first_slot * scenario.slot_s, m + 1.0},
                                     {sortie.last_slot * scenario.slot_s, m + 1.0}});
        for (Vec2& end : ends) end.x /= 60;
        figure.row_names.insert(figure.row_names.begin() + m, scenario.uavs[m].name + " flies");
    }
    figure.x_label = "Minutes from the start";
    figure.x_until = planDurationS(scenario) / 60;
    figure.notes = {"A bar beside a robot shows when it sends, and to which drone."};
    return figure;
}

std::vector<std::pair<double, std::string>> eventsOf(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    std::vector<std::pair<double, std::string>> events{
        {0, countMovers(scenario) > 0 ? "The plan begins: start the robots" : "The plan begins"}};
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        if (!scenario.uavs[m].pad) continue;
        const std::vector<Sortie> sorties = sortiesOfUav(facts, m);
        for (int i = 0; i < countOf(sorties); ++i) {
            const std::string& name = scenario.uavs[m].name;
            events.emplace_back(sorties[i].first_slot * scenario.slot_s, name + " takes off");
            std::string landing = name + " lands";
            if (i + 1 < countOf(sorties)) {
                const double pause_s = (sorties[i + 1].first_slot - sorties[i].last_slot) * scenario.slot_s;
                landing += pause_s >= scenario.flight.battery_swap_s ? ": fresh battery, next mission"
                                                                     : ": same battery, next mission";
            }
            events.emplace_back(sorties[i].last_slot * scenario.slot_s, landing);
        }
    }
    const bool all_have_pads =
        std::ranges::all_of(scenario.uavs, [](const Uav& uav) { return uav.pad.has_value(); });
    events.emplace_back(
        planDurationS(scenario),
        all_have_pads ? "The plan ends" : "The plan ends, and the drones without a pad come down");
    std::ranges::stable_sort(events, {}, [](const auto& event) { return event.first; });
    return events;
}

std::string limitsOf(const FlightSettings& flight, bool has_several_uavs) {
    std::string text = fmt::format(
        "The plan flies {:g} to {:g} m above the ground, at up to {:.0f} km/h, and keeps {:g} m from "
        "obstacles",
        flight.min_altitude_m, flight.max_altitude_m, converted(flight.max_speed_mps, "m/s", "km/h").value(),
        flight.clearance_m);
    if (has_several_uavs) text += fmt::format(" and {:g} m between drones", flight.min_separation_m);
    if (flight.wind_mps == 0)
        return text + ". It is for still air; in wind, plan again with ⟦flight.wind_mps⟧";
    return text +
           fmt::format(". It allows for a wind of up to {:.0f} km/h ({:.3g} m/s) from {}",
                       converted(flight.wind_mps, "m/s", "km/h").value(), flight.wind_mps,
                       flight.wind_from_deg ? fmt::format("{:g}°", *flight.wind_from_deg) : "any side");
}

}  // namespace

Briefing::Section mapSection(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    Figure map = figureOf(facts.result, Chart::PlanView);
    int building = 0;
    for (MapShape& shape : map.shapes) {
        if (shape.kind != MapShape::Kind::Building) continue;
        if (scenario.buildings[building].height_source != HeightSource::Stated)
            shape.kind = MapShape::Kind::GuessedBuilding;
        ++building;
    }
    // The timeline has the links, which would crowd the flights here.
    std::erase_if(map.series, [](const Series& series) { return series.style == Series::Style::Dots; });
    map.notes = {"North is up."};
    if (!scenario.attribution.empty()) map.notes.push_back(scenario.attribution);
    Series pads{.name = "Take-off", .colour = 0x00a040, .style = Series::Style::Pads};
    for (const UavSafety& uav : facts.safety.uavs) pads.points.push_back(uav.home.xy());
    map.series.push_back(std::move(pads));
    return {"Map", {std::move(map)}};
}

Briefing::Section padSection(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    Briefing::Rows rows{{"Drone", scenario.origin ? "Latitude, longitude (WGS 84)" : "Place", "Above sea",
                         "Highest flight", "Farthest away"}};
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const Vec3 home = facts.safety.uavs[m].home;
        double highest_m = 0;
        double farthest_m = 0;
        for (const Vec3 point : facts.result.plan.paths.row(m)) {
            highest_m = std::max(highest_m, heightAboveGroundM(scenario, point));
            farthest_m = std::max(farthest_m, distance(point.xy(), home.xy()));
        }
        rows.push_back(
            {scenario.uavs[m].name, facts.placeText(home.xy()),
             scenario.elevation_m ? fmt::format("{:.0f} m", *scenario.elevation_m + home.z) : "not known",
             fmt::format("{:.0f} m", highest_m), fmt::format("{:.0f} m", farthest_m)});
    }
    return {"Take-off points", {rows}};
}

Briefing::Section timelineSection(const Facts& facts) {
    const std::optional<double> start_s = facts.request.options.start_s;
    Briefing::Rows rows{{"What happens", "From the start"}};
    if (start_s) rows[0].emplace_back("UTC");
    for (const auto& [time_s, what] : eventsOf(facts)) {
        rows.push_back({what, clockText(time_s)});
        if (start_s) rows.back().push_back(timeOfDayText(std::round(*start_s + time_s)));
    }
    return {"Timeline", {timelineFigure(facts), rows}};
}

Briefing::Section batterySection(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    const FlightSettings& flight = scenario.flight;
    Briefing::Rows rows{{"Drone", "Flight", "Lasts", "Used by then", "Left on landing"}};
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const std::span<const Vec3> path = facts.result.plan.paths.row(m);
        int number = 0;
        for (const Sortie& sortie : sortiesOfUav(facts, m)) {
            const double used_wh = scenario.uavs[m].pad
                                       ? presentBatteryUseWh(scenario, m, path.first(sortie.last_slot + 1))
                                       : facts.evaluation.battery_use_wh[m];
            ++number;
            rows.push_back({scenario.uavs[m].name, std::to_string(number),
                            clockText((sortie.last_slot - sortie.first_slot) * scenario.slot_s),
                            fmt::format("{:.1f} Wh", used_wh),
                            used_wh > flight.battery_wh
                                ? "nothing"
                                : fmt::format("{:.0f}%", 100 * (1 - used_wh / flight.battery_wh))});
        }
    }
    const std::string text =
        fmt::format("Each battery must be full, with {:g} Wh, and {:g}% of it must be left on landing",
                    flight.battery_wh, flight.battery_reserve_percent);
    return {"Batteries", {rows, Paragraph{text}}};
}

Briefing::Section limitSection(const Facts& facts) {
    const Scenario& scenario = facts.scenario;
    Briefing::Section section{"Limits and failsafes",
                              {Paragraph{limitsOf(scenario.flight, scenario.uavs.size() > 1)}}};
    Briefing::Rows rows{{"Drone", "Least height of a return"}};
    if (facts.missions) rows[0].emplace_back("Ceiling of its fence");
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        const double return_m = facts.safety.uavs[m].return_altitude_m;
        rows.push_back({scenario.uavs[m].name, fmt::format("{:g} m", return_m)});
        if (facts.missions)
            rows.back().push_back(
                fmt::format("{:g} m", fenceCeilingM(missionsOfUav(facts.missions->missions, m), return_m)));
    }
    const std::string who_sets =
        facts.missions ? "The parameter files set them, and a return at the fence. Make sure yourself that a "
                         "lost control link and a low battery also send each drone home"
                       : "Set them in each drone, so that a straight return clears the site";
    section.blocks.emplace_back(
        Paragraph{"The heights below count from each drone's take-off point. " + who_sets});
    section.blocks.emplace_back(rows);
    // The first is the heights again, and the warnings are among the checks.
    const Report notices = describeSafety(scenario, facts.safety);
    for (const Notice& notice : std::span(notices).subspan(1)) {
        if (notice.kind != NoticeKind::Warning) section.blocks.emplace_back(Paragraph{notice.message});
    }
    return section;
}

Briefing::Section startSection(const Facts& facts) {
    Briefing::Section section{"How to start"};
    if (!facts.missions) {
        section.blocks.emplace_back(
            Paragraph{"Export the plan as a timed trajectory. Bring each drone to its first point, and then "
                      "start all trajectories and all robots at one moment"});
        return section;
    }
    const std::filesystem::path& path = facts.request.missions_path;
    const MissionNames names(path.empty() ? "missions.plan" : path);
    const ExportedMissions exported{.result = facts.result,
                                    .names = names,
                                    .missions = facts.missions->missions,
                                    .autopilot = facts.missions->autopilot,
                                    .start_s = facts.request.options.start_s};
    std::vector<std::string> steps = stepsBeforeTheStart(exported);
    if (path.empty())
        steps.insert(steps.begin(),
                     "Export the missions for QGroundControl. Each drone gets a parameter file with them.");
    if (const std::optional<SimulatedMissions>& simulated = facts.missions->report.simulated)
        steps.push_back(howToStart(exported, simulated->take_off_s));
    for (const std::string& step : steps)
        section.blocks.emplace_back(Paragraph{step, Paragraph::Style::Step});
    if (path.empty()) return section;

    Briefing::Rows rows{{"Drone", "Flight", "Mission"}};
    for (const UavMission& mission : exported.missions)
        rows.push_back({facts.scenario.uavs[mission.uav].name, std::to_string(mission.sortie + 1),
                        names.mission(mission.uav, mission.sortie).filename()});
    section.blocks.emplace_back(rows);
    section.blocks.emplace_back(
        Paragraph{fmt::format("The file {} names each drone's parameter files and timed departures, and says "
                              "what to do after a pause",
                              names.instructions().filename().string())});
    return section;
}

}  // namespace radiowing::briefing
