#pragma once

#include <gdal_priv.h>
#include <gdal_utils.h>

#include <string>
#include <vector>

namespace radiowing::test {

/// Writes GeoJSON text to `path` as `ogr2ogr` would with these arguments, and returns the path.
inline std::string convertGeoJson(const std::string& geojson, std::string path,
                                  const std::vector<std::string>& arguments = {}) {
    GDALAllRegister();
    const GDALDatasetUniquePtr source(GDALDataset::Open(geojson.c_str(), GDAL_OF_VECTOR));
    CPLStringList words;
    for (const std::string& word : arguments) words.AddString(word.c_str());
    GDALVectorTranslateOptions* options = GDALVectorTranslateOptionsNew(words.List(), nullptr);
    GDALDatasetH handle = source.get();
    GDALClose(GDALVectorTranslate(path.c_str(), nullptr, 1, &handle, options, nullptr));
    GDALVectorTranslateOptionsFree(options);
    return path;
}

}  // namespace radiowing::test
