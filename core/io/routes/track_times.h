#pragma once

#include "core/io/routes/track.h"

namespace radiowing::routes {

/// Turns the times of one file's tracks into seconds from 0 that never go back. Bare numbers get the unit at
/// which a robot's speed is believable. A few missing or stray times are filled in; a track whose times are
/// of no use loses them. The report says each of these.
void settleTimes(std::vector<Track>& tracks, const ImportOptions& options, Report& report);

}  // namespace radiowing::routes
