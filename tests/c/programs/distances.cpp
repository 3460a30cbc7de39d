// Closest points and stretches within a gap, from C++.
#include <cmath>

#include "failure.hpp"

using namespace zeroset;
using Doubles = std::vector<double>;

static void closest_points_are_exact() {
    const ClosestPoint on_circle = Curve::circle({0, 0}, 5).closest_point({6, 8});
    CHECK(on_circle.point().nearest() == Doubles({3, 4}) && on_circle.parameters());
    CHECK(on_circle.distance().lo <= 5 && 5 <= on_circle.distance().hi);
    const ClosestPoint on_ball = Surface::sphere({0, 0, 0}, 3).closest_point({Rational(1, 3), Rational(2, 3), Rational(2, 3)});
    CHECK(on_ball.point().nearest() == Doubles({1, 2, 2}) && !on_ball.parameters());
    THROWS(ZS_INVALID, Surface::sphere({0, 0, 0}, 3).closest_point({1, 2}));
}

static void an_edge_lies_on_its_face_within_a_gap() {
    const Curve edge = Curve::segment({0, 0, 1e-9}, {4, 0, -1e-9});
    const std::vector<Stretch> whole = edge.within_gap(Surface::plane({0, 0, 0}, {0, 0, 1}), 1e-6);
    CHECK(whole.size() == 1 && whole[0].range.lo == 0 && whole[0].range.hi == 1 && whole[0].distance.lo == 0);
    const std::vector<Stretch> part = edge.within_gap(Curve::segment({1, 0, 0}, {3, 0, 0}), 1e-6);
    CHECK(part.size() == 1 && std::fabs(part[0].range.lo - 0.25) < 1e-6 && std::fabs(part[0].range.hi - 0.75) < 1e-6);
    THROWS(ZS_INVALID, edge.within_gap(edge, 0));
}

int main() {
    closest_points_are_exact();
    an_edge_lies_on_its_face_within_a_gap();
}
