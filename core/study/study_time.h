#pragma once

#include "core/study/study.h"

namespace radiowing {

/// How long all of a study's runs take on this many cores, from their sizes alone. It tells minutes from
/// hours; docs/studies.md has how well.
double roughStudySeconds(const Study& study, int cores);

}  // namespace radiowing
