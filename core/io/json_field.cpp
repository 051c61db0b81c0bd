#include "core/io/json_field.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.h"
#include "core/base/table.h"
#include "core/base/text.h"
#include "core/scenario/limits.h"

namespace radiowing {
namespace {

using PlainJson = nlohmann::json;

/// A first pass that builds nothing. The library would keep the last of two equal keys in silence.
class StructureCheck : public nlohmann::json_sax<PlainJson> {
public:
    bool null() override { return true; }
    bool boolean(bool) override { return true; }
    bool number_integer(number_integer_t) override { return true; }
    bool number_unsigned(number_unsigned_t) override { return true; }
    bool number_float(number_float_t, const string_t&) override { return true; }
    bool string(string_t&) override { return true; }
    bool binary(binary_t&) override { return true; }
    bool start_object(std::size_t) override { return open(); }
    bool start_array(std::size_t) override { return open(); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        if (!keys_.back().insert(name).second)
            throw InputError(fmt::format("the key '{}' is given twice in one object", name));
        return true;
    }

    bool parse_error(std::size_t, const std::string&, const nlohmann::detail::exception& error) override {
        const std::string_view message = error.what();
        throw InputError(fmt::format("not valid JSON: {:.300}", message.substr(message.find("] ") + 2)));
    }

private:
    bool open() {
        keys_.emplace_back();
        if (countOf(keys_) > limits::kJsonDepth)
            throw InputError(fmt::format("the JSON is nested more than {} deep", limits::kJsonDepth));
        return true;
    }
    bool close() {
        keys_.pop_back();
        return true;
    }

    std::vector<std::set<std::string>> keys_;
};

}  // namespace

PlainJson parseJson(std::string_view text) {
    if (trimmed(text).empty()) throw InputError("the file is empty");
    StructureCheck check;
    PlainJson::sax_parse(text, &check);
    return PlainJson::parse(text);
}

void JsonField::require(bool holds, std::string_view expected) const {
    if (holds) return;
    const std::string found = value_->dump(-1, ' ', true);
    constexpr std::size_t kShown = 40;
    throw InputError(fmt::format("{} must be {}, not {}{}", path_.empty() ? "the file" : path_, expected,
                                 found.substr(0, kShown), found.size() > kShown ? "..." : ""));
}

std::string JsonField::pathOf(std::string_view key) const {
    return path_.empty() ? std::string(key) : fmt::format("{}.{}", path_, key);
}

std::optional<JsonField> JsonField::find(std::string_view key) const {
    require(value_->is_object(), "an object");
    const auto member = value_->find(key);
    if (member == value_->end() || member->is_null()) return std::nullopt;
    return JsonField(*member, pathOf(key));
}

JsonField JsonField::at(std::string_view key) const {
    if (std::optional<JsonField> member = find(key)) return *member;
    throw InputError(pathOf(key) + " is missing");
}

void JsonField::allowOnly(std::span<const std::string_view> keys) const {
    require(value_->is_object(), "an object");
    for (const auto& member : value_->items()) {
        if (std::ranges::find(keys, member.key()) != keys.end()) continue;
        throw InputError((path_.empty() ? "" : path_ + ": ") + unknownWordMessage("key", member.key(), keys));
    }
}

std::vector<JsonField> JsonField::elements() const {
    require(value_->is_array(), "a list");
    std::vector<JsonField> fields;
    for (const PlainJson& element : *value_)
        fields.emplace_back(element, fmt::format("{}[{}]", path_, fields.size()));
    return fields;
}

std::vector<JsonField> JsonField::elementsOf(std::string_view key) const {
    const std::optional<JsonField> member = find(key);
    return member ? member->elements() : std::vector<JsonField>();
}

double JsonField::number() const {
    require(value_->is_number(), "a number");
    return value_->get<double>();
}

std::vector<double> JsonField::numbers(int count, std::string_view shape) const {
    require(value_->is_array() && countOf(*value_) == count &&
                std::all_of(value_->begin(), value_->end(),
                            [](const PlainJson& element) { return element.is_number(); }),
            shape);
    return value_->get<std::vector<double>>();
}

bool JsonField::isText() const {
    return value_->is_string();
}

bool JsonField::isList() const {
    return value_->is_array();
}

bool JsonField::isObject() const {
    return value_->is_object();
}

std::vector<std::string> JsonField::keys() const {
    require(value_->is_object(), "an object");
    std::vector<std::string> names;
    for (const auto& member : value_->items()) names.push_back(member.key());
    return names;
}

std::string JsonField::dump() const {
    return value_->dump();
}

bool JsonField::flag() const {
    require(value_->is_boolean(), "true or false");
    return value_->get<bool>();
}

std::string JsonField::text() const {
    require(value_->is_string(), "text");
    return value_->get<std::string>();
}

std::string JsonField::textOr(std::string_view key, const std::string& fallback) const {
    const std::optional<JsonField> member = find(key);
    return member ? member->text() : fallback;
}

int JsonField::choice(std::span<const std::string_view> names) const {
    return indexOfWord(path_, lowercase(trimmed(text())), names);
}

}  // namespace radiowing
