#include <fmt/core.h>

#include <set>

#include "core/base/text.h"
#include "core/io/city/readers.h"
#include "core/io/city/xml_children.h"
#include "core/io/files.h"
#include "core/io/geo/xml_tree.h"

namespace radiowing::city {
namespace {

using GmlNode = const CPLXMLNode*;
using geo::valueOf;

void requireGmlDepth(int depth) {
    constexpr int kDeepest = 200;
    if (depth > kDeepest) throw InputError(fmt::format("its elements or links nest over {} deep", kDeepest));
}

/// Whether the element is a feature within another, such as a BuildingPart, with its own levels of detail.
/// The names of classes begin with a capital, and those of properties do not.
bool isSubfeature(std::string_view tag) {
    return tag.starts_with("Building") || tag.starts_with("Bridge") || tag.starts_with("IntB") ||
           tag == "Room" || tag == "Storey";
}

/// The level of detail of a property that holds geometry. A relief has its level elsewhere.
std::optional<int> lodOfProperty(std::string_view tag) {
    if (tag == "tin") return 1;
    if (tag.size() > 4 && tag.starts_with("lod") && tag[3] >= '0' && tag[3] <= '4') return tag[3] - '0';
    return std::nullopt;
}

/// Reads OGC CityGML. Versions 1 to 3 differ in their namespaces and in how deep the geometry is nested, but
/// not in the element names that are used here. A first pass indexes the ids, so that links can be followed.
class CityGmlReader {
public:
    CityGmlReader(GmlNode root, Model& model) : root_(root), model_(model) {}

    void read() {
        index(root_, 0);
        addMembersOf(root_);
    }

private:
    /// What a walk through geometry inherits from above.
    struct Context {
        Affine to_world{};
        int dimension = 3;
        int depth = 0;
        std::string_view material{};
    };
    struct Contents {
        std::array<std::vector<GmlNode>, 5> geometry_by_lod;
        std::vector<GmlNode> subfeatures;
    };

    void index(GmlNode node, int depth) {
        requireGmlDepth(depth);
        for (GmlNode child = node->psChild; child != nullptr; child = child->psNext) {
            const std::string_view tag = child->pszValue;
            if (child->eType == CXT_Element) index(child, depth + 1);
            if (child->eType != CXT_Attribute) continue;
            if (tag == "id") node_of_id_.emplace(valueOf(child, ""), node);
            if (tag == "srsName" && crs_.empty()) {
                crs_ = valueOf(child, "");
                model_.setCrs(std::string(crs_));
            }
        }
        // Most materials are mere colours, so only one that is named like ours counts.
        if (node->pszValue != std::string_view("X3DMaterial") || !materialNamed(valueOf(node, "name")))
            return;
        for (const GmlNode target : childElements(node, "target"))
            material_of_id_.emplace(idIn(valueOf(target, "")), valueOf(node, "name"));
    }

    static std::string_view idIn(std::string_view link) { return link.substr(link.starts_with('#') ? 1 : 0); }

    void addMembersOf(GmlNode collection) {
        for (const GmlNode member : childElements(collection)) {
            if (!isOneOf(member->pszValue,
                         {"cityObjectMember", "featureMember", "featureMembers", "member", "groupMember"}))
                continue;
            for (const GmlNode feature : childElements(member)) addObject(feature);
        }
    }

    void addObject(GmlNode feature) {
        const std::string_view type = feature->pszValue;
        if (isOneOf(type, {"CityObjectGroup", "Role", "CityModel"})) return addMembersOf(feature);
        if (type == "Tunnel") ++model_.tunnel_count;
        const std::optional<Kind> kind = kindOfType(type);
        if (!kind) return;
        std::string id(valueOf(feature, "id"));
        if (id.empty()) id = fmt::format("{} {}", type, model_.parts.size() + 1);
        const std::string name(valueOf(feature, "name"));
        part_ = {.object = id, .name = name.empty() ? id : name, .kind = *kind, .type = std::string(type)};
        const std::size_t faces_before = model_.faces.size();
        namingFile(fmt::format("object '{}'", excerpt(id)), [&] { addFeature(feature); });
        if (model_.faces.size() == faces_before && (*kind != Kind::Ground || containsAny(type, {"Relief"})))
            model_.shapeless.push_back(part_.name);
    }

    static void gather(GmlNode node, Contents& contents) {
        for (const GmlNode child : childElements(node)) {
            if (const std::optional<int> lod = lodOfProperty(child->pszValue)) {
                contents.geometry_by_lod[*lod].push_back(child);
            } else if (isSubfeature(child->pszValue)) {
                contents.subfeatures.push_back(child);
            } else {
                gather(child, contents);
            }
        }
    }

    /// Adds a feature at the highest level of detail (LoD) that has surfaces.
    void addFeature(GmlNode feature) {
        Contents contents;
        gather(feature, contents);
        const std::size_t faces_before_parts = model_.faces.size();
        for (const GmlNode subfeature : contents.subfeatures) {
            if (kindOfType(subfeature->pszValue)) addFeature(subfeature);
        }
        part_.stated_height_m = parseNumber(valueOf(feature, "measuredHeight"));
        if (!part_.stated_height_m)
            part_.stated_height_m = parseNumber(valueOf(feature, "height.Height.value"));
        part_of_material_.clear();
        const std::size_t faces_before = model_.faces.size();
        // LoD 0 is a footprint, often at z = 0. It is ignored if the feature's parts gave any faces.
        const int least_lod = faces_before > faces_before_parts ? 1 : 0;
        for (int lod = 4; lod >= least_lod && model_.faces.size() == faces_before; --lod) {
            std::set<GmlNode> seen;
            for (const GmlNode geometry : contents.geometry_by_lod[lod]) addGeometry(geometry, {}, seen);
        }
    }

