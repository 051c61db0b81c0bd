#pragma once

// The part of a project's run that holds its recorded search.

#include "core/io/hdf5_file.h"
#include "core/solve/run/recording.h"

namespace radiowing {

/// Writes nothing for a search without frames.
void writeSearch(Hdf5File& file, const RecordedSearch& search, const Problem& problem);
/// Null if there is none. Throws InputError.
std::shared_ptr<Recording> readSearch(const Hdf5File& file, const Problem& problem);

}  // namespace radiowing
