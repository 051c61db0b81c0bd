#pragma once

#include <cpl_minixml.h>

#include <string_view>
#include <vector>

namespace radiowing::city {

/// The elements directly under one: all of them, or those of one name.
inline std::vector<const CPLXMLNode*> childElements(const CPLXMLNode* element, std::string_view name = {}) {
    std::vector<const CPLXMLNode*> found;
    for (const CPLXMLNode* child = element->psChild; child != nullptr; child = child->psNext) {
        if (child->eType == CXT_Element && (name.empty() || child->pszValue == name)) found.push_back(child);
    }
    return found;
}

}  // namespace radiowing::city
