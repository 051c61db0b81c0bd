#pragma once

#include <QWidget>

#include "core/scenario/parameters.h"
#include "ui/document/document.h"

class QFormLayout;
class QLabel;
class QLineEdit;
class QToolButton;

namespace radiowing::ui {

/// A row for each entry of the parameter table: the few that most missions need, and the rest under Advanced.
/// Each editor's object name is its parameter's key.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    explicit ParameterForm(Document& document);

private:
    struct Row {
        const Parameter* parameter;
        QWidget* editor;
        /// Of its section; null for one of the few.
        QLabel* heading;
    };

    QWidget* makePresetChoice();
    void addRow(const Parameter& parameter, QLabel* heading);
    QWidget* makeEditor(const Parameter& parameter);
    void apply(const Parameter& parameter, const QString& text);
    void showValues();
    void showMatchingRows();

    Document& document_;
    QFormLayout* form_;
    QLineEdit* search_;
    QToolButton* advanced_;
    QLabel* no_match_;
    QLabel* error_;
    std::vector<Row> rows_;
};

/// As one edit; it shows why not, if that is refused.
void usePreset(QWidget* parent, Document& document, std::string_view name);

}  // namespace radiowing::ui
