#include "app/cli/common.h"

#include <fmt/core.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "app/cli/job_summary.h"
#include "core/base/parallel.h"
#include "core/base/process.h"
#include "core/base/stopwatch.h"
#include "core/io/files.h"
#include "core/io/hdf5_file.h"
#include "core/io/project_file.h"
#include "core/io/rates/rate_import.h"
#include "core/io/result_file.h"
#include "core/plan/safety.h"
#include "core/plan/situation.h"
#include "core/radio/store/field_cache.h"
#include "core/scenario/drive.h"
#include "core/scenario/energy.h"
#include "core/scenario/fleet.h"
#include "core/scenario/parameters.h"
#include "core/scenario/presets.h"
#include "core/scenario/radios.h"
#include "core/scenario/validation.h"

namespace radiowing::cli {

using Json = nlohmann::ordered_json;

namespace {

void sayHowItIsFlown(const Result& result) {
    const std::optional<Autopilot> autopilot = result.missionAutopilot();
    if (!autopilot)
        return say(
            "the plan is a timed trajectory; for an autopilot's mission, plan with --preset ardupilot or "
            "px4");
    std::string text = fmt::format("a mission for {} of up to {} leg(s) a UAV", titleOf(*autopilot),
                                   mostLegs(result.plan.missions));
    if (result.dense_min_rate_bps_hz)
        text += fmt::format("; the dense plan that it was made from has {}",
                            result.problem->rateUnit().text(*result.dense_min_rate_bps_hz, 4));
    say(text);
    for (const Notice& notice :
         describeSafety(result.problem->scenario, assessSafety(*result.problem, result.plan)))
        say((notice.kind == NoticeKind::Warning ? "warning: " : "") + notice.message.text());
}

void addSafety(Json& summary, const Result& result) {
    const Safety safety = assessSafety(*result.problem, result.plan);
    for (const UavSafety& uav : safety.uavs) {
        summary["return_altitude_m"].push_back(uav.return_altitude_m);
        summary["out_of_sight_s"].push_back(uav.out_of_sight_s);
    }
    summary["too_late_s"] = safety.meeting ? Json(safety.meeting->late_s) : Json();
    summary["safety"] = sentencesOf(describeSafety(result.problem->scenario, safety));
}

/// For each UAV: when each of its flights begins and ends.
Json sortieTimesOf(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    Json fleet = Json::array();
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        Json& own = fleet.emplace_back(Json::array());
        for (const Sortie& sortie : sortiesOf(scenario, m, result.plan.paths.row(m)))
            own.push_back({sortie.first_slot * scenario.slot_s, sortie.last_slot * scenario.slot_s});
    }
    return fleet;
}

void sayRateOfEach(const Scenario& scenario, const Evaluation& evaluation) {
    const RateUnit unit = rateUnitOf(scenario.radio);
    const bool is_real = !scenario.radio.rate_table.empty();
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        const double bps_hz = evaluation.ugv_rate_bps_hz[n];
        say(fmt::format("  {:12} {:>8} {}{}", scenario.ugvs[n].name, unit.number(bps_hz, 4), unit.name,
                        is_real ? fmt::format(", {:.1f} MB", toMegabytes(scenario, bps_hz)) : ""));
    }
}

void sayMinRate(const Result& result, const Evaluation& evaluation,
                const std::optional<StressReport>& stress) {
    const RateUnit unit = result.problem->rateUnit();
    say(fmt::format("min rate {} ({}, seed {}, {:.2f} s)", unit.text(evaluation.min_rate_bps_hz, 4),
                    result.algorithm, result.seed, result.seconds));
    if (stress) {
        say(fmt::format("expect {} in flight, and under {} in 5% of flights; {:.1f}% of flights collide",
                        unit.text(stress->expected_min_rate_bps_hz, 2),
                        unit.number(stress->min_rate_bps_hz.p5, 2), 100 * stress->collision_share));
    }
    if (result.refutesBound())
        say(fmt::format(
            "warning: the stored upper bound of {} is below the plan's own rate, and so is wrong; "
            "plan again for a true one",
            unit.text(*result.upper_bound_bps_hz, 4)));
    if (result.gapPercent() && evaluation.feasible())
        say(fmt::format("within {:.1f}% of the best possible: no plan can exceed {}{}", *result.gapPercent(),
                        unit.text(*result.upper_bound_bps_hz, 4),
                        result.hasDoubtfulGap() ? ", and even the best may be well below that" : ""));
    sayRateOfEach(result.problem->scenario, evaluation);
}

