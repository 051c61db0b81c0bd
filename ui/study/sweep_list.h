#pragma once

#include <QWidget>

#include "core/study/study.h"
#include "ui/document/document.h"

class QBoxLayout;
class QComboBox;
class QLineEdit;

namespace radiowing::ui {

/// The parameters that a study varies: each is picked from a list, and has its values typed beside it.
class SweepList : public QWidget {
    Q_OBJECT
public:
    explicit SweepList(const Document& document);

    void setSweeps(const std::vector<Sweep>& sweeps);
    /// Throws InputError if a row has no values.
    std::vector<Sweep> sweeps() const;

signals:
    void changed();

private:
    struct Row {
        QWidget* widget;
        QComboBox* parameter;
        QLineEdit* values;
    };

    void addRow(const Sweep& sweep);

    const Document& document_;
    QBoxLayout* layout_;
    std::vector<Row> rows_;
};

}  // namespace radiowing::ui
