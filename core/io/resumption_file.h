#pragma once

// The part of a result file that holds Problem::resumed.

#include "core/io/hdf5_file.h"
#include "core/plan/problem.h"

namespace radiowing {

bool isResumed(const Hdf5File& file);

void writeResumption(Hdf5File& file, const Resumption& resumed);

/// Null if the file's plan is for a whole flight. `plan` is that plan, whose past links are the record.
/// Throws InputError.
std::shared_ptr<const Resumption> readResumption(const Hdf5File& file, const Problem& problem,
                                                 const Plan& plan);

}  // namespace radiowing