/// The same figures in Mbit/s and MB, and the UAVs' channels.
void addGoodput(Json& summary, const Result& result, const Evaluation& evaluation,
                const std::optional<StressReport>& stress) {
    const Scenario& scenario = result.problem->scenario;
    const Radio* radio = radioOf(scenario);
    summary["radio"] = radio != nullptr ? radio->name : "own";
    summary["min_rate_mbps"] = toMbps(scenario.radio, evaluation.min_rate_bps_hz);
    summary["expected_min_rate_mbps"] =
        stress ? Json(toMbps(scenario.radio, stress->expected_min_rate_bps_hz)) : Json();
    summary["p5_min_rate_mbps"] = stress ? Json(toMbps(scenario.radio, stress->min_rate_bps_hz.p5)) : Json();
    for (const double bps_hz : evaluation.ugv_rate_bps_hz) {
        summary["ugv_rate_mbps"].push_back(toMbps(scenario.radio, bps_hz));
        summary["ugv_capacity_mb"].push_back(toMegabytes(scenario, bps_hz));
    }
    summary["channel"] = result.problem->channelsOf(result.plan);
}

}  // namespace

void say(const std::string& message) {
    fmt::print(stderr, "{}\n", message);
}

void sayAll(const Report& report) {
    for (const Notice& notice : report) say(sentenceOf(notice));
}

void sayEach(std::string_view label, const Report& report) {
    for (const Notice& notice : report) say(fmt::format("{}: {}", label, notice.message.text()));
}

void printJson(const Arguments& arguments, const Json& summary) {
    if (arguments.json) fmt::print("{}\n", summary.dump(2, ' ', false, Json::error_handler_t::replace));
}

void requireSafeOutput(const Arguments& arguments) {
    requireWritablePath(arguments.output);
    requireNoProjectAt(arguments.output);
    std::error_code error;
    std::vector<std::string> inputs = arguments.routes;
    inputs.insert(inputs.end(), {arguments.input, arguments.links, arguments.terrain, arguments.picture});
    inputs.insert(inputs.end(), arguments.trees.begin(), arguments.trees.end());
    inputs.insert(inputs.end(), arguments.logs.begin(), arguments.logs.end());
    inputs.insert(inputs.end(), arguments.radios.begin(), arguments.radios.end());
    // Our own map files lose nothing by it: what is written holds the maps too.
    if (!isHdf5File(arguments.radio_map)) inputs.push_back(arguments.radio_map);
    for (const std::string& input : inputs) {
        if (std::filesystem::equivalent(input, arguments.output, error))
            throw InputError(arguments.output +
                             ": this is also the input, which would be lost; choose another name");
    }
}

Report applyOverrides(const Arguments& arguments, Scenario& scenario) {
    const auto isFile = [](const std::string& radio) {
        return radio.find_first_of("./") != std::string::npos;
    };
    const auto applyAssignments = [&] {
        for (const std::string& assignment : arguments.overrides) applyOverride(scenario, assignment);
    };
    if (!arguments.preset.empty()) applyPreset(scenario, arguments.preset);
    for (const std::string& radio : arguments.radios) {
        if (!isFile(radio)) useRadio(scenario, radio);
    }
    if (arguments.robust) scenario.joint.robust = true;
    if (!arguments.drive.empty()) setDrives(scenario, driveNamed(arguments.drive));
    applyAssignments();
    // A table's Mbit/s and sensitivities are converted with the bandwidth and the noise that --set gives.
    Report report;
    for (const std::string& radio : arguments.radios) {
        if (!isFile(radio)) continue;
        noteAll(report, importRateTable(radio, scenario));
        applyAssignments();
    }
    requireWellFormed(scenario);
    // A new fleet gets its pads once it is there.
    if (arguments.fleet.empty()) noteAll(report, applyPad(arguments, scenario));
    return report;
}

