#include <QDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

#include "core/base/error.h"
#include "core/base/text.h"
#include "ui/files/import_dialogs.h"
#include "ui/support/dialogs.h"

namespace radiowing::ui {
namespace {

/// Named as on the command line, since that is how the readers' messages ask for them.
struct RetryField {
    std::vector<Importing> kinds;
    const char* option;
    const char* example;
    void (*take)(ImportOptions&, const std::string&);
};

std::vector<double> numberList(const std::string& text, std::size_t count) {
    std::vector<double> numbers;
    for (const std::string_view part : split(text, ", ")) {
        if (parseNumber(part)) numbers.push_back(*parseNumber(part));
    }
    if (numbers.size() != count)
        throw InputError(QObject::tr("'%1' does not follow the example").arg(text.c_str()).toStdString());
    return numbers;
}

Vec3 pointOf(const std::string& text) {
    const std::vector<double> numbers = numberList(text, 3);
    return {numbers[0], numbers[1], numbers[2]};
}

std::vector<RetryField> retryFields() {
    using enum Importing;
    return {
        {{RadioMaps, Measurements},
         "--tx-power-dbm",
         "30",
         [](ImportOptions& options, const std::string& text) {
             options.transmit_power_dbm = numberList(text, 1)[0];
         }},
        {{RadioMaps},
         "--transmitter",
         "10,-20",
         [](ImportOptions& options, const std::string& text) {
             options.transmitter = {numberList(text, 2)[0], numberList(text, 2)[1]};
         }},
        {{Links, Measurements},
         "--transmitter",
         "10,-20,1.5",
         [](ImportOptions& options, const std::string& text) { options.link_transmitter_m = pointOf(text); }},
        {{Links, Measurements},
         "--transmitter-degrees",
         "50.08,14.42,1.5",
         [](ImportOptions& options, const std::string& text) {
             options.link_transmitter_deg = pointOf(text);
         }},
        {{Links, Measurements},
         "--receiver-height",
         "1.5",
         [](ImportOptions& options, const std::string& text) {
             options.receiver_height_m = numberList(text, 1)[0];
         }},
        {{Links, Measurements},
         "--ground-altitude",
         "235",
         [](ImportOptions& options, const std::string& text) {
             options.ground_altitude_m = numberList(text, 1)[0];
         }},
        {{Routes, Links, Measurements},
         "--columns",
         "time,lat,lon",
         [](ImportOptions& options, const std::string& text) {
             for (const std::string_view name : split(text, ", ")) options.columns.emplace_back(name);
         }},
        {{Routes},
         "--crs",
         "EPSG:32633",
         [](ImportOptions& options, const std::string& text) { options.crs = text; }},
        {{Routes, RadioMaps, Links, Measurements},
         "--encoding",
         "GBK",
         [](ImportOptions& options, const std::string& text) { options.encoding = text; }},
    };
}

}  // namespace

bool importWithRetries(QWidget* parent, Importing kind,
                       const std::function<void(const ImportOptions&)>& import) {
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Import"));
    auto* form = new QFormLayout(&dialog);
    QLabel* cause = makeErrorLabel("importError");
    cause->setMinimumWidth(420);
    form->addRow(cause);
    const bool asks_first = kind == Importing::Measurements;
    if (asks_first)
        form->addRow(new QLabel(
            QObject::tr("Fill in only what the table leaves open.\nAn unknown transmit power is fitted.")));
    std::vector<std::pair<const RetryField*, QLineEdit*>> lines;
    const std::vector<RetryField> fields = retryFields();
    for (const RetryField& field : fields) {
        if (std::ranges::count(field.kinds, kind) == 0) continue;
        auto* line = lines.emplace_back(&field, new QLineEdit).second;
        line->setObjectName(field.option);
        line->setPlaceholderText(QObject::tr("such as %1").arg(field.example));
        form->addRow(field.option, line);
    }
    addOkAndCancel(dialog);

    if (asks_first && dialog.exec() != QDialog::Accepted) return false;
    for (bool asked = asks_first;; asked = true) {
        const QString failure = failureOf([&] {
            ImportOptions options;
            for (const auto& [field, line] : lines) {
                if (!line->text().trimmed().isEmpty())
                    field->take(options, line->text().trimmed().toStdString());
            }
            import(options);
        });
        if (failure.isEmpty()) return true;
        if (!asked && std::ranges::none_of(
                          lines, [&](const auto& entry) { return failure.contains(entry.first->option); })) {
            showError(parent, failure);
            return false;
        }
        cause->setText(failure);
        cause->show();
        if (dialog.exec() != QDialog::Accepted) return false;
    }
}

}  // namespace radiowing::ui
