#pragma once

#include <QWidget>
#include <optional>

#include "ui/charts/figure_painter.h"

namespace radiowing::ui {

/// A chart on screen, with a cursor. It is drawn only when it has changed and can be seen. Its context
/// menu saves it.
class FigureView : public QWidget {
    Q_OBJECT
public:
    explicit FigureView(const char* name);

    const Figure& figure() const { return figure_; }
    void setFigure(Figure figure);
    void setCursorX(std::optional<double> x);
    std::optional<double> cursorX() const { return cursor_x_; }

signals:
    /// By a click or a drag.
    void picked(double x);

protected:
    void paintEvent(QPaintEvent* event) override;
    void changeEvent(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    Figure figure_;
    QPixmap drawn_;
    PlotFrame frame_;
    std::optional<double> cursor_x_;
};

/// Asks for a name, and saves the chart or its data.
void askAndSaveFigure(QWidget* parent, const Figure& figure);

}  // namespace radiowing::ui
