#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/scenario/parameters.h"

namespace radiowing {

inline constexpr std::string_view kScenarioFormat = "radiowing-scenario";
inline constexpr int kScenarioVersion = 1;

/// A well-formed scenario; throws InputError naming the field otherwise.
Scenario parseScenario(std::string_view json);
Scenario loadScenario(const std::filesystem::path& path);

/// Tools that judge a result know only routes driven once, at one speed.
enum class TimedRoutes { AsGiven, AlsoAtConstantSpeed };

/// Every parameter is written, so a file keeps its meaning if a default changes; `only` may narrow that.
std::string scenarioToJson(const Scenario& scenario, TimedRoutes timed = TimedRoutes::AsGiven,
                           bool (*only)(const Parameter&) = nullptr);
void saveScenario(const Scenario& scenario, const std::filesystem::path& path);

/// Throws InputError unless a file's own format and version are ones this release reads.
void requireFormat(std::string_view format, double version, std::string_view wanted_format,
                   int newest_version);

}  // namespace radiowing
