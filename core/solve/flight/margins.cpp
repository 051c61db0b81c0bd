#include "core/solve/flight/margins.h"

#include <fmt/core.h>

#include <map>

#include "core/plan/rules.h"
#include "core/scenario/route.h"
#include "core/solve/flight/first_flight.h"
#include "core/solve/flight/gate.h"
#include "core/solve/flight/path_repair.h"

namespace radiowing {
namespace {

/// Margins can always yield, so a flight within them is not sought for as long as a first flight is.
constexpr int kAttemptsWithMargins = 4;
constexpr int kSweepsToPushClear = 200;

double marginM(const FlightLimits& limits, int other) {
    return other == Concession::kObstacles ? limits.clearance_m : limits.separation_m;
}

/// The time in which a UAV at rest can gain this distance. The way out is seldom straight, so it flies twice
/// that.
double timeToGainS(const Problem& problem, double distance_m) {
    int legs = 0;
    for (double flown_m = 0; flown_m < 2 * distance_m && legs < problem.slotCount(); ++legs)
        flown_m += std::min(problem.limits.leg_m, problem.limits.leg_change_m * (legs + 1));
    return legs * problem.scenario.slot_s;
}

/// Finds concessions for a site on which no flight keeps the margins. Repair pushes a flight that keeps the
/// plain rules away from everything. Where that fails, the margins yield to what that flight needs, and
/// repair starts again, with the yielding taken ever farther round each failure.
class Conceder {
public:
    Conceder(Problem wider, const Paths& first_flight, const std::function<bool()>& should_stop)
        : first_flight_(first_flight),
          should_stop_(should_stop),
          needed_(concessionsAlong(wider, first_flight)),
          fixed_count_(countOf(wider.limits.concessions)),
          found_{.rules = std::move(wider), .paths = first_flight} {}

    FlightWithMargins run() && {
        const double duration_s = planDurationS(found_.rules.scenario);
        for (double reach_s = found_.rules.scenario.slot_s; !pushClear(found_.paths); reach_s *= 4) {
            const bool is_last = reach_s > 4 * duration_s || should_stop_();
            if (is_last) {
                std::ranges::copy(needed_, std::back_inserter(concessions()));
                found_.paths = first_flight_;
                break;
            }
            yieldAroundFailures(reach_s);
            found_.paths = first_flight_;
        }
        for (int i = fixed_count_; i < countOf(concessions()) && !should_stop_(); ++i)
            takeBackPart(concessions()[i]);
        return std::move(found_);
    }

private:
    std::vector<Concession>& concessions() { return found_.rules.limits.concessions; }

    bool pushClear(Paths& paths) const {
        return repairPaths(found_.rules, paths, paths.rows(), kSweepsToPushClear);
    }

    void yieldAroundFailures(double reach_s) {
        std::vector<Margin> failures;
        for (int m = 0; m < found_.paths.rows(); ++m) {
            forEachFlightMargin(found_.rules, found_.paths, m, 0, [&](const Margin& margin) {
                if (margin.broken()) failures.push_back(margin);
            });
        }
        const auto isNearFailure = [&](const Concession& needed) {
            return std::ranges::any_of(failures, [&](const Margin& failure) {
                const double time_s = failure.slot * found_.rules.scenario.slot_s;
                return (failure.vehicle == needed.uav || failure.vehicle == needed.other) &&
                       time_s > needed.from_s - reach_s && time_s < needed.until_s + reach_s;
            });
        };
        std::ranges::copy_if(needed_, std::back_inserter(concessions()), isNearFailure);
        std::erase_if(needed_, isNearFailure);
    }

    /// The first flight passes as close as the plain rules allow, so there may be room for a part of the
    /// margin.
    void takeBackPart(Concession& concession) {
        constexpr int kBisections = 3;
        double too_much_m = marginM(found_.rules.limits, concession.other);
        for (int step = 0; step < kBisections; ++step) {
            const double kept_m = concession.distance_m;
            concession.distance_m = (kept_m + too_much_m) / 2;
            Paths pushed = found_.paths;
            if (pushClear(pushed)) {
                found_.paths = std::move(pushed);
            } else {
                too_much_m = concession.distance_m;
                concession.distance_m = kept_m;
            }
        }
    }

