#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/io/city/readers.h"
#include "core/io/files.h"
#include "core/io/json_field.h"
#include "core/io/text/encoding.h"

namespace radiowing::city {
namespace {

using Json = nlohmann::json;

/// Null if it is absent.
const Json& memberOf(const Json& object, const char* key) {
    static const Json none;
    return object.contains(key) ? object.at(key) : none;
}

Vec3 tripleOf(const Json& list) {
    if (list.size() < 3 || !std::ranges::all_of(list, &Json::is_number))
        throw InputError(
            fmt::format("a vertex or a transform is {}, but must be three numbers", excerpt(list.dump())));
    return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
}

/// Version 1.0 has numbers where later ones have text.
std::optional<double> numberOrText(const Json& value) {
    if (value.is_number()) return value.get<double>();
    return value.is_string() ? parseNumber(value.get<std::string>()) : std::nullopt;
}

std::size_t requireIndexInto(const Json& index, const Json& list, std::string_view what) {
    const double number = index.is_number() ? index.get<double>() : -1;
    if (number >= 0 && number < countOf(list) && number == std::floor(number))
        return static_cast<std::size_t>(number);
    throw InputError(fmt::format("there is no {} {}", what, excerpt(index.dump())));
}

/// Runs `work`, and turns the library's complaint of a missing key or a wrong type into an InputError.
template <class Work>
void namingJsonPart(const std::string& name, Work work) {
    namingFile(name, [&] {
        try {
            work();
        } catch (const Json::exception& error) {
            const std::string_view message = error.what();
            throw InputError(excerpt(message.substr(message.find("] ") + 2), 200));
        }
    });
}

/// In a sequence, the first text holds what all share, and each later one has vertices of its own.
class CityJsonReader {
public:
    CityJsonReader(const Json& head, Model& model) : head_(head), model_(model) {
        if (memberOf(head, "type") != "CityJSON")
            throw InputError(
                "it must begin with an object of the type CityJSON, which says how to read the rest");
        if (const Json& transform = memberOf(head, "transform"); !transform.is_null()) {
            const Vec3 scale = tripleOf(transform.at("scale"));
            to_world_ = {{Vec3{scale.x, 0, 0}, Vec3{0, scale.y, 0}, Vec3{0, 0, scale.z}},
                         tripleOf(transform.at("translate"))};
        }
        if (const Json& crs = memberOf(memberOf(head, "metadata"), "referenceSystem"); crs.is_string())
            model.setCrs(crs.get<std::string>());
    }

    void addObjectsOf(const Json& text) {
        text_ = &text;
        if (!text.at("CityObjects").is_object()) throw InputError("CityObjects must be an object");
        for (const auto& entry : text.at("CityObjects").items())
            namingJsonPart(fmt::format("object '{}'", excerpt(entry.key())), [&] { addObject(entry.key()); });
    }

private:
    /// The lists that a geometry's indices refer to, and the transform of those vertices.
    struct Source {
        const Json& vertices;
        Affine to_world;
        const Json& materials;
    };

    /// The building or bridge that an object is a part of.
    std::string wholeOf(std::string id) const {
        constexpr int kDeepest = 8;
        const Json& objects = text_->at("CityObjects");
        for (int depth = 0; depth < kDeepest; ++depth) {
            const Json& parents = memberOf(objects.at(id), "parents");
            if (parents.empty()) break;
            const auto parent = objects.find(parents.at(0).get<std::string>());
            if (parent == objects.end() || memberOf(*parent, "type") == "CityObjectGroup") break;
            id = parent.key();
        }
        return id;
    }

    const Json& shapeOfGeometry(const Json& geometry) const {
        if (geometry.at("type") != "GeometryInstance") return geometry;
        const Json& templates = head_.at("geometry-templates").at("templates");
        return templates.at(requireIndexInto(geometry.at("template"), templates, "template"));
    }

    /// The object's geometries that have surfaces, at the highest level of detail (LoD) among them.
    std::vector<const Json*> bestGeometriesOf(const Json& object) const {
        // LoD 0 is a footprint, often at z = 0. It is ignored if the object has parts.
        double best_lod = memberOf(object, "children").empty() ? 0 : 1;
        std::vector<const Json*> best;
        for (const Json& geometry : memberOf(object, "geometry")) {
            const Json& shape = shapeOfGeometry(geometry);
            const double lod = numberOrText(memberOf(shape, "lod")).value_or(1);
            if (lod < best_lod ||
                isOneOf(shape.at("type").get<std::string>(), {"MultiPoint", "MultiLineString"}))
                continue;
            if (lod > best_lod) best.clear();
            best_lod = lod;
            best.push_back(&geometry);
        }
        return best;
    }

