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
    /// `file_ending` follows the name that is suggested for its file.
    FigureView(const char* name, const QString& file_ending);

    const Figure& figure();
    void setFigure(Figure figure);
    /// For a figure that takes time to work out, and may never be looked at.
    void setFigureWhenSeen(std::function<Figure()> make);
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
    std::function<Figure()> make_figure_;
    QPixmap drawn_;
    PlotFrame frame_;
    std::optional<double> cursor_x_;
};

}  // namespace radiowing::ui
