#include <map>

#include "core/base/text.h"
#include "core/io/files.h"
#include "core/io/maps/readers.h"
#include "core/io/text/encoding.h"
#include "core/io/text/text_table.h"
#include "core/scenario/limits.h"

namespace radiowing::maps {
namespace {

/// Which column holds what; -1 for none. Without a header they are x, y, z and loss.
struct LossColumns {
    int header_line = 0;
    std::array<int, 3> position{0, 1, 2};
    int loss = 3;
    std::array<int, 2> transmitter{-1, -1};
    int time = -1;
};

std::optional<LossColumns> findLossColumns(const TextTable& table) {
    for (const TextTable::Row& row : table.firstRows()) {
        const LossColumns columns{
            row.line,
            {findColumn(row, {"x", "rxx"}), findColumn(row, {"y", "rxy"}),
             findColumn(row, {"z", "rxz", "height", "altitude"})},
            findColumn(row, {"pathloss", "loss", "pl", "路径损耗"}),
            {findColumn(row, {"txx", "transmitterx"}), findColumn(row, {"txy", "transmittery"})},
            findColumn(row, {"time"})};
        if (columns.loss >= 0 && columns.position[0] >= 0 && columns.position[1] >= 0) return columns;
    }
    return std::nullopt;
}

LossColumns requireLossColumns(const TextTable& table) {
    if (const std::optional<LossColumns> columns = findLossColumns(table)) {
        if (columns->position[2] < 0) throw InputError("the table has no column z");
        return *columns;
    }
    const std::vector<TextTable::Row>& rows = table.firstRows();
    if (rows.empty() || countOf(rows[0].cells) != 4 || !table.number(rows[0][0]))
        throw InputError(
            "this is no radio map: it is not a WinProp export, and no header names the columns x, y, z and "
            "loss");
    return {};
}

using SamplesByTransmitter = std::map<std::array<double, 3>, std::vector<LossSample>>;

/// The key is the transmitter's x and y, and the time.
SamplesByTransmitter readLossTable(const std::filesystem::path& file, const ImportOptions& options,
                                   Vec2 fallback, Report& report) {
    const TextTable table(decodeTable(readBytes(file, limits::kMapFileBytes), options.encoding, report));
    const LossColumns columns = requireLossColumns(table);
    SamplesByTransmitter samples;
    table.forEachRow(columns.header_line, [&](const TextTable::Row& row) {
        const auto number = [&](int column, const char* what, double otherwise = 0) {
            return column < 0 ? otherwise : table.requireNumber(row, column, what);
        };
        const bool missing = isMissingValue(row[columns.loss]);
        samples[{number(columns.transmitter[0], "tx_x", fallback.x),
                 number(columns.transmitter[1], "tx_y", fallback.y), number(columns.time, "time")}]
            .push_back({{number(columns.position[0], "x"), number(columns.position[1], "y"),
                         number(columns.position[2], "z")},
                        missing ? std::nan("") : number(columns.loss, "the loss")});
    });
    return samples;
}

}  // namespace

bool isLossTable(const std::string& head) {
    return findLossColumns(TextTable(head)).has_value();
}

std::vector<MapPart> listLossTable(const std::filesystem::path& file, const ImportOptions& options,
                                   Report& report) {
    const LossColumns columns = requireLossColumns(TextTable(decodeLeniently(readHead(file, 1 << 14))));
    const bool lists_transmitters = columns.transmitter[0] >= 0 && columns.transmitter[1] >= 0;
    std::optional<Vec2> named =
        options.transmitter ? options.transmitter : positionInName(file.stem().string());
    if (!named) named = positionInName(file.parent_path().filename().string());
    if (!lists_transmitters && !named)
        throw InputError(
            "it does not say where the transmitter is; add the columns tx_x and tx_y, name the file like "
            "tx_10_-20.csv, or give --transmitter X,Y");

    if (!lists_transmitters && columns.time < 0) {
        return {{{*named}, file, [=] {
                     Report unsaid;
                     SamplesByTransmitter samples = readLossTable(file, options, *named, unsaid);
                     return samples.empty() ? std::vector<LossSample>() : std::move(samples.begin()->second);
                 }}};
    }
    const auto all = std::make_shared<const SamplesByTransmitter>(
        readLossTable(file, options, named.value_or(Vec2()), report));
    std::vector<MapPart> parts;
    for (const auto& entry : *all) {
        const std::array<double, 3> key = entry.first;
        parts.push_back({{{key[0], key[1]}, key[2]}, file, [all, key] { return all->at(key); }});
    }
    return parts;
}

}  // namespace radiowing::maps