    void addObject(const std::string& id) {
        const Json& object = text_->at("CityObjects").at(id);
        const auto type = object.at("type").get<std::string>();
        if (type == "Tunnel") ++model_.tunnel_count;
        const std::optional<Kind> kind = kindOfType(type);
        if (!kind) return;
        const std::string whole = wholeOf(id);
        const Json& name = memberOf(memberOf(text_->at("CityObjects").at(whole), "attributes"), "name");
        part_ = {.object = whole,
                 .name = name.is_string() ? name.get<std::string>() : whole,
                 .kind = *kind,
                 .stated_height_m = numberOrText(memberOf(memberOf(object, "attributes"), "measuredHeight")),
                 .type = type};
        part_of_material_.clear();
        const std::size_t faces_before = model_.faces.size();
        for (const Json* geometry : bestGeometriesOf(object)) addGeometry(*geometry);
        if (model_.faces.size() == faces_before && *kind != Kind::Ground &&
            memberOf(object, "children").empty())
            model_.shapeless.push_back(part_.name);
    }

    void addGeometry(const Json& geometry) {
        const Json& shape = shapeOfGeometry(geometry);
        const Json& themes = memberOf(shape, "material");
        const Json& theme = themes.empty() ? themes : themes.front();
        const Json& choices = memberOf(theme, theme.contains("value") ? "value" : "values");
        const Json& vertices = text_->at("vertices");
        const auto materialsOf = [](const Json& text) {
            return &memberOf(memberOf(text, "appearance"), "materials");
        };
        if (&shape == &geometry)
            return addSurfaces(shape.at("boundaries"), choices, {vertices, to_world_, *materialsOf(*text_)});

        // This is an instance of a template. The file's transform does not apply to a template's vertices.
        // They are multiplied by the instance's matrix, and then moved to its reference point.
        const Json& anchor =
            vertices.at(requireIndexInto(geometry.at("boundaries").at(0), vertices, "vertex"));
        const Affine placed = Affine::ofMatrix(geometry.at("transformationMatrix").get<std::vector<double>>())
                                  .then({.shift = to_world_(tripleOf(anchor))});
        addSurfaces(shape.at("boundaries"), choices,
                    {head_.at("geometry-templates").at("vertices-templates"), placed, *materialsOf(head_)});
    }

    /// Solids hold shells, shells hold surfaces, and those hold rings. The choices of material nest alike.
    void addSurfaces(const Json& list, const Json& choices, const Source& source) {
        if (!list.is_array()) throw InputError("its boundaries are not lists of rings");
        const auto isRing = [](const Json& each) {
            return each.is_array() && !each.empty() && !each[0].is_array();
        };
        if (list.empty() || !isRing(list[0])) {
            for (std::size_t i = 0; i < list.size(); ++i)
                addSurfaces(list[i], choices.is_array() && i < choices.size() ? choices[i] : choices, source);
            return;
        }
        Face face{.rings = {}, .part = partFor(choices, source.materials)};
        for (const Json& ring : list) {
            std::vector<int>& indices = face.rings.emplace_back();
            for (const Json& index : ring) {
                const Json& vertex = source.vertices.at(requireIndexInto(index, source.vertices, "vertex"));
                indices.push_back(model_.addVertex(source.to_world(tripleOf(vertex))));
            }
        }
        model_.addFace(std::move(face));
    }

    /// Most materials are mere colours, so only one that is named like ours counts.
    int partFor(const Json& choice, const Json& materials) {
        part_.material.clear();
        if (choice.is_number_unsigned() && choice.get<std::size_t>() < materials.size()) {
            const Json& name = memberOf(materials.at(choice.get<std::size_t>()), "name");
            if (name.is_string() && materialNamed(name.get<std::string>()))
                part_.material = name.get<std::string>();
        }
        const auto [entry, is_new] = part_of_material_.emplace(part_.material, 0);
        if (is_new) entry->second = model_.addPart(part_);
        return entry->second;
    }

    const Json& head_;
    Model& model_;
    Affine to_world_;
    const Json* text_ = nullptr;
    Part part_;
    std::map<std::string, int> part_of_material_;
};

}  // namespace

void readCityJson(const InputFile& file, Model& model) {
    Report ignored;
    const std::string text = decodeTable(file.bytes(), {}, ignored);
    std::vector<std::string_view> lines = split(text, "\r\n\x1e");
    if (lines.empty() || !Json::accept(lines.front())) lines = {text};
    const Json head = parseJson(lines.front());
    namingJsonPart("CityJSON", [&] {
        CityJsonReader reader(head, model);
        reader.addObjectsOf(head);
        for (const std::string_view line : std::span(lines).subspan(1)) {
            if (!trimmed(line).empty()) reader.addObjectsOf(parseJson(line));
        }
    });
    model.has_types = true;
}

}  // namespace radiowing::city
