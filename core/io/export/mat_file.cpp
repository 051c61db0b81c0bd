#include "core/io/export/mat_file.h"

#include <matio.h>

#include "core/io/export/flight_log.h"
#include "core/io/files.h"
#include "core/io/text/encoding.h"
#include "core/plan/stress.h"

namespace radiowing {
namespace {

using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;
using MatFile = std::unique_ptr<mat_t, int (*)(mat_t*)>;

MatVariable makeVariable(const char* name, matio_classes kind, matio_types type,
                         std::vector<std::size_t> sizes, void* values) {
    return {Mat_VarCreate(name, kind, type, countOf(sizes), sizes.data(), values, 0), Mat_VarFree};
}

/// [row, slot] or [row, slot, axis], in MATLAB's column order.
MatVariable makeArray(const char* name, int rows, int columns, int axes,
                      const std::function<double(int, int, int)>& value) {
    std::vector<double> values(static_cast<std::size_t>(rows) * columns * axes);
    for (int i = 0; i < countOf(values); ++i)
        values[i] = value(i % rows, i / rows % columns, i / rows / columns);
    std::vector<std::size_t> sizes{static_cast<std::size_t>(rows), static_cast<std::size_t>(columns)};
    if (axes > 1) sizes.push_back(axes);
    return makeVariable(name, MAT_C_DOUBLE, MAT_T_DOUBLE, sizes, values.data());
}

template <class Vehicle>
MatVariable makeNames(const char* name, const std::vector<Vehicle>& vehicles) {
    MatVariable cells = makeVariable(name, MAT_C_CELL, MAT_T_CELL, {vehicles.size(), 1}, nullptr);
    for (int i = 0; i < countOf(vehicles); ++i) {
        std::u16string text = toUtf16(vehicles[i].name);
        // SciPy cannot read a file with a character that takes two units, as an emoji does. Each becomes
        // U+FFFD.
        std::erase_if(text, [](char16_t unit) { return unit >= 0xdc00 && unit <= 0xdfff; });
        std::ranges::replace_if(
            text, [](char16_t unit) { return unit >= 0xd800 && unit < 0xdc00; }, u'\ufffd');
        Mat_VarSetCell(
            cells.get(), i,
            makeVariable(nullptr, MAT_C_CHAR, MAT_T_UTF16, {1, text.size()}, text.data()).release());
    }
    return cells;
}

std::vector<MatVariable> variablesOf(const Result& result) {
    const Problem& problem = *result.problem;
    const Table<FlightRecord> log = flightLog(result);
    std::vector<MatVariable> variables;
    const auto add = [&](const char* name, const std::function<double(const FlightRecord&)>& value) {
        variables.push_back(makeArray(name, log.rows(), log.columns(), 1,
                                      [&](int m, int t, int) { return value(log(m, t)); }));
    };
    variables.push_back(makeArray("time_s", 1, log.columns(), 1,
                                  [&](int, int t, int) { return t * problem.scenario.slot_s; }));
    variables.push_back(makeArray("uav_position_m", log.rows(), log.columns(), 3,
                                  [&](int m, int t, int axis) { return log(m, t).position[axis]; }));
    variables.push_back(makeArray("ugv_position_m", problem.ugvCount(), log.columns(), 3,
                                  [&](int n, int t, int axis) { return problem.ugv_positions(n, t)[axis]; }));
    add("latitude_deg",
        [](const FlightRecord& at) { return at.geographic ? at.geographic->latitude_deg : std::nan(""); });
    add("longitude_deg",
        [](const FlightRecord& at) { return at.geographic ? at.geographic->longitude_deg : std::nan(""); });
    add("speed_mps", &FlightRecord::speed_mps);
    add("served_ugv", [](const FlightRecord& at) { return at.ugv + 1; });
    add("power_w", &FlightRecord::power_w);
    add("rate_bps_hz", &FlightRecord::rate_bps_hz);
    if (statesGoodput(problem.scenario.radio)) {
        add("goodput_mbps", &FlightRecord::goodput_mbps);
        add("channel", [](const FlightRecord& at) { return at.channel + 1; });
    }
    variables.push_back(makeNames("uav_names", problem.scenario.uavs));
    variables.push_back(makeNames("ugv_names", problem.scenario.ugvs));
    const StressReport stress = *stressTest(problem, result.plan);
    // saveMat reads the last one back.
    for (const std::pair<const char*, double>& scalar :
         {std::pair("expected_min_rate_bps_hz", stress.expected_min_rate_bps_hz),
          {"p5_min_rate_bps_hz", stress.min_rate_bps_hz.p5},
          {"collision_share", stress.collision_share},
          {"min_rate_bps_hz", result.min_rate_bps_hz}})
        variables.push_back(makeArray(scalar.first, 1, 1, 1, [&](int, int, int) { return scalar.second; }));
    return variables;
}

}  // namespace

void saveMat(const Result& result, const std::filesystem::path& path) {
    const std::vector<MatVariable> variables = variablesOf(result);
    saveAtomically(path, [&](const std::filesystem::path& partial) {
        Mat_LogInitFunc("radiowing", [](int, char*) {});
        // The library's own header would carry the time of day.
        MatFile file(Mat_CreateVer(partial.c_str(), "MATLAB 5.0 MAT-file, written by Radiowing", MAT_FT_MAT5),
                     Mat_Close);
        for (const MatVariable& variable : variables) {
            if (file) Mat_VarWrite(file.get(), variable.get(), MAT_COMPRESSION_NONE);
        }
        // matio does not report a failed write, so the last value is read back.
        file.reset();
        file.reset(Mat_Open(partial.c_str(), MAT_ACC_RDONLY));
        const MatVariable last(file ? Mat_VarRead(file.get(), variables.back()->name) : nullptr, Mat_VarFree);
        if (!last || last->data == nullptr ||
            *static_cast<const double*>(last->data) != result.min_rate_bps_hz)
            throw InputError("cannot write: the disk may be full");
    });
}

}  // namespace radiowing
