#pragma once

#include "core/io/site_import.h"

namespace radiowing::city {

bool holdsCityModel(const std::vector<InputFile>& files);

/// Reads the city models among the files as one site, without a name. Throws InputError if nothing can be
/// made of them.
ImportedSite importCityModel(const std::vector<InputFile>& files, const ImportOptions& options);

}  // namespace radiowing::city
