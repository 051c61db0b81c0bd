#pragma once

// Values as the window's fields show and take them, in the units that people think in.

#include <QString>

#include "core/scenario/parameters.h"

namespace radiowing::ui {

/// The unit in which a scenario holds a value, and that in which a field shows it. Both may be empty.
struct FieldUnits {
    std::string_view stored{};
    std::string_view shown = stored;
};

FieldUnits unitsOf(const Parameter& parameter);

/// Without its unit, and without an exponent.
QString shownNumber(double stored_value, const FieldUnits& units = {});
/// The value to store. A bare number is in the unit that is shown. Throws InputError.
double typedNumber(QString text, const FieldUnits& units = {});

/// As its field shows it; a number has no unit. Empty if it is unset.
QString shownValue(const Parameter& parameter, const Scenario& scenario);
/// For a parameter that is a number. Throws InputError, with its range in the unit that is shown.
Parameter::Value typedValue(const Parameter& parameter, const QString& text);
QString choiceTitle(const Parameter& parameter, int choice);

/// Latitude and longitude. Empty if the scenario has no place on Earth.
QString shownPlace(const Scenario& scenario, Vec2 point);
/// To the centimetre. Throws InputError, also for a place that is far from the site.
Vec2 typedPlace(const Scenario& scenario, const QString& text);

}  // namespace radiowing::ui
