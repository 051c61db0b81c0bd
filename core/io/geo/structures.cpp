#include "core/io/geo/structures.h"

#include <fmt/format.h>

#include "core/base/notice.h"
#include "core/base/text.h"
#include "core/geometry/world.h"
#include "core/scenario/limits.h"

namespace radiowing::geo {
namespace {

struct StructureKind {
    std::string_view word;
    /// The size of a structure that states none. These are our own round figures, on the large side.
    double height_m;
    double width_m;
};

constexpr std::array<StructureKind, 20> kStructureKinds{
    {{"chimney", 60, 6},       {"mast", 50, 4},
     {"tower", 50, 10},        {"communications_tower", 200, 20},
     {"water_tower", 45, 15},  {"cooling_tower", 150, 60},
     {"storage_tank", 20, 15}, {"tank", 20, 15},
     {"silo", 30, 10},         {"gasometer", 60, 40},
     {"crane", 60, 10},        {"lighthouse", 40, 8},
     {"windmill", 30, 25},     {"wind_turbine", 200, 130},
     {"pylon", 50, 12},        {"portal", 25, 12},
     {"pole", 15, 0.5},        {"utility_pole", 15, 0.5},
     {"flagpole", 15, 0.5},    {"obelisk", 25, 4}}};

/// An object of another kind is an obstacle if it states at least this height. A lower limit would add many
/// fences and signs, which slow the tracer.
constexpr double kLeastStructureM = 5;
constexpr double kPlainPointWidthM = 1;

const StructureKind* kindNamed(std::string_view word) {
    const auto* const found = std::ranges::find(kStructureKinds, word, &StructureKind::word);
    return found == kStructureKinds.end() ? nullptr : found;
}

const StructureKind* kindOfStructure(const Tags& tags) {
    if (tagOf(tags, "generator:source") == "wind") return kindNamed("wind_turbine");
    if (tagOf(tags, "tower:type") == "cooling") return kindNamed("cooling_tower");
    if (tagOf(tags, "power") == "tower") return kindNamed("pylon");
    for (const std::string_view key : {"man_made", "power", "aerialway", "building"}) {
        if (const StructureKind* kind = kindNamed(lowercase(tagOf(tags, key)))) return kind;
    }
    return nullptr;
}

/// The value of the tag that says what a thing is, if things of that sort can stand in a UAV's way.
std::string solidKindOf(const Tags& tags, int dimension) {
    if (const StructureKind* kind = kindOfStructure(tags); kind != nullptr && dimension != 1)
        return std::string(kind->word);
    if (isOneOf(tagOf(tags, "man_made"), {"embankment", "dyke", "cutline", "surveillance"})) return {};
    std::vector<std::string_view> keys{"man_made", "tower:type", "historic", "attraction", "advertising"};
    // The height of a fence round an area is not the area's.
    if (dimension < 2) keys.emplace_back("barrier");
    if (dimension == 0) keys.insert(keys.end(), {"tourism", "amenity", "highway", "power", "building"});
    for (const std::string_view key : keys) {
        const std::string value = tagOf(tags, key);
        if (!value.empty() && value != "no") return value == "yes" ? std::string(key) : value;
    }
    return {};
}

bool isOverheadLine(const Tags& tags) {
    return !isUnderground(tags) &&
           (isOneOf(tagOf(tags, "power"), {"line", "minor_line"}) || tags.contains("aerialway"));
}

Height heightOfStructure(const Tags& tags) {
    const StructureKind* kind = kindOfStructure(tags);
    Height height = heightOf(tags).value_or(Height{
        .top_m = kind != nullptr ? kind->height_m : kLeastStructureM, .source = HeightSource::Guessed});
    // A wind turbine reaches to the tips of its blades.
    if (const std::optional<double> hub_m = taggedLengthM(tags, {"height:hub"}); hub_m && kind != nullptr) {
        const double tip_m = *hub_m + taggedLengthM(tags, {"rotor:diameter"}).value_or(kind->width_m) / 2;
        if (height.source == HeightSource::Guessed || height.top_m < tip_m)
            height = {.top_m = tip_m, .source = HeightSource::Stated};
    }
    return height;
}

/// A point becomes a square, and a line a wall.
Geometry surfaceOfStructure(const Feature& feature) {
    const StructureKind* kind = kindOfStructure(feature.tags);
    const std::optional<double> stated_m =
        taggedLengthM(feature.tags, {"rotor:diameter", "diameter", "width"});
    // A diameter without a unit is often in millimetres, so a larger one than this is ignored.
    constexpr double kWidestM = 250;
    constexpr double kLeastWidthM = 0.5;
    const double usual_m = kind != nullptr ? kind->width_m : kPlainPointWidthM;
    const double half_m = std::max(stated_m && *stated_m < kWidestM ? *stated_m : usual_m, kLeastWidthM) / 2;
    if (feature.geometry->getDimension() == 2) return repaired(*feature.geometry);
    if (feature.geometry->getDimension() == 1) {
        const Geometry wall(feature.geometry->Buffer(stated_m ? half_m : kLeastWidthM / 2, 1));
        return wall ? repaired(*wall) : repaired(OGRPolygon());
    }
    return rectangle(boxOf(feature).grown(half_m));
}

/// The z from which a structure's height counts. A mast on a roof states only its own height, so its base is
/// the roof. A point is taken to be on the roof if its tags say so, or if it would otherwise be inside the
/// building.
double baseOfStructureM(const Feature& feature, const Height& height, const World& buildings) {
    if (feature.geometry->getDimension() != 0) return 0;
    const Vec2 point = boxOf(feature).low.xy();
    double roof_m = 0;
    for (const int solid : buildings.overlapping({atHeight(point, 0), atHeight(point, limits::kHeightM)})) {
        if (covers(buildings.solids()[solid], point))
            roof_m = std::max(roof_m, buildings.solids()[solid].height_m);
    }
    const bool says_roof = isOneOf(tagOf(feature.tags, "location"), {"roof", "rooftop"});
    return says_roof || (height.top_m < roof_m && !feature.tags.contains("building")) ? roof_m : 0;
}

}  // namespace

bool isStructureWord(std::string_view word) {
    return kindNamed(word) != nullptr;
}

std::optional<double> usualHeightM(const Tags& tags) {
    const StructureKind* kind = kindOfStructure(tags);
    return kind != nullptr ? std::optional(kind->height_m) : std::nullopt;
}

bool isStructure(const Tags& tags, int dimension) {
    if (isUnderground(tags) || solidKindOf(tags, dimension).empty()) return false;
    if (dimension > 0 && isBuildingOrPart(tags)) return false;
    if (kindOfStructure(tags) != nullptr && dimension != 1) return true;
    const std::optional<Height> height = heightOf(tags);
    return height && height->top_m >= kLeastStructureM;
}

bool isBuiltObstacle(const Tags& tags, int dimension) {
    return isBuildingOrPart(tags) || isStructure(tags, dimension);
}

void addStructures(const std::vector<Feature>& features, Scenario& scenario, Report& report) {
    // An export lists a power line's pylons however far the line goes.
    constexpr double kFarthestOutsideM = 100;
    const Geometry window = rectangle(flightVolume(scenario).grown(kFarthestOutsideM));
    const World buildings(buildingShapes(scenario));
    std::map<std::string, int> count_of_kind;
    int guessed = 0;
    int overhead_lines = 0;
    for (const Feature& feature : features) {
        const int dimension = feature.geometry->getDimension();
        if (dimension == 1 && isOverheadLine(feature.tags) && feature.geometry->Intersects(window.get()) != 0)
            ++overhead_lines;
        if (!isStructure(feature.tags, dimension)) continue;
        const Geometry surface = surfaceOfStructure(feature);
        if (surface->Intersects(window.get()) == 0) continue;
        const Height height = heightOfStructure(feature.tags);
        const std::string kind = replaced(solidKindOf(feature.tags, dimension), "_", " ");
        const double top_m = baseOfStructureM(feature, height, buildings) + height.top_m;
        for (Prism& shape : footprintsOf(*surface)) {
            shape.height_m = top_m;
            shape.min_height_m = minHeightM(feature.tags) < top_m ? minHeightM(feature.tags) : 0;
            scenario.buildings.push_back(
                {.shape = std::move(shape),
                 .material = materialOf(feature.tags).value_or(Material::Concrete),
                 .name = feature.tags.contains("name") ? tagOf(feature.tags, "name") : kind,
                 .height_source = height.source});
        }
        ++count_of_kind[excerpt(kind)];
        guessed += height.source == HeightSource::Guessed ? 1 : 0;
    }
    std::vector<std::string> counts;
    counts.reserve(count_of_kind.size());
    for (const auto& [kind, count] : count_of_kind) counts.push_back(fmt::format("{} ({})", kind, count));
    if (!counts.empty())
        report.push_back(
            fmt::format("Among the buildings are other obstacles: {}.", fmt::join(counts, ", ")));
    if (guessed > 0)
        noteGuess(report,
                  fmt::format(
                      "{} mast(s), pole(s) or the like have no height, so a tall one of each kind is assumed",
                      guessed),
                  "the height of each one in the scenario");
    if (overhead_lines > 0)
        noteWarning(report, fmt::format("plans do not avoid the {} overhead power line(s) or cableway(s); "
                                        "draw a no-fly zone along each",
                                        overhead_lines));
}

}  // namespace radiowing::geo
