// Each part of the C++ header, against answers known in closed form.
#include <algorithm>
#include <cmath>
#include <zeroset.hpp>

#include "failure.hpp"

using namespace zeroset;

namespace {

Polynomial plane(const std::string &text) { return Polynomial::parse(text, {"x", "y"}); }
Polynomial space(const std::string &text) { return Polynomial::parse(text, {"x", "y", "z"}); }

const Polynomial circle = plane("x^2 + y^2 - 1"), x = Polynomial::variable(2, 0), y = Polynomial::variable(2, 1);
const Domain square = Domain::box({{-2, 2}, {-2, 2.0}});

void numbers() {
    const Number two = sqrt(Number(2)), three = sqrt(Number(3));
    CHECK(sqrt(5 + 2 * sqrt(Number(6))) == two + three && two < three && -two < 0.5 && (two / two).nearest() == 1);
    CHECK(two.to_decimal(5) == "1.41421" && Number::load(two.save()) == two && two.enclosure().lo < two.enclosure().hi);
    CHECK(two.bounds(Rational(1, 4)).lo == Rational::parse("1.25") &&
          Rational(UINT64_MAX).to_text() == "18446744073709551615");
    CHECK(failure([&] { return 1 / (two * two - 2); }).status() == ZS_DIVISION_BY_ZERO);
    const ComplexNumber i(0, 1);
    CHECK(i * i == -1 && 1 / i == i.conjugate() && -i != i && ComplexNumber::load((i + 1).save()).norm() == 2);
}

void polynomials() {
    CHECK(x * x + y.pow(2) - 1 == circle && circle.derivative(1) == 2 * y &&
          circle.to_text({"u", "v"}) == "u^2 + v^2 - 1");
    CHECK(Polynomial::from_terms(2, circle.terms()) == circle && circle.coefficient({0, 0}) == -1 &&
          circle.degree_in(0) == 2);
    CHECK(Polynomial::from_bernstein({2, 2}, circle.to_bernstein({2, 2}, square), square) == circle &&
          circle.range(square).hi == 7);
    CHECK(circle.evaluate({Rational(3, 5), Rational(4, 5)}) == 0 && circle.fix(0, 1).degree() == 2 &&
          circle.substitute({y, x}) == circle);
    CHECK(circle.compose({1 - x * x, 2 * x}, 1 + x * x).is_zero() &&
          (circle * x).gcd(circle * y).equals_up_to_scale(-circle));
    CHECK(circle.pow(2).square_free() == circle && (circle * x).divide_exact(x) == circle && !circle.divide_exact(x));
    const Error error = failure([] { return plane("x +\n z"); });
    CHECK(error.status() == ZS_SYNTAX && error.line() == 2 && error.column() == 2);
    const Problem problem = Problem::parse("y in [0, inf]\nx = y");
    CHECK(problem.variables()[1] == "y" && problem.polynomials()[0] == x - y &&
          problem.domain().side(1).lo == Rational(0) && !problem.domain().side(1).hi);
}

void solving() {
    const Solution touching = solve({circle, y - 1}, Domain::unit_box(2), Method::Exact);
    CHECK(touching.size() == 1 && touching[0].multiplicity == 2u && touching[0].on_boundary &&
          touching.stats().exact_engine && touching.is_proved());
    CHECK(solve({circle}, Domain::simplex({{0, 0}, {2, 0}, {0, 2}})).witnesses().at(0).lies_on({circle}));
    const Point point = Point::from_system({circle, x - y}, Domain::unit_box(2));
    std::vector<Point> points{point};
    for (const Root &root : solve({2 * x * x - 1, x - y}, Domain::space(2), Options().with_tolerance(1e-15)))
        points.push_back(root.point);
    std::sort(points.begin(), points.end());
    CHECK(points[0] < points[1] && points[1] == points[2] && points[0].separate(point) && !points[1].separate(point));
    CHECK(point.nearest()[0] == std::sqrt(0.5) && point.enclosure()[1].lo < point.bounds(1e-30)[1].lo.nearest() &&
          point.coordinate(0) == sqrt(Number(0.5)));
    CHECK(point.sign(2 * x * y - 1) == 0 && point.sign_of_ratio(x, -y) < 0 && point.compare(0, point, 1) == 0 &&
          point.compare_rational(0, 0.7) > 0);
    CHECK(point.image({x * y}, x * x) == Point::from_rationals({1}) && Point::load(point.save()) == point &&
          point.rur().first.count() == 2);
    CHECK(solve_on_line({circle}, 1, {0}, square).size() == 2 && turning_points(circle, 0, square).size() == 2 &&
          singular_points(x * y, square).size() == 1);
    CHECK(touching[0].point.contact({circle}, {y - 1}) == Contact::Tangent &&
          overlap(circle * x, circle * y, square) == circle);
    CHECK(curve_on_surface({space("x"), space("y")}, space("x + y*z"), Domain::unit_box(3)));
    CHECK(approximate_roots({circle, x - y}, square,
                            Options(Method::Bisection).with_end_condition(EndCondition::Thickness))
              .roots.size() == 2);
    CHECK(failure([] { return solve({circle}, square, Method::Taylor); }).status() == ZS_INVALID);

    Context ctx;
    ctx.set_threads(2);
    const auto answers =
        solve_many({{{circle, y}, square}, {{space("z")}, square}, {{circle, x - 5}, square}}, {}, ctx);
    CHECK(std::get<Solution>(answers[0]).size() == 2 && std::get<Error>(answers[1]).status() == ZS_INVALID &&
          std::get<Solution>(answers[2]).size() == 0);
}

void contexts() {
    Context ctx;
    const auto status = [&] { return failure([&] { return solve({circle, y}, square, {}, ctx); }).status(); };
    ctx.cancel_token().cancel();
    CHECK(status() == ZS_CANCELLED);
    ctx.set_cancel_token(Context().cancel_token());
    ctx.set_progress([](const char *, uint64_t, uint64_t) -> bool { throw Error(42, "from the callback"); });
    CHECK(status() == 42);
    ctx.set_progress({});
    CHECK(status() == ZS_OK);
    ctx.set_limit(Limit::Degree, 1);
    CHECK(status() == ZS_TOO_LARGE && ctx.limit(Limit::Degree) == 1);
}

void representations() {
    const Rur found = Rur::load(rur({circle, y - x * x}, 2, Method::Groebner).save());
    CHECK(found.count() == 4 && found.degree() == 4u && found.count_real() == 2 && found.real_points().size() == 2 &&
          found.form().size() == 2);
    for (Over over : {Over::Found, Over::Derivative, Over::One}) {
        const RationalMap map = found.coordinates(over);
        CHECK(circle.compose(map.numerators, map.denominator).divide_exact(found.h()));
    }
    const ComplexPoint point = found.points().at(3);
    CHECK(!point.as_real() && point.multiplicity() == 1u && point.signs(x).re == 0 && point.signs(y).im == 0 &&
          point.enclosure()[1].re.hi < 0);
    CHECK(point.coordinate(1) == ComplexNumber(-(1 + sqrt(Number(5))) / 2) && point.bounds(0.001)[1].re.hi < -1.6);
    CHECK(determinant({{x, y}, {y, x}}, Options().with_failure_bound(0)).is_proved &&
          mixed_volume({circle, x - y + 1}) == 2);
    CHECK(resultant({circle, y}, {1}).polynomial == x * x - 1);
}

void geometry() {
    const CurveEnclosure curve = enclose_curve(
        {circle}, square, 1e-6, Options(Method::LeastSquares).with_normalization(Normalization::UnitGradient));
    const FatArc arc = curve.arcs().at(0);
    CHECK(curve.branches().at(0).is_closed && curve.boxes().empty() && std::abs(arc.circle->radius - 1) < 1e-5 &&
          std::abs(arc.weight - std::cos(arc.circle->angle / 2)) < 1e-12);
    CHECK(isophote(space("z - x^2 - y^2"), {0, 0, 1}, 0.75, Domain::box({{-1, 1}, {-1, 1}, {-1, 1}}), 0.01)
              .branches()
              .size() == 1);
    Drawing drawing(square);
    drawing.add_curve(curve, true), drawing.add_point({0, 1}, "a<b"), drawing.label_axis(0, "x"),
        drawing.set_title("circle");
    CHECK(drawing.to_svg().find("a&#60;b") != std::string::npos && curve.to_dxf().find("ARC") != std::string::npos);

    const auto quarter = BezierCurve::from_rationals({{1, 0}, {1, 1}, {0, 1}}, {1, 1, 2}),
               diagonal = BezierCurve::from_doubles({{0, 0}, {1, 1}});
    const Point middle = quarter.point_at(quarter.intersect(diagonal)[0].point);
    CHECK(middle.lies_on({circle, x - y}) && quarter.point_at(quarter.closest_point({3, 3})) == middle &&
          implicitize(quarter.to_map()) == circle);
    CHECK(invert(quarter.to_map(), middle, Domain::unit_box(1)).size() == 1 &&
          !quarter.intersect_surface(circle).is_finite() && quarter.self_intersections().size() == 0);
    const Overlap shared = diagonal.intersect(BezierCurve::from_doubles({{2, 2}, {0, 0}})).overlaps().at(0);
    CHECK(shared.reversed && shared.second.first == 0.5 && shared.first.second == 1);

    const auto saddle =
        BezierPatch::from_doubles(PatchShape::tensor(1, 1), {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 1}});
    const auto level =
        BezierPatch::from_rationals(PatchShape::triangle(1), {{-1, -1, 0.25}, {-1, 5, 0.25}, {5, -1, 0.25}});
    const Ray down = Ray::from_doubles({0.5, 0.5, 1}, {0, 0, -1});
    const Point hit = down.intersect_patch(saddle)[0].point, expected = Point::from_rationals({0.5, 0.5, 0.25});
    CHECK(down.point_at(hit) == expected && saddle.point_at(hit, 1) == expected &&
          level.point_at(level.closest_point({0.5, 0.5, 9})) == expected);
    CHECK(saddle.intersect(level, 0.01).parameters.dimension() == 4 &&
          saddle.intersect_surface(space("z - 1/4"), 0.01).space.branches().size() == 1);
}

} // namespace

int main() {
    for (auto test : {numbers, polynomials, solving, contexts, representations, geometry}) test();
}
