#pragma once

// What a result file holds, at the top of a file or in any group of it. A project has such a group for each
// run.

#include "core/io/hdf5_file.h"
#include "core/io/result_file.h"
#include "core/plan/heard_losses.h"

namespace radiowing {

inline constexpr const char* kProjectFormat = "radiowing-project";
inline constexpr int kProjectVersion = 1;
inline constexpr const char* kMapGroup = "/radio_map";

inline std::string groupOfRun(std::int64_t number) {
    return "/runs/" + std::to_string(number);
}

bool holdsProject(const Hdf5File& file);
/// Of a result, a map file or a project, whose format and version it checks.
Scenario readGroupScenario(const Hdf5File& file);
/// `known_map`, if there is one, has been read from the same datasets, and spares reading them again.
ResultFile readResultGroup(const Hdf5File& file, const RadioMap* known_map = nullptr);

void writeGroupScenario(Hdf5File& file, const Scenario& scenario, const char* format, int version);
void writeWholeMaps(Hdf5File& file, const RadioMap& map);

/// Works out first what must be traced or simulated, since an open file keeps other threads from all files.
/// Its arguments must outlive it.
class ResultGroupWriter {
public:
    /// See saveResult().
    ResultGroupWriter(const Result& result, const StressReport* stress);

    /// All but the whole maps.
    void write(Hdf5File& file) const;

private:
    const Result& result_;
    const StressReport* stress_;
    std::optional<HeardLosses> heard_;
    Ledger ledger_;
};

}  // namespace radiowing
