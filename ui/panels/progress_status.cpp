#include "ui/panels/progress_status.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>

namespace radiowing::ui {

QWidget* makeProgressStatus(const Document& document, const PlanRunner& runner, const SearchReplay& replay) {
    auto* status = new QWidget;
    auto* label = new QLabel;
    auto* bar = new QProgressBar;
    bar->setFixedSize(160, 12);
    bar->setTextVisible(false);
    auto* layout = new QHBoxLayout(status);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addStretch();
    layout->addWidget(label);
    layout->addWidget(bar);

    const auto refresh = [&document, &runner, status, label, bar] {
        status->setVisible(document.maps().isBusy() || runner.isRunning());
        if (document.maps().isBusy())
            return label->setText(document.maps().mapSet() ? QObject::tr("Reading radio maps")
                                                           : QObject::tr("Tracing radio maps"));
        if (!runner.recording()) return;
        const Recording::Latest latest = runner.recording()->latest();
        label->setText(describeStage(latest.stage, latest.round));
        // How long a run will take is not known beforehand.
        bar->hide();
    };
    QObject::connect(&document.maps(), &MapSupply::changed, status, refresh);
    QObject::connect(&runner, &PlanRunner::runningChanged, status, refresh);
    QObject::connect(&replay, &SearchReplay::changed, status, refresh);
    QObject::connect(&document.maps(), &MapSupply::progress, bar, [bar](int done, int total) {
        bar->show();
        bar->setMaximum(total);
        bar->setValue(done);
    });
    return status;
}

}  // namespace radiowing::ui
