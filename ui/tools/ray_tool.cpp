#include <QCoreApplication>

#include "ui/tools/picking.h"
#include "ui/tools/tool.h"

namespace radiowing::ui {
namespace {

class RayTool : public Tool {
    Q_DECLARE_TR_FUNCTIONS(RayTool)
public:
    using Tool::Tool;

    bool addsObjects() const override { return false; }

    QString hint() const override {
        return tr("Click a point of the heat map to see the rays that reach it");
    }

    bool click(QPointF pixel) override {
        const double lowest_m = scenario().flight.min_altitude_m;
        if (const std::optional<RadioPresenter::Reading> reading = bench_.radio.readingAt(pixel)) {
            // The map was traced at the cells' centres, so the rays add up to its value there.
            bench_.state.probeAt(bench_.radio.grid()->centre(bench_.radio.grid()->cellAt(reading->point)));
        } else if (const std::optional<Vec2> point = groundUnder(scenario(), camera(), pixel, lowest_m)) {
            bench_.state.probeAt(scenario().terrain.above(*point, lowest_m));
        }
        return false;
    }

    Sketch sketch(std::optional<QPointF>) const override { return {}; }
};

}  // namespace

std::unique_ptr<Tool> makeRayTool(const Workbench& bench) {
    return std::make_unique<RayTool>(bench);
}

}  // namespace radiowing::ui
