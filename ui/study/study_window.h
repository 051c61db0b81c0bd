#pragma once

#include <QDialog>
#include <QTimer>

#include "core/study/study_folder.h"
#include "ui/document/document.h"

class QComboBox;
class QLabel;
class QLineEdit;
class QPlainTextEdit;
class QProgressBar;
class QPushButton;

namespace radiowing::ui {

class FigureView;
class StudyForm;

/// Sets up a study, runs it in worker processes, and charts its runs as they end.
class StudyWindow : public QDialog {
    Q_OBJECT
public:
    StudyWindow(const Document& document, QWidget* parent);

    /// Shows why not, if it cannot be read.
    void load(const QString& path);
    bool isRunning() const { return job_.isRunning(); }
    /// Asks, if a study is running; false if the user would rather stay.
    bool confirmQuitting();

private:
    /// Asks if the folder holds a study of another site. Returns whether to go on.
    bool settleFolder();
    void start();
    void takeRun(int run, const RunRecord& record, int ended, double seconds_left);
    void end(const QString& message);
    void showFigures();

    StudyForm* form_;
    QLineEdit* folder_;
    QPushButton* run_;
    QProgressBar* progress_;
    QLabel* status_;
    QPlainTextEdit* failures_;
    std::array<FigureView*, 4> charts_;
    QComboBox* group_;

    Study study_;
    RunRecords records_;
    /// Runs may end faster than charts can be drawn.
    QTimer chart_timer_;
    Job job_;
};

}  // namespace radiowing::ui
