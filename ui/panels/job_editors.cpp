#include "ui/panels/job_editors.h"

#include <QComboBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QSpinBox>
#include <QTableWidget>

#include "core/base/error.h"
#include "core/base/quantity.h"
#include "core/scenario/fleet.h"
#include "core/scenario/limits.h"
#include "core/scenario/presets.h"
#include "core/scenario/radios.h"
#include "core/scenario/route.h"
#include "ui/support/text.h"
#include "ui/support/user_units.h"

namespace radiowing::ui {
namespace {

/// Calls `show` now and after every edit. The caller calls it after a refusal.
void followScenario(const Document& document, QWidget* editor, const std::function<void()>& show) {
    QObject::connect(&document, &Document::scenarioChanged, editor, show);
    show();
}

QComboBox* makeChoiceList(const char* name, const QString& tip, const QString& when_own) {
    auto* list = new QComboBox;
    list->setObjectName(name);
    list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    list->setToolTip("<p>" + tip + "</p>");
    list->setPlaceholderText(when_own);
    return list;
}

enum RobotColumn { kSpeedColumn, kHoldsColumn, kStreamsColumn, kDeadlineColumn, kRobotColumns };
constexpr std::array<FieldUnits, kRobotColumns> kRobotUnits{
    {{"m/s", "km/h"}, {"Mbit", "MB"}, {"Mbit/s"}, {"s"}}};

bool hasOwnSpeed(const Ugv& ugv) {
    return ugv.moves() && ugv.times_s.empty();
}

/// Nothing for a cell that is left empty.
std::optional<double> robotValue(const Ugv& ugv, int column) {
    if (column == kSpeedColumn) return hasOwnSpeed(ugv) ? std::optional(ugv.speed_mps) : std::nullopt;
    if (column == kDeadlineColumn) return ugv.deadline_s;
    const double amount = column == kHoldsColumn ? ugv.stored_mbit : ugv.stream_mbps;
    return amount > 0 ? std::optional(amount) : std::nullopt;
}

void setRobotValue(Scenario& scenario, int row, int column, const QString& text) {
    const bool had_data = hasData(scenario);
    const bool is_cleared = text.trimmed().isEmpty() && column != kSpeedColumn;
    const std::optional<double> value =
        is_cleared ? std::nullopt : std::optional(typedNumber(text, kRobotUnits[column]));
    Ugv& ugv = scenario.ugvs[row];
    if (column == kSpeedColumn) ugv.speed_mps = value.value();
    if (column == kHoldsColumn) ugv.stored_mbit = value.value_or(0);
    if (column == kStreamsColumn) ugv.stream_mbps = value.value_or(0);
    if (column == kDeadlineColumn) ugv.deadline_s = value;
    if (!had_data) adoptDataObjective(scenario);
}

void showRobots(QTableWidget& table, const Scenario& scenario) {
    constexpr int kMostRowsAtOnce = 6;
    constexpr int kWidestName = 74;
    const QSignalBlocker quiet(table);
    table.setRowCount(countOf(scenario.ugvs));
    QStringList names;
    for (int row = 0; row < table.rowCount(); ++row) {
        const Ugv& ugv = scenario.ugvs[row];
        names << table.fontMetrics().elidedText(toQt(ugv.name).simplified(), Qt::ElideMiddle, kWidestName);
        for (int column = 0; column < kRobotColumns; ++column) {
            if (table.item(row, column) == nullptr) table.setItem(row, column, new QTableWidgetItem);
            QTableWidgetItem& cell = *table.item(row, column);
            const std::optional<double> value = robotValue(ugv, column);
            const bool is_fixed = column == kSpeedColumn && !hasOwnSpeed(ugv);
            cell.setText(is_fixed ? "–" : (value ? shownNumber(*value, kRobotUnits[column]) : QString()));
            cell.setFlags(is_fixed ? Qt::NoItemFlags
                                   : Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsEditable);
            cell.setTextAlignment(Qt::AlignCenter);
        }
    }
    table.setVerticalHeaderLabels(names);
    table.setFixedHeight(table.horizontalHeader()->sizeHint().height() + 2 * table.frameWidth() +
                         std::min(table.rowCount(), kMostRowsAtOnce) *
                             table.verticalHeader()->defaultSectionSize());
}

/// Choosing an aircraft never brings a flight nearer to the walls, and drops only the airframe of another
/// preset.
void chooseAircraft(Scenario& scenario, const Preset& preset) {
    const auto namesAirframe = [](std::string_view assignment) {
        return assignment.starts_with("aircraft.");
    };
    if (const Preset* before = presetOf(scenario);
        before != nullptr && std::ranges::any_of(before->assignments, namesAirframe))
        scenario.aircraft = {};
    const double clearance_m = scenario.flight.clearance_m;
    applyPreset(scenario, preset.name);
    scenario.flight.clearance_m = std::max(scenario.flight.clearance_m, clearance_m);
}

}  // namespace

QWidget* makeDurationEditor(const Document& document, const FormEdit& edit) {
    auto* line = new QLineEdit;
    line->setObjectName("duration");
    line->setToolTip(QObject::tr(
        "<p>How long the job lasts, as 15, 14:56 or 90 s. On a new site it follows the longest route, "
        "until you set it.</p>"));
    const auto show = [line, &document] {
        line->setText(toQt(clockText(planDurationS(document.scenario()))));
    };
    followScenario(document, line, show);
    QObject::connect(line, &QLineEdit::editingFinished, line, [line, edit, show] {
        if (!line->isModified()) return;
        edit(QObject::tr("change the duration"), [line](Scenario& scenario) {
            constexpr double kLongestS = (limits::kSlots - 1) * limits::kSlotS;
            const double duration_s = typedNumber(line->text(), {"s", "min"});
            if (duration_s <= 0 || duration_s > kLongestS)
                throw InputError(QObject::tr("The duration must be over 0, and at most %1 hours")
                                     .arg(kLongestS / 3600)
                                     .toStdString());
            setPlanDuration(scenario, duration_s);
        });
        show();
    });
    return line;
}

QWidget* makeRobotTable(const Document& document, const FormEdit& edit) {
    auto* table = new QTableWidget(0, kRobotColumns);
    table->setObjectName("robots");
    table->setHorizontalHeaderLabels({QObject::tr("Speed\nkm/h"), QObject::tr("Holds\nMB"),
                                      QObject::tr("Streams\nMbit/s"), QObject::tr("Deadline\ns")});
    table->setToolTip(QObject::tr(
        "<p>The data that each robot holds at the start, and that it makes all the time. Data that does "
        "not arrive within its deadline is dropped. Tab goes to the next cell.</p>"));
    QFont small = table->font();
    small.setPointSizeF(0.85 * small.pointSizeF());
    table->horizontalHeader()->setFont(small);
    table->horizontalHeader()->setMinimumSectionSize(30);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->verticalHeader()->setMinimumSectionSize(1);
    table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 5);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    const auto show = [table, &document] { showRobots(*table, document.scenario()); };
    followScenario(document, table, show);
    QObject::connect(table, &QTableWidget::itemChanged, table,
                     [&document, edit, show](QTableWidgetItem* cell) {
                         edit(QObject::tr("change %1").arg(toQt(document.scenario().ugvs[cell->row()].name)),
                              [cell](Scenario& scenario) {
                                  setRobotValue(scenario, cell->row(), cell->column(), cell->text());
                              });
                         show();
                     });
    return table;
}

