// Pictures and files of curves and graphs, through the C++ header.
#include <zeroset.hpp>

#include "check.h"

using namespace zeroset;

namespace {

size_t count(const std::string &text, const std::string &part) {
    size_t found = 0;
    for (size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++found;
    return found;
}

} // namespace

int main() {
    const Polynomial node = Polynomial::parse("y^2 - x^2*(x + 1)", {"x", "y"});
    const Domain square = Domain::box({{-2, 2}, {-2, 2}});

    const CurveEnclosure curve = enclose_curve({node}, square, 1e-4);
    CHECK(curve.has_exact_branches() && curve.branches().size() == 3 && count(curve.to_obj(1e-3), "o BRANCH_") == 3);

    const Graph graph = topology({node}, square, 1e-4);
    size_t arcs = 0;
    for (size_t edge = 0; edge < graph.edge_count(); ++edge) arcs += graph.edge_arcs(edge).size();
    CHECK(count(graph.to_dxf(), "EDGE_") == arcs && count(graph.to_dxf(), "SINGULAR") == 1);
    CHECK(count(graph.to_obj(1e-3), "o EDGE_") == graph.edge_count());

    Drawing drawing(square);
    drawing.add_graph(graph);
    CHECK(count(drawing.to_svg(), "<circle") == graph.vertex_count() && count(drawing.to_svg(), "singular") == 1);

    zs_status status = ZS_OK;
    try {
        drawing.add_graph(topology({node}, square));
    } catch (const Error &error) {
        status = error.status();
    }
    CHECK(status == ZS_INVALID);
}
