#include "core/io/city/model.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/table.h"
#include "core/base/text.h"

namespace radiowing::city {
namespace {

/// Templates and links can multiply a small file. These keep a model within a few gigabytes.
constexpr std::size_t kMostVertices = 20'000'000;
constexpr std::size_t kMostCorners = 20'000'000;
constexpr std::size_t kMostParts = 2'000'000;

void requireRoom(std::size_t count, std::size_t most, std::string_view what) {
    if (count > most)
        throw InputError(fmt::format("the model has over {} {}; cut out the part that you need", most, what));
}

/// "mat-RoadWall.001" has the words mat, road and wall.
std::vector<std::string> wordsOfName(std::string_view name) {
    std::string spaced;
    bool after_small = false;
    for (const char letter : name) {
        const bool is_small = (letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) > 127;
        const bool is_capital = letter >= 'A' && letter <= 'Z';
        if (is_capital && after_small) spaced += ' ';
        spaced += is_small || is_capital ? letter : ' ';
        after_small = is_small;
    }
    spaced = lowercase(spaced);
    const std::vector<std::string_view> words = split(spaced);
    return {words.begin(), words.end()};
}

/// A name means ground or plants only if it has no other meaningful word. So "Water Tower" and "Oak Tree Inn"
/// stay unknown.
Kind kindOfName(std::string_view name) {
    Kind kind = Kind::Unknown;
    bool says_more = false;
    for (const std::string& word : wordsOfName(name)) {
        if (isOneOf(word, {"building", "buildings", "roof", "roofs", "house"})) return Kind::Building;
        if (isOneOf(word, {"ground", "terrain", "relief", "road", "roads", "water"})) {
            kind = Kind::Ground;
        } else if (isOneOf(word, {"tree", "trees", "forest", "vegetation", "foliage", "leaves", "hedge"})) {
            kind = Kind::Vegetation;
        } else if (word == "bridge") {
            kind = Kind::Bridge;
        } else if (!isOneOf(word, {"mesh", "mat", "itu", "wall", "surface", "surfaces", "plane", "tin", "wet",
                                   "dry", "medium", "very"})) {
            says_more = true;
        }
    }
    return says_more ? Kind::Unknown : kind;
}

}  // namespace

int Model::addVertex(Vec3 point) {
    requireRoom(vertices.size() + 1, kMostVertices, "vertices");
    // This admits any place on Earth, even in millimetres, and keeps products of coordinates from
    // overflowing.
    constexpr double kFarthest = 1e12;
    if (!(norm(point) < kFarthest))
        throw InputError(
            fmt::format("a vertex is at ({:g}, {:g}, {:g}), which is no place", point.x, point.y, point.z));
    vertices.push_back(point);
    return countOf(vertices) - 1;
}

int Model::addPart(Part part) {
    requireRoom(parts.size() + 1, kMostParts, "objects");
    parts.push_back(std::move(part));
    return countOf(parts) - 1;
}

void Model::addFace(Face face) {
    if (face.rings.empty() || face.rings.front().size() < 3) return;
    std::erase_if(face.rings, [](const std::vector<int>& ring) { return ring.size() < 3; });
    for (const std::vector<int>& ring : face.rings) {
        corner_count_ += ring.size();
        requireRoom(corner_count_, kMostCorners, "corners of faces");
        if (std::ranges::min(ring) < 0 || std::ranges::max(ring) >= countOf(vertices))
            throw InputError("a face names a vertex that is not there");
    }
    faces.push_back(std::move(face));
}

void Model::setCrs(const std::string& name) {
    if (!crs.empty() && crs != name)
        throw InputError(fmt::format("it is in '{}', and another file in '{}'; choose one with ⟦--layer⟧",
                                     excerpt(name), excerpt(crs)));
    crs = name;
}

Affine Affine::ofMatrix(const std::vector<double>& numbers) {
    if (numbers.size() != 16)
        throw InputError(fmt::format("a matrix has {} numbers, but needs 16", numbers.size()));
    Affine affine;
    for (int row = 0; row < 3; ++row) {
        affine.rows[row] = {numbers[4 * row], numbers[4 * row + 1], numbers[4 * row + 2]};
        affine.shift[row] = numbers[4 * row + 3];
    }
    return affine;
}

Affine Affine::then(const Affine& next) const {
    Affine both{.shift = next(shift)};
    for (int row = 0; row < 3; ++row)
        both.rows[row] = rows[0] * next.rows[row].x + rows[1] * next.rows[row].y + rows[2] * next.rows[row].z;
    return both;
}

std::vector<double> numbersIn(std::string_view text, std::string_view what) {
    std::vector<double> numbers;
    for (const std::string_view word : split(text, " \t\r\n,")) {
        const std::optional<double> number = parseNumber(word);
        if (!number) throw InputError(fmt::format("{} holds '{}', which is no number", what, excerpt(word)));
        numbers.push_back(*number);
    }
    return numbers;
}

Vec3 areaNormalOf(const Model& model, const std::vector<int>& ring) {
    const Vec3 first = model.vertices[ring.front()];
    Vec3 normal;
    for (std::size_t i = 2; i < ring.size(); ++i)
        normal += cross(model.vertices[ring[i - 1]] - first, model.vertices[ring[i]] - first);
    return normal;
}

std::optional<Kind> kindOfType(std::string_view type) {
    if (type.starts_with("Tunnel")) return std::nullopt;
    if (type.starts_with("Building")) return Kind::Building;
    if (type.starts_with("Bridge")) return Kind::Bridge;
    if (isOneOf(type, {"PlantCover", "SolitaryVegetationObject"})) return Kind::Vegetation;
    if (isOneOf(type, {"TINRelief", "ReliefFeature", "LandUse", "WaterBody", "Waterway", "Road", "Railway",
                       "Track", "Square", "TransportSquare", "TransportationComplex"}))
        return Kind::Ground;
    return Kind::Unknown;
}

Kind kindOfNames(std::string_view object, std::string_view material) {
    const Kind by_material = kindOfName(material);
    const Kind by_object = kindOfName(object);
    return by_material == Kind::Unknown || by_object == Kind::Building ? by_object : by_material;
}

std::optional<Cover> coverOf(const Part& part) {
    if (part.kind == Kind::Vegetation) return Cover::Grass;
    for (const std::string& name :
         part.type.empty() ? std::vector{part.material, part.name} : std::vector{part.type}) {
        for (const std::string& word : wordsOfName(name)) {
            if (isOneOf(word, {"water", "waterway"})) return Cover::Water;
            if (isOneOf(word, {"road", "roads", "railway", "track", "square", "transportation"}))
                return Cover::Paving;
        }
    }
    return std::nullopt;
}

std::optional<Material> materialNamed(std::string_view name) {
    const std::vector<std::string> words = wordsOfName(name);
    const auto has = [&](std::initializer_list<std::string_view> wanted) {
        return std::ranges::any_of(words, [&](const std::string& word) { return isOneOf(word, wanted); });
    };
    if (has({"concrete"})) return Material::Concrete;
    if (has({"brick", "bricks"})) return Material::Brick;
    if (has({"glass"})) return Material::Glass;
    if (has({"metal", "steel", "aluminium", "aluminum"})) return Material::Metal;
    if (has({"wood", "timber", "plywood", "chipboard", "floorboard"})) return Material::Wood;
    if (has({"marble"})) return Material::Marble;
    if (has({"ground"}) && has({"wet"})) return Material::WetGround;
    if (has({"ground"}) && has({"medium"})) return Material::MediumDryGround;
    return std::nullopt;
}

}  // namespace radiowing::city
