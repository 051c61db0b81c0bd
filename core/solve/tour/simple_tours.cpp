#include "core/solve/tour/simple_tours.h"

#include <numeric>

#include "core/solve/tour/sorties.h"

namespace radiowing::tour {
namespace {

double worthOfUgv(const Workshop& workshop, int ugv) {
    return workshop.sources[ugv].weight() * workshop.sources[ugv].madeMbit();
}

/// Those with data, the weightiest first, and of equals the weakest.
std::vector<int> ugvsByWorth(const Workshop& workshop) {
    std::vector<int> ugvs(workshop.rules.ugvCount());
    std::iota(ugvs.begin(), ugvs.end(), 0);
    std::erase_if(ugvs, [&](int n) { return !workshop.hasData(n); });
    std::ranges::stable_sort(ugvs, {}, [&](int n) {
        return std::pair(-worthOfUgv(workshop, n), workshop.perchMbps(n, workshop.rules.slotCount() / 2));
    });
    return ugvs;
}

/// The lowest free point from that share of the band up; nothing if there is none.
std::optional<Vec3> freePlaceOver(const Problem& rules, Vec2 place, double band_share) {
    constexpr int kSteps = 8;
    for (int step = 0; step <= kSteps; ++step) {
        const Airspace& volume = rules.limits.volume;
        const Vec3 point = volume.clamp(volume.pointAt(place, mix(band_share, 1.0, 1.0 * step / kSteps)));
        if (rules.obstacles.isClear(point, point, rules.limits.clearance_m + 1)) return point;
    }
    return std::nullopt;
}

/// The UAVs that have not been given a tour yet.
class FreeUavs {
public:
    explicit FreeUavs(const Problem& rules) : rules_(rules), uavs_(rules.uavCount()) {
        std::iota(uavs_.begin(), uavs_.end(), 0);
    }

    int takeNearest(Vec2 place) {
        const int uav = std::ranges::min(uavs_, {}, [&](int m) {
            return distance(firstPlaceOf(rules_.scenario, m).value_or(atHeight(place, 0)).xy(), place);
        });
        std::erase(uavs_, uav);
        return uav;
    }

