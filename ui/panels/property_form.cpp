#include "ui/panels/property_form.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QTableWidget>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/scenario/route.h"
#include "ui/support/dialogs.h"
#include "ui/support/text.h"
#include "ui/tools/edits.h"

namespace radiowing::ui {
namespace {

double typedNumber(QString text) {
    if (const std::optional<double> number =
            parseNumber(text.replace(QLocale().decimalPoint(), ".").toStdString()))
        return *number;
    throw InputError(PropertyForm::tr("'%1' is not a number").arg(text).toStdString());
}

QString shownNumber(double value) {
    return QString::number(value, 'g', 11);
}

}  // namespace

PropertyForm::PropertyForm(Document& document, ViewState& state, ObjectId object)
    : document_(document),
      state_(state),
      object_(object),
      form_(new QFormLayout(this)),
      error_(makeErrorLabel("propertyError")) {
    form_->setVerticalSpacing(3);
    form_->setContentsMargins(6, 6, 6, 6);
    addName();
    switch (object.kind) {
        case ObjectId::Kind::None: addSite(); break;
        case ObjectId::Kind::Ugv: addUgv(); break;
        case ObjectId::Kind::Uav: addUav(); break;
        default: addSolid();
    }
    form_->addRow(error_);
    showValues();
}

void PropertyForm::showValues() {
    error_->hide();
    Scenario scenario = document_.scenario();
    for (const auto& update : updates_) update(scenario);
}

void PropertyForm::apply(const std::function<void(Scenario&)>& change) {
    const QString failure = failureOf(
        [&] { document_.edit(tr("change %1").arg(nameOf(document_.scenario(), object_)), change); });
    showValues();
    error_->setText(failure);
    error_->setVisible(!failure.isEmpty());
}

QWidget* PropertyForm::numberEditor(const QString& name, const QString& tip, const Field& field,
                                    const std::function<void(Scenario&)>& also) {
    auto* line = new QLineEdit;
    line->setObjectName(name);
    line->setToolTip(tip);
    line->setMinimumWidth(40);
    updates_.emplace_back([line, field](Scenario& scenario) {
        line->setEnabled(field(scenario) != nullptr);
        line->setText(line->isEnabled() ? shownNumber(*field(scenario)) : QString());
    });
    connect(line, &QLineEdit::editingFinished, this, [this, line, field, also] {
        if (!line->isModified()) return;
        apply([&](Scenario& scenario) {
            if (double* value = field(scenario)) *value = typedNumber(line->text());
            if (also) also(scenario);
        });
    });
    return line;
}

QWidget* PropertyForm::presenceBox(const QString& name, const QString& text,
                                   const std::function<bool(Scenario&)>& has,
                                   const std::function<void(Scenario&, bool)>& set) {
    auto* box = new QCheckBox(text);
    box->setObjectName(name);
    updates_.emplace_back([box, has](Scenario& scenario) { box->setChecked(has(scenario)); });
    connect(box, &QCheckBox::clicked, this,
            [this, set](bool on) { apply([&](Scenario& scenario) { set(scenario, on); }); });
    return box;
}

void PropertyForm::addName() {
    auto* line = new QLineEdit;
    line->setObjectName("name");
    form_->addRow(object_.kind == ObjectId::Kind::None ? tr("Site name") : tr("Name"), line);
    updates_.emplace_back(
        [this, line](Scenario& scenario) { line->setText(toQt(nameIn(scenario, object_))); });
    connect(line, &QLineEdit::editingFinished, this, [this, line] {
        if (line->isModified())
            apply([&](Scenario& scenario) { nameIn(scenario, object_) = line->text().toStdString(); });
    });
}

void PropertyForm::addSite() {
    form_->addRow(presenceBox(
        "origin", tr("Has a place on Earth"), [](Scenario& scenario) { return scenario.origin.has_value(); },
        [](Scenario& scenario, bool on) {
            scenario.origin = on ? std::optional(GeoPoint()) : std::nullopt;
        }));
    const auto degrees = [](double GeoPoint::*member) {
        return
            [member](Scenario& scenario) { return scenario.origin ? &(*scenario.origin.*member) : nullptr; };
    };
    form_->addRow(tr("Latitude (°)"), numberEditor("latitude", tr("Of x = y = 0, in degrees north (WGS 84)"),
                                                   degrees(&GeoPoint::latitude_deg)));
    form_->addRow(tr("Longitude (°)"), numberEditor("longitude", tr("Of x = y = 0, in degrees east (WGS 84)"),
                                                    degrees(&GeoPoint::longitude_deg)));
}

void PropertyForm::addUgv() {
    const int n = object_.index;
    form_->addRow(
        tr("Speed (m/s)"),
        numberEditor("speed_mps", tr("Along its route, in metres a second"), [n](Scenario& scenario) {
            return scenario.ugvs[n].times_s.empty() ? &scenario.ugvs[n].speed_mps : nullptr;
        }));
    if (!document_.scenario().ugvs[n].times_s.empty()) {
        QWidget* box = presenceBox(
            "timed", tr("Keeps to its timestamps"),
            [n](Scenario& scenario) { return !scenario.ugvs[n].times_s.empty(); },
            [n](Scenario& scenario, bool) { scenario.ugvs[n].times_s.clear(); });
        form_->addRow(box);
    }
    addRoute();
    addAntenna();
    addPoints();
}

void PropertyForm::addRoute() {
    const int n = object_.index;
    auto* extent = new QLabel;
    extent->setObjectName("routeExtent");
    form_->addRow(tr("Route"), extent);
    auto* repeats = new QComboBox;
    repeats->setObjectName("repeat");
    repeats->setToolTip(tr("At its end the UGV stays, drives straight back to its start, or turns round"));
    for (const std::string_view name : kRouteRepeatNames) repeats->addItem(translated(name));
    form_->addRow(tr("Driven"), repeats);
    updates_.emplace_back([n, extent, repeats](Scenario& scenario) {
        const Ugv& ugv = scenario.ugvs[n];
        const QString length = tr("%1 m").arg(routeLengthM(ugv), 0, 'f', 0);
        extent->setText(std::isinf(routeDurationS(ugv))
                            ? length
                            : tr("%1 in %2 s").arg(length).arg(routeDurationS(ugv), 0, 'f', 0));
        repeats->setCurrentIndex(static_cast<int>(ugv.repeat));
    });
    connect(repeats, &QComboBox::activated, this, [this, n](int index) {
        apply([&](Scenario& scenario) { scenario.ugvs[n].repeat = static_cast<RouteRepeat>(index); });
    });
}

void PropertyForm::addAntenna() {
    const int n = object_.index;
    auto* kinds = new QComboBox;
    kinds->setObjectName("antenna");
    kinds->setToolTip(tr("File > Import > Import an Antenna gives it a measured pattern"));
    kinds->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    form_->addRow(tr("Antenna"), kinds);
    // The first entry is the scenario's default, and the others follow AntennaKind.
    updates_.emplace_back([n, kinds](Scenario& scenario) {
        const Ugv& ugv = scenario.ugvs[n];
        kinds->clear();
        kinds->addItem(
            tr("default: %1")
                .arg(translated(kAntennaNames[static_cast<std::size_t>(scenario.radio.ugv_antenna)])));
        for (int kind = 0; kind < kBuiltInAntennas; ++kind) kinds->addItem(translated(kAntennaNames[kind]));
        if (ugv.antenna == AntennaKind::Pattern)
            kinds->addItem(ugv.pattern.name.empty() ? tr("pattern") : toQt(ugv.pattern.name));
        kinds->setCurrentIndex(ugv.antenna ? static_cast<int>(*ugv.antenna) + 1 : 0);
    });
    connect(kinds, &QComboBox::activated, this, [this, n](int index) {
        apply([&](Scenario& scenario) {
            Ugv& ugv = scenario.ugvs[n];
            ugv.antenna = index > 0 ? std::optional(static_cast<AntennaKind>(index - 1)) : std::nullopt;
            if (ugv.antenna != AntennaKind::Pattern) ugv.pattern = {};
        });
    });
    form_->addRow(
        tr("It points at (°)"),
        numberEditor("antenna_azimuth_deg", tr("For a pattern: clockwise from the way that the UGV drives"),
                     [n](Scenario& scenario) {
                         Ugv& ugv = scenario.ugvs[n];
                         return ugv.antenna == AntennaKind::Pattern ? &ugv.antenna_azimuth_deg : nullptr;
                     }));
}

void PropertyForm::addUav() {
    const int m = object_.index;
    for (const bool is_start : {true, false}) {
        const auto end = [m, is_start](Scenario& scenario) -> std::optional<Vec3>& {
            return is_start ? scenario.uavs[m].start : scenario.uavs[m].end;
        };
        const QString name = is_start ? "start" : "end";
        form_->addRow(presenceBox(
            name, is_start ? tr("Fixed start: x, y, z (m)") : tr("Fixed end: x, y, z (m)"),
            [end](Scenario& scenario) { return end(scenario).has_value(); },
            [end](Scenario& scenario, bool on) {
                end(scenario) = on ? std::optional(flightVolume(scenario).centre()) : std::nullopt;
            }));
        auto* row = new QHBoxLayout;
        const std::array tips{tr("Metres east"), tr("Metres north"), tr("Metres above the ground")};
        for (int axis = 0; axis < 3; ++axis)
            row->addWidget(
                numberEditor(name + '_' + "xyz"[axis], tips[axis], [end, axis](Scenario& scenario) {
                    return end(scenario) ? &(*end(scenario))[axis] : nullptr;
                }));
        form_->addRow(row);
    }
}

void PropertyForm::addSolid() {
    const bool is_building = object_.kind == ObjectId::Kind::Building;
    form_->addRow(tr("Height (m)"),
                  numberEditor(
                      "height_m", tr("Of its top, in metres above the ground"),
                      [this](Scenario& scenario) { return &shapeOf(scenario, object_).height_m; },
                      [this, is_building](Scenario& scenario) {
                          if (is_building)
                              scenario.buildings[object_.index].height_source = HeightSource::Stated;
                      }));
    form_->addRow(
        tr("Underside (m)"),
        numberEditor("min_height_m", tr("In metres above the ground; 0 stands on it"),
                     [this](Scenario& scenario) { return &shapeOf(scenario, object_).min_height_m; }));
    if (is_building) {
        auto* source = new QLabel;
        auto* material = new QComboBox;
        material->setObjectName("material");
        material->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        for (const std::string_view name : kMaterialNames)
            material->addItem(translated(name).replace('_', ' '));
        form_->addRow(tr("Height is"), source);
        form_->addRow(tr("Material"), material);
        updates_.emplace_back([this, source, material](Scenario& scenario) {
            const Building& building = scenario.buildings[object_.index];
            source->setText(std::array{tr("stated"), tr("from its levels"),
                                       tr("guessed")}[static_cast<std::size_t>(building.height_source)]);
            material->setCurrentIndex(static_cast<int>(building.material));
        });
        connect(material, &QComboBox::activated, this, [this](int index) {
            apply([&](Scenario& scenario) {
                scenario.buildings[object_.index].material = static_cast<Material>(index);
            });
        });
    }
    addPoints();
}

void PropertyForm::addPoints() {
    auto* table = new QTableWidget(0, 2);
    table->setObjectName("points");
    table->setHorizontalHeaderLabels({tr("x (m)"), tr("y (m)")});
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setMinimumHeight(90);
    form_->addRow(table);
    updates_.emplace_back([this, table](Scenario& scenario) {
        const QSignalBlocker quiet(table);
        const std::vector<Vec2>& points = pointsOf(scenario, object_);
        table->setRowCount(countOf(points));
        for (int cell = 0; cell < 2 * countOf(points); ++cell) {
            if (table->item(cell / 2, cell % 2) == nullptr)
                table->setItem(cell / 2, cell % 2, new QTableWidgetItem);
            table->item(cell / 2, cell % 2)
                ->setText(shownNumber(cell % 2 == 0 ? points[cell / 2].x : points[cell / 2].y));
        }
        if (table->currentRow() != state_.selectedPart()) table->setCurrentCell(state_.selectedPart(), 0);
    });
    connect(table, &QTableWidget::itemChanged, this, [this](QTableWidgetItem* item) {
        apply([&](Scenario& scenario) {
            Vec2& point = pointsOf(scenario, object_)[item->row()];
            (item->column() == 0 ? point.x : point.y) = typedNumber(item->text());
        });
    });
    connect(table, &QTableWidget::currentCellChanged, this, [this](int row) { state_.select(object_, row); });
}

}  // namespace radiowing::ui
