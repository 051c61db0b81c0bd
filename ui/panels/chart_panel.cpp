#include "ui/panels/chart_panel.h"

#include <QBoxLayout>
#include <QScrollArea>

#include "core/figure/result_figures.h"
#include "ui/charts/figure_view.h"

namespace radiowing::ui {

QWidget* makeChartPanel(const Document& document, ViewState& state) {
    auto* column = new QWidget;
    auto* layout = new QVBoxLayout(column);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(1);
    for (const Chart chart : {Chart::Timetable, Chart::Rate, Chart::Power, Chart::Speed, Chart::Turn}) {
        auto* view =
            new FigureView((std::string(kChartNames[static_cast<std::size_t>(chart)]) + "Chart").c_str());
        view->setMinimumHeight(205);
        layout->addWidget(view);
        QObject::connect(&document, &Document::resultChanged, view, [&document, view, chart] {
            view->setFigure(document.result() ? figureOf(*document.result(), chart) : Figure());
        });
        QObject::connect(&state, &ViewState::timeChanged, view, [&document, &state, view] {
            view->setCursorX(state.time() * document.scenario().slot_s);
        });
        QObject::connect(view, &FigureView::picked, &state, [&document, &state](double time_s) {
            state.setTime(std::round(time_s / document.scenario().slot_s));
        });
    }
    auto* scroll = new QScrollArea;
    scroll->setWidget(column);
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    return scroll;
}

}  // namespace radiowing::ui
