// Curves and surfaces of every class that zeroset/occt.hpp converts.
#ifndef SHAPES_HPP
#define SHAPES_HPP

#include <zeroset/occt.hpp>

using CurveRef = Handle(Geom_Curve);
using SurfaceRef = Handle(Geom_Surface);

inline const gp_Ax2 tilted(gp_Pnt(1, -2, 0.5), gp_Dir(1, 2, 3), gp_Dir(3, 0, -1));

inline gp_Ax3 left_handed(const gp_Ax2 &frame) {
    gp_Ax3 mirrored(frame);
    mirrored.YReverse();
    return mirrored;
}

template <class Array, class List> Array array_of(const List &list) {
    Array array(1, static_cast<int>(list.size()));
    std::copy(list.begin(), list.end(), array.begin());
    return array;
}

inline TColStd_Array1OfReal reals(const std::vector<double> &list) { return array_of<TColStd_Array1OfReal>(list); }
inline TColStd_Array1OfInteger counts(const std::vector<int> &list) { return array_of<TColStd_Array1OfInteger>(list); }

inline TColgp_Array1OfPnt ring(int count) {
    TColgp_Array1OfPnt poles(1, count);
    for (int i = 1; i <= count; ++i) poles(i) = gp_Pnt(3 + std::cos(i), 0.1 * (i % 3), std::sin(i) * (1 + 0.1 * i));
    return poles;
}

inline CurveRef closed_spline() {
    return new Geom_BSplineCurve(ring(6), reals({1, 2, 1, 0.5, 1, 3}), reals({-1, 0, 0.5, 2, 3, 5}),
                                 counts({1, 1, 2, 1, 1, 1}), 3, true);
}

inline CurveRef open_spline() { return new Geom_BSplineCurve(ring(5), reals({2, 3, 7}), counts({4, 1, 4}), 3); }

// A wavy sheet over the square from -3 to 3, or a closed tube about the z axis.
inline TColgp_Array2OfPnt net(int rows, int columns, bool is_tube) {
    TColgp_Array2OfPnt poles(1, rows, 1, columns);
    for (int i = 1; i <= rows; ++i) {
        for (int j = 1; j <= columns; ++j) {
            const double x = 6.0 * (i - 1) / (rows - 1) - 3, y = 6.0 * (j - 1) / (columns - 1) - 3;
            const double angle = 6.283 * i / rows, radius = 1.5 + 0.2 * std::sin(i + j);
            poles(i, j) = is_tube ? gp_Pnt(radius * std::cos(angle), radius * std::sin(angle), y)
                                  : gp_Pnt(x, y, 0.6 * std::sin(2 * i + j));
        }
    }
    return poles;
}

inline SurfaceRef sheet() {
    TColStd_Array2OfReal weights(1, 5, 1, 4);
    for (int i = 0; i < 20; ++i) weights(i / 4 + 1, i % 4 + 1) = 1 + 0.1 * (i % 3);
    return new Geom_BSplineSurface(net(5, 4, false), weights, reals({0, 1, 3}), reals({-1, 0, 1}), counts({4, 1, 4}),
                                   counts({3, 1, 3}), 3, 2);
}

inline SurfaceRef tube() {
    return new Geom_BSplineSurface(net(6, 3, true), reals({0, 1, 2, 3, 4, 5, 6}), reals({0, 2}),
                                   counts({1, 1, 1, 1, 1, 1, 1}), counts({3, 3}), 3, 2, true, false);
}

inline CurveRef trimmed(const CurveRef &curve, double first, double last) {
    return new Geom_TrimmedCurve(curve, first, last);
}

inline SurfaceRef trimmed(const SurfaceRef &surface, double u0, double u1, double v0, double v1) {
    return new Geom_RectangularTrimmedSurface(surface, u0, u1, v0, v1);
}

#endif
