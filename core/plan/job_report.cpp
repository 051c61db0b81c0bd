#include "core/plan/job_report.h"

#include <fmt/core.h>

#include "core/plan/gauge.h"
#include "core/plan/heard_losses.h"
#include "core/plan/rates.h"

namespace radiowing {
namespace {

/// Links are traced in this many slots, evenly spread, to tell why data is missed.
constexpr int kSampledSlots = 40;
constexpr int kMostMissLines = 5;

double aloneBpsHz(const Problem& problem, int ugv, double loss_db) {
    const double rate = rateBpsHz(problem, problem.maxPowerW(ugv) * gainFromLoss(loss_db), 0);
    return meetsMinRate(problem, rate) ? rate : 0;
}

/// Whether a UAV above the UGV, at the floor or the ceiling, would get no link in this slot.
bool isOutOfRange(const Problem& problem, int ugv, int slot) {
    Senders sender(problem.ugvCount(), problem.slotCount());
    sender(ugv, slot) = 1;
    const Airspace& volume = problem.limits.volume;
    return std::ranges::none_of(std::array{0.0, 1.0}, [&](double band_share) {
        const Vec3 above = volume.clamp(volume.pointAt(problem.ugv_positions(ugv, slot).xy(), band_share));
        const Paths hovering(problem.uavCount(), problem.slotCount(), above);
        return aloneBpsHz(problem, ugv,
                          HeardLosses::of(problem, hovering, sender).value().lossDb(ugv, 0, slot)) > 0;
    });
}

void findCauses(const Result& result, const Delivery& delivery, JobReport& report) {
    const Problem& problem = *result.problem;
    const int step = std::max(problem.slotCount() / kSampledSlots, 1);
    Senders sampled(problem.ugvCount(), problem.slotCount());
    for (const MissedData& miss : report.misses) {
        for (int t = 0; t < problem.slotCount(); t += step) sampled(miss.ugv, t) = 1;
    }
    const HeardLosses heard = HeardLosses::of(problem, result.plan.paths, sampled).value();
    for (MissedData& miss : report.misses) {
        // The UGV is given the air to itself along the same paths. If most of the loss then goes, the air was
        // full.
        const DataSource& source = problem.data_sources[miss.ugv];
        Backlog alone;
        for (int t = 0; t < problem.slotCount(); ++t) {
            double rate = 0;
            for (int m = 0; m < problem.uavCount(); ++m)
                rate = std::max(rate, aloneBpsHz(problem, miss.ugv, heard.lossDb(miss.ugv, m, t - t % step)));
            source.send(alone, t, rate * slotMbitPerBpsHz(problem.scenario));
        }
        const int slot =
            static_cast<int>(std::lround(miss.first_drop_s.value_or(0) / problem.scenario.slot_s));
        if (source.missedMbit(alone) < delivery.ugvs[miss.ugv].missed_mbit / 2) {
            miss.cause = MissCause::AirIsFull;
        } else if ((miss.first_drop_s || alone.delivered_mbit == 0) &&
                   isOutOfRange(problem, miss.ugv, slot)) {
            miss.cause = MissCause::OutOfRange;
        }
    }
}

std::vector<MissedData> listMisses(const Problem& problem, const Delivery& delivery, const DataFlow& flow) {
    std::vector<MissedData> misses;
    if (delivery.is_complete) return misses;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        constexpr double kNoShare = 1e-7;
        if (delivery.ugvs[n].delivered_share >= 1 - kNoShare) continue;
        const std::span<const double> dropped_mbit = flow.dropped_mbit.row(n);
        const auto first = std::ranges::find_if(dropped_mbit, [](double mbit) { return mbit > kNoMbit; });
        MissedData& miss =
            misses.emplace_back(MissedData{.ugv = n, .cause = MissCause::NoTime, .first_drop_s = {}});
        if (first != dropped_mbit.end())
            miss.first_drop_s = static_cast<double>(first - dropped_mbit.begin()) * problem.scenario.slot_s;
    }
    std::ranges::stable_sort(misses, std::greater(), [&](const MissedData& miss) {
        return problem.data_sources[miss.ugv].weight() * delivery.ugvs[miss.ugv].missed_mbit;
    });
    return misses;
}

std::string describeMiss(const Scenario& scenario, const MissedData& miss, const UgvDelivery& delivered) {
    constexpr std::array<std::string_view, 3> kCauses{"it is out of range, even from above",
                                                      "the air is full",
                                                      "there is no time to get there, or to stay"};
    const double missed_mb = delivered.missed_mbit / 8;
    return fmt::format(
        "{} delivers {} and misses {:.{}f} MB, {}: {}", scenario.ugvs[miss.ugv].name,
        percentText(delivered.delivered_share), missed_mb, missed_mb < 1 ? 3 : 1,
        miss.first_drop_s ? fmt::format("first at {:g} s", *miss.first_drop_s) : "left at the end",
        kCauses[static_cast<std::size_t>(miss.cause)]);
}

std::string headlineOf(const Scenario& scenario, const Delivery& delivery, const JobReport& report) {
    if (!delivery.is_complete) {
        const std::string& first = scenario.ugvs[report.misses.front().ugv].name;
        return fmt::format("{} of the data arrives; {}",
                           percentText(std::min(delivery.delivered_share, 0.9999)),
                           report.misses.size() == 1
                               ? first + " misses some"
                               : fmt::format("{} UGVs miss some, {} the most", report.misses.size(), first));
    }
    if (scenario.objective == ObjectiveKind::Time)
        return fmt::format("All data arrives; the job is done after {:g} s", delivery.end_s);
    if (scenario.objective == ObjectiveKind::Energy)
        return fmt::format("All data arrives; the job takes {:.1f} Wh", delivery.energy_wh);
    return fmt::format("All data arrives; the oldest is {:g} s late",
                       std::ranges::max(report.flow.longest_wait_s));
}

std::string boundLineOf(const Result& result) {
    const ObjectiveKind objective = result.problem->scenario.objective;
    if (objective == ObjectiveKind::MinRate) return {};
    if (!result.job_bound) return "It is not known how near this plan is to the best possible";
    if (objective == ObjectiveKind::Time)
        return fmt::format("No plan can finish before {:g} s, and even the best may need much longer",
                           *result.job_bound);
    if (*result.job_bound >= 1) return "It is not known whether any plan could deliver all the data";
    return fmt::format("No plan can deliver over {:g}%, and even the best may deliver much less",
                       std::ceil(1000 * *result.job_bound) / 10);
}

std::string sizingLineOf(const FleetSizing& sizing) {
    const auto uavsText = [](int count) { return fmt::format("{} UAV{}", count, count == 1 ? "" : "s"); };
    const FleetSizing::Trial best = std::ranges::max(sizing.trials, {}, &FleetSizing::Trial::expected_share);
    if (sizing.isReached())
        return fmt::format("The smallest fleet found for {:g}% in flight is {}", 100 * sizing.wanted_share,
                           uavsText(best.uav_count));
    return fmt::format("No fleet of up to {} is expected to deliver {:g}%; the most is {}, with {}",
                       uavsText(sizing.trials.back().uav_count), 100 * sizing.wanted_share,
                       percentText(best.expected_share), uavsText(best.uav_count));
}

}  // namespace

JobReport reportJob(const Result& result, const Delivery& delivery) {
    const Problem& problem = *result.problem;
    JobReport report;
    report.flow = dataFlowOf(problem, result.plan.schedule, delivery);
    report.misses = listMisses(problem, delivery, report.flow);
    findCauses(result, delivery, report);
    for (const MissedData& miss :
         std::span(report.misses).first(std::min(countOf(report.misses), kMostMissLines)))
        report.miss_lines.push_back(describeMiss(problem.scenario, miss, delivery.ugvs[miss.ugv]));
    report.headline = headlineOf(problem.scenario, delivery, report);
    // That nothing exceeds all the data need not be said.
    if (problem.scenario.objective != ObjectiveKind::Data || !delivery.is_complete)
        report.bound_line = boundLineOf(result);
    if (result.sizing) report.sizing_line = sizingLineOf(*result.sizing);

    return report;
}

}  // namespace radiowing
