#pragma once

#include <cpl_minixml.h>

#include <string>
#include <vector>

namespace radiowing::geo {

/// A parsed XML file without its namespace prefixes. Entities and other files are not resolved.
class XmlTree {
public:
    /// Throws InputError unless the bytes are XML with a root of this name.
    XmlTree(const std::string& bytes, const std::string& root_name);

    const CPLXMLNode* root() const { return root_; }

private:
    CPLXMLTreeCloser tree_;
    const CPLXMLNode* root_ = nullptr;
};

/// The text of an attribute or child, by a path such as "TimeStamp.when"; "" is the element's own.
std::string_view valueOf(const CPLXMLNode* element, const char* path);

/// With a decimal point or comma. Throws InputError naming `what`.
double requireNumberText(std::string_view text, std::string_view what);

/// The outermost elements of this name under `element`, in order.
std::vector<const CPLXMLNode*> descendants(const CPLXMLNode* element, std::string_view name);

}  // namespace radiowing::geo