QWidget* makeAircraftChoice(const Document& document, const FormEdit& edit) {
    QComboBox* list = makeChoiceList(
        "aircraft",
        QObject::tr("Sets the limits of a real autopilot and airframe, or the paper's ideal UAV and radio."),
        QObject::tr("Your own limits"));
    for (const Preset& preset : presets()) {
        list->addItem(translated(preset.title), toQt(preset.name));
        list->setItemData(list->count() - 1, translated(preset.summary), Qt::ToolTipRole);
    }
    const auto show = [list, &document] {
        const Preset* preset = presetOf(document.scenario());
        list->setCurrentIndex(preset != nullptr ? list->findData(toQt(preset->name)) : -1);
    };
    followScenario(document, list, show);
    QObject::connect(list, &QComboBox::activated, list, [edit, show](int row) {
        edit(QObject::tr("choose the aircraft"),
             [row](Scenario& scenario) { chooseAircraft(scenario, presets()[row]); });
        show();
    });
    return list;
}

QWidget* makeDroneCount(const Document& document, const FormEdit& edit) {
    auto* count = new QSpinBox;
    count->setObjectName("droneCount");
    count->setRange(0, limits::kUavs);
    count->setKeyboardTracking(false);
    count->setToolTip(QObject::tr(
        "<p>Each new one starts beside the others. How Many? finds the fewest that do the job.</p>"));
    const auto show = [count, &document] {
        const QSignalBlocker quiet(count);
        count->setValue(countOf(document.scenario().uavs));
    };
    followScenario(document, count, show);
    QObject::connect(count, &QSpinBox::valueChanged, count, [edit, show](int uavs) {
        edit(QObject::tr("change the number of drones"), [uavs](Scenario& scenario) {
            if (uavs == 0) return scenario.uavs.clear();
            if (scenario.uavs.empty()) placePads(scenario, flightVolume(scenario).centre().xy());
            resizeFleet(scenario, uavs);
        });
        show();
    });
    return count;
}

QWidget* makeRadioChoice(const Document& document, const FormEdit& edit) {
    QComboBox* list = makeChoiceList(
        "radio",
        QObject::tr("Sets the band, the noise, the power, the rates and how the air is shared. For rates "
                    "of your own, use File > Import."),
        QObject::tr("Your own table"));
    for (const Radio& radio : radios()) list->addItem(translated(radio.summary), toQt(radio.name));
    // The form is narrower than the entries.
    list->view()->setMinimumWidth(list->view()->sizeHintForColumn(0));
    const auto show = [list, &document] {
        const Radio* radio = radioOf(document.scenario());
        list->setCurrentIndex(radio != nullptr ? list->findData(toQt(radio->name)) : -1);
    };
    followScenario(document, list, show);
    QObject::connect(list, &QComboBox::activated, list, [edit, show](int row) {
        const std::string_view name = radios()[row].name;
        edit(QObject::tr("choose the radio %1").arg(toQt(name)),
             [name](Scenario& scenario) { useRadio(scenario, name); });
        show();
    });
    return list;
}

}  // namespace radiowing::ui