    const std::vector<int>& left() const { return uavs_; }

private:
    const Problem& rules_;
    std::vector<int> uavs_;
};

/// The weighted middles of up to `count` groups of UGVs, by Lloyd's algorithm from the farthest points.
std::vector<Vec2> middlesOfGroups(const Workshop& workshop, int count) {
    const Problem& rules = workshop.rules;
    const std::vector<int> ugvs = ugvsByWorth(workshop);
    std::vector<Vec2> places(rules.ugvCount());
    for (const int n : ugvs) {
        for (const Vec3 position : rules.ugv_positions.row(n))
            places[n] = places[n] + position.xy() * (1.0 / rules.slotCount());
    }
    std::vector<Vec2> middles{places[ugvs.front()]};
    const auto nearest = [&](int n) {
        return std::ranges::min_element(middles, {},
                                        [&](Vec2 middle) { return distance(middle, places[n]); });
    };
    while (countOf(middles) < std::min(count, countOf(ugvs)))
        middles.push_back(
            places[std::ranges::max(ugvs, {}, [&](int n) { return distance(*nearest(n), places[n]); })]);
    constexpr int kRounds = 10;
    for (int round = 0; round < kRounds; ++round) {
        std::vector<Vec2> sums(middles.size());
        std::vector<double> worths(middles.size());
        for (const int n : ugvs) {
            const std::ptrdiff_t group = nearest(n) - middles.begin();
            sums[group] = sums[group] + places[n] * worthOfUgv(workshop, n);
            worths[group] += worthOfUgv(workshop, n);
        }
        for (int group = 0; group < countOf(middles); ++group) {
            if (worths[group] > 0) middles[group] = sums[group] * (1 / worths[group]);
        }
    }
    return middles;
}

/// A share of the altitude band for each UAV. They lie round `band_share`, a little more than the separation
/// apart.
double layerShare(const Problem& rules, int uav, double band_share) {
    constexpr double kSeparations = 1.2;
    const FlightSettings& flight = rules.scenario.flight;
    const int gaps = std::max(rules.uavCount() - 1, 1);
    const double step = std::min(kSeparations * rules.limits.separation_m /
                                     std::max(flight.max_altitude_m - flight.min_altitude_m, 1.0),
                                 1.0 / gaps);
    return band_share * (1 - step * gaps) + step * uav;
}

/// Meets the UGV at every few seconds, wherever it can get there in time.
Tour tourAbove(const Workshop& workshop, int uav, int ugv, double band_share) {
    constexpr double kMeetingS = 15;
    constexpr double kMostMeetings = 40;
    const double step_s =
        std::max({kMeetingS, workshop.rules.scenario.slot_s, workshop.missionS() / kMostMeetings});
    Pilot pilot(workshop.roadmap);
    Timetable timetable;
    Tour tour;
    for (int meeting = 0; meeting * step_s < workshop.missionS(); ++meeting) {
        const double time_s = meeting * step_s;
        const Vec2 below = workshop.rules.ugv_positions(ugv, workshop.slotAt(time_s)).xy();
        const std::optional<Vec3> place = freePlaceOver(workshop.rules, below, band_share);
        if (!place || (!tour.empty() && tour.back().place == *place)) continue;
        tour.push_back({.place = *place});
        double early_s = -1;
        if (pilot.schedule(uav, tour, timetable)) {
            const auto halt = std::ranges::find(timetable, countOf(tour) - 1, &Halt::visit);
            early_s = time_s - halt->arrive_s;
            // A UGV that stands still is there at any time.
            if (!workshop.atlas.moves(ugv)) early_s = 0;
        }
        if (early_s < 0 || pilot.spareS(timetable) < early_s) {
            tour.pop_back();
        } else {
            tour.back().slow_s = early_s;
        }
    }
    if (!tour.empty()) tour.back().stay_s = workshop.missionS();
    return tour;
}

/// Builds rounds by inserting, again and again, the visit that brings most for the time that it adds. It
/// takes every leg to be straight.
class RoundBuilder {
public:
    /// Each visit is for `data_share` of its UGV's data.
    RoundBuilder(const Workshop& workshop, double data_share)
        : rules_(workshop.rules), visits_(rules_.ugvCount()) {
        const int slot = rules_.slotCount() / 2;
        for (const int n : ugvsByWorth(workshop)) {
            const double mbps = workshop.perchMbps(n, slot);
            if (mbps <= 0) continue;
            // A UGV that could take up a whole flight is visited for a part of its data.
            const double stay_s =
                std::min(data_share * workshop.sources[n].dueMbit() / mbps, workshop.missionS() / 2);
            visits_[n] = {.place = workshop.atlas.perch(n, slot), .stay_s = stay_s};
            wanted_.emplace_back(n, workshop.sources[n].weight() * mbps * stay_s);
        }
    }

    /// Returns whether every UGV is visited by tours that each take at most `limit_s`.
    bool build(double limit_s, std::vector<Tour>& tours) const {
        tours.assign(rules_.uavCount(), {});
        std::vector<std::pair<int, double>> wanted = wanted_;
        while (!wanted.empty()) {
            Insertion best;
            for (int m = 0; m < rules_.uavCount(); ++m) {
                const double spare_s = limit_s - durationS(m, tours[m]);
                for (int i = 0; i < countOf(wanted); ++i) {
                    const auto [added_s, index] = cheapestGap(m, tours[m], visits_[wanted[i].first]);
                    const double yield = wanted[i].second / (added_s + rules_.scenario.slot_s);
                    if (added_s <= spare_s && yield > best.yield)
                        best = {.yield = yield, .wanted = i, .uav = m, .index = index};
                }
            }
            if (best.wanted < 0) return false;
            Tour& tour = tours[best.uav];
            tour.insert(tour.begin() + best.index, visits_[wanted[best.wanted].first]);
            wanted.erase(wanted.begin() + best.wanted);
            uncross(best.uav, tour);
        }
        return true;
    }

private:
    struct Insertion {
        double yield = -1;
        int wanted = -1;
        int uav = 0;
        int index = 0;
    };
    /// Nothing stands for a free start or end.
    using Place = std::optional<Vec3>;

