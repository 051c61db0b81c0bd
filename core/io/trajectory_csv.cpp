#include "core/io/trajectory_csv.h"

#include <fmt/core.h>

#include "core/geometry/local_frame.h"
#include "core/plan/rates.h"
#include "core/plan/rules.h"

namespace radiowing {

std::string csvText(std::string_view text) {
    std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
    for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
    return text.find_first_of(",;\"\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string trajectoryCsv(const Result& result) {
    const Scenario& scenario = result.problem->scenario;
    const Plan& plan = result.plan;
    const Table<double> rates = linkRates(*result.problem, plan);
    std::optional<LocalFrame> frame;
    if (scenario.origin) frame.emplace(*scenario.origin);

    std::string csv =
        "uav,slot,time_s,x_m,y_m,z_m,latitude_deg,longitude_deg,speed_mps,ugv,power_w,rate_bps_hz\n";
    for (int m = 0; m < plan.paths.rows(); ++m) {
        for (int t = 0; t < plan.paths.columns(); ++t) {
            const Vec3 point = plan.paths(m, t);
            csv += fmt::format("{},{},{:.10g},{},{},{},", csvText(scenario.uavs[m].name), t,
                               t * scenario.slot_s, point.x, point.y, point.z);
            if (frame) {
                const GeoPoint geo = frame->toGeographic(point.xy());
                csv += fmt::format("{:.9f},{:.9f}", geo.latitude_deg, geo.longitude_deg);
            } else {
                csv += ',';
            }
            const int ugv = plan.schedule(m, t);
            csv += fmt::format(",{:.6f},{},{:.9g},{:.6f}\n",
                               norm(legFrom(plan.paths.row(m), t)) / scenario.slot_s,
                               ugv == kIdle ? "" : csvText(scenario.ugvs[ugv].name),
                               ugv == kIdle ? 0 : plan.power_w(ugv, t), rates(m, t));
        }
    }
    return csv;
}

}  // namespace radiowing