Report applyPad(const Arguments& arguments, Scenario& scenario) {
    Report report;
    if (!arguments.pad) return report;
    placePads(scenario, *arguments.pad);
    for (const Uav& uav : scenario.uavs)
        report.push_back(fmt::format("the pad of {} is at ({:g}, {:g})", uav.name, uav.pad->x, uav.pad->y));
    return report;
}

Report applyDrive(const Arguments& arguments, Scenario& scenario) {
    Report report;
    if (!arguments.drive.empty() && setDrives(scenario, driveNamed(arguments.drive)) == 0 &&
        arguments.fleet.empty())
        noteWarning(report, "--drive has no effect: no UGV drives a route at a speed, without timestamps");
    return report;
}

Scenario readScenario(const Arguments& arguments) {
    Scenario scenario = loadAnyScenario(arguments.input);
    sayAll(applyOverrides(arguments, scenario));
    sayAll(applyDrive(arguments, scenario));
    for (const Finding& finding : inspectScenario(scenario)) {
        if (!finding.blocks_planning) say("warning: " + finding.message.text());
    }
    return scenario;
}

void draw(std::vector<std::string> options, const std::string& file) {
    options.insert(options.begin(), siblingProgram("radiowing"));
    options.insert(options.end(), {"--", file});
    if (ChildProcess(options).wait() != 0) throw InputError("the drawing failed");
}

MappedScenario obtainMaps(const Arguments& arguments, const Scenario& scenario, MapExtent extent) {
    std::optional<MapSet> imported;
    TraceOptions options{.threads = arguments.threads};
    if (arguments.radio_map.empty()) {
        sayEach("notice", tracingNotices(scenario));
        options.cache =
            std::make_shared<FieldCache>(arguments.no_cache ? CacheLimits() : CacheLimits::forUser());
    } else {
        withThreads(arguments.threads,
                    [&] { imported = openMapSet(arguments.radio_map, scenario, arguments.import); });
    }
    if (::isatty(STDERR_FILENO) != 0) {
        options.on_progress = [](int done, int total) {
            fmt::print(stderr, "tracing {} of {}\r", done, total);
        };
    }
    const Stopwatch clock;
    MappedScenario maps = *mapScenario(scenario, imported ? &*imported : nullptr, extent, options);
    sayAll(maps.report);
    sayEach("warning", maps.warnings);
    if (!imported && extent == MapExtent::Whole)
        say(fmt::format("{} radio maps of {} cells each in {:.2f} s", maps.problem->map.fields.flat().size(),
                        maps.problem->map.grid.cellCount(), clock.seconds()));
    return maps;
}

