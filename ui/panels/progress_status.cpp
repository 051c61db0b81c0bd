#include "ui/panels/progress_status.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>

#include "ui/support/text.h"

namespace radiowing::ui {

QWidget* makeProgressStatus(const Document& document, const PlanRunner& runner, const SearchReplay& replay) {
    auto* status = new QWidget;
    auto* label = new QLabel;
    auto* bar = new QProgressBar;
    bar->setFixedSize(160, 12);
    bar->setTextVisible(false);
    auto* layout = new QHBoxLayout(status);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(label);
    layout->addWidget(bar);

    const auto refresh = [&document, &runner, status, label, bar] {
        status->setVisible(document.isTracing() || runner.isRunning());
        if (document.isTracing()) return label->setText(QObject::tr("Tracing radio maps"));
        if (!runner.recording()) return;
        const Recording::Latest latest = runner.recording()->latest();
        label->setText(QObject::tr("Planning: round %1, %2")
                           .arg(latest.round + 1)
                           .arg(toQt(kStageNames[static_cast<std::size_t>(latest.stage)])));
        bar->setMaximum(document.scenario().sca.rounds + 1);
        bar->setValue(latest.round + 1);
    };
    QObject::connect(&document, &Document::problemChanged, status, refresh);
    QObject::connect(&runner, &PlanRunner::runningChanged, status, refresh);
    QObject::connect(&replay, &SearchReplay::changed, status, refresh);
    QObject::connect(&document, &Document::traceProgress, bar, [bar](int done, int total) {
        bar->setMaximum(total);
        bar->setValue(done);
    });
    return status;
}

}  // namespace radiowing::ui
