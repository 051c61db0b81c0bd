// The UGVs are the first nodes, and the UAVs follow. Slot t lasts from t × slot_s to the next.

#include "core/io/export/ns3_files.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/io/export/flight_log.h"
#include "core/io/files.h"
#include "core/plan/heard_losses.h"
#include "core/radio/tracing/links.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

/// A trace in the format of ns-2, which Ns2MobilityHelper reads. Its "setdest" is level, so a node's height
/// changes in steps.
void appendMovements(std::string& trace, int node, std::span<const Vec3> path, double slot_s) {
    const auto out = std::back_inserter(trace);
    for (int axis = 0; axis < 3; ++axis)
        fmt::format_to(out, "$node_({}) set {}_ {:.3f}\n", node, "XYZ"[axis], path.front()[axis]);
    for (int t = 0; t < countOf(path); ++t) {
        const std::string at = fmt::format("$ns_ at {:.10g} \"$node_({})", t * slot_s, node);
        // The helper moves a node when it reads a timed position, so the first slot has one too.
        for (int axis = 0; axis < 3; ++axis)
            fmt::format_to(out, "{} set {}_ {:.3f}\"\n", at, "XYZ"[axis], path[t][axis]);
        const Vec2 next = path[std::min(t + 1, countOf(path) - 1)].xy();
        if (const double leg_m = distance(path[t].xy(), next); leg_m >= kHoverM)
            fmt::format_to(out, "{} setdest {:.3f} {:.3f} {:.6f}\"\n", at, next.x, next.y, leg_m / slot_s);
    }
}

std::string movementsOf(const Problem& problem, const Plan& plan) {
    std::string trace;
    for (int n = 0; n < problem.ugvCount(); ++n)
        appendMovements(trace, n, problem.ugv_positions.row(n), problem.scenario.slot_s);
    for (int m = 0; m < problem.uavCount(); ++m)
        appendMovements(trace, problem.ugvCount() + m, plan.paths.row(m), problem.scenario.slot_s);
    return trace;
}

/// By slot, then by the lower UAV, then by the higher.
std::vector<float> lossesBetweenUavsDb(const Problem& problem, const Paths& paths) {
    std::vector<Link> links;
    for (int t = 0; t < paths.columns(); ++t) {
        for (int m = 0; m < paths.rows(); ++m) {
            for (int other = m + 1; other < paths.rows(); ++other)
                links.push_back({.transmitter = {.position = paths(m, t)}, .receiver = paths(other, t)});
        }
    }
    return traceLinks(problem.scenario, links)->loss_db;
}

std::string lossesOf(const Problem& problem, const Plan& plan) {
    const int ugvs = problem.ugvCount();
    const int nodes = ugvs + problem.uavCount();
    constexpr double kBytesInARow = 20;
    if (square(nodes) / 2 * problem.slotCount() * kBytesInARow > limits::kMapFileBytes)
        throw InputError(fmt::format("the losses between {} vehicles in {} slots would pass {} MB", nodes,
                                     problem.slotCount(), limits::kMapFileBytes >> 20U));
    const HeardLosses heard = *HeardLosses::of(problem, plan.paths, everySender(problem));
    const std::vector<float> between_uavs_db = lossesBetweenUavsDb(problem, plan.paths);
    auto next_between_uavs = between_uavs_db.begin();
    const auto lossDb = [&](int one, int other, int t) -> double {
        if (other < ugvs) return problem.ugvLosses().lossDb(one, other, t);
        return one < ugvs ? heard.lossDb(one, other - ugvs, t) : *next_between_uavs++;
    };
    std::string csv = "time_s,node,other_node,loss_db\n";
    for (int t = 0; t < problem.slotCount(); ++t) {
        for (int one = 0; one < nodes; ++one) {
            for (int other = one + 1; other < nodes; ++other)
                fmt::format_to(std::back_inserter(csv), "{:.10g},{},{},{:.3f}\n", t * problem.scenario.slot_s,
                               one, other, std::min(lossDb(one, other, t), limits::kLossDb));
        }
    }
    return csv;
}

std::string linksOf(const Result& result) {
    const Table<FlightRecord> log = flightLog(result);
    const double slot_s = result.problem->scenario.slot_s;
    std::string csv = "start_s,end_s,ugv_node,uav_node,channel,power_dbm,goodput_mbps\n";
    forEachLink(result.plan.schedule, [&](int m, int n, int t) {
        const FlightRecord& link = log(m, t);
        fmt::format_to(std::back_inserter(csv), "{:.10g},{:.10g},{},{},{},{:.3f},{:.4f}\n", t * slot_s,
                       (t + 1) * slot_s, n, result.problem->ugvCount() + m, link.channel,
                       std::max(dbmFromWatts(link.power_w), -limits::kLossDb), link.goodput_mbps);
    });
    return csv;
}

}  // namespace

std::vector<std::filesystem::path> ns3Tables(const ExportSource&, const std::filesystem::path& path) {
    const std::string stem = (path.parent_path() / path.stem()).string();
    return {stem + "-losses.csv", stem + "-links.csv"};
}

ExportReport writeNs3Files(const ExportSource& source, const std::filesystem::path& path,
                           const ExportOptions&) {
    const Problem& problem = *source.problem;
    const std::vector<std::filesystem::path> tables = ns3Tables(source, path);
    // The losses first: they may be refused for their size.
    saveBytes(tables[0], lossesOf(problem, source.result->plan));
    saveBytes(tables[1], linksOf(*source.result));
    saveBytes(path, movementsOf(problem, source.result->plan));

    ExportReport report{.files = {path, tables[0], tables[1]}, .warnings = {}};
    report.notes.push_back(
        fmt::format("The UGVs are nodes 0 to {}, and the UAVs follow. The manual's example "
                    "replay_in_ns3.cpp runs these files on Wi-Fi.",
                    problem.ugvCount() - 1));
    if (problem.scenario.radio.rate_table.empty())
        noteWarning(
            report.warnings,
            "this plan's rates are Shannon's limit, which ns-3 will not reach; plan with a real ⟦--radio⟧");
    if (problem.map.source != kTracedSource)
        noteWarning(report.warnings,
                    "the losses between two UGVs or two UAVs are traced, since the imported maps have none");
    return report;
}

}  // namespace radiowing
