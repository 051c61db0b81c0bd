#include "core/io/text/escaping.h"

#include <cpl_string.h>

#include <memory>

namespace radiowing {

std::string csvText(std::string_view text) {
    std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
    for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
    return text.find_first_of(",;\"\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string xmlText(std::string_view text) {
    std::string xml;
    for (const char letter : text) {
        switch (letter) {
            case '<': xml += "&lt;"; break;
            case '>': xml += "&gt;"; break;
            case '&': xml += "&amp;"; break;
            case '"': xml += "&quot;"; break;
            default: xml += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        }
    }
    return xml;
}

std::string toBase64(std::string_view bytes) {
    const std::unique_ptr<char, decltype(&VSIFree)> text(
        CPLBase64Encode(static_cast<int>(bytes.size()), reinterpret_cast<const GByte*>(bytes.data())),
        VSIFree);
    return text.get();
}

std::string fromBase64(std::string text) {
    text.resize(CPLBase64DecodeInPlace(reinterpret_cast<GByte*>(text.data())));
    return text;
}

}  // namespace radiowing
