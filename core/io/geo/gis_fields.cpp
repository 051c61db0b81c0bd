#include <fmt/format.h>

#include <set>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/geo/gis_reader.h"
#include "core/io/text/text_table.h"

namespace radiowing::geo {
namespace {

/// The fields that hold a value in at least one polygon, as a header.
TextTable::Row polygonFields(const std::vector<Feature>& features) {
    std::set<std::string> names;
    for (const Feature& feature : features) {
        for (const auto& [name, value] : feature.tags) {
            if (!value.empty() && feature.geometry->getDimension() == 2) names.insert(name);
        }
    }
    return {0, {names.begin(), names.end()}};
}

std::string findHeightField(const TextTable::Row& fields, const ImportOptions& options) {
    if (!options.height_field.empty()) {
        for (const std::string& name : fields.cells) {
            if (lowercase(name) == lowercase(options.height_field)) return name;
        }
        const std::vector<std::string_view> known(fields.cells.begin(), fields.cells.end());
        throw InputError(unknownWordMessage("height field", options.height_field, known));
    }
    const int column = findColumn(
        fields, {"height",     "buildingheight", "bldgheight", "bldheight", "measuredheight", "heightroof",
                 "roofheight", "renderheight",   "relhmax",    "hgt",       "bldghgt",        "ht",
                 "hoehe",      "höhe",           "hauteur",    "altura",    "hoogte",         "高度",
                 "建筑高度",   "высота"});
    if (column >= 0) return fields.cells[column];
    // A Shapefile cuts names to ten letters. Heights of the ground or above the sea will not do.
    for (const std::string& name : fields.cells) {
        const std::string word = ColumnName(name).word;
        const auto has = [&](std::string_view part) { return word.find(part) != std::string::npos; };
        if ((has("heig") || has("hgt")) && !has("min") && !has("base") && !has("ground") && !has("abs") &&
            !has("sea"))
            return name;
    }
    return {};
}

/// What goes after a bare number in the height field.
std::string unitSuffix(const std::string& field, const ImportOptions& options) {
    constexpr std::array<std::string_view, 2> kUnits{"m", "ft"};
    const bool feet = options.height_unit.empty()
                          ? isOneOf(ColumnName(field).unit, {"ft", "feet"})
                          : indexOfWord("height unit", options.height_unit, kUnits) == 1;
    return feet ? " ft" : "";
}

}  // namespace

void tagAsOsm(std::vector<Feature>& features, const ImportOptions& options, Report& report) {
    const TextTable::Row fields = polygonFields(features);
    const std::string height = findHeightField(fields, options);
    const std::string suffix = unitSuffix(height, options);
    const std::string levels(
        fields[findColumn(fields, {"buildinglevels", "levels", "floors", "numfloors", "nfloors", "storeys",
                                   "stories", "numstories", "floor", "geschosse", "层数", "楼层"})]);
    const std::string base(fields[findColumn(fields, {"minheight", "renderminheight"})]);
    if (!height.empty()) {
        report.push_back(fmt::format("Heights are from the field '{}', in {}.", height,
                                     suffix.empty() ? "metres" : "feet"));
    } else if (levels.empty()) {
        report.push_back(fmt::format("No field looks like a height; --height-field names one of: {}.",
                                     fmt::join(fields.cells, ", ")));
    }

    for (Feature& feature : features) {
        Tags tags;
        for (const auto& [key, value] : feature.tags) {
            if (!value.empty()) tags[lowercase(key)] = value;
        }
        for (const auto& [key, field] : {std::pair("height", height), {"min_height", base}}) {
            const std::string value = tagOf(feature.tags, field);
            tags[key] = parseNumber(replaced(value, ",", ".")) ? value + suffix : value;
        }
        tags["building:levels"] = tagOf(feature.tags, levels);
        // In data that came from OpenStreetMap, other polygons carry tags of their own.
        const bool says_what_it_is =
            std::ranges::any_of(std::array{"building", "building:part", "highway", "landuse", "natural",
                                           "leisure", "waterway", "railway", "barrier", "boundary"},
                                [&](const char* key) { return tags.contains(key); });
        const bool is_other_amenity =
            tags.contains("amenity") && std::ranges::count(fields.cells, "building") > 0;
        if (!says_what_it_is && !is_other_amenity) {
            if (feature.geometry->getDimension() == 2) tags["building"] = "yes";
            if (feature.geometry->getDimension() == 1) tags["highway"] = "road";
        }
        feature.tags = std::move(tags);
    }
    std::erase_if(features, [](const Feature& feature) { return feature.geometry->getDimension() == 0; });
}

}  // namespace radiowing::geo
