#include "core/io/export/tables.h"

#include <fmt/core.h>

#include <set>

#include "core/base/error.h"
#include "core/io/export/flight_log.h"
#include "core/io/text/escaping.h"
#include "core/io/text/time_text.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

constexpr std::string_view kLossHeader = "tx_x_m,tx_y_m,x_m,y_m,z_m,loss_db\n";

void appendLossRows(std::string& csv, const Problem& problem, int ugv, int slot, int first_cell, int cells) {
    const Vec3 antenna = problem.ugv_positions(ugv, slot);
    const std::string transmitter = fmt::format("{},{}", antenna.x, antenna.y);
    const std::vector<float> loss_db = problem.map.wholeField(ugv, slot);
    for (int cell = first_cell; cell < first_cell + cells; ++cell) {
        const Vec3 centre = problem.map.grid.centre(problem.map.grid.cell(cell));
        fmt::format_to(std::back_inserter(csv), "{},{:.12g},{:.12g},{:.12g},{}\n", transmitter, centre.x,
                       centre.y, centre.z, loss_db[cell]);
    }
}

/// What follows rate_bps_hz in the header, and in a row, to the end of the line.
std::string goodputHeader(const Scenario& scenario) {
    return statesGoodput(scenario.radio) ? ",goodput_mbps,channel\n" : "\n";
}
std::string goodputCells(const Scenario& scenario, const FlightRecord& link) {
    if (!statesGoodput(scenario.radio)) return "\n";
    return fmt::format(",{:.4f},{}\n", link.goodput_mbps,
                       link.ugv == kIdle ? "" : std::to_string(link.channel));
}

}  // namespace

std::string trajectoryCsv(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    const Table<FlightRecord> log = flightLog(result);
    std::string csv =
        "uav,slot,time_s,x_m,y_m,z_m,latitude_deg,longitude_deg,speed_mps,ugv,power_w,rate_bps_hz" +
        goodputHeader(scenario);
    for (int m = 0; m < log.rows(); ++m) {
        for (int t = 0; t < log.columns(); ++t) {
            const FlightRecord& at = log(m, t);
            csv += fmt::format(
                "{},{},{:.10g},{},{},{},{},{:.6f},{},{:.9g},{:.6f}{}", csvText(scenario.uavs[m].name), t,
                at.time_s, at.position.x, at.position.y, at.position.z,
                at.geographic
                    ? fmt::format("{:.9f},{:.9f}", at.geographic->latitude_deg, at.geographic->longitude_deg)
                    : ",",
                at.speed_mps, at.ugv == kIdle ? "" : csvText(scenario.ugvs[at.ugv].name), at.power_w,
                at.rate_bps_hz, goodputCells(scenario, at));
        }
    }
    return csv;
}

std::string transmitCsv(const Result& result, std::optional<double> start_s) {
    const Scenario& scenario = result.problem->scenario;
    const Table<FlightRecord> log = flightLog(result);
    std::string csv = "ugv,slot,time_s,x_m,y_m,transmits,uav,power_w,rate_bps_hz" + goodputHeader(scenario);
    if (start_s) csv.insert(csv.size() - 1, ",utc");
    for (int n = 0; n < countOf(scenario.ugvs); ++n) {
        for (int t = 0; t < scenario.slot_count; ++t) {
            const Vec3 position = result.problem->ugv_positions(n, t);
            const int m = uavServing(result.plan.schedule, n, t);
            const FlightRecord link = m == kIdle ? FlightRecord() : log(m, t);
            csv += fmt::format("{},{},{:.10g},{:.3f},{:.3f},{},{},{:.9g},{:.6f}{}",
                               csvText(scenario.ugvs[n].name), t, t * scenario.slot_s, position.x, position.y,
                               m == kIdle ? 0 : 1, m == kIdle ? "" : csvText(scenario.uavs[m].name),
                               link.power_w, link.rate_bps_hz, goodputCells(scenario, link));
            if (start_s) csv.insert(csv.size() - 1, "," + isoTime(*start_s + t * scenario.slot_s));
        }
    }
    return csv;
}

std::string lossCsv(const Problem& problem) {
    std::string csv(kLossHeader);
    std::set<std::pair<double, double>> written;
    for (int n = 0; n < problem.ugvCount(); ++n) {
        for (int t = 0; t < problem.slotCount(); ++t) {
            if (written.emplace(problem.ugv_positions(n, t).x, problem.ugv_positions(n, t).y).second)
                appendLossRows(csv, problem, n, t, 0, problem.map.grid.cellCount());
            if (csv.size() > limits::kMapFileBytes)
                throw InputError(
                    fmt::format("as a table these maps would pass {} MB; export them as .h5 or .vti",
                                limits::kMapFileBytes >> 20U));
        }
    }
    return csv;
}

std::string lossLayerCsv(const Problem& problem, int ugv, int slot, int layer) {
    const Grid& grid = problem.map.grid;
    std::string csv(kLossHeader);
    appendLossRows(csv, problem, ugv, slot, grid.index({0, 0, layer}), grid.nx * grid.ny);
    return csv;
}

std::string trackCsv(const FlightTrack& track, double step_s) {
    std::string csv = "time_s,x_m,y_m,z_m\n";
    for (int row = 0; (row - 1) * step_s < track.time_s.back(); ++row) {
        const Vec3 position = track.at(row * step_s);
        csv += fmt::format("{:.2f},{:.3f},{:.3f},{:.3f}\n", row * step_s, position.x, position.y, position.z);
    }
    return csv;
}

std::string figureCsv(const Figure& figure) {
    const bool has_intervals =
        std::ranges::any_of(figure.series, [](const Series& series) { return !series.ci95.empty(); });
    std::string csv = fmt::format("Series,{},{}{}\n", csvText(figure.x_label), csvText(figure.y_label),
                                  has_intervals ? ",95% CI (+/-)" : "");
    for (const Series& series : figure.series) {
        for (int i = 0; i < countOf(series.points); ++i) {
            csv += fmt::format("{},{:.10g},{:.10g}{}{}\n", csvText(series.name), series.points[i].x,
                               series.points[i].y, has_intervals ? "," : "",
                               series.ci95.empty() ? "" : fmt::format("{:.6g}", series.ci95[i]));
        }
    }
    return csv;
}

}  // namespace radiowing