    /// A solid and the walls of its building share their polygons, which `seen` keeps from counting twice.
    void addGeometry(GmlNode node, Context context, std::set<GmlNode>& seen) {
        if (!seen.insert(node).second) return;
        ++context.depth;
        requireGmlDepth(context.depth);
        const std::string_view tag = node->pszValue;
        if (valueOf(node, "srsDimension") == "2") context.dimension = 2;
        if (const auto found = material_of_id_.find(valueOf(node, "id")); found != material_of_id_.end())
            context.material = found->second;
        if (isOneOf(tag, {"Polygon", "Triangle", "Rectangle", "PolygonPatch"}))
            return addPolygon(node, context);
        if (tag == "ImplicitGeometry") return addInstance(node, context);
        if (const std::string_view link = valueOf(node, "href"); !link.empty()) {
            const auto found = node_of_id_.find(idIn(link));
            if (found != node_of_id_.end()) return addGeometry(found->second, context, seen);
            if (model_.shapeless.empty() || model_.shapeless.back() != part_.name)
                model_.shapeless.push_back(part_.name);
        }
        for (const GmlNode child : childElements(node)) addGeometry(child, context, seen);
    }

    /// A shared shape, transformed and then moved to its reference point.
    void addInstance(GmlNode instance, Context context) {
        if (is_in_instance_) throw InputError("an ImplicitGeometry holds another");
        const std::vector<double> matrix = numbersIn(valueOf(instance, "transformationMatrix"), "a matrix");
        std::vector<Vec3> anchor;
        for (const GmlNode point : childElements(instance, "referencePoint")) addPoints(point, 3, anchor);
        if (anchor.empty()) throw InputError("an ImplicitGeometry has no referencePoint");
        context.to_world =
            (matrix.empty() ? Affine() : Affine::ofMatrix(matrix)).then({.shift = anchor.front()});
        std::set<GmlNode> seen;
        is_in_instance_ = true;
        for (const GmlNode child : childElements(instance)) {
            if (isOneOf(child->pszValue, {"relativeGMLGeometry", "relativeGeometry"}))
                addGeometry(child, context, seen);
        }
        is_in_instance_ = false;
    }

    static void addPoints(GmlNode node, int dimension, std::vector<Vec3>& points) {
        const std::string_view tag = node->pszValue;
        if (const std::string_view own = valueOf(node, "srsDimension"); !own.empty())
            dimension = own == "2" ? 2 : 3;
        if (!isOneOf(tag, {"posList", "pos", "coordinates"})) {
            for (const GmlNode child : childElements(node)) addPoints(child, dimension, points);
            return;
        }
        const std::vector<double> numbers = numbersIn(valueOf(node, ""), tag);
        if (numbers.size() == 2) dimension = 2;
        if (numbers.size() % dimension != 0)
            throw InputError(fmt::format("a {} has {} numbers, which is not {} for each point", tag,
                                         numbers.size(), dimension));
        for (std::size_t i = 0; i < numbers.size(); i += dimension)
            points.push_back({numbers[i], numbers[i + 1], dimension == 3 ? numbers[i + 2] : 0});
    }

    void addPolygon(GmlNode polygon, const Context& context) {
        part_.material = context.material;
        const auto [entry, is_new] = part_of_material_.emplace(part_.material, 0);
        if (is_new) entry->second = model_.addPart(part_);
        Face face{.rings = {}, .part = entry->second};
        for (const std::string_view side : {"exterior", "outerBoundaryIs", "interior", "innerBoundaryIs"}) {
            for (const GmlNode ring : childElements(polygon, side)) {
                std::vector<Vec3> points;
                addPoints(ring, context.dimension, points);
                if (points.size() > 1 && points.front() == points.back()) points.pop_back();
                std::vector<int>& indices = face.rings.emplace_back();
                for (const Vec3 point : points) indices.push_back(model_.addVertex(context.to_world(point)));
            }
        }
        model_.addFace(std::move(face));
    }

    GmlNode root_;
    Model& model_;
    std::string_view crs_;
    std::map<std::string_view, GmlNode> node_of_id_;
    std::map<std::string_view, std::string_view> material_of_id_;
    Part part_;
    std::map<std::string, int> part_of_material_;
    bool is_in_instance_ = false;
};

}  // namespace

void readCityGml(const InputFile& file, Model& model) {
    // A web feature service puts a collection of its own around the objects.
    const bool is_collection = containsAny(file.headText(), {":FeatureCollection", "<FeatureCollection"});
    const geo::XmlTree tree(file.bytes(), is_collection ? "FeatureCollection" : "CityModel");
    CityGmlReader(tree.root(), model).read();
    model.axes = Axes::AsInSystem;
    model.has_types = true;
}

}  // namespace radiowing::city
