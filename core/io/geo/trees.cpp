#include "core/io/geo/trees.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/notice.h"
#include "core/base/text.h"
#include "core/scenario/ground.h"

namespace radiowing::geo {
namespace {

/// No tree is taller, and no crown wider. A larger figure is in other units, or is the ground's elevation.
constexpr double kTallestTreeM = 120;
constexpr double kWidestCrownM = 60;
constexpr double kLeastCrownM = 0.5;

bool isScrub(const Tags& tags) {
    return tagOf(tags, "natural") == "scrub";
}

std::optional<double> statedTreeHeightM(const Tags& tags) {
    const std::optional<double> height_m = taggedLengthM(tags, {"height", "est_height", "tree_height"});
    return height_m && *height_m <= kTallestTreeM ? height_m : std::nullopt;
}

double crownDiameterM(const Tags& tags) {
    const std::optional<double> stated_m = taggedLengthM(
        tags, {"diameter_crown", "crown_diameter", "crown_diam", "crown_width", "crown", "spread", "width"});
    return stated_m && *stated_m <= kWidestCrownM ? std::max(*stated_m, kLeastCrownM) : kCrownDiameterM;
}

/// A crown for each point, a belt along each line, and each area as it is.
std::vector<Prism> shapesOfTrees(const OGRGeometry& geometry, double crown_m, const OGRGeometry& window) {
    if (geometry.getDimension() == 2) return footprintsOf(*clipped(*repaired(geometry), window));
    if (geometry.getDimension() == 1) {
        const Geometry belt(geometry.Buffer(crown_m / 2, 2));
        return belt ? footprintsOf(*clipped(*belt, window)) : std::vector<Prism>();
    }
    const Geometry trunks(OGRGeometryFactory::forceToMultiPoint(geometry.clone()));
    std::vector<Prism> crowns;
    const auto* points = dynamic_cast<const OGRMultiPoint*>(trunks.get());
    if (points != nullptr) {
        for (int i = 0; i < points->getNumGeometries(); ++i) {
            const OGRPoint& trunk = *points->getGeometryRef(i);
            if (window.Intersects(&trunk) != 0)
                crowns.push_back(crownShape({trunk.getX(), trunk.getY()}, crown_m, 0));
        }
    }
    return crowns;
}

}  // namespace

bool isVegetation(const Tags& tags, int dimension) {
    if (isBuilding(tags) || isUnderground(tags)) return false;
    const std::string natural = tagOf(tags, "natural");
    if (natural == "tree" || natural == "tree_row") return true;
    return dimension == 2 &&
           (isOneOf(natural, {"wood", "scrub", "tree_group"}) || tagOf(tags, "landcover") == "trees" ||
            isOneOf(tagOf(tags, "landuse"), {"forest", "orchard"}));
}

bool namesTrees(std::string_view name) {
    const std::string words = lowercase(name);
    return std::ranges::any_of(split(words, " _-."), [](std::string_view word) {
        return isOneOf(word,
                       {"tree",    "trees",   "wood",       "woods", "woodland", "woodlands", "forest",
                        "forests", "orchard", "vegetation", "baum",  "baeume",   "bäume",     "baumkataster",
                        "wald",    "arbres",  "arboles",    "bomen", "树木",     "樹木"});
    });
}

void tagAsTrees(Tags& tags, int dimension) {
    if (!isVegetation(tags, dimension))
        tags["natural"] = std::array{"tree", "tree_row", "wood"}[std::clamp(dimension, 0, 2)];
}

int addVegetation(const std::vector<Feature>& features, const ImportOptions& options, Scenario& scenario,
                  Report& report) {
    if (const double given_m = options.tree_height_m.value_or(kTreeHeightM);
        !(given_m >= 1 && given_m <= kTallestTreeM))
        throw InputError(
            fmt::format("the height of trees is {:g}, but must be from 1 to {:g} m", given_m, kTallestTreeM));
    const double tree_m = options.tree_height_m.value_or(kTreeHeightM);
    const double wood_m = options.tree_height_m.value_or(kWoodHeightM);
    const Geometry window = rectangle(flightVolume(scenario).grown(kWidestCrownM / 2));
    std::array<int, 3> count_of_dimension{};
    int guessed = 0;
    for (const Feature& feature : features) {
        const int dimension = std::clamp(feature.geometry->getDimension(), 0, 2);
        if (!isVegetation(feature.tags, dimension)) continue;
        std::vector<Prism> shapes = shapesOfTrees(*feature.geometry, crownDiameterM(feature.tags), *window);
        if (shapes.empty()) continue;
        const std::optional<double> stated_m = statedTreeHeightM(feature.tags);
        double usual_m = dimension == 2 ? wood_m : tree_m;
        if (isScrub(feature.tags)) usual_m = kScrubHeightM;
        for (Prism& shape : shapes) {
            shape.height_m = stated_m.value_or(usual_m);
            std::ranges::move(plantedOn(scenario.terrain, shape, tagOf(feature.tags, "name")),
                              std::back_inserter(scenario.vegetation));
        }
        ++count_of_dimension[dimension];
        guessed += stated_m ? 0 : 1;
    }
    const auto [trees, rows, woods] = count_of_dimension;
    if (trees + rows + woods > 0)
        report.push_back(fmt::format("Vegetation: {} tree(s), {} row(s), and {} wood(s) or patches of scrub.",
                                     trees, rows, woods));
    if (guessed > 0)
        noteGuess(report,
                  fmt::format("{} tree(s) or wood(s) have no height. Using {:g} m for trees, {:g} m for "
                              "woods and {:g} m for scrub",
                              guessed, tree_m, wood_m, kScrubHeightM),
                  "⟦--tree-height⟧");
    return trees + rows + woods;
}

}  // namespace radiowing::geo
