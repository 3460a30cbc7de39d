// The vertices, edges and faces where boxes, cylinders and spheres meet, found as a boundary evaluator finds them. No
// tolerance is involved, so solids that touch need no special care.
//
// Vertices: each patch intersects every two other surfaces in its own parameters. The roots are mapped into space and
// merged, so a vertex that several patches find comes out once. Then each is classified against the solids, and its
// degeneracies are named.
//
// Edges and faces: the surfaces of another solid are plane curves in a patch's parameters, and their graph trims the
// patch. The signs in a face of the graph say whether it is inside that solid, outside it, or on its boundary.
#include <algorithm>
#include <cstdio>
#include <map>
#include <set>
#include <zeroset.hpp>

using namespace zeroset;

namespace {

Polynomial in_space(const std::string &text) { return Polynomial::parse(text, {"x", "y", "z"}); }

/// A surface that bounds a solid, and is negative on its side. Its patches are maps of the square from -1 to 1, and
/// each is used where `border` is negative.
struct Wall {
    std::string name;
    Polynomial equation;
    std::vector<RationalMap> patches;
    Polynomial border = Polynomial::constant(2, -1);
};

struct Solid {
    std::string name;
    std::vector<Wall> walls;

    /// -1 inside, 0 on the boundary and 1 outside.
    int classify(const Point &point) const {
        int side = -1;
        for (const Wall &wall : walls) side = std::max(side, point.sign(wall.equation));
        return side;
    }
};

const Polynomial u = Polynomial::variable(2, 0), v = Polynomial::variable(2, 1), one = Polynomial::constant(2, 1);

/// A cube of side 2.
Solid box(const std::string &title = "box", const std::vector<Rational> &centre = {0, 0, 0}) {
    Solid solid{title, {}};
    for (size_t axis = 0; axis < 3; ++axis) {
        for (int side : {-1, 1}) {
            std::vector<Polynomial> face{u, v};
            face.insert(face.begin() + static_cast<ptrdiff_t>(axis), one * side);
            for (size_t k = 0; k < 3; ++k) face[k] = face[k] + centre[k];
            const std::string name = std::string(side < 0 ? "-" : "+") + "xyz"[axis];
            const Polynomial equation = (Polynomial::variable(3, axis) - centre[axis]) * side - 1;
            solid.walls.push_back({name, equation, {{face, one}}});
        }
    }
    return solid;
}

/// Around the z axis, and longer than the box. Each half is a patch.
Solid cylinder(const Rational &radius) {
    const Polynomial weight = 1 + u * u, r = one * radius;
    std::vector<RationalMap> halves;
    for (int side : {-1, 1}) halves.push_back({{r * (1 - u * u) * side, r * u * 2, v * weight * 9}, weight});
    return {"cylinder", {{"cylinder", in_space("x^2 + y^2") - in_space("1") * radius * radius, halves}}};
}

/// Two stereographic patches, which are trimmed at the equator.
Solid sphere(const std::vector<Rational> &centre, const Rational &radius) {
    const Polynomial weight = 1 + u * u + v * v;
    Polynomial equation = -in_space("1") * radius * radius;
    std::vector<RationalMap> caps;
    for (int side : {-1, 1}) caps.push_back({{u * 2, v * 2, (2 - weight) * side}, weight});
    for (size_t axis = 0; axis < 3; ++axis) {
        equation += (Polynomial::variable(3, axis) - centre[axis]).pow(2);
        for (RationalMap &cap : caps) cap.numerators[axis] = cap.numerators[axis] * radius + weight * centre[axis];
    }
    return {"sphere", {{"sphere", equation, caps, weight - 2}}};
}

/// Points on the boundaries of all three solids, as each patch of the first sees them.
void find_vertices(const Solid &own, const Solid &second, const Solid &third, std::set<Point> &vertices) {
    for (const Wall &wall : own.walls) {
        for (const auto &[numerators, weight] : wall.patches) {
            for (const Wall &a : second.walls) {
                for (const Wall &b : third.walls) {
                    const std::vector<Polynomial> curves{a.equation.compose(numerators, weight),
                                                         b.equation.compose(numerators, weight)};
                    for (const Root &root : solve(curves, Domain::box({{-1, 1}, {-1, 1}}))) {
                        const Point vertex = root.point.image(numerators, weight);
                        if (own.classify(vertex) <= 0 && second.classify(vertex) <= 0 && third.classify(vertex) <= 0)
                            vertices.insert(vertex);
                    }
                }
            }
        }
    }
}

std::string degeneracies(const Point &vertex, const std::vector<const Wall *> &through) {
    std::string found = through.size() > 3 ? "; " + std::to_string(through.size()) + " surfaces meet" : "";
    for (size_t i = 0; i < through.size(); ++i) {
        for (size_t j = 0; j < i; ++j) {
            const Wall &a = *through[j], &b = *through[i];
            if (vertex.contact({a.equation}, {b.equation}) == Contact::Tangent)
                found += "; " + a.name + " is tangent to " + b.name;
        }
    }
    const bool grazes = found.empty() && vertex.contact({through[0]->equation, through[1]->equation},
                                                        {through[2]->equation}) == Contact::Tangent;
    return grazes ? "; an edge is tangent to " + through[2]->name : found;
}

void print_vertices(const char *title, const std::vector<Solid> &solids) {
    std::set<Point> vertices;
    for (size_t first = 0; first < 3; ++first)
        find_vertices(solids[first], solids[(first + 1) % 3], solids[(first + 2) % 3], vertices);
    std::printf("%s: %zu vertices\n", title, vertices.size());
    for (const Point &vertex : vertices) {
        std::vector<const Wall *> through;
        std::string line;
        for (size_t axis = 0; axis < 3; ++axis) line += " " + vertex.coordinate(axis).to_decimal(15);
        line += " on";
        for (const Solid &solid : solids) {
            for (const Wall &wall : solid.walls) {
                if (!vertex.lies_on({wall.equation})) continue;
                through.push_back(&wall);
                line += " " + wall.name;
            }
        }
        std::printf(" %s%s\n", line.c_str(), degeneracies(vertex, through).c_str());
    }
}

/// A patch, cut along the boundary of another solid.
class TrimmedPatch {
public:
    TrimmedPatch(const RationalMap &patch, const Polynomial &border, const Solid &other) {
        // The weights are positive, so a curve's polynomial has the sign of its surface. It is zero if the whole patch
        // lies on that surface.
        std::vector<Polynomial> curves{border};
        int least_side = -1;
        for (const Wall &wall : other.walls) {
            const Polynomial curve = wall.equation.compose(patch.numerators, patch.denominator);
            if (curve.is_zero()) least_side = 0;
            else curves.push_back(curve);
        }
        const Graph graph = topology(curves, Domain::box({{-1, 1}, {-1, 1}}));
        faces_ = graph.faces();
        edges_ = graph.edges();
        for (const Graph::Face &face : faces_) {
            int side = least_side;
            for (size_t curve = 1; curve < curves.size(); ++curve) side = std::max(side, face.signs[curve]);
            sides_.push_back(side);
        }

        // A surface runs on beyond its solid, so only some of the edges and vertices are on the solid's boundary.
        const auto is_on_both = [&](const Point &at) {
            return at.sign(border) <= 0 && other.classify(at.image(patch.numerators, patch.denominator)) == 0;
        };
        for (size_t edge = 0; edge < edges_.size(); ++edge) is_cut_.push_back(is_on_both(graph.edge_sample(edge)));
        for (const Graph::Vertex &vertex : graph.vertices()) {
            const auto is_cut = [&](Graph::DirectedEdge leaving) { return is_cut_[leaving.edge]; };
            if (std::none_of(vertex.edges.begin(), vertex.edges.end(), is_cut) && is_on_both(vertex.point))
                ++touching_points_;
        }
    }

