#include "ui/study/study_form.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QSpinBox>

#include "core/base/error.h"
#include "core/scenario/limits.h"
#include "core/solve/planner.h"
#include "core/study/study_file.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

QByteArray bundledText(const QString& path) {
    QFile file(path);
    file.open(QIODevice::ReadOnly);
    return file.readAll();
}

Study papersStudy() {
    return parseStudy(bundledText(":/scenes/paper.study.json")
                          .replace("\"campus.json\"", bundledText(kBundledCampus))
                          .toStdString(),
                      {});
}

int newPlacementCount(const Study& study) {
    return countOf(study.placements) - static_cast<int>(std::ranges::count(study.placements, kOwnFleet));
}

}  // namespace

StudyForm::StudyForm(const Document& document)
    : document_(document),
      scenario_(new QComboBox),
      planners_(new QListWidget),
      sweeps_(new QPlainTextEdit),
      placements_(new QSpinBox),
      seeds_(new QSpinBox) {
    scenario_->addItem(tr("The one in the window"));
    planners_->setObjectName("studyPlanners");
    sweeps_->setObjectName("studySweeps");
    sweeps_->setToolTip(
        tr("A line for each parameter, such as radio.noise_dbm=-120,-90. The first is the charts' x axis"));
    sweeps_->setMaximumHeight(80);
    placements_->setObjectName("studyPlacements");
    placements_->setRange(0, limits::kStudyRuns);
    placements_->setSpecialValueText(tr("Only the scenario's own"));
    placements_->setToolTip(tr("Places the fleet anew this many times, and takes intervals over those"));
    seeds_->setObjectName("studySeeds");
    seeds_->setRange(1, limits::kStudyRuns);
    auto* form = new QFormLayout(this);
    form->setContentsMargins(0, 0, 0, 0);
    form->setRowWrapPolicy(QFormLayout::WrapAllRows);
    form->addRow(tr("Scenario"), scenario_);
    form->addRow(tr("Planners"), planners_);
    form->addRow(tr("Sweeps"), sweeps_);
    form->addRow(tr("Fleet placements"), placements_);
    form->addRow(tr("Seeds"), seeds_);
    showSettings(papersStudy());
}

void StudyForm::setStudy(const Study& study) {
    scenario_->removeItem(1);
    scenario_->addItem(study.sites.size() > 1
                           ? tr("The study's own %1 sites").arg(study.sites.size())
                           : tr("The study's own: %1").arg(toQt(study.sites.front().name)));
    scenario_->setCurrentIndex(1);
    showSettings(study);
}

void StudyForm::showSettings(const Study& study) {
    loaded_ = study;
    planners_->clear();
    for (const std::string& planner : study.planners)
        (new QListWidgetItem(toQt(planner), planners_))->setCheckState(Qt::Checked);
    for (const AlgorithmInfo& algorithm : algorithms()) {
        if (std::ranges::count(study.planners, algorithm.name) == 0)
            (new QListWidgetItem(toQt(algorithm.name), planners_))->setCheckState(Qt::Unchecked);
    }
    QStringList lines;
    for (const Sweep& sweep : study.sweeps) {
        QStringList values;
        for (const std::string& value : sweep.values) values << toQt(value);
        lines << toQt(sweep.key) + " = " + values.join(", ");
    }
    sweeps_->setPlainText(lines.join('\n'));
    placements_->setValue(newPlacementCount(study));
    seeds_->setValue(countOf(study.seeds));
}

Study StudyForm::study() const {
    Study study = loaded_;
    if (scenario_->currentIndex() == 0) {
        study.sites = {document_.scenario()};
        study.name = document_.scenario().name;
        study.radio_map =
            document_.maps().mapSet() ? document_.maps().mapSet()->path : std::filesystem::path();
    }
    study.planners.clear();
    for (int row = 0; row < planners_->count(); ++row) {
        if (planners_->item(row)->checkState() == Qt::Checked)
            study.planners.push_back(planners_->item(row)->text().toStdString());
    }
    study.sweeps.clear();
    for (const QString& line : sweeps_->toPlainText().split('\n')) {
        if (!line.trimmed().isEmpty()) study.sweeps.push_back(parseSweep(line.toStdString()));
    }
    if (placements_->value() != newPlacementCount(study))
        study.placements =
            placements_->value() == 0 ? std::vector{kOwnFleet} : firstSeeds(placements_->value());
    if (seeds_->value() != countOf(study.seeds)) study.seeds = firstSeeds(seeds_->value());
    requireSound(study);
    return study;
}

}  // namespace radiowing::ui
