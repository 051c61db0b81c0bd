#pragma once

#include <QDialog>
#include <QTimer>

#include "ui/charts/page.h"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;

namespace radiowing::ui {

/// Sets the size and the font of a figure, and shows it as large as it will be in print. The choices are kept
/// for the next figure.
class PageDialog : public QDialog {
    Q_OBJECT
public:
    /// `make_drawing` is called anew whenever a choice changes.
    PageDialog(QWidget* parent, const QString& title, std::function<Drawing()> make_drawing);

    /// A choice of the caller's own, which is ticked at first.
    QCheckBox* addSwitch(const char* name, const QString& text);
    PageOptions options() const;

    void accept() override;

protected:
    void showEvent(QShowEvent*) override { showPreview(); }

private:
    QDoubleSpinBox* addNumber(const char* name, const QString& label, const QString& unit, double least,
                              double most, double usual);
    void showPreview();

    std::function<Drawing()> make_drawing_;
    QFormLayout* form_;
    QDoubleSpinBox* width_mm_;
    QDoubleSpinBox* height_mm_;
    QDoubleSpinBox* text_pt_;
    QDoubleSpinBox* dots_per_inch_;
    QComboBox* font_;
    QCheckBox* in_grey_;
    QLabel* preview_;
    QLabel* size_;
    QTimer preview_timer_;
};

/// Through that dialog and one for the name, as a picture or as its data. Returns the file, or nothing.
QString askAndSaveFigure(QWidget* parent, const Figure& figure, const QString& file_ending);

}  // namespace radiowing::ui
