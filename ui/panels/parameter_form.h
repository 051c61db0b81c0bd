#pragma once

#include <QWidget>

#include "core/scenario/parameters.h"
#include "ui/document/document.h"

class QFormLayout;
class QLabel;
class QLineEdit;
class QToolButton;

namespace radiowing::ui {

/// The job as it is thought of: site, robots, drones, radio and goal. The rest of the parameter table is
/// under Advanced. Each editor's object name is its parameter's key.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    explicit ParameterForm(Document& document);

protected:
    bool eventFilter(QObject* editor, QEvent* event) override;

private:
    struct Row {
        /// Null for an editor that stands for no single parameter.
        const Parameter* parameter;
        QWidget* editor;
        QLabel* heading;
        /// The words that a search looks at.
        QString about;
    };

    void addJobRows();
    void addAdvancedRows();
    void addHeading(const QString& title);
    /// Without a label it takes the whole width.
    void addRow(const QString& label, QWidget* editor, const Parameter* parameter = nullptr);
    void addParameter(const Parameter& parameter);
    QWidget* makeEditor(const Parameter& parameter);
    /// `value` may throw InputError.
    void apply(const Parameter& parameter, const std::function<Parameter::Value()>& value);
    void edit(const QString& description, const std::function<void(Scenario&)>& change);
    void showValues();
    void showMatchingRows();

    Document& document_;
    QFormLayout* form_;
    QLineEdit* search_;
    QToolButton* advanced_;
    QLabel* no_match_;
    QLabel* error_;
    std::vector<Row> rows_;
    /// The first rows, which stand above Advanced.
    int main_rows_ = 0;
    QLabel* last_heading_ = nullptr;
};

}  // namespace radiowing::ui
