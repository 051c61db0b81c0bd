#include "ui/charts/search_figures.h"

#include <map>

#include <QObject>

namespace radiowing::ui {

Figure sharesFigure(const Frame& frame, const Scenario& scenario) {
    Figure figure{.x_label = "Slot", .y_label = {}};
    const Table<double>& shares = frame.shares;
    const int ugv_count = countOf(scenario.ugvs);
    if (shares.empty() || shares.columns() != ugv_count * countOf(scenario.uavs)) return figure;
    int open_links = 0;
    for (int link = 0; link < shares.columns(); ++link) {
        const int ugv = link % ugv_count;
        figure.row_names.push_back(scenario.uavs[link / ugv_count].name + ", " + scenario.ugvs[ugv].name);
        Series bars{.name = figure.row_names.back(),
                    .colour = colourOfUgv(ugv),
                    .style = Series::Style::Bars,
                    .is_in_key = false};
        for (int t = 0; t < shares.rows(); ++t) {
            const double strength = strengthOfShare(shares(t, link));
            if (!(strength > 0)) continue;
            ++open_links;
            bars.points.insert(bars.points.end(), {{1.0 * t, link + 1.0}, {t + 1.0, link + 1.0}});
            bars.fills.push_back(strength);
        }
        figure.series.push_back(std::move(bars));
    }
    figure.x_until = shares.rows();
    figure.title = QObject::tr("Shares, on a log scale: %1 of %2 are open")
                       .arg(open_links)
                       .arg(shares.flat().size())
                       .toStdString();
    return figure;
}

Figure descentFigure(std::span<const std::shared_ptr<const Frame>> frames) {
    Figure figure{.x_label = "Iteration", .y_label = "Score of each draft"};
    Series kept{.name = "Kept", .colour = colourOfRun(0), .style = Series::Style::Cloud};
    Series dropped{.name = "Dropped", .colour = colourOfRun(1), .style = Series::Style::Cloud, .pattern = 6};
    /// Where a draft is drawn, and the line that ends there, if its first child may still carry that on.
    struct Drawn {
        Vec2 point;
        std::optional<int> open_line;
    };
    std::map<int, Drawn> drawn;
    for (const std::shared_ptr<const Frame>& frame : frames) {
        for (const Particle& draft : frame->particles) {
            const Provenance& made = draft.provenance;
            // The first flight is far below all others, and would flatten them.
            if (made.number == 0 || made.origin == Origin::FirstFlight || !std::isfinite(draft.fitness.total))
                continue;
            const Vec2 point{frame->history_size - 1.0, draft.fitness.total};
            (made.survives ? kept : dropped).points.push_back(point);
            std::optional<int> line;
            if (const auto parent = drawn.find(made.parent); parent != drawn.end()) {
                line = std::exchange(parent->second.open_line, std::nullopt).value_or(countOf(figure.series));
                if (line == countOf(figure.series))
                    figure.series.push_back({.name = "Descent",
                                             .colour = kLimitColour,
                                             .points = {parent->second.point},
                                             .is_in_key = figure.series.empty()});
                figure.series[*line].points.push_back(point);
            }
            drawn[made.number] = {.point = point, .open_line = line};
        }
    }
    dropped.is_in_key = !dropped.points.empty();
    figure.series.insert(figure.series.end(), {dropped, kept});
    return figure;
}

}  // namespace radiowing::ui
