#pragma once

#include "core/study/study.h"

namespace radiowing {

/// The files that a study names are looked for from `folder`. Throws InputError naming the field.
Study parseStudy(std::string_view json, const std::filesystem::path& folder);
Study loadStudy(const std::filesystem::path& path);

/// With its scenario inside, so that it stands alone.
void saveStudy(const Study& study, const std::filesystem::path& path);

}  // namespace radiowing
