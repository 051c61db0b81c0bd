#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/scenario/scenario.h"

namespace radiowing {

/// One scalar of a scenario. The JSON reader, `--set` and the form all work from these.
struct Parameter {
    enum class Kind { Real, OptionalReal, Integer, Flag, Choice };
    /// A flag is 0 or 1 and a choice is its index; only an OptionalReal may be empty.
    using Value = std::optional<double>;

    struct Access {
        Kind kind;
        Value (*get)(const Scenario&);
        void (*set)(Scenario&, Value);
    };

    /// "section.name", or "name" at the top level.
    std::string_view key;
    Access access;
    std::string_view label;
    std::string_view unit;
    double min;
    double max;
    std::string_view help;
    std::span<const std::string_view> choices{};
    /// False for a parameter that came after release 0.2. A file holds it only where it differs from its
    /// default, so that other scenarios keep their text, by which a study's folder knows its runs.
    bool is_always_saved = true;

    Kind kind() const { return access.kind; }
    std::string_view section() const;
    std::string_view name() const;

    Value get(const Scenario& scenario) const { return access.get(scenario); }
    /// Throws InputError, naming key, value and rule, if the value is not allowed.
    void check(Value value) const;
    /// Also keeps radio.noise_dbm in step with a noise figure. Setting another noise drops the figure.
    void set(Scenario& scenario, Value value) const;
    /// As `--set` spells it.
    std::string text(const Scenario& scenario) const;
};

std::span<const Parameter> parameters();

/// Throws InputError naming the nearest key.
const Parameter& findParameter(std::string_view key);

/// Applies "radio.max_power_w=2", or "radio.max_power_w=20 dBm".
void applyOverride(Scenario& scenario, std::string_view assignment);

}  // namespace radiowing
