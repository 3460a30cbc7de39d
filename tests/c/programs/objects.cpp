// Curves and surfaces from C++: each way to make one, reading it back, and each question.
#include <zeroset.hpp>

#include "check.h"

using namespace zeroset;
using Doubles = std::vector<double>;

static Doubles at(const Curve &curve, Rational t) { return curve.point_at(Point::from_rationals({t}), 0).nearest(); }

template <class Work> static bool is_refused(const char *words, Work work) {
    try {
        work();
    } catch (const Error &error) {
        return strstr(error.what(), words) != nullptr;
    }
    return false;
}

static void every_layout_gives_the_same_curve() {
    const Knots knots = Knots::with_multiplicities(2, {0, 1}, {3, 3});
    const double padded[] = {1, 0, -9, 1, 1, -9, 0, 1}, weights[] = {1, 1, 2};
    const double interleaved[] = {1, 0, 1, 1, 1, 1, 0, 1, 2}, premultiplied[] = {1, 0, 1, 1, 1, 1, 0, 2, 2};
    for (const Curve &quarter : {
             Curve::spline(knots, ControlPoints(padded, 3, 2).with_stride(3).with_weights(weights)),
             Curve::spline(knots, ControlPoints(interleaved, 3, 2).interleaved()),
             Curve::spline(knots, ControlPoints(premultiplied, 3, 2).premultiplied()),
             Curve::from_doubles(Knots(2, {0, 0, 0, 1, 1, 1}), {{1, 0}, {1, 1}, {0, 1}}, {1, 1, 2}),
             Curve::from_rationals(knots, {{1, 0}, {1, 1}, {0, 1}}, {1, 1, 2}),
             Curve::from_bezier(BezierCurve::from_doubles({{1, 0}, {1, 1}, {0, 1}}, {1, 1, 2})),
             Curve::elliptic_arc({0, 0}, {1, 0}, {0, 1}, 0, 1),
         }) {
        CHECK(at(quarter, Rational(1, 2)) == (Doubles{0.6, 0.8}));
        CHECK(quarter.dimension() == 2 && quarter.knots().degree() == 2 && quarter.knots().range().hi == 1);
        const WeightedPoint last = quarter.control_points().at(2);
        CHECK(last.x == 0 && last.y == 1 && last.weight == 2);
    }
    const Curve square = Curve::from_doubles(Knots::periodic(1, {0, 1, 2, 3, 4}, {1, 1, 1, 1, 1}),
                                             {{0, 0}, {1, 0}, {1, 1}, {0, 1}});
    const Point corner = Point::from_rationals({1});
    CHECK(at(square, 4) == at(square, 0) && square.self_intersections().size() == 1);
    CHECK(square.tangent_at(corner, 0).nearest() == (Doubles{0, 1}));
    CHECK(square.incoming_tangent_at(corner, 0).nearest() == (Doubles{1, 0}));
    std::vector<std::vector<double>> read_back;
    for (const WeightedPoint &point : square.control_points()) read_back.push_back({point.x, point.y});
    CHECK(at(Curve::from_doubles(square.knots(), read_back), 3) == at(square, 3));
}

static void conics_and_analytic_surfaces_meet_where_they_should() {
    const Curve circle = Curve::circle({0, 0}, Rational(1, 3));
    const Solution touch = circle.intersect(Curve::segment({-1, Rational(1, 3)}, {3, Rational(1, 3)}));
    CHECK(touch.size() == 1 && touch[0].point.nearest() == (Doubles{1, 0.25}));
    CHECK(circle.intersect_implicit(Polynomial::parse("x - y", {"x", "y"})).size() == 2);
    CHECK(at(Curve::arc_through({1, 0}, {0, 1}, {-1, 0}), Rational(1, 2)) == (Doubles{0, 1}));
    CHECK(at(Curve::ellipse(Doubles{1, 1}, std::array<double, 2>{2, 0}, {0, 1}), 2) == (Doubles{-1, 1}));

    const double origin[] = {0, 0, 0};
    const Ray ray = Ray::from_doubles({-9, 0, 0.5}, {1, 0, 0});
    CHECK(Surface::plane(origin, {1, 1, 1}).intersect_ray(ray).size() == 1);
    CHECK(Surface::sphere(origin, 0.5).intersect_ray(ray).size() == 1);
    CHECK(Surface::cone(origin, {0, 0, 7}, 2).intersect_ray(ray)[0].point.nearest() == Doubles{8});
    CHECK(Surface::torus(origin, {0, 0, 1}, 3, 1).intersect_ray(ray).size() == 4);
    CHECK(Surface::implicit(Polynomial::parse("x*z - 1", {"x", "y", "z"})).kind() == SurfaceKind::Implicit);
    const Surface pipe = Surface::cylinder(origin, {1, 1, 0}, 2);
    CHECK(!Curve::circle_about(origin, {3, 3, 0}, {5, 5, 2}).intersect_surface(pipe).is_finite());
    CHECK(pipe.normal_at(Point::from_rationals({5, 5, 2}), 0).nearest()[2] > 0);
}

static void a_spline_surface_takes_rows_or_columns() {
    const Knots along_u(1, {0, 0, 2, 2}), along_v(1, {5, 5, 6, 6});
    const double columns[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1};
    for (const Surface &saddle : {
             Surface::from_doubles(along_u, along_v, {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 1}}),
             Surface::from_rationals(along_u, along_v, {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 1}}),
             Surface::spline(along_u, along_v, ControlPoints(columns, 4, 3).by_columns()),
         }) {
        const Point hit = saddle.intersect_ray(Ray::from_doubles({0.5, 0.25, 1}, {0, 0, -1}))[0].point;
        CHECK(hit.nearest() == (Doubles{0.875, 1, 5.25}));
        CHECK(saddle.point_at(hit, 1).nearest() == (Doubles{0.5, 0.25, 0.125}));
        CHECK(saddle.normal_at(hit, 1).nearest() == (Doubles{-0.125, -0.25, 0.5}));
        CHECK(saddle.knots(1).values() == along_v.values() && saddle.control_points().at(2).x == 1);
    }
}

static void bad_input_is_named() {
    CHECK(is_refused("at knot 2", [] { Knots(1, {0, 2, 1, 3}); }));
    CHECK(is_refused("axis is zero", [] { Surface::cylinder({0, 0, 0}, {0, 0, 0}, 1); }));
    CHECK(is_refused("differ in length", [] { Surface::plane({0, 0, 0, 0}, {0, 1}); }));
    CHECK(is_refused("cannot hold", [] { Curve::circle({0, 0}, (1LL << 60) + 1); }));
    CHECK(is_refused("outside", [] { at(Curve::segment({0, 0}, {1, 1}), 2); }));
}

int main() {
    every_layout_gives_the_same_curve();
    conics_and_analytic_surfaces_meet_where_they_should();
    a_spline_surface_takes_rows_or_columns();
    bad_input_is_named();
}
