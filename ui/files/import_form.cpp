#include "ui/files/import_form.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>

#include "core/base/error.h"
#include "core/base/text.h"
#include "ui/support/text.h"

namespace radiowing::ui {

/// The formats that an option has a meaning for.
enum class AppliesTo { Any, Gis, Table, GisOrTable, Metres, MeshFile, GisOrCity };

namespace {

bool appliesToFormat(AppliesTo scope, FileFormat format) {
    const bool is_table = format == FileFormat::Table;
    switch (scope) {
        case AppliesTo::Gis: return isGisFormat(format);
        case AppliesTo::Table: return is_table;
        case AppliesTo::GisOrTable: return isGisFormat(format) || is_table;
        case AppliesTo::Metres: return is_table || format == FileFormat::Sumo;
        case AppliesTo::MeshFile: return format == FileFormat::Obj || format == FileFormat::Ply;
        case AppliesTo::GisOrCity: return isGisFormat(format) || isCityFormat(format);
        default: return true;
    }
}

std::vector<double> numberList(const std::string& text, std::size_t count) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, count > 1 ? ", " : " ")) {
        if (const std::optional<double> number = parseNumber(replaced(part, ",", ".")))
            numbers.push_back(*number);
    }
    if (numbers.size() != count)
        throw InputError(QObject::tr("'%1' does not follow the example").arg(text.c_str()).toStdString());
    return numbers;
}

template <auto Member>
void takeText(ImportOptions& options, const std::string& text) {
    options.*Member = text;
}

template <auto Member>
void takeNumber(ImportOptions& options, const std::string& text) {
    options.*Member = numberList(text, 1)[0];
}

template <auto Member>
void takePoint(ImportOptions& options, const std::string& text) {
    const std::vector<double> numbers = numberList(text, 3);
    options.*Member = Vec3{numbers[0], numbers[1], numbers[2]};
}

void takeTransmitter(ImportOptions& options, const std::string& text) {
    const std::vector<double> numbers = numberList(text, 2);
    options.transmitter = {numbers[0], numbers[1]};
}

void takeColumns(ImportOptions& options, const std::string& text) {
    for (const std::string_view name : split(text, ", ")) options.columns.emplace_back(name);
}

/// The first item of a list stands for "not chosen".
QString entryOf(const QWidget* editor) {
    if (const auto* line = qobject_cast<const QLineEdit*>(editor)) return line->text().trimmed();
    const auto* list = qobject_cast<const QComboBox*>(editor);
    return list->currentText() == list->itemText(0) ? QString() : list->currentText().trimmed();
}

QLabel* labelWithOption(const QString& label, const char* option) {
    return new QLabel(QString("%1 <span style='color: gray'>%2</span>").arg(label, option));
}

constexpr std::array<std::string_view, 2> kHeightUnitNames{"m", "ft"};
constexpr std::array<std::string_view, 2> kUpAxisChoices{"y", "z"};
constexpr std::array<std::string_view, 10> kUsualEncodings{
    "UTF-8",   "WINDOWS-1252", "WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1253",
    "GB18030", "CP950",        "CP932",        "EUC-JP",       "CP949"};

}  // namespace

struct ImportForm::Field {
    std::vector<Importing> kinds;
    AppliesTo scope;
    const char* option;
    QString label;
    void (*take)(ImportOptions&, const std::string&);
    /// For free text. Without it, there is a list of `choices`, or else of the file's columns.
    const char* example = nullptr;
    std::span<const std::string_view> choices{};
};

