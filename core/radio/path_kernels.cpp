#include "core/radio/path_kernels.h"

#include <algorithm>
#include <cmath>
#include <numbers>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/radio/path_kernels.cpp"
#include <hwy/foreach_target.h>
// This order is Highway's.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace radiowing::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<float> kFloats;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloats));
using V = hn::Vec<decltype(kFloats)>;

constexpr float kPiF = std::numbers::pi_v<float>;
constexpr float kDbPerNeper = 10 / std::numbers::ln10_v<float>;

HWY_INLINE V all(float value) {
    return hn::Set(kFloats, value);
}
HWY_INLINE V load(const BatchValues& values, int at) {
    return hn::LoadU(kFloats, values.data() + at);
}
HWY_INLINE void store(V value, BatchValues& values, int at) {
    hn::StoreU(value, kFloats, values.data() + at);
}

HWY_INLINE V squaredLength(const PathBatch& batch, int at) {
    const V range = load(batch.range_m, at);
    const V rise = load(batch.rise_m, at);
    return range * range + rise * rise;
}

/// Closer than a metre, the far-field formulas no longer hold.
HWY_INLINE V freeSpread(V squared_length) {
    return all(1) / hn::Max(squared_length, all(1));
}

struct Complex {
    V re;
    V im;
};

HWY_INLINE Complex plus(Complex a, Complex b) {
    return {a.re + b.re, a.im + b.im};
}
HWY_INLINE Complex minus(Complex a, Complex b) {
    return {a.re - b.re, a.im - b.im};
}
HWY_INLINE Complex times(Complex a, V b) {
    return {a.re * b, a.im * b};
}
HWY_INLINE Complex times(Complex a, Complex b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
HWY_INLINE V power(Complex a) {
    return a.re * a.re + a.im * a.im;
}
HWY_INLINE Complex over(Complex a, Complex b) {
    return times(times(a, Complex{b.re, hn::Neg(b.im)}), all(1) / power(b));
}

/// For the field across the plane of incidence (s) and in it (p).
struct Fresnel {
    Complex s;
    Complex p;
};

HWY_INLINE Fresnel fresnel(Complex permittivity, V cos_incidence) {
    const Complex under{permittivity.re - all(1) + cos_incidence * cos_incidence, permittivity.im};
    const V root_re = hn::Sqrt((hn::Sqrt(power(under)) + under.re) * all(0.5F));
    const Complex root{root_re, under.im / (root_re + root_re)};
    const Complex plain{cos_incidence, all(0)};
    const Complex scaled = times(permittivity, cos_incidence);
    return {over(minus(plain, root), plus(plain, root)), over(minus(scaled, root), plus(scaled, root))};
}

/// The field across the unfolded ray, which stays straight: its upward and its level component.
struct Jones {
    Complex upward;
    Complex level;
};

/// (p_upward, p_level) is the unit vector across the ray that lies in the plane of incidence.
HWY_INLINE Jones reflect(Jones field, const Fresnel& coefficients, V p_upward, V p_level) {
    // The unfolded frame is mirrored at the surface, which reverses the p component.
    const Complex p = times(
        plus(times(field.upward, hn::Neg(p_upward)), times(field.level, hn::Neg(p_level))), coefficients.p);
    const Complex s =
        times(minus(times(field.level, p_upward), times(field.upward, p_level)), coefficients.s);
    return {minus(times(p, p_upward), times(s, p_level)), plus(times(p, p_level), times(s, p_upward))};
}

HWY_INLINE V forPolarisation(Polarisation polarisation, V vertical, V horizontal) {
    if (polarisation == Polarisation::Both) return (vertical + horizontal) * all(0.5F);
    return polarisation == Polarisation::Vertical ? vertical : horizontal;
}

/// cot(angle / 2n) F(2kL sin²(angle / 2)): one term of the diffraction coefficient, where `angle` is
/// measured from a shadow or reflection boundary.
HWY_INLINE Complex boundaryTerm(V angle, V wedge, V root_2kl) {
    const V turn = wedge * all(2 * kPiF);
    angle = angle - turn * hn::Round(angle / turn);
    const V size = hn::Max(hn::Abs(angle), all(1e-6F));
    const V scaled = size / (wedge + wedge);
    // The boundary itself, to within rounding, belongs to the dark side.
    const V cotangent = hn::CopySign(hn::Cos(kFloats, scaled) / hn::Sin(kFloats, scaled), angle - all(5e-6F));
    // F = πu (f + jg) with the Fresnel integrals' auxiliary functions. These are least-squares fits with
    // the exact limits at 0 and infinity, good to 0.4%.
    const V u = root_2kl * hn::Abs(hn::Sin(kFloats, size * all(0.5F))) * all(std::sqrt(2 / kPiF));
    const V f = (all(0.5F) + u * (all(0.5063F) + u * all(0.357F))) /
                (all(1) + u * (all(1.1054F) + u * (all(1.649F) + u * all(kPiF * 0.357F))));
    const V g = (all(0.5F) + u * all(0.8807F)) /
                (all(1) + u * (all(3.6697F) +
                               u * (all(7.1209F) + u * (all(1.9599F) + u * all(kPiF * kPiF * 0.8807F)))));
    return times(Complex{f, g}, cotangent * u * all(kPiF));
}

}  // namespace

