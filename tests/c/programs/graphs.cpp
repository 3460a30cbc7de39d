// Walks graphs of plane curves through the C++ interface.
#include <cmath>

#include "failure.hpp"

using namespace zeroset;

// A modeller's own names must not clash with the library's.
struct Vertex {};
struct Edge {};
struct Face : Vertex, Edge {};

namespace {

using Kind = Graph::StepKind;

Polynomial curve(const char *text) { return Polynomial::parse(text, {"x", "y"}); }

const Domain square = Domain::box({{-2, 2}, {-2, 2}});

void faces_have_loops_signs_and_isolated_points() {
    const Graph graph = topology({curve("x^2 + y^2 - 1"), curve("x^2 + y^2")}, square);
    CHECK(graph.dimension() == 2 && graph.vertex_count() == 5 && graph.edge_count() == 4 && graph.overlaps().empty());
    const Graph::Location far_away = graph.locate(Point::from_rationals({3, 0}));
    CHECK(far_away.kind == Graph::LocationKind::Outside && !far_away.index);

    const size_t around = *graph.locate(Point::from_rationals({2, 2})).index;
    const Graph::Face outside = graph.face(around), inside = graph.faces().at(1 - around);
    CHECK(outside.signs == std::vector<int>({1, 1}) && inside.signs == std::vector<int>({-1, 1}));
    CHECK(outside.loops.size() == 2 && inside.loops.size() == 1 && outside.isolated_vertices.empty());
    CHECK(graph.locate(Point::from_rationals(outside.sample)).index == around);
    const Graph::Vertex centre = graph.vertex(inside.isolated_vertices.at(0));
    CHECK(centre.point == Point::from_rationals({0, 0}) && centre.is_singular && !centre.is_on_boundary);
    CHECK(centre.edges.empty() && centre.curves == std::vector<size_t>({1}) && !centre.place);

    const Kind sides[] = {Kind::Bottom, Kind::Right, Kind::Top, Kind::Left};
    for (size_t k = 0; k < 4; ++k) {
        const Graph::Step side = outside.loops[0].at(k), step = inside.loops[0].at(k);
        CHECK(side.kind == sides[k] && !side.edge && !side.from && !side.to);
        CHECK(step.to == inside.loops[0][(k + 1) % 4].from);
        const Graph::Edge edge = graph.edge(*step.edge);
        const bool forward = step.kind == Kind::Forward;
        CHECK(step.from == (forward ? edge.from : edge.to) && (forward ? edge.right_face : edge.left_face) == around);
    }
    THROWS(ZS_INVALID, graph.edge_arcs(0));
    THROWS(ZS_INVALID, graph.edge_places(0));
    THROWS(ZS_INVALID, graph.face(2));
}

void edges_are_ordered_around_a_vertex_and_points_along_an_edge() {
    const Graph graph = topology({curve("y - x^2"), curve("y"), curve("x*y")}, square, 1e-6);
    const Graph::Location origin = graph.locate(Point::from_rationals({0, 0}));
    CHECK(origin.kind == Graph::LocationKind::AtVertex);
    const std::vector<Graph::DirectedEdge> around = graph.vertex(*origin.index).edges;
    const std::vector<std::vector<size_t>> curves{{2}, {1, 2}, {0}, {2}, {0}, {1, 2}};
    CHECK(around.size() == curves.size());
    for (size_t k = 0; k < around.size(); ++k) {
        const Graph::Edge edge = graph.edges().at(around[k].edge);
        CHECK(edge.curves == curves[k] && (around[k].is_reversed ? edge.to : edge.from) == origin.index);
    }

    const size_t rising = around[2].edge;
    const Point sample = graph.edge_sample(rising), end = graph.vertices().at(graph.edge(rising).to).point;
    CHECK(graph.locate(sample).kind == Graph::LocationKind::OnEdge && graph.locate(sample).index == rising);
    CHECK(graph.compare_along(rising, sample, end) == -1 && graph.compare_along(rising, end, sample) == 1);
    THROWS(ZS_INVALID, graph.compare_along(rising, sample, Point::from_rationals({-1, 1})));

    const std::vector<FatArc> arcs = graph.edge_arcs(rising);
    CHECK(std::abs(arcs.front().start[0]) < 2e-6 && std::abs(arcs.back().end[0] - std::sqrt(2.0)) < 2e-6);
    for (const FatArc &arc : arcs) CHECK(arc.width <= 1e-6 && std::abs(arc.mid[1] - arc.mid[0] * arc.mid[0]) < 1e-5);
}

void limits_are_options() {
    const std::vector<Polynomial> two{curve("x*y - 1"), curve("x")};
    THROWS(ZS_TOO_LARGE, topology(two, square, 0, Options().with_curve_limit(1).with_degree_limit(2)));
    THROWS(ZS_TOO_LARGE, topology(two, square, 0, Options().with_degree_limit(1).with_curve_limit(2)));
    CHECK(topology(two, square, 0, Options().with_degree_limit(2).with_curve_limit(2)).face_count() == 4);
    THROWS(ZS_INVALID, topology(two, square, -1));
}

} // namespace

int main() {
    [[maybe_unused]] const Face own;
    faces_have_loops_signs_and_isolated_points();
    edges_are_ordered_around_a_vertex_and_points_along_an_edge();
    limits_are_options();
}
