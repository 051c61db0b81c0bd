#include "core/io/raster/esri_grid.h"

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text/text_table.h"

namespace radiowing::raster {

std::string checkedEsriGrid(std::string_view text) {
    std::string checked;
    double wanted = 1;
    double found = 0;
    int sizes = 0;
    for (const std::string_view line : split(text, "\r\n")) {
        const std::vector<std::string_view> words = split(line, " \t;");
        if (words.empty()) continue;
        const std::string key = lowercase(words[0]);
        const bool is_size = key == "ncols" || key == "nrows";
        if (is_size || isOneOf(key, {"xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx",
                                     "dy", "nodata_value"})) {
            if (is_size) wanted *= parseNumber(words.back()).value_or(0);
            sizes += is_size ? 1 : 0;
            checked += fmt::format("{} {}\n", key, replaced(std::string(words.back()), ",", "."));
            continue;
        }
        for (const std::string_view word : words) {
            const std::string value = replaced(std::string(word), ",", ".");
            const bool is_level = parseNumber(value).has_value();
            if (!is_level && !isMissingValue(word) &&
                !isOneOf(lowercase(word), {"*", "-nan", "-1.#inf", "-1.#ind"}))
                throw InputError(fmt::format("value {:.0f} of the grid is '{}', but must be a level",
                                             found + 1, excerpt(word)));
            checked += (is_level ? value : "-99999") + " ";
            ++found;
        }
        checked += '\n';
    }
    if (sizes != 2) throw InputError("an ESRI grid must begin with ncols and nrows");
    if (found != wanted)
        throw InputError(fmt::format(
            "the grid has {:.0f} values, but its header asks for {:.0f}; it is cut off or damaged", found,
            wanted));
    return checked;
}

}  // namespace radiowing::raster