    Place placeAt(int uav, const Tour& tour, int index) const {
        if (index < 0) return firstPlaceOf(rules_.scenario, uav);
        return index < countOf(tour) ? tour[index].place : lastPlaceOf(rules_.scenario, uav);
    }

    double legS(const Place& from, const Place& to) const {
        if (!from || !to) return 0;
        const FlightLimits& limits = rules_.limits;
        return rules_.scenario.slot_s *
               (std::max(distance(*from, *to) / limits.leg_m, std::abs(to->z - from->z) / limits.climb_m) +
                limits.leg_m / limits.leg_change_m);
    }

    double durationS(int uav, const Tour& tour) const {
        double time_s = 0;
        for (int i = 0; i <= countOf(tour); ++i)
            time_s += legS(placeAt(uav, tour, i - 1), placeAt(uav, tour, i));
        for (const Visit& visit : tour) time_s += visit.stay_s;
        return time_s;
    }

    std::pair<double, int> cheapestGap(int uav, const Tour& tour, const Visit& visit) const {
        std::pair<double, int> best{kInfinity, 0};
        for (int i = 0; i <= countOf(tour); ++i) {
            const Place before = placeAt(uav, tour, i - 1);
            const Place after = placeAt(uav, tour, i);
            best = std::min(best, {legS(before, visit.place) + visit.stay_s + legS(visit.place, after) -
                                       legS(before, after),
                                   i});
        }
        return best;
    }

    /// One sweep of 2-opt.
    void uncross(int uav, Tour& tour) const {
        for (int first = 0; first < countOf(tour); ++first) {
            for (int last = first + 1; last < countOf(tour); ++last) {
                const Place before = placeAt(uav, tour, first - 1);
                const Place after = placeAt(uav, tour, last + 1);
                if (legS(before, tour[last].place) + legS(tour[first].place, after) <
                    legS(before, tour[first].place) + legS(tour[last].place, after))
                    std::reverse(tour.begin() + first, tour.begin() + last + 1);
            }
        }
    }

