#include "core/io/geo/building_assembly.h"

#include <fmt/core.h>

#include "core/base/notice.h"
#include "core/base/text.h"
#include "core/io/geo/structures.h"

namespace radiowing::geo {
namespace {

/// A valid outline or part, with what its tags say.
struct Piece {
    Geometry geometry;
    OGREnvelope envelope;
    std::string name;
    std::optional<Height> height;
    /// Used if neither the piece nor its outline states a height.
    double guessed_height_m;
    double min_height_m;
    std::optional<Material> material;

    Height heightOrGuess() const {
        return height.value_or(Height{.top_m = guessed_height_m, .source = HeightSource::Guessed});
    }
};

/// Where the open space under a canopy ends.
double canopyUndersideM(const Tags& tags, const Piece& piece) {
    constexpr double kThicknessM = 1;
    // The real roof may be anywhere below a guessed height, so only the space that robots need stays open.
    if (!piece.height) return std::min(kLevelM, piece.guessed_height_m / 2);
    return std::max(piece.height->top_m - std::max(roofHeightM(tags), kThicknessM), 0.0);
}

Piece pieceOf(const Feature& feature, double default_height_m) {
    const Tags& tags = feature.tags;
    Piece piece{
        .geometry = repaired(*feature.geometry),
        .envelope = {},
        .name = tagOf(tags, "name"),
        .height = heightOf(tags),
        .guessed_height_m = std::max(default_height_m + roofHeightM(tags), usualHeightM(tags).value_or(0)),
        .min_height_m = minHeightM(tags),
        .material = materialOf(tags)};
    piece.geometry->getEnvelope(&piece.envelope);
    if (piece.min_height_m == 0 && isCanopy(tags)) piece.min_height_m = canopyUndersideM(tags, piece);
    return piece;
}

/// A part belongs to an outline that covers more than half of it.
bool belongsTo(const Piece& part, const Piece& outline) {
    return part.envelope.Intersects(outline.envelope) != 0 &&
           2 * areaOf(*clipped(*part.geometry, *outline.geometry)) > areaOf(*part.geometry);
}

/// Subtracts an outline's parts from it, except those that stand on its roof. Each part inherits the name,
/// material and height that it lacks. If the parts cover the whole outline but are all much lower, a part
/// must be missing from the file. The outline then stays whole, and the function returns false.
bool carveParts(Piece& outline, std::vector<Piece>& parts) {
    const double top_m = outline.heightOrGuess().top_m;
    Geometry rest(outline.geometry->clone());
    double tallest_part_m = 0;
    for (Piece& part : parts) {
        if (!belongsTo(part, outline)) continue;
        if (part.name.empty()) part.name = outline.name;
        if (!part.material) part.material = outline.material;
        if (!part.height) part.height = outline.height;
        part.guessed_height_m = std::max(part.guessed_height_m, outline.guessed_height_m);
        tallest_part_m = std::max(tallest_part_m, part.heightOrGuess().top_m);
        if (part.min_height_m >= top_m) continue;
        if (OGRGeometry* smaller = rest->Difference(part.geometry.get())) rest.reset(smaller);
    }
    // Parts often leave out a spire's cross or a roof's machinery, so they may be somewhat lower than the
    // outline. A higher share keeps more outlines whole, which is safer but hides the shape of their parts.
    constexpr double kLeastShareOfHeight = 0.75;
    const bool loses_height = outline.height && tallest_part_m < kLeastShareOfHeight * top_m - kLevelM &&
                              footprintsOf(*rest).empty();
    if (!loses_height) outline.geometry = std::move(rest);
    return !loses_height;
}

void addPrisms(const Piece& piece, std::vector<Building>& buildings) {
    Height height = piece.heightOrGuess();
    if (height.top_m <= piece.min_height_m)
        height = {.top_m = piece.min_height_m + kLevelM, .source = HeightSource::Guessed};
    for (Prism& shape : footprintsOf(*piece.geometry)) {
        shape.height_m = height.top_m;
        shape.min_height_m = piece.min_height_m;
        buildings.push_back({.shape = std::move(shape),
                             .material = piece.material.value_or(Material::Concrete),
                             .name = piece.name,
                             .height_source = height.source});
    }
}

/// Counts the special cases, for the report.
struct AssemblyTally {
    int repaired = 0;
    int without_area = 0;
    int points = 0;
    int underground = 0;
    int car_parks_with_height = 0;
    int canopies = 0;
    std::vector<std::string> unusable_heights;
    std::vector<std::string> kept_whole;

