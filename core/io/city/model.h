#pragma once

// A city model as its file gives it: faces, and what little is said about them.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/vector.h"
#include "core/scenario/scenario.h"

namespace radiowing::city {

/// A face of unknown kind becomes ground if its shape suggests that, and a building otherwise.
enum class Kind { Unknown, Building, Bridge, Vegetation, Ground };

/// The faces of one object that have one material.
struct Part {
    /// Identifies the object. All its parts have the same text here.
    std::string object;
    std::string name{};
    std::string material{};
    Kind kind = Kind::Unknown;
    /// For an object that may have only a footprint.
    std::optional<double> stated_height_m{};
    HeightSource height_source = HeightSource::Stated;
    /// Its CityGML or CityJSON class, if it has one.
    std::string type{};
};

struct Face {
    /// Indices of vertices: the outline, then any holes.
    std::vector<std::vector<int>> rings;
    int part = 0;
};

/// What a format says about its axes. With AsInSystem, their order is that of the coordinate system, which
/// may put north first.
enum class Axes { UpUnknown, EastNorthUp, AsInSystem };

class Model {
public:
    /// These three throw InputError past the limits, and for a face that names no vertex.
    int addVertex(Vec3 point);
    int addPart(Part part);
    void addFace(Face face);
    /// Sets the coordinate system. Throws InputError if an earlier file named a different one.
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

/// The numbers in a text, separated by blanks or commas. Throws InputError, naming `what`, for any other
/// word.
std::vector<double> numbersIn(std::string_view text, std::string_view what);

/// The normal of a ring, with twice the ring's area for its length (Newell's formula).
Vec3 areaNormalOf(const Model& model, const std::vector<int>& ring);

/// The kind of a CityGML or CityJSON class. Returns nothing for a tunnel or its parts, which are left out.
std::optional<Kind> kindOfType(std::string_view type);
/// The kind of a mesh, guessed from the words in the names of its object and its material.
Kind kindOfNames(std::string_view object, std::string_view material);
/// What a part that lies on the ground covers it with, by its class or its names. Nothing for bare ground.
std::optional<Cover> coverOf(const Part& part);

/// The material that a name mentions, if it is one that Radiowing has.
std::optional<Material> materialNamed(std::string_view name);

}  // namespace radiowing::city
