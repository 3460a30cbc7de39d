// The calls on one coordinate that a boundary evaluator makes.
#include <cmath>

#include "failure.hpp"

using namespace zeroset;

int main() {
    const Polynomial walls = Polynomial::from_dense({2, 1}, {-1, 0, 0, 0, 2, 0});
    const Polynomial parabola = Polynomial::parse("3y - 2x^2", {"x", "y"});
    CHECK(walls.to_text({"x", "y"}) == "2*x^2 - 1");
    THROWS(ZS_INVALID, Polynomial::from_dense({2, 1}, {1, 2}));

    const Domain domain = Domain::box({{-1, 1}, {0, Rational(1, 3)}});
    const Solution solution = solve({walls, parabola}, domain);
    const Point left = solution[0].point, right = solution[1].point;
    CHECK(right.nearest_coordinate(0) == std::sqrt(0.5));
    const Bounds eighths = right.coordinate_bounds(0, Rational(1, 8));
    CHECK(eighths.lo == Rational(5, 8) && eighths.hi == Rational(3, 4));
    THROWS(ZS_INVALID, right.nearest_coordinate(2));

    const ExactCoordinate x = right.exact_coordinate(0), y = right.exact_coordinate(1);
    CHECK(!x.as_rational() && x.polynomial.to_text({"x"}) == "2*x^2 - 1" && x.interval.lo < x.interval.hi);
    CHECK(y.as_rational() && *y.as_rational() == Rational(1, 3));

    const std::vector<Bounds> across = solution.axis_intervals(0), up = Point::axis_intervals({left, right}, 1);
    CHECK(across[0].hi < across[1].lo && up[0].lo == up[1].lo && up[0].hi == up[1].hi);

    const std::vector<DomainFace> faces = left.faces(domain);
    CHECK(faces.size() == 1 && faces[0].kind == DomainFace::Kind::Upper && faces[0].index == 1);

    CHECK(simplest_between(Rational(314, 100), Rational(315, 100)) == Rational(22, 7));
    CHECK(right.coordinate(1).simplest_strictly_between(right.coordinate(0)) == Rational(1, 2));
}
