#pragma once

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "core/base/statistics.h"

namespace radiowing::test {

/// Makes peakMemoryMb count from now (Linux).
inline void resetPeakMemory() {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5";
}

/// The whole process's resident set, libraries included.
inline double peakMemoryMb() {
    std::ifstream status("/proc/self/status");
    std::string word;
    while (status >> word && word != "VmHWM:") {
    }
    double kilobytes = 0;
    status >> kilobytes;
    return kilobytes / 1024;
}

inline double median(std::vector<double> values) {
    return quantile(std::move(values), 0.5);
}

/// The least, median and most of each.
inline void reportRanges(benchmark::State& state, const std::map<std::string, std::vector<double>>& figures) {
    for (const auto& [name, values] : figures) {
        state.counters[name + "_least"] = std::ranges::min(values);
        state.counters[name + "_median"] = median(values);
        state.counters[name + "_most"] = std::ranges::max(values);
    }
}

}  // namespace radiowing::test
