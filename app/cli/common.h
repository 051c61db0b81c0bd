#pragma once

#include <nlohmann/json_fwd.hpp>

#include "app/cli/commands.h"
#include "core/job/mapped_scenario.h"
#include "core/plan/evaluation.h"
#include "core/plan/result.h"
#include "core/plan/stress.h"

namespace radiowing::cli {

/// A line on standard error.
void say(const std::string& message);
/// A line for each notice, as sentenceOf() words it.
void sayAll(const Report& report);
/// A line for each notice, after a label such as "warning".
void sayEach(std::string_view label, const Report& report);

/// Prints the summary on standard output if --json was given.
void printJson(const Arguments& arguments, const nlohmann::ordered_json& summary);

/// Throws InputError if the output could not be written, or is a file that the command reads.
void requireSafeOutput(const Arguments& arguments);

/// Applies --preset, --radio, --drive and --set, in that order. Returns what was read from tables of rates.
[[nodiscard]] Report applyOverrides(const Arguments& arguments, Scenario& scenario);
/// The part of that which --pad asks for.
[[nodiscard]] Report applyPad(const Arguments& arguments, Scenario& scenario);

/// Applies --drive to UGVs that have been added since, and says if there is none that it applies to.
[[nodiscard]] Report applyDrive(const Arguments& arguments, Scenario& scenario);

/// The input scenario with --set applied; warnings about it are printed.
Scenario readScenario(const Arguments& arguments);

/// From --radio-map, or else traced: whole at once, or later as they are needed. Progress and notices go to
/// standard error.
MappedScenario obtainMaps(const Arguments& arguments, const Scenario& scenario, MapExtent extent);

/// Has the desktop program draw from `file`. Throws InputError if it fails.
void draw(std::vector<std::string> options, const std::string& file);

// `stress` is empty if that test was stopped.
nlohmann::ordered_json summaryOf(const Result& result, const Evaluation& evaluation,
                                 const std::optional<StressReport>& stress);
void sayRates(const Result& result, const Evaluation& evaluation, const std::optional<StressReport>& stress);

}  // namespace radiowing::cli
