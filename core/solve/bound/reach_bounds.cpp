#include "core/solve/bound/reach_bounds.h"

#include "core/plan/rates.h"
#include "core/radio/model/antenna_gain.h"
#include "core/radio/model/loss_terms.h"
#include "core/solve/bound/simple_bounds.h"

namespace radiowing::bound {
namespace {

/// The highest gain of a UGV's links at a distance of 1 m, from where it falls with the square of the
/// distance. Nothing if that is not known.
std::optional<double> highestGainAt1M(const Problem& problem, int ugv, const ElevationGain& receiver) {
    const Scenario& scenario = problem.scenario;
    const bool is_hybrid = scenario.tracer.model == RadioModel::Hybrid;
    const Calibration* calibration = is_hybrid && scenario.calibration ? &*scenario.calibration : nullptr;
    if (!problem.uses_exact_positions || (calibration != nullptr && !calibration->links.empty()))
        return std::nullopt;

    const double peak_gain = LinkAntennas(transmitterInSlot(scenario, ugv, 0), &receiver).peakGain();
    const bool is_open = scenario.buildings.empty() && !scenario.terrain.hasNodes() && scenario.tracer.direct;
    // Scattering adds at most one ray's power, and only in a shadow.
    const double rays = is_open ? (scenario.tracer.ground_reflection ? 2.0 : 1.0) : kMostRays + 1.0;
    // The tracer works in single precision.
    constexpr double kRoundingDb = 0.0005;
    double least_added_db = (is_hybrid ? scenario.tracer.offset_db : 0) - kRoundingDb;
    if (calibration != nullptr && !calibration->elevation_db.empty())
        least_added_db += std::ranges::min(calibration->elevation_db);
    return square(kLightSpeedMps / scenario.radio.frequency_hz / (4 * kPi)) * peak_gain * rays *
           gainFromLoss(least_added_db);
}

/// A UAV is either so far away in plan view, or above the floor that is nearer than that.
double leastDistanceOverHillsM(const Problem& problem, Vec3 antenna) {
    const double radius_m = problem.scenario.flight.min_altitude_m;
    const Vec3 reach{radius_m, radius_m, 0};
    const double floor_m =
        problem.limits.volume.boundsWithin(Box::around(antenna - reach, antenna + reach)).low.z;
    return std::min(radius_m, floor_m - antenna.z);
}

double leastDistanceM(const Problem& problem, Vec3 antenna, int slot, int home_slot) {
    const FlightLimits& limits = problem.limits;
    const Vec3 off_airspace = limits.volume.bounds().clamp(antenna) - antenna;
    const double over_hills_m =
        limits.volume.followsTerrain() ? leastDistanceOverHillsM(problem, antenna) : 0;
    double least_m = kInfinity;
    for (const Uav& uav : problem.scenario.uavs) {
        double off_pad_m = kInfinity;
        if (uav.pad) off_pad_m = std::max(distance(*uav.pad, antenna.xy()) - kOverPadM, 0.0);
        const auto shortM = [&](const std::optional<Vec3>& end, double reach_m) {
            if (uav.pad) return off_pad_m - reach_m;
            return end ? distance(end->xy(), antenna.xy()) - reach_m : 0;
        };
        // A UAV that counts as standing still may yet creep.
        const double creep_m = kHoverM * problem.slotCount();
        const double aside_m =
            std::max({norm(off_airspace.xy()), shortM(uav.start, limits.leg_m * slot + kHoverM),
                      shortM(uav.end, limits.leg_m * std::max(home_slot - slot, 0) + creep_m)});
        // Over its pad, a UAV may be below the band.
        least_m = std::min({least_m, std::max(std::hypot(aside_m, off_airspace.z), over_hills_m), off_pad_m});
    }
    return least_m;
}

/// The most weighted data that the first `slot_count` slots can bring in, as a share of all that is made,
/// with the data that is not due. It is a fractional knapsack: the air time goes to the UGVs whose best link
/// carries the most worth, and none gets more than if it had a link in every slot.
double mostShare(const Problem& problem, double links_in_a_slot, int slot_count, int home_slot) {
    struct Item {
        double worth_of_slot;
        double slots;
    };
    const Table<double> rates = highestRates(problem, home_slot);
    const double mbit_per_bps_hz = slotMbitPerBpsHz(problem.scenario);
    std::vector<Item> items;
    double made = 0;
    double gained = 0;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const DataSource& source = problem.data_sources[n];
        made += source.weight() * source.madeMbit();
        gained += source.weight() * (source.madeMbit() - source.dueMbit());
        double peak_mbit = 0;
        Backlog alone;
        for (int t = 0; t < slot_count; ++t) {
            peak_mbit = std::max(peak_mbit, rates(n, t) * mbit_per_bps_hz);
            source.send(alone, t, rates(n, t) * mbit_per_bps_hz);
        }
        if (peak_mbit > 0)
            items.push_back(
                {.worth_of_slot = source.weight() * peak_mbit,
                 .slots = std::max(source.dueMbit() - source.missedMbit(alone), 0.0) / peak_mbit});
    }
    std::ranges::sort(items, std::greater(), &Item::worth_of_slot);
    double free_slots = links_in_a_slot * slot_count;
    for (const Item& item : items) {
        gained += item.worth_of_slot * std::min(item.slots, free_slots);
        free_slots = std::max(free_slots - item.slots, 0.0);
    }
    return gained / made;
}

}  // namespace