    void describe(Report& report) const {
        if (repaired > 0) report.push_back(fmt::format("Repaired {} broken outline(s).", repaired));
        if (without_area > 0)
            report.push_back(fmt::format("Skipped {} outline(s) that enclose no area.", without_area));
        if (underground > 0)
            report.push_back(fmt::format("Skipped {} building(s) that are under the ground.", underground));
        if (canopies > 0)
            report.push_back(fmt::format("{} roof(s) without walls are open beneath.", canopies));
        if (car_parks_with_height > 0)
            noteWarning(report,
                        fmt::format("{} underground car park(s) state levels or a height, and are kept "
                                    "as buildings; delete those of which nothing stands above the ground",
                                    car_parks_with_height));
        if (points > 0)
            noteWarning(
                report,
                fmt::format("{} building(s) are mere points without a height, and are missing from the site",
                            points));
        if (!unusable_heights.empty())
            noteWarning(
                report,
                fmt::format(
                    "{} stated height(s) are no length, over 1000 m, or too low for their levels: {}. "
                    "The levels or the default stand in",
                    unusable_heights.size(), someOf(unusable_heights)));
        if (!kept_whole.empty())
            noteWarning(
                report,
                fmt::format(
                    "{} building(s) are much taller than all their parts, and keep their whole outline: {}",
                    kept_whole.size(), someOf(kept_whole)));
    }
};

}  // namespace

std::vector<Building> assembleBuildings(const std::vector<Feature>& features, double default_height_m,
                                        Report& report) {
    std::vector<Piece> outlines;
    std::vector<Piece> parts;
    AssemblyTally tally;
    for (const Feature& feature : features) {
        const Tags& tags = feature.tags;
        if (tags.contains("building") && isUnderground(tags)) ++tally.underground;
        if (!isBuildingOrPart(tags)) continue;
        if (feature.geometry->getDimension() == 0) {
            if (!isStructure(tags, 0) && !heightOf(tags) && tagOf(tags, "building") != "entrance")
                ++tally.points;
            continue;
        }
        Piece piece = pieceOf(feature, default_height_m);
        if (footprintsOf(*piece.geometry).empty()) {
            ++tally.without_area;
            continue;
        }
        if (feature.geometry->getDimension() != 2 || feature.geometry->IsValid() == 0) ++tally.repaired;
        if (isUndergroundCarPark(tags)) ++tally.car_parks_with_height;
        if (isCanopy(tags)) ++tally.canopies;
        if (hasUnusableHeight(tags)) tally.unusable_heights.push_back(tagOf(tags, "height"));
        std::vector<Piece>& pieces = isBuilding(tags) ? outlines : parts;
        pieces.push_back(std::move(piece));
    }

    std::vector<Building> buildings;
    for (Piece& outline : outlines) {
        if (!carveParts(outline, parts))
            tally.kept_whole.push_back(outline.name.empty() ? "unnamed" : outline.name);
        addPrisms(outline, buildings);
    }
    for (const Piece& part : parts) addPrisms(part, buildings);

    const auto count = [&](HeightSource source) {
        return std::ranges::count(buildings, source, &Building::height_source);
    };
    report.push_back(fmt::format("Heights: {} stated, {} from levels, {} guessed (default {:g} m).",
                                 count(HeightSource::Stated), count(HeightSource::Levels),
                                 count(HeightSource::Guessed), default_height_m));
    tally.describe(report);
    if (count(HeightSource::Guessed) > 0)
        noteGuess(
            report,
            fmt::format("{} building(s) have no height. Using {:g} m, or more for towers and tall roofs",
                        count(HeightSource::Guessed), default_height_m),
            "⟦--default-height⟧");
    return buildings;
}

}  // namespace radiowing::geo