std::vector<ImportForm::Field> ImportForm::fieldsOfSitesAndRoutes() {
    using enum Importing;
    using enum AppliesTo;
    using Options = ImportOptions;
    return {
        {{Site},
         Any,
         "--default-height",
         tr("Default height, m"),
         takeNumber<&Options::default_height_m>,
         "9"},
        {{Site, Trees},
         Any,
         "--tree-height",
         tr("Trees' default height, m"),
         takeNumber<&Options::tree_height_m>,
         "15"},
        {{Site, Trees}, Gis, "--height-field", tr("Height"), takeText<&Options::height_field>},
        {{Site, Trees},
         Gis,
         "--height-unit",
         tr("Its unit"),
         takeText<&Options::height_unit>,
         nullptr,
         kHeightUnitNames},
        {{Site}, Gis, "--levels-field", tr("Levels"), takeText<&Options::levels_field>},
        {{Site}, MeshFile, "--up-axis", tr("Up is"), takeText<&Options::up_axis>, nullptr, kUpAxisChoices},
        {{Site},
         MeshFile,
         "--length-unit",
         tr("Unit"),
         takeText<&Options::length_unit>,
         nullptr,
         kLengthUnitNames},
        {{Routes}, Table, "--x-column", tr("X or longitude"), takeText<&Options::x_column>},
        {{Routes}, Table, "--y-column", tr("Y or latitude"), takeText<&Options::y_column>},
        {{Routes},
         Metres,
         "--length-unit",
         tr("Their unit"),
         takeText<&Options::length_unit>,
         nullptr,
         kLengthUnitNames},
        {{Routes}, Any, "--time-column", tr("Time"), takeText<&Options::time_column>},
        {{Routes},
         GisOrTable,
         "--time-unit",
         tr("Its unit"),
         takeText<&Options::time_unit>,
         nullptr,
         kTimeUnitNames},
        {{Routes}, GisOrTable, "--vehicle-column", tr("Robot"), takeText<&Options::vehicle_column>},
        {{Routes}, Any, "--speed", tr("Untimed speed, m/s"), takeNumber<&Options::speed_mps>, "4.5"}};
}

std::vector<ImportForm::Field> ImportForm::fieldsOfRadioAndText() {
    using enum Importing;
    using enum AppliesTo;
    using Options = ImportOptions;
    return {
        {{RadioMaps},
         Any,
         "--map-values",
         tr("Values"),
         takeText<&Options::map_values>,
         nullptr,
         kMapValueNames},
        {{RadioMaps, Measurements},
         Any,
         "--tx-power-dbm",
         tr("Transmit power, dBm"),
         takeNumber<&Options::transmit_power_dbm>,
         "30"},
        {{RadioMaps}, Any, "--transmitter", tr("Transmitter"), takeTransmitter, "10,-20"},
        {{Links, Measurements},
         Any,
         "--transmitter",
         tr("Transmitter"),
         takePoint<&Options::link_transmitter_m>,
         "10,-20,1.5"},
        {{Links, Measurements},
         Any,
         "--transmitter-degrees",
         tr("Or in degrees"),
         takePoint<&Options::link_transmitter_deg>,
         "50.08,14.42,1.5"},
        {{Links, Measurements},
         Any,
         "--receiver-height",
         tr("Receiver's height, m"),
         takeNumber<&Options::receiver_height_m>,
         "1.5"},
        {{Links, Measurements},
         Any,
         "--ground-altitude",
         tr("Ground's altitude, m"),
         takeNumber<&Options::ground_altitude_m>,
         "235"},
        {{Routes, Links, Measurements}, Table, "--columns", tr("All columns"), takeColumns, "time,lat,lon"},
        {{Site}, GisOrCity, "--crs", tr("Coordinate system"), takeText<&Options::crs>, "EPSG:32633"},
        {{Raster, Trees, Routes},
         Any,
         "--crs",
         tr("Coordinate system"),
         takeText<&Options::crs>,
         "EPSG:32633"},
        {{Site, Trees, Routes, RadioMaps, Links, Measurements},
         GisOrTable,
         "--encoding",
         tr("Encoding"),
         takeText<&Options::encoding>,
         nullptr,
         kUsualEncodings}};
}

