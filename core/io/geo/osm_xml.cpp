#include <fmt/core.h>

#include <charconv>
#include <tuple>

#include "core/base/text.h"
#include "core/io/geo/osm_reader.h"
#include "core/io/geo/xml_tree.h"
#include "core/io/text/escaping.h"

namespace radiowing::geo {
namespace {

/// JOSM numbers new objects downwards from -1; they move above every real id.
std::int64_t positiveId(std::string_view text) {
    constexpr std::int64_t kAboveRealIds = std::int64_t{1} << 40U;
    std::int64_t id = 0;
    std::from_chars(text.data(), text.data() + text.size(), id);
    return id < 0 ? kAboveRealIds - id % kAboveRealIds : id;
}

void appendObject(const CPLXMLNode* object, std::string& xml) {
    const std::string_view kind = object->pszValue;
    xml += fmt::format("<{} id=\"{}\"", kind, positiveId(valueOf(object, "id")));
    if (kind == "node")
        xml += fmt::format(R"( lat="{}" lon="{}")", xmlText(valueOf(object, "lat")),
                           xmlText(valueOf(object, "lon")));
    xml += '>';
    for (const CPLXMLNode* child = object->psChild; child != nullptr && kind != "node";
         child = child->psNext) {
        if (child->eType != CXT_Element) continue;
        const std::string_view name = child->pszValue;
        const auto text = [&](const char* attribute) { return xmlText(valueOf(child, attribute)); };
        const std::int64_t reference = positiveId(valueOf(child, "ref"));
        if (name == "nd") xml += fmt::format("<nd ref=\"{}\"/>", reference);
        if (name == "tag") xml += fmt::format(R"(<tag k="{}" v="{}"/>)", text("k"), text("v"));
        if (name == "member")
            xml += fmt::format(R"(<member type="{}" ref="{}" role="{}"/>)", text("type"), reference,
                               text("role"));
    }
    xml += fmt::format("</{}>\n", kind);
}

bool isOnEarth(const CPLXMLNode* element, const char* latitude, const char* longitude) {
    return std::abs(parseNumber(valueOf(element, latitude)).value_or(kInfinity)) <= 90 &&
           std::abs(parseNumber(valueOf(element, longitude)).value_or(kInfinity)) <= 180;
}

void mergeBounds(const CPLXMLNode* element, OGREnvelope& bounds) {
    for (const auto& [latitude, longitude] : {std::pair("minlat", "minlon"), std::pair("maxlat", "maxlon")}) {
        if (isOnEarth(element, latitude, longitude))
            bounds.Merge(*parseNumber(valueOf(element, longitude)), *parseNumber(valueOf(element, latitude)));
    }
}

}  // namespace

std::string tidyOsmXml(const std::string& bytes) {
    const XmlTree tree(bytes, "osm");
    constexpr std::array<std::string_view, 3> kKindsInOrder{"node", "way", "relation"};
    // Overpass may list an object twice, the second time without its tags; the first is kept.
    std::map<std::pair<std::ptrdiff_t, std::int64_t>, const CPLXMLNode*> objects;
    OGREnvelope bounds;
    for (const CPLXMLNode* element = tree.root()->psChild; element != nullptr; element = element->psNext) {
        if (element->eType != CXT_Element) continue;
        const std::string_view name = element->pszValue;
        if (name == "bounds") mergeBounds(element, bounds);
        const auto* kind = std::ranges::find(kKindsInOrder, name);
        if (kind == kKindsInOrder.end() || valueOf(element, "action") == "delete" ||
            valueOf(element, "visible") == "false")
            continue;
        if (name != "node" || isOnEarth(element, "lat", "lon"))
            objects.emplace(std::pair(kind - kKindsInOrder.begin(), positiveId(valueOf(element, "id"))),
                            element);
    }

    std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n";
    if (bounds.IsInit() != 0)
        xml += fmt::format(R"(<bounds minlat="{}" minlon="{}" maxlat="{}" maxlon="{}"/>)", bounds.MinY,
                           bounds.MinX, bounds.MaxY, bounds.MaxX);
    for (const auto& object : objects) appendObject(object.second, xml);
    return xml + "</osm>\n";
}

}  // namespace radiowing::geo
