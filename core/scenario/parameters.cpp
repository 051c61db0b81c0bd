#include "core/scenario/parameters.h"

#include <fmt/core.h>

#include <cmath>
#include <vector>

#include "core/base/error.h"
#include "core/base/quantity.h"
#include "core/base/text.h"

namespace radiowing {

std::string_view Parameter::section() const {
    const std::size_t dot_at = key.find('.');
    return dot_at == std::string_view::npos ? std::string_view() : key.substr(0, dot_at);
}

std::string_view Parameter::name() const {
    return section().empty() ? key : key.substr(section().size() + 1);
}

void Parameter::check(Value value) const {
    if (!value) {
        if (kind() == Kind::OptionalReal) return;
        throw InputError(fmt::format("⟦{}⟧ needs a value", key));
    }
    if (std::isnan(*value) || *value < min || *value > max) {
        throw InputError(fmt::format("⟦{}⟧ is {:g}, but must be from {:g} to {:g}{}{}", key, *value, min, max,
                                     unit.empty() ? "" : " ", unit));
    }
    if (kind() == Kind::Integer && *value != std::floor(*value)) {
        throw InputError(fmt::format("⟦{}⟧ is {:g}, but must be a whole number", key, *value));
    }
}

void Parameter::set(Scenario& scenario, Value value) const {
    check(value);
    access.set(scenario, value);
    RadioSettings& radio = scenario.radio;
    if (!radio.noise_figure_db) return;
    const double noise_dbm = noiseDbm(radio.bandwidth_hz, *radio.noise_figure_db);
    if (key != "radio.noise_dbm") {
        radio.noise_dbm = noise_dbm;
    } else if (radio.noise_dbm != noise_dbm) {
        radio.noise_figure_db.reset();
    }
}

std::string Parameter::text(const Scenario& scenario) const {
    const Value value = get(scenario);
    if (!value) return "null";
    if (kind() == Kind::Flag) return *value != 0 ? "true" : "false";
    if (kind() == Kind::Choice) return std::string(choices[static_cast<std::size_t>(*value)]);
    return fmt::format("{}", *value);
}

const Parameter& findParameter(std::string_view key) {
    std::vector<std::string_view> keys;
    for (const Parameter& parameter : parameters()) keys.push_back(parameter.key);
    return parameters()[indexOfWord("parameter", key, keys)];
}

void applyOverride(Scenario& scenario, std::string_view assignment) {
    const std::size_t equals_at = assignment.find('=');
    if (equals_at == std::string_view::npos) {
        throw InputError(fmt::format("'{}' is not of the form KEY=VALUE", assignment));
    }
    const Parameter& parameter = findParameter(trimmed(assignment.substr(0, equals_at)));
    const std::string_view given = trimmed(assignment.substr(equals_at + 1));
    const std::string word = lowercase(given);
    constexpr std::array<std::string_view, 6> kFlagWords{"false", "true", "off", "on", "0", "1"};

    Parameter::Value value;
    if (parameter.kind() == Parameter::Kind::Flag) {
        value = indexOfWord(asTerm(parameter.key), word, kFlagWords) % 2;
    } else if (parameter.kind() == Parameter::Kind::Choice) {
        value = indexOfWord(asTerm(parameter.key), word, parameter.choices);
    } else if (word != "null") {
        value = parseQuantity(given, parameter.unit, parameter.unit);
        if (!value)
            throw InputError(fmt::format("⟦{}⟧ is '{}', but must be {}", parameter.key, given,
                                         quantityRule(parameter.unit)));
    }
    parameter.set(scenario, value);
}

}  // namespace radiowing
