#pragma once

#include <QImage>
#include <QPolygonF>

#include "core/scenario/water.h"

namespace radiowing::ui {

QPolygonF polygonOf(const std::vector<Vec2>& points);
/// Makes the painter take metres, so that the bounds fill the picture with north up.
void useMetres(QPainter& painter, const Box& bounds);

/// Which cover each pixel of the ground's picture has. Outlines are drawn where that changes, so that there
/// are none along the cuts between the pieces of one lake or one network of roads.
class CoverMap {
public:
    CoverMap(const Scenario& scenario, QSize size);

    QSize size() const { return codes_.size(); }
    /// Nothing for bare ground, and for the bank of a lake or the sea.
    std::optional<Cover> at(int x, int y) const {
        const QRgb code = coverAt(x, y);
        return code == kBare || code == kBank ? std::nullopt : std::optional(static_cast<Cover>(code - 1));
    }
    void paintBanksAndOutlines(QImage& image) const;

private:
    /// A code's lowest bits are the cover, and the others the body of water.
    static constexpr unsigned kBodyShift = 4;
    static constexpr QRgb kBare = 0;
    static constexpr QRgb kBank = (1U << kBodyShift) - 1;
    static QRgb codeOf(Cover cover) { return static_cast<QRgb>(cover) + 1; }

    QRgb codeAt(int x, int y) const {
        return reinterpret_cast<const QRgb*>(codes_.constScanLine(y))[x] & RGB_MASK;
    }
    QRgb coverAt(int x, int y) const { return codeAt(x, y) & kBank; }
    bool isAtEdge(int x, int y) const;
    /// The terrain rises from the last node in the water to the first on land. That slope is not drawn as
    /// water.
    void findBanks(const Terrain& terrain, const Box& bounds, const std::vector<WaterBody>& bodies);

    QImage codes_;
};

}  // namespace radiowing::ui