    const Paths& first_flight_;
    const std::function<bool()>& should_stop_;
    /// What the first flight needs, and has not yet been given.
    std::vector<Concession> needed_;
    /// The concessions that were there before come first.
    int fixed_count_;
    FlightWithMargins found_;
};

}  // namespace

Problem withMargins(const Problem& problem, double stray_m) {
    Problem wider = problem;
    FlightSettings& flight = wider.scenario.flight;
    flight.clearance_m += stray_m;
    // Two UAVs stray independently, so their errors add in quadrature.
    flight.min_separation_m += stray_m * std::numbers::sqrt2;
    wider.limits.clearance_m = flight.clearance_m;
    wider.limits.separation_m = flight.min_separation_m;
    for (int m = 0; m < problem.uavCount(); ++m)
        std::ranges::copy(concessionsAtPad(wider, problem.limits, m),
                          std::back_inserter(wider.limits.concessions));
    return wider;
}

std::vector<Concession> concessionsAtEnds(const Problem& wider, int uav, double extra_s) {
    const std::vector<Uav>& uavs = wider.scenario.uavs;
    const double duration_s = planDurationS(wider.scenario);
    std::vector<Concession> concessions;
    for (const auto end : {&Uav::start, &Uav::end}) {
        const std::optional<Vec3>& point = uavs[uav].*end;
        if (!point) continue;
        const auto concede = [&](int other, double distance_m) {
            const double lacking_m = marginM(wider.limits, other) - distance_m;
            if (lacking_m <= 0) return;
            const double span_s = std::min(timeToGainS(wider, lacking_m) + extra_s, duration_s);
            const double from_s = end == &Uav::start ? 0 : duration_s - span_s;
            concessions.push_back({.uav = uav,
                                   .other = other,
                                   .from_s = from_s,
                                   .until_s = from_s + span_s,
                                   .distance_m = distance_m});
        };
        concede(Concession::kObstacles,
                wider.obstacles.nearest(*point, *point, wider.limits.clearance_m).distance_m);
        for (int other = 0; other < uav; ++other) {
            if (const std::optional<Vec3>& theirs = uavs[other].*end)
                concede(other, distance(*point, *theirs));
        }
    }
    return concessions;
}

std::vector<Concession> concessionsAlong(const Problem& wider, const Paths& paths) {
    Problem strict = wider;
    strict.limits.concessions.clear();
    const double slot_s = wider.scenario.slot_s;
    std::vector<Concession> concessions;
    for (int m = 0; m < paths.rows(); ++m) {
        if (wider.scenario.uavs[m].pad) continue;
        forEachFlightMargin(strict, paths, m, 0, [&](const Margin& margin) {
            if (!margin.broken() || (margin.rule != Rule::Clearance && margin.rule != Rule::Separation))
                return;
            const int other = margin.rule == Rule::Clearance ? Concession::kObstacles : margin.other;
            const double distance_m = marginM(wider.limits, other) + margin.value;
            auto stretch = std::ranges::find_if(concessions, [&](const Concession& earlier) {
                return earlier.uav == m && earlier.other == other && earlier.until_s == margin.slot * slot_s;
            });
            if (stretch == concessions.end())
                stretch = concessions.insert(stretch, {.uav = m,
                                                       .other = other,
                                                       .from_s = margin.slot * slot_s,
                                                       .until_s = 0,
                                                       .distance_m = distance_m});
            stretch->until_s = (margin.slot + 1) * slot_s;
            stretch->distance_m = std::min(stretch->distance_m, distance_m);
        });
    }
    return concessions;
}

FlightWithMargins findFlightWithMargins(const Problem& problem, double stray_m, const Paths& first_flight,
                                        const std::function<bool()>& should_stop) {
    if (stray_m == 0) return {.rules = problem, .paths = first_flight};
    Problem wider = withMargins(problem, stray_m);
    for (int m = 0; m < problem.uavCount(); ++m)
        std::ranges::copy(concessionsAtEnds(wider, m, 0), std::back_inserter(wider.limits.concessions));
    Paths paths = findFirstFlight(wider, should_stop, kAttemptsWithMargins);
    if (isFlyable(wider, paths)) return {.rules = std::move(wider), .paths = std::move(paths)};
    return Conceder(std::move(wider), first_flight, should_stop).run();
}

Report describeConcessions(const Problem& wider) {
    // A smaller loss of margin would not show in the message.
    constexpr double kNoticeableM = 0.05;
    std::map<std::pair<int, int>, std::vector<Concession>> by_pair;
    for (const Concession& concession : wider.limits.concessions) {
        if (concession.distance_m < marginM(wider.limits, concession.other) - kNoticeableM)
            by_pair[{concession.uav, concession.other}].push_back(concession);
    }
    Report warnings;
    const std::vector<Uav>& uavs = wider.scenario.uavs;
    for (auto& [pair, concessions] : by_pair) {
        const auto [uav, other] = pair;
        std::ranges::sort(concessions, {}, &Concession::from_s);
        std::string times;
        for (auto next = concessions.begin(); next != concessions.end();) {
            const double from_s = next->from_s;
            double until_s = from_s;
            for (; next != concessions.end() && next->from_s <= until_s; ++next)
                until_s = std::max(until_s, next->until_s);
            times += fmt::format("{}from {:g} to {:g} s", times.empty() ? "" : " and ", from_s, until_s);
        }
        noteWarning(
            warnings,
            fmt::format("{} has no room for the margin that ⟦errors.position_m⟧ calls for: it may come "
                        "within {:.1f} m of {} {}, and keeps {:.1f} m at other times",
                        uavs[uav].name, std::ranges::min(concessions, {}, &Concession::distance_m).distance_m,
                        other == Concession::kObstacles ? "an obstacle" : uavs[other].name, times,
                        marginM(wider.limits, other)));
    }
    return warnings;
}

}  // namespace radiowing
