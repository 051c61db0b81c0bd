#include "ui/support/user_units.h"

#include <QHash>
#include <QLocale>

#include "core/base/error.h"
#include "core/base/quantity.h"
#include "core/base/text.h"
#include "core/geometry/geo_text.h"
#include "ui/support/text.h"

namespace radiowing::ui {

FieldUnits unitsOf(const Parameter& parameter) {
    const std::string_view key = parameter.key;
    const std::string_view unit = parameter.unit;
    if (unit == "W" && parameter.section() == "radio") return {unit, "dBm"};
    if (unit == "Hz") return {unit, key == "radio.frequency_hz" ? "GHz" : "MHz"};
    // Pilots give a climb and a descent in m/s.
    if (unit == "m/s" && !containsAny(key, {"climb", "descent"})) return {unit, "km/h"};
    if (isOneOf(key, {"aircraft.hover_time_s", "flight.battery_swap_s"})) return {unit, "min"};
    return {unit};
}

QString shownNumber(double stored_value, const FieldUnits& units) {
    // A converted value has digits that nobody typed, as 0.5 W is 26.9897 dBm.
    const int digits = units.stored == units.shown ? 11 : (units.shown == "dBm" ? 4 : 7);
    const double value = converted(stored_value, units.stored, units.shown).value_or(stored_value);
    return QString::number(QString::number(value, 'g', digits).toDouble(), 'f',
                           QLocale::FloatingPointShortest);
}

double typedNumber(QString text, const FieldUnits& units) {
    text.replace(QLocale().decimalPoint(), ".");
    if (const std::optional<double> number = parseQuantity(text.toStdString(), units.stored, units.shown))
        return *number;
    throw InputError(QObject::tr("“%1” is not %2").arg(text, toQt(quantityRule(units.shown))).toStdString());
}

QString shownValue(const Parameter& parameter, const Scenario& scenario) {
    const Parameter::Value value = parameter.get(scenario);
    if (!value) return {};
    if (parameter.kind() == Parameter::Kind::Flag)
        return *value != 0 ? QObject::tr("on") : QObject::tr("off");
    if (parameter.kind() == Parameter::Kind::Choice) return choiceTitle(parameter, static_cast<int>(*value));
    return shownNumber(*value, unitsOf(parameter));
}

Parameter::Value typedValue(const Parameter& parameter, const QString& text) {
    if (text.trimmed().isEmpty()) return std::nullopt;
    const FieldUnits units = unitsOf(parameter);
    const double value = typedNumber(text, units);
    if (value >= parameter.min && value <= parameter.max) return value;
    throw InputError(QObject::tr("%1 is %2, but must be from %3 to %4 %5")
                         .arg(toQt(asTerm(parameter.key)), shownNumber(value, units),
                              shownNumber(parameter.min, units), shownNumber(parameter.max, units),
                              toQt(units.shown))
                         .trimmed()
                         .toStdString());
}

QString choiceTitle(const Parameter& parameter, int choice) {
    static const QHash<QString, QString> titles{
        {"objective=min_rate", QObject::tr("Best rate for the worst-served")},
        {"objective=data", QObject::tr("Most data")},
        {"objective=delay", QObject::tr("Freshest data")},
        {"objective=time", QObject::tr("All data, soonest")},
        {"objective=energy", QObject::tr("All data, least energy")},
        {"autopilot.kind=none", QObject::tr("no autopilot")},
        {"autopilot.kind=px4", "PX4"},
        {"autopilot.kind=ardupilot", "ArduCopter"},
        {"radio.maps=whole", QObject::tr("every cell")},
        {"radio.maps=needed", QObject::tr("only what a plan needs")}};
    QString name = toQt(parameter.choices[choice]);
    const QString key = toQt(parameter.key) + '=' + name;
    return titles.value(key, name.replace('_', ' '));
}

QString shownPlace(const Scenario& scenario, Vec2 point) {
    return scenario.origin ? toQt(geoText(LocalFrame(*scenario.origin).toGeographic(point))) : QString();
}

Vec2 typedPlace(const Scenario& scenario, const QString& text) {
    // A point beyond this has a wrong sign, or its two numbers the wrong way round.
    constexpr double kFarthestM = 50'000;
    const std::optional<GeoPoint> place = parseGeoPoint(text.toStdString());
    if (!place || !scenario.origin)
        throw InputError(QObject::tr("“%1” is not a latitude and a longitude, such as 39.0983, -77.1585")
                             .arg(text)
                             .toStdString());
    const Vec2 point = toCentimetre(LocalFrame(*scenario.origin).toLocal(*place));
    if (const double away_m = distance(point, flightVolume(scenario).centre().xy()); away_m > kFarthestM)
        throw InputError(
            QObject::tr(
                "That is %1 km from the site. The latitude comes first, and south and west are negative")
                .arg(away_m / 1000, 0, 'f', 0)
                .toStdString());
    return point;
}

}  // namespace radiowing::ui
