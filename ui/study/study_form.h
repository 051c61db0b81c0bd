#pragma once

#include <QWidget>

#include "core/study/study.h"
#include "ui/document/document.h"

class QComboBox;
class QListWidget;
class QPlainTextEdit;
class QSpinBox;

namespace radiowing::ui {

/// A study's scenario, planners, sweeps and seeds. It starts as the paper's, on the open scenario.
class StudyForm : public QWidget {
    Q_OBJECT
public:
    explicit StudyForm(const Document& document);

    /// Its scenario becomes a second choice beside the open one.
    void setStudy(const Study& study);
    /// Throws InputError if it is not sound.
    Study study() const;

private:
    void showSettings(const Study& study);

    const Document& document_;
    Study loaded_;
    QComboBox* scenario_;
    QListWidget* planners_;
    QPlainTextEdit* sweeps_;
    QSpinBox* placements_;
    QSpinBox* seeds_;
};

}  // namespace radiowing::ui
