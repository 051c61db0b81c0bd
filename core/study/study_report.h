#pragma once

#include "core/figure/figure.h"
#include "core/study/study_estimates.h"

namespace radiowing {

struct NamedFigure {
    /// Fit for a file name.
    std::string name;
    Figure figure;
};

/// Min rate and mean power against the first sweep, and min rate and fitness against iteration at its first
/// value; once for each combination of the other sweeps. Runs that have not ended are left out.
std::vector<NamedFigure> studyFigures(const Study& study, const RunRecords& records);

/// Writes the tables, and each figure's data, into the folder. Returns the files.
std::vector<std::filesystem::path> saveStudyTables(const Study& study, const StudyFolder& folder,
                                                   const RunRecords& records);

}  // namespace radiowing