    const Problem& rules_;
    std::vector<Visit> visits_;
    /// Each UGV in reach, and the worth of its visit.
    std::vector<std::pair<int, double>> wanted_;
};

/// Drops the last visits if they take too long. Returns false if none is left.
bool trimToFit(Pilot& pilot, int uav, Tour& tour) {
    Timetable timetable;
    for (; !tour.empty(); tour.pop_back()) {
        Tour fitted = tour;
        if (!pilot.scheduleInTime(uav, fitted, countOf(tour) - 1, timetable)) continue;
        tour = std::move(fitted);
        return true;
    }
    return false;
}

/// Gives a UAV as much of this tour as it can fly. It keeps its own if that is nothing.
void assign(const Workshop& workshop, FleetTours& fleet, int uav, Tour tour, AfterSwap after_swap) {
    Pilot pilot(workshop.roadmap);
    if (!trimToFit(pilot, uav, tour)) return;
    tour = inSorties(workshop, pilot, uav, tour, after_swap);
    if (trimToFit(pilot, uav, tour)) fleet.tours[uav] = std::move(tour);
}

}  // namespace

std::optional<FleetTours> directTours(const Workshop& workshop, const Plan& flight) {
    const Problem& rules = workshop.rules;
    FleetTours fleet{.tours = std::vector<Tour>(rules.uavCount()),
                     .priorities = std::vector<double>(rules.ugvCount(), 1),
                     .channels = rules.channelsOf(flight)};
    Pilot pilot(workshop.roadmap);
    Timetable timetable;
    for (int m = 0; m < rules.uavCount(); ++m) {
        const Uav& uav = rules.scenario.uavs[m];
        fleet.tours[m] = {{.place = uav.start.value_or(uav.end.value_or(flight.paths(m, 0))),
                           .is_on_pad = uav.pad.has_value()}};
        if (!pilot.scheduleInTime(m, fleet.tours[m], 0, timetable)) return std::nullopt;
    }
    return fleet;
}

FleetTours parkedTours(const Workshop& workshop, const FleetTours& direct, double band_share) {
    FleetTours fleet = direct;
    FreeUavs uavs(workshop.rules);
    const auto park = [&](int uav, Vec2 below) {
        if (const std::optional<Vec3> place = freePlaceOver(workshop.rules, below, band_share))
            assign(workshop, fleet, uav, {{.place = *place, .stay_s = workshop.missionS()}},
                   AfterSwap::KeepTimes);
    };
    const Scenario& scenario = workshop.rules.scenario;
    // For each UAV that will have to land for a battery, the way from its pad to its place.
    std::vector<Vec2> ways;
    for (const Vec2 middle : middlesOfGroups(workshop, workshop.rules.uavCount())) {
        const int uav = uavs.takeNearest(middle);
        park(uav, middle);
        if (fleet.tours[uav].size() > 1) ways.push_back(middle - scenario.uavs[uav].pad.value_or(middle));
    }
    // A spare UAV stands in for one of those. It flies the same way from its own pad, and so keeps apart.
    for (int i = 0; i < countOf(uavs.left()) && !ways.empty(); ++i) {
        const int uav = uavs.left()[i];
        if (const std::optional<Vec2>& pad = scenario.uavs[uav].pad) park(uav, *pad + ways[i % ways.size()]);
    }
    return fleet;
}

FleetTours followingTours(const Workshop& workshop, const FleetTours& direct, double band_share) {
    FleetTours fleet = direct;
    FreeUavs uavs(workshop.rules);
    const std::vector<int> ugvs = ugvsByWorth(workshop);
    for (const int ugv : std::span(ugvs).first(std::min(ugvs.size(), fleet.tours.size()))) {
        const int uav = uavs.takeNearest(workshop.rules.ugv_positions(ugv, 0).xy());
        // Routes that must never meet can cross only at different heights.
        const double share =
            workshop.has_territories ? layerShare(workshop.rules, uav, band_share) : band_share;
        assign(workshop, fleet, uav, tourAbove(workshop, uav, ugv, share), AfterSwap::KeepTimes);
    }
    return fleet;
}

FleetTours roundTours(const Workshop& workshop, const FleetTours& direct) {
    const double latest_s = workshop.roadmap.legs().latestArrivalS();
    std::vector<Tour> tours;
    // Bisection between a value that is enough to visit all, and one that is not.
    const auto buildTightly = [&](double enough, double not_enough,
                                  const std::function<bool(double)>& build) {
        constexpr int kHalvings = 7;
        if (!build(enough)) return;
        for (int i = 0; i < kHalvings; ++i) {
            const double middle = (enough + not_enough) / 2;
            (build(middle) ? enough : not_enough) = middle;
        }
        build(enough);
    };
    if (workshop.isForRate()) {
        constexpr double kLeastDataShare = 0.01;
        buildTightly(kLeastDataShare, 1,
                     [&](double share) { return RoundBuilder(workshop, share).build(latest_s, tours); });
    } else if (workshop.rules.uavCount() > 1 && workshop.rules.scenario.objective != ObjectiveKind::Energy) {
        // The shortest time that is enough shares the work evenly.
        const RoundBuilder builder(workshop, 1);
        buildTightly(latest_s, 0, [&](double limit_s) { return builder.build(limit_s, tours); });
    } else {
        RoundBuilder(workshop, 1).build(latest_s, tours);
    }
    FleetTours fleet = direct;
    for (int m = 0; m < countOf(tours); ++m) assign(workshop, fleet, m, tours[m], AfterSwap::GoOn);
    return fleet;
}

}  // namespace radiowing::tour
