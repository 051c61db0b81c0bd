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
#include "ui/support/dialogs.h"
#include "ui/support/plain_words.h"
#include "ui/support/text.h"
#include "ui/tools/edits.h"

namespace radiowing::ui {
PropertyForm::PropertyForm(Document& document, ViewState& state)
    : document_(document),
      state_(state),
      objects_(state.selection()),
      object_(state.selected()),
      form_(new QFormLayout(this)),
      error_(makeErrorLabel("propertyError")) {
    form_->setVerticalSpacing(3);
    form_->setContentsMargins(6, 6, 6, 6);
    if (objects_.size() > 1) {
        addSeveral();
    } else {
        addName();
        switch (object_.kind) {
            case ObjectId::Kind::None: addSite(); break;
            case ObjectId::Kind::Ugv: addUgv(); break;
            case ObjectId::Kind::Uav: addUav(); break;
            default: addSolid();
        }
        if (object_.kind == Kind::Ugv || isSolid(object_)) addPoints();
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
    const auto changeAll = [&](Scenario& scenario) {
        change(scenario);
        // The editors know only the object that is shown, so each of the others takes its place in turn.
        for (const ObjectId other : objects_) {
            if (other == object_) continue;
            swapObjects(scenario, object_, other);
            change(scenario);
            swapObjects(scenario, object_, other);
        }
    };
    const QString what =
        objects_.size() > 1 ? tr("%1 objects").arg(objects_.size()) : nameOf(document_.scenario(), object_);
    const Message failure = failureOf([&] { document_.edit(tr("change %1").arg(what), changeAll); });
    showValues();
    error_->setText(plainRefusal(failure));
    error_->setVisible(!failure.empty());
}

QWidget* PropertyForm::numberEditor(const QString& name, const QString& tip, const Field& field,
                                    const FieldUnits& units, const std::function<void(Scenario&)>& also) {
    auto* line = new QLineEdit;
    line->setObjectName(name);
    line->setToolTip(tip);
    line->setMinimumWidth(40);
    updates_.emplace_back([line, field, units](Scenario& scenario) {
        line->setEnabled(field(scenario) != nullptr);
        line->setText(line->isEnabled() ? shownNumber(*field(scenario), units) : QString());
    });
    connect(line, &QLineEdit::editingFinished, this, [this, line, field, also, units] {
        if (!line->isModified()) return;
        apply([&](Scenario& scenario) {
            if (double* value = field(scenario)) *value = typedNumber(line->text(), units);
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

void PropertyForm::addSeveral() {
    // All that a UAV has is its places, which no two should share.
    const bool share_fields =
        object_.kind != Kind::Uav &&
        std::ranges::count(objects_, object_.kind, &ObjectId::kind) == countOf(objects_);
    auto* note = new QLabel((share_fields ? tr("%1 objects are selected. A change here goes to all of them.")
                                          : tr("%1 objects are selected."))
                                .arg(objects_.size()));
    note->setWordWrap(true);
    form_->addRow(note);
    if (share_fields && isSolid(object_)) addSolid();
    if (share_fields && object_.kind == Kind::Ugv) addUgv();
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
    form_->addRow(tr("Latitude (°)"),
                  numberEditor("latitude", tr("The latitude of x = y = 0, in degrees north (WGS 84)"),
                               degrees(&GeoPoint::latitude_deg), {"deg"}));
    form_->addRow(tr("Longitude (°)"),
                  numberEditor("longitude", tr("The longitude of x = y = 0, in degrees east (WGS 84)"),
                               degrees(&GeoPoint::longitude_deg), {"deg"}));
    for (const auto& [name, label, x, y] :
         {std::tuple("south_west", tr("South-west"), &Area::x_min, &Area::y_min),
          {"north_east", tr("North-east"), &Area::x_max, &Area::y_max}})
        addPlace(
            name, label,
            [east = x, north = y](Scenario& scenario) {
                return Vec2{scenario.area.*east, scenario.area.*north};
            },
            [east = x, north = y](Scenario& scenario, Vec2 corner) {
                scenario.area.*east = corner.x;
                scenario.area.*north = corner.y;
            });
    addFact("terrain", tr("Terrain"), [](const Scenario& scenario) {
        if (!scenario.terrain.hasNodes()) return QString();
        const LevelRange ground = scenario.terrain.levelsIn(flightVolume(scenario));
        return tr("z from %1 to %2 m, in cells of %3 m")
            .arg(qRound(ground.lowest_m))
            .arg(qRound(ground.highest_m))
            .arg(scenario.terrain.cellM(), 0, 'g', 3);
    });
    addFact("picture", tr("Picture"), [](const Scenario& scenario) {
        return scenario.picture ? toQt(scenario.picture->name) : QString();
    });
}

void PropertyForm::addPlace(const QString& name, const QString& label,
                            const std::function<std::optional<Vec2>(Scenario&)>& get,
                            const std::function<void(Scenario&, Vec2)>& set) {
    auto* line = new QLineEdit;
    line->setObjectName(name);
    line->setToolTip(tr("Latitude and longitude (WGS 84), in degrees, or with minutes and seconds"));
    form_->addRow(label, line);
    updates_.emplace_back([this, line, get](Scenario& scenario) {
        const std::optional<Vec2> point = get(scenario);
        line->setText(point ? shownPlace(scenario, *point) : QString());
        line->setCursorPosition(0);
        form_->setRowVisible(line, !line->text().isEmpty());
    });
    connect(line, &QLineEdit::editingFinished, this, [this, line, set] {
        if (line->isModified())
            apply([&](Scenario& scenario) { set(scenario, typedPlace(scenario, line->text())); });
    });
}

void PropertyForm::addFact(const QString& name, const QString& label,
                           const std::function<QString(const Scenario&)>& text) {
    auto* fact = new QLabel;
    fact->setObjectName(name);
    fact->setTextFormat(Qt::PlainText);
    fact->setWordWrap(true);
    form_->addRow(label, fact);
    updates_.emplace_back([this, fact, text](Scenario& scenario) {
        fact->setText(text(scenario));
        form_->setRowVisible(fact, !fact->text().isEmpty());
    });
}

void PropertyForm::addUav() {
    const int m = object_.index;
    form_->addRow(presenceBox(
        "pad", tr("Pad: x, y (m)"), [m](Scenario& scenario) { return scenario.uavs[m].pad.has_value(); },
        [m](Scenario& scenario, bool on) {
            Uav& uav = scenario.uavs[m];
            const Vec2 place = uav.start.value_or(airspaceOf(scenario).bounds().centre()).xy();
            uav = {.name = uav.name, .pad = on ? std::optional(place) : std::nullopt};
        }));
    auto* pad_row = new QHBoxLayout;
    for (const bool is_east : {true, false})
        pad_row->addWidget(numberEditor(is_east ? "pad_x" : "pad_y",
                                        is_east ? tr("Metres east") : tr("Metres north"),
                                        [m, is_east](Scenario& scenario) -> double* {
                                            std::optional<Vec2>& pad = scenario.uavs[m].pad;
                                            if (!pad) return nullptr;
                                            return is_east ? &pad->x : &pad->y;
                                        }));
    form_->addRow(pad_row);
    updates_.emplace_back([this, m, pad_row](Scenario& scenario) {
        form_->setRowVisible(pad_row, scenario.uavs[m].pad.has_value());
    });
    addPlace(
        "pad_place", tr("Lat, lon"), [m](Scenario& scenario) { return scenario.uavs[m].pad; },
        [m](Scenario& scenario, Vec2 place) { scenario.uavs[m].pad = place; });
    for (const bool is_start : {true, false}) {
        const auto end = [m, is_start](Scenario& scenario) -> std::optional<Vec3>& {
            return is_start ? scenario.uavs[m].start : scenario.uavs[m].end;
        };
        const QString name = is_start ? "start" : "end";
        form_->addRow(presenceBox(
            name, is_start ? tr("Fixed start: x, y, z (m)") : tr("Fixed end: x, y, z (m)"),
            [end](Scenario& scenario) { return end(scenario).has_value(); },
            [m, end](Scenario& scenario, bool on) {
                scenario.uavs[m].pad.reset();
                const Airspace air = airspaceOf(scenario);
                end(scenario) =
                    on ? std::optional(air.pointAt(air.bounds().centre().xy(), 0.5)) : std::nullopt;
            }));
        auto* row = new QHBoxLayout;
        const std::array tips{tr("Metres east"), tr("Metres north"), tr("Metres up, from z = 0")};
        for (int axis = 0; axis < 3; ++axis)
            row->addWidget(
                numberEditor(name + '_' + "xyz"[axis], tips[axis], [end, axis](Scenario& scenario) {
                    return end(scenario) ? &(*end(scenario))[axis] : nullptr;
                }));
        form_->addRow(row);
        updates_.emplace_back(
            [this, end, row](Scenario& scenario) { form_->setRowVisible(row, end(scenario).has_value()); });
        addPlace(
            name + "_place", tr("Lat, lon"),
            [end](Scenario& scenario) {
                return end(scenario) ? std::optional(end(scenario)->xy()) : std::nullopt;
            },
            [end](Scenario& scenario, Vec2 place) {
                end(scenario) =
                    scenario.terrain.above(place, scenario.terrain.heightOf(end(scenario).value()));
            });
        addFact(name + "_height", tr("Above ground"), [m, is_start](const Scenario& scenario) {
            const std::optional<Vec3>& point = is_start ? scenario.uavs[m].start : scenario.uavs[m].end;
            return point && scenario.terrain.hasNodes()
                       ? tr("%1 m").arg(scenario.terrain.heightOf(*point), 0, 'f', 1)
                       : QString();
        });
    }
}

void PropertyForm::addSolid() {
    const bool is_building = object_.kind == ObjectId::Kind::Building;
    form_->addRow(
        tr("Height (m)"),
        numberEditor(
            "height_m", tr("The height of its top, in metres above its base or the lowest ground under it"),
            [this](Scenario& scenario) { return &shapeOf(scenario, object_).height_m; }, {"m"},
            [this, is_building](Scenario& scenario) {
                if (is_building) scenario.buildings[object_.index].height_source = HeightSource::Stated;
            }));
    form_->addRow(
        tr("Underside (m)"),
        numberEditor("min_height_m", tr("In metres above the same; 0 stands on the ground"),
                     [this](Scenario& scenario) { return &shapeOf(scenario, object_).min_height_m; }));
    QWidget* base =
        numberEditor("base_m", tr("The z from which its heights count; it follows the ground as it is moved"),
                     [this](Scenario& scenario) { return &baseOf(scenario, object_); });
    form_->addRow(tr("Base (m)"), base);
    updates_.emplace_back([this, base](Scenario& scenario) {
        form_->setRowVisible(base, scenario.terrain.hasNodes() || baseOf(scenario, object_) != 0);
    });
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
}

void PropertyForm::addPoints() {
    auto* table = new QTableWidget(0, 3);
    table->setObjectName("points");
    table->setHorizontalHeaderLabels({tr("x (m)"), tr("y (m)"), tr("Latitude, longitude")});
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    constexpr int kPlaceColumn = 2;
    table->horizontalHeader()->setMinimumSectionSize(fontMetrics().horizontalAdvance("-888.88") + 8);
    table->horizontalHeader()->setSectionResizeMode(kPlaceColumn, QHeaderView::Fixed);
    table->setColumnWidth(kPlaceColumn, fontMetrics().horizontalAdvance("-88.8888888, -188.8888888"));
    table->horizontalHeader()->moveSection(kPlaceColumn, 0);
    table->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setMinimumHeight(90);
    form_->addRow(table);
    updates_.emplace_back([this, table](Scenario& scenario) {
        const QSignalBlocker quiet(table);
        const std::vector<Vec2>& points = pointsOf(scenario, object_);
        table->setRowCount(countOf(points));
        table->setColumnHidden(kPlaceColumn, !scenario.origin);
        for (int row = 0; row < countOf(points); ++row) {
            const QStringList cells{shownNumber(points[row].x), shownNumber(points[row].y),
                                    shownPlace(scenario, points[row])};
            for (int column = 0; column < cells.size(); ++column) {
                if (table->item(row, column) == nullptr) table->setItem(row, column, new QTableWidgetItem);
                table->item(row, column)->setText(cells[column]);
            }
        }
        if (table->currentRow() != state_.selectedPart()) table->setCurrentCell(state_.selectedPart(), 0);
    });
    connect(table, &QTableWidget::itemChanged, this, [this](QTableWidgetItem* item) {
        apply([&](Scenario& scenario) {
            Vec2 point = pointsOf(scenario, object_)[item->row()];
            if (item->column() == kPlaceColumn) {
                point = typedPlace(scenario, item->text());
            } else {
                (item->column() == 0 ? point.x : point.y) = typedNumber(item->text(), {"m"});
            }
            movePoint(scenario, object_, item->row(), point);
        });
    });
    connect(table, &QTableWidget::currentCellChanged, this, [this](int row) { state_.select(object_, row); });
}

}  // namespace radiowing::ui
