#pragma once

#include "core/plan/coverage.h"
#include "ui/support/colours.h"

namespace radiowing::ui {

/// The values that the colours span; the best is the brightest.
struct ColourScale {
    double worst = 0;
    double best = 1;
    ColourMap colours = ColourMap::Viridis;
    /// In pale greys, so that a search can be seen against it.
    bool is_muted = false;
    /// Whether the colours turn pale towards the worst, so that the site shows where there is little signal.
    bool fades = false;
    /// For gains and losses: orange below 0, and purple above it.
    bool is_signed = false;

    /// One scale for the whole map, in round figures, so that slots and UGVs can be compared.
    static ColourScale of(const RadioMap& map, const RadioSettings& radio, Quantity quantity);

    /// Spans these gains, and 0.
    static ColourScale ofGains(std::span<const float> gains);

    double low() const { return std::min(worst, best); }
    double high() const { return std::max(worst, best); }
    /// A copy with other ends. If the high end was the best, it still is, and likewise for the low end.
    ColourScale spanning(double new_low, double new_high) const;
    /// The interval between the numbers on the colour bar, and between contour lines.
    double step() const;

    /// Values beyond an end have that end's colour.
    QColor colourOf(double value) const;
};

/// With its unit, as in "Path loss (dB)".
QString quantityLabel(Quantity quantity, const RadioSettings& radio);

}  // namespace radiowing::ui
