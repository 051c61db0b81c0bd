#include "core/io/geo/building_assembly.h"

#include <fmt/core.h>

namespace radiowing::geo {
namespace {

/// A valid outline or part, with what its tags say.
struct Piece {
    Geometry geometry;
    OGREnvelope envelope;
    std::string name;
    std::optional<Height> height;
    double min_height_m;
    std::optional<Material> material;
};

Piece pieceOf(const Feature& feature) {
    Piece piece{repaired(*feature.geometry), {},
                tagOf(feature.tags, "name"), heightOf(feature.tags),
                minHeightM(feature.tags),    materialOf(feature.tags)};
    piece.geometry->getEnvelope(&piece.envelope);
    return piece;
}

bool belongsTo(const Piece& part, const Piece& outline) {
    return part.envelope.Intersects(outline.envelope) != 0 &&
           2 * areaOf(*clipped(*part.geometry, *outline.geometry)) > areaOf(*part.geometry);
}

/// Parts replace the outline where they cover it, unless they stand on its roof. They inherit what they lack.
void carveParts(Piece& outline, std::vector<Piece>& parts, double default_height_m) {
    std::vector<Piece*> own;
    for (Piece& part : parts) {
        if (belongsTo(part, outline)) own.push_back(&part);
    }
    for (Piece* part : own) {
        if (part->name.empty()) part->name = outline.name;
        if (!part->material) part->material = outline.material;
        if (!part->height) part->height = outline.height;
        if (part->min_height_m >= (outline.height ? outline.height->top_m : default_height_m)) continue;
        if (OGRGeometry* rest = outline.geometry->Difference(part->geometry.get()))
            outline.geometry.reset(rest);
    }
}

void addPrisms(const Piece& piece, double default_height_m, std::vector<Building>& buildings) {
    Height height = piece.height.value_or(Height{default_height_m, HeightSource::Guessed});
    constexpr double kOneLevelM = 3;
    if (height.top_m <= piece.min_height_m) height = {piece.min_height_m + kOneLevelM, HeightSource::Guessed};
    for (Prism& shape : footprintsOf(*piece.geometry)) {
        shape.height_m = height.top_m;
        shape.min_height_m = piece.min_height_m;
        buildings.push_back(
            {std::move(shape), piece.material.value_or(Material::Concrete), piece.name, height.source});
    }
}

}  // namespace

std::vector<Building> assembleBuildings(const std::vector<Feature>& features, double default_height_m,
                                        std::vector<std::string>& report) {
    std::vector<Piece> outlines;
    std::vector<Piece> parts;
    int repairs = 0;
    int skipped = 0;
    for (const Feature& feature : features) {
        if (!isBuilding(feature.tags) && !isBuildingPart(feature.tags)) continue;
        Piece piece = pieceOf(feature);
        if (footprintsOf(*piece.geometry).empty()) {
            ++skipped;
            continue;
        }
        repairs += feature.geometry->getDimension() == 2 && feature.geometry->IsValid() != 0 ? 0 : 1;
        (isBuilding(feature.tags) ? outlines : parts).push_back(std::move(piece));
    }

    std::vector<Building> buildings;
    for (Piece& outline : outlines) {
        carveParts(outline, parts, default_height_m);
        addPrisms(outline, default_height_m, buildings);
    }
    for (const Piece& part : parts) addPrisms(part, default_height_m, buildings);

    const auto count = [&](HeightSource source) {
        return std::ranges::count(buildings, source, &Building::height_source);
    };
    report.push_back(fmt::format("Heights: {} stated, {} from levels, {} guessed (default {:g} m).",
                                 count(HeightSource::Stated), count(HeightSource::Levels),
                                 count(HeightSource::Guessed), default_height_m));
    if (repairs > 0) report.push_back(fmt::format("Repaired {} broken outline(s).", repairs));
    if (skipped > 0) report.push_back(fmt::format("Skipped {} outline(s) that enclose no area.", skipped));
    return buildings;
}

}  // namespace radiowing::geo