Json summaryOf(const Result& result, const Evaluation& evaluation,
               const std::optional<StressReport>& stress) {
    Json summary{{"algorithm", result.algorithm},
                 {"seed", result.seed},
                 {"seconds", result.seconds},
                 {"feasible", evaluation.feasible()},
                 {"min_rate_bps_hz", evaluation.min_rate_bps_hz},
                 {"exact_min_rate_bps_hz", stress ? Json(stress->exact_min_rate_bps_hz) : Json()},
                 {"expected_min_rate_bps_hz", stress ? Json(stress->expected_min_rate_bps_hz) : Json()},
                 {"p5_min_rate_bps_hz", stress ? Json(stress->min_rate_bps_hz.p5) : Json()},
                 {"collision_share", stress ? Json(stress->collision_share) : Json()},
                 {"ugv_rate_bps_hz", evaluation.ugv_rate_bps_hz},
                 {"unserved_ugvs", unservedUgvs(result.problem->scenario, evaluation)},
                 {"mean_power_w", evaluation.mean_power_w},
                 {"energy_wh", evaluation.energy_wh},
                 {"mission_energy_wh", evaluation.battery_use_wh},
                 {"battery_wh", result.problem->scenario.flight.battery_wh},
                 {"usable_battery_wh", usableBatteryWh(result.problem->scenario.flight)},
                 {"flown_m", evaluation.flown_m},
                 {"mean_accel_mps2", evaluation.mean_accel_mps2},
                 {"handovers", evaluation.handovers},
                 {"whole_maps", !result.problem->uses_exact_positions},
                 {"recipe", result.recipe},
                 {"notices", textsOf(result.notices)},
                 {"input_notices", sentencesOf(result.input_notices)}};
    if (result.problem->resumed)
        summary["resumed_at_s"] = result.problem->firstSlot() * result.problem->scenario.slot_s;
    for (const Stops& stops : result.plan.missions) summary["mission_legs"].push_back(stops.size() - 1);
    if (result.dense_min_rate_bps_hz) summary["dense_min_rate_bps_hz"] = *result.dense_min_rate_bps_hz;
    if (result.upper_bound_bps_hz) {
        summary["upper_bound_bps_hz"] = *result.upper_bound_bps_hz;
        summary["gap_percent"] = result.gapPercent().value_or(std::nan(""));
        summary["bound_is_simple"] = result.bound_is_simple;
    }
    if (result.missionAutopilot()) addSafety(summary, result);
    summary["sorties_s"] = sortieTimesOf(result);
    addGoodput(summary, result, evaluation, stress);
    if (evaluation.delivery) summary.update(jobSummaryOf(result, *evaluation.delivery, stress));
    summary.update(alternativesSummaryOf(result, evaluation));
    return summary;
}

void sayRates(const Result& result, const Evaluation& evaluation, const std::optional<StressReport>& stress) {
    const Scenario& scenario = result.problem->scenario;
    if (result.problem->resumed) say(describeResumption(*result.problem));
    if (evaluation.delivery) sayJob(result, *evaluation.delivery, stress);
    if (result.problem->objective == minRateObjective()) sayMinRate(result, evaluation, stress);
    sayAlternatives(result, evaluation);
    if (!stress)
        say("warning: the stress test was stopped, so it is not known how this plan fares in flight; the "
            "stress command tells");
    sayHowItIsFlown(result);
    if (scenario.radio.rate_table.empty())
        say("these rates are Shannon's limit, which no radio reaches; --radio plans for a real one");
    for (int m = 0; m < countOf(scenario.uavs); ++m) {
        say(
            fmt::format("  {:12} {:8.4f} Wh, {:.1f}% of its battery with take-off and landing; {:.0f} m at a "
                        "mean {:.2f} m/s², {} handovers{}",
                        scenario.uavs[m].name, evaluation.battery_use_wh[m],
                        100 * evaluation.battery_use_wh[m] / scenario.flight.battery_wh,
                        evaluation.flown_m[m], evaluation.mean_accel_mps2[m], evaluation.handovers[m],
                        scenario.radio.channels > 1
                            ? fmt::format(", channel {}", result.problem->channelOf(result.plan, m))
                            : ""));
    }
    sayAll(describeSorties(scenario, result.plan.paths));
    sayEach("warning", batteryWarnings(scenario, evaluation));
    if (stress && stress->collision_share >= StressReport::kWorryingCollisionShare)
        say(
            fmt::format("warning: with errors of {:g} m in position this plan is not safe to fly; raise "
                        "flight.clearance_m{}",
                        scenario.errors.position_m, scenario.joint.robust ? "" : ", or plan with --robust"));
    if (result.problem->objective != minRateObjective()) return;
    for (const std::string& name : unservedUgvs(scenario, evaluation))
        say(fmt::format("warning: {} is never served", name));
}

}  // namespace radiowing::cli
