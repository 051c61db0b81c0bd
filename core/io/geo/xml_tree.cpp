#include "core/io/geo/xml_tree.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/geo/gdal_access.h"
#include "core/io/text/encoding.h"

namespace radiowing::geo {
namespace {

void collect(const CPLXMLNode* element, std::string_view name, std::vector<const CPLXMLNode*>& found) {
    for (const CPLXMLNode* child = element->psChild; child != nullptr; child = child->psNext) {
        if (child->eType != CXT_Element) continue;
        if (child->pszValue == name) {
            found.push_back(child);
        } else {
            collect(child, name, found);
        }
    }
}

}  // namespace

XmlTree::XmlTree(const std::string& bytes, const std::string& root_name)
    : tree_(CPLParseXMLString(decodeXml(bytes).c_str())) {
    if (!tree_)
        throw InputError("not valid XML: " + (trimmed(bytes).empty() ? "the file is empty" : gdalMessage()));
    CPLStripXMLNamespace(tree_.get(), nullptr, TRUE);
    root_ = CPLGetXMLNode(tree_.get(), ("=" + root_name).c_str());
    if (root_ == nullptr)
        throw InputError(fmt::format("this is not a .{0} file: it has no <{0}> element", root_name));
}

std::string_view valueOf(const CPLXMLNode* element, const char* path) {
    return trimmed(CPLGetXMLValue(element, path, ""));
}

double requireNumberText(std::string_view text, std::string_view what) {
    if (const std::optional<double> number = parseNumber(replaced(text, ",", "."))) return *number;
    throw InputError(fmt::format("a {} is '{}', but must be a number", what, excerpt(text)));
}

std::vector<const CPLXMLNode*> descendants(const CPLXMLNode* element, std::string_view name) {
    std::vector<const CPLXMLNode*> found;
    collect(element, name, found);
    return found;
}

}  // namespace radiowing::geo
