#include "ui/panels/what_if_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

#include "core/scenario/route.h"
#include "core/scenario/same_problem.h"
#include "ui/support/text.h"

namespace radiowing::ui {
namespace {

/// The zones that were drawn since the plan was made.
std::vector<NoFlyZone> newZonesOf(const Document& document) {
    std::vector<NoFlyZone> zones = document.scenario().no_fly_zones;
    const std::size_t planned = document.result().value().problem->scenario.no_fly_zones.size();
    zones.erase(zones.begin(), zones.begin() + static_cast<std::ptrdiff_t>(std::min(planned, zones.size())));
    return zones;
}

QDoubleSpinBox* secondsBox(const char* name, double least_s, double most_s, double step_s, double value_s) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(name);
    box->setSuffix(QObject::tr(" s"));
    box->setDecimals(step_s == std::floor(step_s) ? 0 : 2);
    box->setRange(least_s, most_s);
    box->setSingleStep(step_s);
    box->setValue(value_s);
    return box;
}

/// An entry's data is the vehicle's index, or -1 for nobody.
template <class Vehicle, class IsOffered>
QComboBox* vehicleBox(const char* name, const std::vector<Vehicle>& vehicles, IsOffered is_offered) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->addItem(QObject::tr("nobody"), -1);
    for (int i = 0; i < countOf(vehicles); ++i) {
        if (is_offered(i)) box->addItem(toQt(vehicles[i].name), i);
    }
    return box;
}

}  // namespace

bool canAskWhatIf(const Document& document) {
    if (!document.result() ||
        document.result()->problem->slotCount() < document.result()->problem->firstSlot() + 3)
        return false;
    if (document.hasCurrentResult()) return true;
    Scenario without = document.scenario();
    const std::size_t added = newZonesOf(document).size();
    without.no_fly_zones.resize(without.no_fly_zones.size() - added);
    return added > 0 && posesSameProblem(document.result()->problem->scenario, without);
}

std::optional<Situation> askWhatIf(QWidget& parent, const Document& document, double slot) {
    // Copies, since the document may change while the dialog is open.
    const std::shared_ptr<const Problem> problem = document.result().value().problem;
    const bool has_logs = document.loggedFlight().has_value();
    const std::vector<NoFlyZone> zones = newZonesOf(document);
    const Scenario& scenario = problem->scenario;
    const double slot_s = scenario.slot_s;

    QDialog dialog(&parent);
    dialog.setObjectName("whatIfDialog");
    dialog.setWindowTitle(QObject::tr("What If"));
    auto* form = new QFormLayout(&dialog);
    form->addRow(
        new QLabel(QObject::tr("Plans the rest of the flight anew, and shows it beside carrying on.")));
    QDoubleSpinBox* moment =
        secondsBox("moment", problem->firstSlot() * slot_s, planDurationS(scenario) - 2 * slot_s, slot_s,
                   std::round(slot) * slot_s);
    form->addRow(QObject::tr("From"), moment);
    auto* from_logs = new QCheckBox(QObject::tr("As the open logs have it, and not as planned"), &dialog);
    from_logs->setObjectName("fromLogs");
    from_logs->setChecked(has_logs);
    from_logs->setEnabled(has_logs);
    form->addRow(QObject::tr("State"), from_logs);
    QComboBox* held = vehicleBox("heldUgv", scenario.ugvs, [&](int n) { return scenario.ugvs[n].moves(); });
    form->addRow(QObject::tr("Hold up"), held);
    constexpr double kUsualHoldS = 30;
    QDoubleSpinBox* hold = secondsBox("hold", slot_s, planDurationS(scenario), slot_s, kUsualHoldS);
    hold->setEnabled(false);
    QObject::connect(held, &QComboBox::currentIndexChanged, hold,
                     [hold](int index) { hold->setEnabled(index > 0); });
    form->addRow(QObject::tr("For"), hold);
    QComboBox* withdrawn = vehicleBox("withdrawnUav", scenario.uavs,
                                      [&](int m) { return problem->mayServe(m, problem->firstSlot()); });
    withdrawn->setToolTip(QObject::tr("It serves nobody from then on, and goes home"));
    form->addRow(QObject::tr("Take away"), withdrawn);
    form->addRow(
        QObject::tr("No-fly zones"),
        new QLabel(zones.empty() ? QObject::tr("To add one, draw it first, and then come here.")
                                 : QObject::tr("%1 drawn since the plan was made").arg(zones.size())));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText(QObject::tr("Plan the Rest"));
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    form->addRow(buttons);
    if (dialog.exec() != QDialog::Accepted || !document.result() || document.result()->problem != problem)
        return std::nullopt;

    const std::optional<LoggedFlight>& logged = document.loggedFlight();
    Situation situation = logged && from_logs->isChecked()
                              ? situationAfter(*logged, scenario, moment->value())
                              : Situation(scenario, moment->value());
    if (const int n = held->currentData().toInt(); n >= 0) situation.ugvs[n].hold_s = hold->value();
    if (const int m = withdrawn->currentData().toInt(); m >= 0) situation.uavs[m].is_withdrawn = true;
    situation.new_zones = zones;
    return situation;
}

}  // namespace radiowing::ui
