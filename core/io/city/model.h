#pragma once

// A city model as its file gives it: faces, and what little is said about them.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vector.h"
#include "core/scenario/scenario.h"

namespace radiowing::city {

/// What is unknown is told from the ground by its shape, and else is a building.
enum class Kind { Unknown, Building, Bridge, Vegetation, Ground };

/// The faces of one object that have one material.
struct Part {
    /// The same for all parts of an object.
    std::string object;
    std::string name{};
    std::string material{};
    Kind kind = Kind::Unknown;
    /// For an object that may have only a footprint.
    std::optional<double> stated_height_m{};
    HeightSource height_source = HeightSource::Stated;
};

struct Face {
    /// Indices of vertices: the outline, then any holes.
    std::vector<std::vector<int>> rings;
    int part = 0;
};

/// What a format says about its coordinates.
enum class Axes { UpUnknown, EastNorthUp, AsInSystem };

class Model {
public:
    /// These three throw InputError past the limits, and for a face that names no vertex.
    int addVertex(Vec3 point);
    int addPart(Part part);
    void addFace(Face face);
    /// Throws InputError if an earlier file named another.
    void setCrs(const std::string& name);

    std::vector<Vec3> vertices;
    std::vector<Part> parts;
    std::vector<Face> faces;
    /// Empty if the file names no coordinate system.
    std::string crs;
    Axes axes = Axes::EastNorthUp;
    /// Whether its objects have types, so that a building without height is a footprint.
    bool has_types = false;
    /// Names of obstacles whose shape could not be read.
    std::vector<std::string> shapeless;
    int tunnel_count = 0;

private:
    std::size_t corner_count_ = 0;
};

/// The first three rows of a 4 x 4 matrix.
struct Affine {
    std::array<Vec3, 3> rows{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
    Vec3 shift{};

    /// From 16 numbers, row by row. Throws InputError for any other count.
    static Affine ofMatrix(const std::vector<double>& numbers);
    Vec3 operator()(Vec3 point) const {
        return Vec3{dot(rows[0], point), dot(rows[1], point), dot(rows[2], point)} + shift;
    }
    /// This one, and then `next`.
    Affine then(const Affine& next) const;
};

/// Between blanks or commas. Throws InputError naming `what`.
std::vector<double> numbersIn(std::string_view text, std::string_view what);

/// Twice the area of a ring, along its normal (Newell's formula).
Vec3 areaNormalOf(const Model& model, const std::vector<int>& ring);

/// Of a class of CityGML or CityJSON; nothing for a tunnel or its parts.
std::optional<Kind> kindOfType(std::string_view type);
/// Of a mesh, by the words in the names of its object and its material.
Kind kindOfNames(std::string_view object, std::string_view material);
/// Ours, if the name holds it.
std::optional<Material> materialNamed(std::string_view name);

}  // namespace radiowing::city
