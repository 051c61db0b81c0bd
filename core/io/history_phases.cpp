#include "core/io/history_phases.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/text.h"

namespace radiowing {
namespace {

constexpr int kHistoryPhaseColumns = 3;

}  // namespace

void writeHistoryPhases(Hdf5File& file, const std::string& path, std::span<const HistoryPoint> history) {
    if (history.empty() || !history.front().phase) return;
    std::vector<double> rows;
    for (const HistoryPoint& point : history)
        rows.insert(rows.end(),
                    {1.0 * static_cast<int>(point.phase.value()), 1.0 * point.round, point.spread_m});
    file.write(path, datasetShape(history.size(), kHistoryPhaseColumns), rows);
    file.writeAttribute(path, "columns", "phase,round,spread_m");
    file.writeAttribute(path, "phases", fmt::format("{}", fmt::join(kPhaseNames, ",")));
}

void readHistoryPhases(const Hdf5File& file, const std::string& path, std::span<HistoryPoint> history) {
    if (!file.has(path)) return;
    const std::vector<double> rows =
        file.readNumbers(path, datasetShape(history.size(), kHistoryPhaseColumns));
    const std::string text = file.readTextAttribute(path, "phases");
    const std::vector<std::string_view> names = split(text, ",");
    const auto below = [&](double value, double end) {
        if (!(value >= 0 && value < end) || value != std::floor(value))
            throw InputError(fmt::format("{} holds the impossible value {}", path, value));
        return static_cast<int>(value);
    };
    constexpr double kMostRounds = 1e9;
    for (std::size_t i = 0; i < history.size(); ++i) {
        const std::span<const double> row = std::span(rows).subspan(i * kHistoryPhaseColumns);
        history[i].phase =
            static_cast<Phase>(indexOfWord("phase", names[below(row[0], countOf(names))], kPhaseNames));
        history[i].round = below(row[1], kMostRounds);
        history[i].spread_m = row[2];
    }
}

}  // namespace radiowing