ImportForm::ImportForm(Importing kind, std::function<void()> on_change)
    : on_change_(std::move(on_change)), form_(new QFormLayout(this)), layers_(new QListWidget) {
    form_->setContentsMargins({});
    layers_->setObjectName("--layer");
    layers_->setMaximumHeight(4 * fontMetrics().height() + 12);
    layers_->setToolTip(tr("With none ticked, the import chooses."));
    form_->addRow(labelWithOption(tr("Layers"), "--layer"), layers_);
    form_->setRowVisible(layers_, false);
    connect(layers_, &QListWidget::itemChanged, this, on_change_);
    static const std::vector<Field> fields = [] {
        std::vector<Field> all = fieldsOfSitesAndRoutes();
        std::ranges::copy(fieldsOfRadioAndText(), std::back_inserter(all));
        return all;
    }();
    for (const Field& field : fields) {
        if (std::ranges::count(field.kinds, kind) == 0) continue;
        QWidget* editor = editors_.emplace_back(&field, makeEditor(field)).second;
        editor->setObjectName(field.option);
        form_->addRow(labelWithOption(field.label, field.option), editor);
    }
}

QWidget* ImportForm::makeEditor(const Field& field) {
    if (field.example != nullptr) {
        auto* line = new QLineEdit;
        line->setPlaceholderText(tr("such as %1").arg(field.example));
        connect(line, &QLineEdit::editingFinished, this, on_change_);
        return line;
    }
    auto* list = new QComboBox;
    list->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    list->setMinimumContentsLength(14);
    list->addItem(tr("as guessed"));
    for (const std::string_view choice : field.choices) list->addItem(toQt(choice));
    // There are hundreds more encodings than are listed.
    list->setEditable(field.choices.data() == kUsualEncodings.data());
    connect(list, &QComboBox::activated, this, on_change_);
    return list;
}

ImportOptions ImportForm::options() const {
    ImportOptions options;
    for (const auto& [field, editor] : editors_) {
        if (const QString entry = entryOf(editor); !entry.isEmpty())
            field->take(options, entry.toStdString());
    }
    for (int row = 0; row < layers_->count(); ++row) {
        if (layers_->item(row)->checkState() == Qt::Checked)
            options.layers.push_back(layers_->item(row)->text().toStdString());
    }
    return options;
}

QStringList ImportForm::entries() const {
    QStringList texts;
    for (const auto& entry : editors_) texts << entryOf(entry.second);
    for (int row = 0; row < layers_->count(); ++row) {
        if (layers_->item(row)->checkState() == Qt::Checked) texts << layers_->item(row)->text();
    }
    return texts;
}

bool ImportForm::hasOptionNamedIn(const QString& message) const {
    return std::ranges::any_of(editors_,
                               [&](const auto& entry) { return message.contains(entry.first->option); });
}

void ImportForm::offerLayers(const std::vector<std::string>& layers) {
    const QSignalBlocker quiet(layers_);
    for (const std::string& name : layers) {
        if (!layers_->findItems(toQt(name), Qt::MatchExactly).isEmpty()) continue;
        (new QListWidgetItem(toQt(name), layers_))->setCheckState(Qt::Unchecked);
    }
    form_->setRowVisible(layers_, layers_->count() > 1);
}

void ImportForm::offer(const FilePreview& file) {
    offerLayers(file.layers);
    for (const auto& [field, editor] : editors_) {
        form_->setRowVisible(editor, appliesToFormat(field->scope, file.format));
        auto* list = qobject_cast<QComboBox*>(editor);
        if (list == nullptr || !field->choices.empty()) continue;
        const QString chosen = list->currentText();
        while (list->count() > 1) list->removeItem(1);
        for (const std::string& column : file.columns) list->addItem(toQt(column));
        list->addItem(toQt(kNoColumn));
        list->setCurrentIndex(std::max(list->findText(chosen), 0));
    }
}

void ImportForm::addRow(const QString& label, QWidget* widget) {
    form_->addRow(label, widget);
}

}  // namespace radiowing::ui
