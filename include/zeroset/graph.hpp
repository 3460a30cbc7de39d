// Graphs of curves. Part of zeroset.hpp.
#ifndef ZEROSET_GRAPH_HPP
#define ZEROSET_GRAPH_HPP

#include <array>

#include "curve.hpp"
#include "point.hpp"

namespace zeroset {

/// Vertices and the edges between them; with faces in the plane, and with overlaps in space. The parts refer to each
/// other by index. Their types are nested, since a modeller has types of the same names.
class Graph : public Handle<zs_graph, zs_graph_free> {
public:
    using Handle::Handle;

    /// An edge, and whether it is walked from its end to its start.
    struct DirectedEdge {
        size_t edge;
        bool is_reversed;
    };

    /// A point of a graph in space, with its (u, v) on each of the two surfaces that is a spline.
    struct Place {
        std::array<double, 3> position;
        std::optional<std::array<double, 2>> on_first, on_second;
    };

    struct Vertex {
        Point point;
        /// Each is directed away from the vertex. In the plane they are in counterclockwise order from straight down.
        std::vector<DirectedEdge> edges;
        /// In the plane, the polynomials that vanish here.
        std::vector<size_t> curves;
        bool is_singular, is_on_boundary;
        /// In space, where its edges' arcs start and end. The vertex lies within the radius of that.
        std::optional<Place> place;
        double radius;
    };

    /// How two surfaces meet along an edge.
    enum class EdgeContact { Transversal = ZS_EDGE_TRANSVERSAL, Tangent = ZS_EDGE_TANGENT, Overlap = ZS_EDGE_OVERLAP };

    struct Edge {
        size_t from, to;
        /// In the plane, the polynomials that vanish on it, and the faces beside it that are inside the box.
        std::vector<size_t> curves;
        std::optional<size_t> left_face, right_face;
        /// Only in space.
        std::optional<EdgeContact> contact;
    };

    /// Along an edge in either direction, or counterclockwise along a side of the box where no curve runs.
    enum class StepKind {
        Forward = ZS_STEP_FORWARD,
        Backward = ZS_STEP_BACKWARD,
        Bottom = ZS_STEP_BOTTOM,
        Right = ZS_STEP_RIGHT,
        Top = ZS_STEP_TOP,
        Left = ZS_STEP_LEFT,
    };

    struct Step {
        StepKind kind;
        /// Empty along a side of the box.
        std::optional<size_t> edge;
        /// The vertices at which the step starts and ends; empty for a corner of the box that is no vertex.
        std::optional<size_t> from, to;
    };

    /// A connected part of the open box that no curve meets.
    struct Face {
        /// A point inside, and the sign of each polynomial there.
        std::vector<Rational> sample;
        std::vector<int> signs;
        /// Each has the face on its left. The first is the outer one, and the others go around holes.
        std::vector<std::vector<Step>> loops;
        std::vector<size_t> isolated_vertices;
    };

    /// A connected region that two surfaces share: a place inside it, and the edges that bound it.
    struct SharedRegion {
        Place sample;
        std::vector<size_t> edges;
    };

    enum class LocationKind {
        Outside = ZS_LOCATION_OUTSIDE,
        AtVertex = ZS_LOCATION_VERTEX,
        OnEdge = ZS_LOCATION_EDGE,
        InFace = ZS_LOCATION_FACE,
    };

    struct Location {
        LocationKind kind;
        /// Empty outside the box.
        std::optional<size_t> index;
    };

    size_t dimension() const noexcept { return zs_graph_dimension(get()); }
    size_t vertex_count() const noexcept { return zs_graph_vertex_count(get()); }
    size_t edge_count() const noexcept { return zs_graph_edge_count(get()); }
    size_t face_count() const noexcept { return zs_graph_face_count(get()); }
    size_t overlap_count() const noexcept { return zs_graph_overlap_count(get()); }

    std::vector<Vertex> vertices() const { return each(vertex_count(), &Graph::vertex); }
    std::vector<Edge> edges() const { return each(edge_count(), &Graph::edge); }
    std::vector<Face> faces() const { return each(face_count(), &Graph::face); }
    std::vector<SharedRegion> overlaps() const { return each(overlap_count(), &Graph::overlap); }

    Vertex vertex(detail::Index which) const {
        const size_t index = which;
        Vertex out{detail::make<Point>(Context::current(), zs_graph_vertex_point, get(), index), {}, {}, {}, {}, {}, {}};
        size_t degree = 0, curves = 0;
        ask(zs_graph_vertex, index, &degree, &curves, &out.is_singular, &out.is_on_boundary);
        const auto reversed = std::make_unique<bool[]>(degree);
        std::vector<size_t> around(degree);
        ask(zs_graph_vertex_edges, index, around.data(), reversed.get(), degree);
        for (size_t k = 0; k < degree; ++k) out.edges.push_back({around[k], reversed[k]});
        out.curves = list<size_t>(curves, zs_graph_vertex_curves, index);
        if (dimension() == 3) {
            RawPlace raw;
            ask(zs_graph_vertex_place, index, raw.values.data(), raw.values.size(), &raw.flags, &out.radius);
            out.place = raw.unpacked();
        }
        return out;
    }

    Edge edge(detail::Index which) const {
        const size_t index = which;
        Edge out{};
        size_t curves = 0, arcs = 0;
        ask(zs_graph_edge, index, &out.from, &out.to, &curves, &arcs);
        out.curves = list<size_t>(curves, zs_graph_edge_curves, index);
        ptrdiff_t on_left = 0, on_right = 0;
        ask(zs_graph_edge_faces, index, &on_left, &on_right);
        out.left_face = if_any(on_left);
        out.right_face = if_any(on_right);
        if (dimension() == 3)
            out.contact = EdgeContact(detail::get<int>(Context::current(), zs_graph_edge_contact, get(), index));
        return out;
    }

