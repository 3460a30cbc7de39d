// Intersections of surfaces from C++, and the curves of their edges.
#include <cmath>

#include "failure.hpp"

using namespace zeroset;

static void equal_cylinders_cross_in_two_ellipses() {
    const Surface a = Surface::cylinder({0, 0, 0}, {1, 0, 0}, 1), b = Surface::cylinder({0, 0, 0}, {0, 1, 0}, 1);
    THROWS(ZS_INVALID, intersect_surfaces(a, b, 1e-7));
    const Graph graph = intersect_surfaces(a, b, Domain::box({{-2, 2}, {-2, 2}, {-2, 2}}), 1e-7);
    CHECK(graph.vertex_count() == 2 && graph.edge_count() == 4);
    for (size_t edge = 0; edge < 4; ++edge) {
        const EdgeCurves curves(graph, edge);
        CHECK(curves.distance() <= 1e-7 && !curves.on_first() && curves.space().control_points().size() < 40);
        const EdgeCurves::Shape shape = curves.shape().value();
        CHECK(shape.kind == EdgeCurves::ShapeKind::Ellipse && std::fabs(std::fabs(shape.axes[1][2]) - 1) < 1e-6);
    }
}

static void a_rounded_tangency_is_one_line() {
    const Knots linear(1, {0, 0, 1, 1});
    const Surface wall = Surface::from_doubles(linear, linear, {{-1, -1, 0.3}, {-1, 1, 0.3}, {1, -1, 0.3}, {1, 1, 0.3}});
    const Graph graph = intersect_surfaces(Surface::cylinder({0, 0, 0}, {1, 0, 0}, 0.1 + 0.2), wall, 1e-7, 1e-7);
    CHECK(graph.edge_count() == 1 && graph.edge(0).contact == Graph::EdgeContact::Tangent);
    const EdgeCurves curves(graph, 0);
    CHECK(curves.shape().value().kind == EdgeCurves::ShapeKind::Line && curves.on_second().value().dimension() == 2);
    CHECK(std::fabs(std::fabs(curves.shape()->axes[0][0]) - 2) < 1e-6);
}

int main() {
    equal_cylinders_cross_in_two_ellipses();
    a_rounded_tangency_is_one_line();
}