    /// How many parts there are of each kind.
    std::map<std::string, int> parts() const {
        std::map<std::string, int> counts;
        std::vector<bool> is_reached(faces_.size());
        for (size_t face = 0; face < faces_.size(); ++face) {
            if (!is_used(face) || is_reached[face]) continue;
            flood(face, is_reached);
            ++counts[sides_[face] < 0 ? "faces inside" : sides_[face] > 0 ? "faces outside" : "faces shared"];
        }
        for (size_t edge = 0; edge < edges_.size(); ++edge) {
            if (!is_cut_[edge]) continue;
            const std::optional<size_t> left = edges_[edge].left_face, right = edges_[edge].right_face;
            if (!is_used(left) || !is_used(right)) ++counts["edges on its border"];
            else ++counts[sides_[*left] == sides_[*right] ? "edges touching" : "edges crossing"];
        }
        if (touching_points_ > 0) counts["points touching"] = touching_points_;
        return counts;
    }

private:
    bool is_used(std::optional<size_t> face) const { return face && faces_[*face].signs[0] < 0; }

    /// Marks the faces of the graph that make one face of the result, by walking their loops.
    void flood(size_t first, std::vector<bool> &is_reached) const {
        for (std::vector<size_t> pending{first}; !pending.empty();) {
            const size_t face = pending.back();
            pending.pop_back();
            is_reached[face] = true;
            for (const std::vector<Graph::Step> &loop : faces_[face].loops) {
                for (const Graph::Step &step : loop) {
                    if (!step.edge || is_cut_[*step.edge]) continue;
                    const Graph::Edge &edge = edges_[*step.edge];
                    const auto beyond = step.kind == Graph::StepKind::Forward ? edge.right_face : edge.left_face;
                    if (is_used(beyond) && !is_reached[*beyond]) pending.push_back(*beyond);
                }
            }
        }
    }

    std::vector<Graph::Face> faces_;
    std::vector<Graph::Edge> edges_;
    /// For each face, -1 inside the other solid, 0 on its boundary and 1 outside.
    std::vector<int> sides_;
    /// For each edge, whether it is on the boundaries of both solids.
    std::vector<bool> is_cut_;
    int touching_points_ = 0;
};

/// Prints the parts of each patch that is not clear of the other solid.
void print_patches(const Solid &own, const Solid &other) {
    const std::map<std::string, int> clear{{"faces outside", 1}};
    for (const Wall &wall : own.walls) {
        for (const RationalMap &patch : wall.patches) {
            const auto parts = TrimmedPatch(patch, wall.border, other).parts();
            if (parts == clear) continue;
            std::printf("  %s of the %s", wall.patches.size() > 1 ? "half" : wall.name.c_str(), own.name.c_str());
            for (const auto &[kind, count] : parts) std::printf("; %s: %d", kind.c_str(), count);
            std::printf("\n");
        }
    }
}

void print_faces(const char *title, const Solid &a, const Solid &b) {
    std::printf("%s\n", title);
    print_patches(a, b);
    print_patches(b, a);
}

} // namespace

int main() {
    const Rational half(1, 2);
    print_vertices("generic", {box(), cylinder(half), sphere({Rational(1, 3), 0, half}, Rational(3, 4))});
    print_vertices("degenerate", {box(), cylinder(1), sphere({1, 0, 0}, 1)});
    print_faces("a cylinder through a box", box(), cylinder(half));
    print_faces("a cylinder that touches four sides", box(), cylinder(1));
    print_faces("a sphere that touches one side", box(), sphere({2, 0, 0}, 1));
    print_faces("a block that shares half a side", box(), box("block", {2, 1, 0}));
}
