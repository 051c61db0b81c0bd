#include "app/cli/situation.h"

#include <fmt/core.h>

#include "app/cli/flights.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/flights/logged_flight.h"

namespace radiowing::cli {
namespace {

std::pair<int, double> ugvAndSeconds(const Scenario& scenario, std::string_view flag, std::string_view text) {
    const std::size_t equals = text.rfind('=');
    const std::optional<double> seconds =
        equals == std::string_view::npos ? std::nullopt : parseNumber(trimmed(text.substr(equals + 1)));
    if (!seconds) throw InputError(fmt::format("{} must be UGV=SECONDS, and not '{}'", flag, text));
    return {findUgv(scenario, trimmed(text.substr(0, equals))), *seconds};
}

}  // namespace

Situation situationOf(const Arguments& arguments, const Result& flown) {
    const Scenario& scenario = flown.problem->scenario;
    const Arguments::Replan& given = arguments.replan;
    if (!given.at_s && arguments.logs.empty())
        throw InputError("give the moment with --at, or the logs so far");
    Situation situation(scenario, given.at_s.value_or(0));
    if (!arguments.logs.empty()) {
        const std::vector<std::filesystem::path> paths(arguments.logs.begin(), arguments.logs.end());
        const LoggedFlight flight = readLoggedFlight(flown, paths, planStartsOf(arguments));
        sayAll(flight.report);
        sayEach("warning", flight.warnings);
        situation = situationAfter(flight, scenario, given.at_s);
    } else if (!arguments.log_starts.empty()) {
        say("warning: --plan-start has no effect without logs");
    }
    for (const std::string& hold : given.holds) {
        const auto [ugv, seconds] = ugvAndSeconds(scenario, "--hold", hold);
        situation.ugvs[ugv].hold_s = seconds;
    }
    for (const std::string& late : given.lateness) {
        const auto [ugv, seconds] = ugvAndSeconds(scenario, "--late", late);
        situation.ugvs[ugv].late_s = seconds;
    }
    for (const std::string& uav : given.withdrawn) situation.uavs[findUav(scenario, uav)].is_withdrawn = true;
    for (const Area& area : given.zones) {
        if (area.x_min >= area.x_max || area.y_min >= area.y_max)
            throw InputError("--no-fly needs its west below its east, and its south below its north");
        situation.new_zones.push_back(zoneAtAllHeights(scenario, {{area.x_min, area.y_min},
                                                                  {area.x_max, area.y_min},
                                                                  {area.x_max, area.y_max},
                                                                  {area.x_min, area.y_max}}));
    }
    return situation;
}

}  // namespace radiowing::cli
