#pragma once

#include <QWidget>

#include "core/scenario/parameters.h"
#include "ui/document/document.h"

class QLabel;

namespace radiowing::ui {

/// A row for each entry of the parameter table. Each editor's object name is its parameter's key.
class ParameterForm : public QWidget {
    Q_OBJECT

public:
    explicit ParameterForm(Document& document);

private:
    QWidget* makeEditor(const Parameter& parameter);
    void apply(const Parameter& parameter, const QString& text);
    void showValues();

    Document& document_;
    QLabel* error_;
    std::vector<QWidget*> editors_;
};

}  // namespace radiowing::ui
