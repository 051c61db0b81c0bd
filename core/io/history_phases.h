#pragma once
// The dataset beside a history that holds each point's phase, round and spread.

#include "core/io/hdf5_file.h"
#include "core/plan/result.h"

namespace radiowing {

void writeHistoryPhases(Hdf5File& file, const std::string& path, std::span<const HistoryPoint> history);

/// Leaves the points as they are if the file has no such dataset.
void readHistoryPhases(const Hdf5File& file, const std::string& path, std::span<HistoryPoint> history);

}  // namespace radiowing
