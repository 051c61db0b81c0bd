#pragma once

#include <nlohmann/json_fwd.hpp>
#include <stop_token>

#include "app/cli/commands.h"
#include "core/plan/evaluation.h"
#include "core/plan/result.h"

namespace radiowing::cli {

/// A line on standard error.
void say(const std::string& message);

/// Prints the summary on standard output if --json was given.
void printJson(const Arguments& arguments, const nlohmann::ordered_json& summary);

/// Throws InputError if the output could not be written, or is a file that the command reads.
void requireSafeOutput(const Arguments& arguments);

void applyOverrides(const Arguments& arguments, Scenario& scenario);

/// The input scenario with --set applied; warnings about it are printed.
Scenario readScenario(const Arguments& arguments);

/// Traces with progress on standard error.
RadioMap traceWithProgress(const Arguments& arguments, const Scenario& scenario);

nlohmann::ordered_json summaryOf(const Result& result, const Evaluation& evaluation);
void sayRates(const Result& result, const Evaluation& evaluation);

}  // namespace radiowing::cli