void directKernel(DirectBatch& batch) {
    for (int at = 0; at < batch.size; at += kLanes) {
        const V nu = load(batch.nu, at);
        const V shifted = nu - all(0.1F);
        const V edge_db =
            hn::Max(all(0), all(6.9F) + all(2 * kDbPerNeper) *
                                            hn::Log(kFloats, hn::Sqrt(shifted * shifted + all(1)) + shifted));
        const V several = all(1) - hn::Exp(kFloats, load(batch.single_nu, at) - nu);
        const V correction_db = (all(1) - hn::Exp(kFloats, edge_db * all(-1 / 6.0F))) *
                                (all(10) + load(batch.range_m, at) * all(0.02F / 1000));
        const V loss_db = hn::IfThenElseZero(nu > all(-0.78F), edge_db + several * correction_db);
        store(loss_db, batch.diffraction_db, at);
        store(hn::Exp(kFloats, loss_db * all(-1 / kDbPerNeper)) * freeSpread(squaredLength(batch, at)),
              batch.spread, at);
    }
}

void reflectedKernel(ReflectedBatch& batch, int bounces, Polarisation polarisation) {
    for (int at = 0; at < batch.size; at += kLanes) {
        const V squared_length = squaredLength(batch, at);
        const V cos_elevation = load(batch.range_m, at) / hn::Sqrt(squared_length);
        const V sin_elevation = load(batch.rise_m, at) / hn::Sqrt(squared_length);
        const Complex zero{all(0), all(0)};
        const Complex one{all(1), all(0)};
        Jones vertical{one, zero};
        Jones horizontal{zero, one};
        for (int i = 0; i < bounces; ++i) {
            const ReflectedBatch::Bounce& bounce = batch.bounces[i];
            const V along = load(bounce.along, at);
            const V up = load(bounce.up, at);
            const Fresnel coefficients =
                fresnel({load(bounce.permittivity_real, at), load(bounce.permittivity_imag, at)},
                        hn::Abs(along * cos_elevation + up * sin_elevation));
            // At normal incidence any plane will do; the small term picks one.
            const V upward = up * cos_elevation - along * sin_elevation + all(1e-12F);
            const V level = load(bounce.aside, at);
            const V scale = all(1) / hn::Sqrt(upward * upward + level * level);
            vertical = reflect(vertical, coefficients, upward * scale, level * scale);
            if (polarisation != Polarisation::Vertical)
                horizontal = reflect(horizontal, coefficients, upward * scale, level * scale);
        }
        const V gain = forPolarisation(polarisation, power(vertical.upward) + power(vertical.level),
                                       power(horizontal.upward) + power(horizontal.level));
        store(gain * freeSpread(squared_length), batch.spread, at);
    }
}

void cornerKernel(CornerBatch& batch, float wavelength_m, Polarisation polarisation) {
    const V pi = all(kPiF);
    const V wavenumber = all(2 * kPiF / wavelength_m);
    for (int at = 0; at < batch.size; at += kLanes) {
        const V squared_length = squaredLength(batch, at);
        const V length = hn::Sqrt(squared_length);
        const V sin_to_edge = load(batch.range_m, at) / length;
        const V share = load(batch.approach_m, at) / load(batch.range_m, at);
        // L = s s' sin²β / (s + s').
        const V distance_parameter =
            hn::Max(length * share * (all(1) - share) * sin_to_edge * sin_to_edge, all(1e-9F));
        const V root_2kl = hn::Sqrt(all(2) * wavenumber * distance_parameter);

        const V wedge = load(batch.wedge, at);
        const V from = load(batch.source_angle_rad, at);
        const V to = load(batch.receiver_angle_rad, at);
        const Complex incident = plus(boundaryTerm(pi + to - from, wedge, root_2kl),
                                      boundaryTerm(pi - to + from, wedge, root_2kl));
        const Complex first_face = boundaryTerm(pi - to - from, wedge, root_2kl);
        const Complex second_face = boundaryTerm(pi + to + from, wedge, root_2kl);

        // Each face is met at the smaller of its two grazing angles, which keeps the result reciprocal.
        const Complex permittivity{load(batch.permittivity_real, at), load(batch.permittivity_imag, at)};
        const Fresnel first =
            fresnel(permittivity, hn::Abs(hn::Sin(kFloats, hn::Min(from, to))) * sin_to_edge);
        const Fresnel second =
            fresnel(permittivity, hn::Abs(hn::Sin(kFloats, wedge * pi - hn::Max(from, to))) * sin_to_edge);
        const V soft = power(plus(incident, plus(times(first_face, first.s), times(second_face, second.s))));
        const V hard = power(plus(incident, plus(times(first_face, first.p), times(second_face, second.p))));

        // |D|² / (s s' (s + s')), with D = (sum of terms) / (2n sqrt(2πk) sin β).
        const V gain = forPolarisation(polarisation, soft, hard) /
                       (all(8) * pi * wavenumber * wedge * wedge * distance_parameter);
        store(gain * freeSpread(squared_length), batch.spread, at);
    }
}

}  // namespace radiowing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace radiowing {

HWY_EXPORT(directKernel);
HWY_EXPORT(reflectedKernel);
HWY_EXPORT(cornerKernel);

void spreadOfDirect(DirectBatch& batch) {
    HWY_DYNAMIC_DISPATCH(directKernel)(batch);
}

void spreadOfReflected(ReflectedBatch& batch, int bounces, Polarisation polarisation) {
    HWY_DYNAMIC_DISPATCH(reflectedKernel)(batch, bounces, polarisation);
}

void spreadOfCorner(CornerBatch& batch, float wavelength_m, Polarisation polarisation) {
    HWY_DYNAMIC_DISPATCH(cornerKernel)(batch, wavelength_m, polarisation);
}

double knifeEdgeLossDb(double nu) {
    return std::max(0.0, 6.9 + 20 * std::log10(std::hypot(nu - 0.1, 1) + nu - 0.1));
}

}  // namespace radiowing
#endif