Table<double> highestRates(const Problem& problem, int home_slot) {
    const AntennaKind uav_antenna = problem.scenario.radio.uav_antenna;
    const ElevationGain receiver(uav_antenna, problem.scenario.uav_pattern,
                                 uav_antenna == AntennaKind::Monopole);
    Table<double> rates(problem.ugvCount(), problem.slotCount());
    for (int n = 0; n < problem.ugvCount(); ++n) {
        const std::optional<double> gain_at_1_m = highestGainAt1M(problem, n, receiver);
        for (int t = 0; t < problem.slotCount(); ++t) {
            const double gain =
                gain_at_1_m
                    ? *gain_at_1_m /
                          square(std::max(leastDistanceM(problem, problem.ugv_positions(n, t), t, home_slot),
                                          1.0))
                    : 1;
            rates(n, t) = rateBpsHz(problem, problem.maxPowerW(n) * std::min(gain, 1.0), 0);
        }
    }
    return rates;
}

std::optional<double> jobBound(const Problem& problem) {
    const int last_slot = problem.slotCount() - 1;
    const double mean_links = mostLinksInASlot(problem);
    // A finish counts when a millionth of the data is missed, and weights can make that a larger share.
    const auto [lightest, heaviest] = std::ranges::minmax(problem.data_sources, {}, &DataSource::weight);
    const double complete_share = 1 - 2e-6 * heaviest.weight() / lightest.weight();
    if (problem.scenario.objective == ObjectiveKind::Data) {
        constexpr double kRounding = 1e-9;
        return std::min(mostShare(problem, mean_links, problem.slotCount(), last_slot) + kRounding, 1.0);
    }
    if (problem.scenario.objective != ObjectiveKind::Time) return std::nullopt;

    const auto isTooFew = [&](int slots) {
        const auto isFar = [&](const Uav& uav) {
            return uav.start && uav.end &&
                   distance(*uav.start, *uav.end) >
                       problem.limits.leg_m * slots + kHoverM * problem.slotCount();
        };
        // The first slots may have more than the mean.
        const double links =
            std::min<double>(problem.uavCount(), mean_links * problem.slotCount() / std::max(slots, 1));
        return std::ranges::any_of(problem.scenario.uavs, isFar) ||
               mostShare(problem, links, slots, std::min(slots, last_slot)) < complete_share;
    };
    if (isTooFew(problem.slotCount())) return std::nullopt;
    int too_few = -1;
    int enough = problem.slotCount();
    while (enough - too_few > 1) {
        const int middle = (too_few + enough) / 2;
        (isTooFew(middle) ? too_few : enough) = middle;
    }
    return enough * problem.scenario.slot_s;
}

}  // namespace radiowing::bound
