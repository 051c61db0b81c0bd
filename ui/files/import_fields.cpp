#include "ui/files/import_fields.h"

#include <QObject>

#include "core/base/error.h"
#include "core/base/text.h"

namespace radiowing::ui {
namespace {

std::vector<double> numberList(const std::string& text, std::size_t count) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, count > 1 ? ", " : " ")) {
        if (const std::optional<double> number = parseNumber(replaced(part, ",", ".")))
            numbers.push_back(*number);
    }
    if (numbers.size() != count)
        throw InputError(QObject::tr("'%1' does not follow the example").arg(text.c_str()).toStdString());
    return numbers;
}

template <auto Member>
void takeText(ImportOptions& options, const std::string& text) {
    options.*Member = text;
}

template <auto Member>
void takeNumber(ImportOptions& options, const std::string& text) {
    options.*Member = numberList(text, 1)[0];
}

template <auto Member>
void takePoint(ImportOptions& options, const std::string& text) {
    const std::vector<double> numbers = numberList(text, 3);
    options.*Member = Vec3{numbers[0], numbers[1], numbers[2]};
}

void takeTransmitter(ImportOptions& options, const std::string& text) {
    const std::vector<double> numbers = numberList(text, 2);
    options.transmitter = {numbers[0], numbers[1]};
}

void takeColumns(ImportOptions& options, const std::string& text) {
    for (const std::string_view name : split(text, ", ")) options.columns.emplace_back(name);
}

constexpr std::array<std::string_view, 2> kHeightUnitNames{"m", "ft"};
constexpr std::array<std::string_view, 2> kUpAxisChoices{"y", "z"};
constexpr std::array<std::string_view, 10> kUsualEncodings{
    "UTF-8",   "WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1253",
    "GB18030", "CP950",        "CP932",        "EUC-JP",       "CP949"};

std::vector<ImportField> fieldsOfSitesAndRoutes() {
    using enum Importing;
    using enum AppliesTo;
    using Options = ImportOptions;
    return {
        {{Site},
         Any,
         "--default-height",
         QObject::tr("Default height, m"),
         takeNumber<&Options::default_height_m>,
         "9"},
        {{Site, Trees},
         Any,
         "--tree-height",
         QObject::tr("Trees' default height, m"),
         takeNumber<&Options::tree_height_m>,
         "15"},
        {{Site, Trees}, Gis, "--height-field", QObject::tr("Height"), takeText<&Options::height_field>},
        {{Site, Trees},
         Gis,
         "--height-unit",
         QObject::tr("Its unit"),
         takeText<&Options::height_unit>,
         nullptr,
         kHeightUnitNames},
        {{Site}, Gis, "--levels-field", QObject::tr("Levels"), takeText<&Options::levels_field>},
        {{Site},
         MeshFile,
         "--up-axis",
         QObject::tr("Up is"),
         takeText<&Options::up_axis>,
         nullptr,
         kUpAxisChoices},
        {{Site},
         MeshFile,
         "--length-unit",
         QObject::tr("Unit"),
         takeText<&Options::length_unit>,
         nullptr,
         kLengthUnitNames},
        {{Routes}, Table, "--x-column", QObject::tr("X or longitude"), takeText<&Options::x_column>},
        {{Routes}, Table, "--y-column", QObject::tr("Y or latitude"), takeText<&Options::y_column>},
        {{Routes},
         Metres,
         "--length-unit",
         QObject::tr("Their unit"),
         takeText<&Options::length_unit>,
         nullptr,
         kLengthUnitNames},
        {{Routes}, Any, "--time-column", QObject::tr("Time"), takeText<&Options::time_column>},
        {{Routes},
         GisOrTable,
         "--time-unit",
         QObject::tr("Its unit"),
         takeText<&Options::time_unit>,
         nullptr,
         kTimeUnitNames},
        {{Routes}, GisOrTable, "--vehicle-column", QObject::tr("Robot"), takeText<&Options::vehicle_column>},
        {{Routes},
         Any,
         "--speed",
         QObject::tr("Untimed speed, m/s"),
         takeNumber<&Options::speed_mps>,
         "4.5"}};
}

std::vector<ImportField> fieldsOfRadioAndText() {
    using enum Importing;
    using enum AppliesTo;
    using Options = ImportOptions;
    return {
        {{RadioMaps},
         Any,
         "--map-values",
         QObject::tr("Values"),
         takeText<&Options::map_values>,
         nullptr,
         kMapValueNames},
        {{RadioMaps, Measurements},
         Any,
         "--tx-power-dbm",
         QObject::tr("Transmit power, dBm"),
         takeNumber<&Options::transmit_power_dbm>,
         "30"},
        {{RadioMaps}, Any, "--transmitter", QObject::tr("Transmitter"), takeTransmitter, "10,-20"},
        {{Links, Measurements},
         Any,
         "--transmitter",
         QObject::tr("Transmitter"),
         takePoint<&Options::link_transmitter_m>,
         "10,-20,1.5"},
        {{Links, Measurements},
         Any,
         "--transmitter-degrees",
         QObject::tr("Or in degrees"),
         takePoint<&Options::link_transmitter_deg>,
         "50.08,14.42,1.5"},
        {{Links, Measurements},
         Any,
         "--receiver-height",
         QObject::tr("Receiver's height, m"),
         takeNumber<&Options::receiver_height_m>,
         "1.5"},
        {{Links, Measurements},
         Any,
         "--ground-altitude",
         QObject::tr("Ground's altitude, m"),
         takeNumber<&Options::ground_altitude_m>,
         "235"},
        {{Routes, Links, Measurements},
         Table,
         "--columns",
         QObject::tr("All columns"),
         takeColumns,
         "time,lat,lon"},
        {{Site}, GisOrCity, "--crs", QObject::tr("Coordinate system"), takeText<&Options::crs>, "EPSG:32633"},
        {{Raster, Trees, Routes},
         Any,
         "--crs",
         QObject::tr("Coordinate system"),
         takeText<&Options::crs>,
         "EPSG:32633"},
        {{Site, Trees, Routes, RadioMaps, Links, Measurements},
         GisOrTable,
         "--encoding",
         QObject::tr("Encoding"),
         takeText<&Options::encoding>,
         nullptr,
         kUsualEncodings}};
}

}  // namespace

const std::vector<ImportField>& importFields() {
    static const std::vector<ImportField> fields = [] {
        std::vector<ImportField> all = fieldsOfSitesAndRoutes();
        std::ranges::copy(fieldsOfRadioAndText(), std::back_inserter(all));
        return all;
    }();
    return fields;
}

}  // namespace radiowing::ui
