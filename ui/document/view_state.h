#pragma once

#include <QObject>
#include <utility>

namespace radiowing::ui {

/// What the user is looking at, shared by the view and the controls around it. It is not saved.
class ViewState : public QObject {
    Q_OBJECT

public:
    /// The UGV whose heat map is shown, or -1 for none.
    int ugv() const { return ugv_; }
    /// The heat map's layer of cells.
    int layer() const { return layer_; }
    /// The time in slots; fractions lie between two waypoints.
    double time() const { return time_; }
    int slot() const { return qRound(time_); }

    void setUgv(int ugv) {
        if (std::exchange(ugv_, ugv) != ugv) emit sliceChanged();
    }
    void setLayer(int layer) {
        if (std::exchange(layer_, layer) != layer) emit sliceChanged();
    }
    void setTime(double time) {
        const int slot_before = slot();
        time_ = time;
        if (slot() != slot_before) emit sliceChanged();
        emit timeChanged();
    }

signals:
    void sliceChanged();
    void timeChanged();

private:
    int ugv_ = 0;
    int layer_ = 0;
    double time_ = 0;
};

}  // namespace radiowing::ui