    /// Arcs that hold an edge, end to end from its start to its end. It throws for a graph made without a tolerance.
    std::vector<FatArc> edge_arcs(detail::Index which) const {
        return detail::make<CurveEnclosure>(Context::current(), zs_graph_edge_arcs, get(), size_t(which)).arcs();
    }

    /// In space, arc i of an edge runs from place 2 i through place 2 i + 1 to place 2 i + 2.
    std::vector<Place> edge_places(detail::Index which) const {
        size_t from = 0, to = 0, curves = 0, arcs = 0;
        ask(zs_graph_edge, size_t(which), &from, &to, &curves, &arcs);
        std::vector<Place> all;
        for (size_t k = 0; k <= 2 * arcs; ++k) {
            RawPlace raw;
            ask(zs_graph_edge_place, size_t(which), k, raw.values.data(), raw.values.size(), &raw.flags);
            all.push_back(raw.unpacked());
        }
        return all;
    }

    Face face(detail::Index which) const {
        const size_t index = which;
        size_t loops = 0, isolated = 0;
        ask(zs_graph_face, index, &loops, &isolated);
        Face out{detail::make_all<Rational>(Context::current(), 2, zs_graph_face_sample, get(), index),
                 list<int>(zs_graph_curve_count(get()), zs_graph_face_signs, index),
                 {},
                 list<size_t>(isolated, zs_graph_face_isolated_vertices, index)};
        for (size_t k = 0; k < loops; ++k) out.loops.push_back(steps(index, k));
        return out;
    }

    SharedRegion overlap(detail::Index which) const {
        RawPlace raw;
        size_t count = 0;
        ask(zs_graph_overlap, size_t(which), raw.values.data(), raw.values.size(), &raw.flags, &count);
        return {raw.unpacked(), list<size_t>(count, zs_graph_overlap_edges, which)};
    }

    /// In the plane, an exact point of an edge, between its ends.
    Point edge_sample(detail::Index which, Context &ctx = Context::current()) const {
        return detail::make<Point>(ctx, zs_graph_edge_sample, get(), size_t(which));
    }

    /// In the plane, the vertex, edge or face that holds an exact point.
    Location locate(const Point &point, Context &ctx = Context::current()) const {
        int kind = 0;
        const auto index = detail::get<ptrdiff_t>(ctx, zs_graph_locate, get(), point.get(), &kind);
        return {LocationKind(kind), if_any(index)};
    }

    /// In the plane, -1 if `a` comes before `b` on the way along an edge, 0 if they are the same point, and otherwise 1.
    /// It throws for a point that is off the edge.
    int compare_along(detail::Index which, const Point &a, const Point &b, Context &ctx = Context::current()) const {
        return detail::get<int>(ctx, zs_graph_compare_along, get(), size_t(which), a.get(), b.get());
    }

    /// The arcs and the vertices for CAD programs. It throws for a graph made without a tolerance.
    std::string to_dxf() const { return detail::text(Context::current(), zs_graph_to_dxf, get()); }

    /// The same for 3D viewers, as polylines within `deviation` of the arcs.
    std::string to_obj(double deviation) const {
        return detail::text(Context::current(), zs_graph_to_obj, get(), deviation);
    }

private:
    /// A place as the C interface writes it.
    struct RawPlace {
        std::array<double, ZS_PLACE_SIZE> values{};
        int flags = 0;

        Place unpacked() const {
            Place out{{values[0], values[1], values[2]}, {}, {}};
            if (flags & ZS_PLACE_ON_FIRST) out.on_first = std::array<double, 2>{values[3], values[4]};
            if (flags & ZS_PLACE_ON_SECOND) out.on_second = std::array<double, 2>{values[5], values[6]};
            return out;
        }
    };

    static std::optional<size_t> if_any(ptrdiff_t index) {
        return index == ZS_NO_INDEX ? std::nullopt : std::optional(static_cast<size_t>(index));
    }

    template <class Function, class... Arguments> void ask(Function function, const Arguments &...arguments) const {
        detail::call(Context::current(), function, get(), arguments...);
    }

    template <class Item, class Function> std::vector<Item> list(size_t count, Function function, size_t index) const {
        std::vector<Item> items(count);
        ask(function, index, items.data(), count);
        return items;
    }

    template <class Part> std::vector<Part> each(size_t count, Part (Graph::*part)(detail::Index) const) const {
        std::vector<Part> all;
        all.reserve(count);
        for (size_t index = 0; index < count; ++index) all.push_back((this->*part)(index));
        return all;
    }

    std::vector<Step> steps(size_t face_index, size_t loop_index) const {
        std::vector<Step> all(detail::get<size_t>(Context::current(), zs_graph_loop, get(), face_index, loop_index));
        for (size_t k = 0; k < all.size(); ++k) {
            int kind = 0;
            ptrdiff_t along = 0, from = 0, to = 0;
            ask(zs_graph_loop_step, face_index, loop_index, k, &kind, &along, &from, &to);
            all[k] = {StepKind(kind), if_any(along), if_any(from), if_any(to)};
        }
        return all;
    }
};

inline void Drawing::add_graph(const Graph &graph, bool tubes) { change(zs_drawing_add_graph, graph.get(), tubes); }

/// The exact graph of the union of plane curves within a closed box. With a positive tolerance, each edge has arcs.
inline Graph topology(const std::vector<Polynomial> &curves, const Domain &domain, double tolerance = 0,
                      const Options &options = {}, Context &ctx = Context::current()) {
    return detail::make<Graph>(ctx, zs_topology, detail::raw(curves), curves.size(), domain.get(), tolerance,
                               options.get());
}

} // namespace zeroset

#endif
