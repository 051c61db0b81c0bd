#pragma once

#include <QWidget>
#include <span>

#include "core/plan/result.h"

class QLineSeries;
class QValueAxis;

namespace radiowing::ui {

/// Min rate, its upper bound (dashed) and fitness against iteration.
class ConvergenceChart : public QWidget {
    Q_OBJECT

public:
    explicit ConvergenceChart(QWidget* parent = nullptr);

    void setHistory(std::span<const HistoryPoint> history);
    int pointCount() const;

private:
    QLineSeries* rate_;
    QLineSeries* bound_;
    QLineSeries* fitness_;
    QValueAxis* iteration_axis_;
    QValueAxis* rate_axis_;
    QValueAxis* fitness_axis_;
};

}  // namespace radiowing::ui
