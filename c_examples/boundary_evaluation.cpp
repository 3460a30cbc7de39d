// The vertices where the surfaces of a box, a cylinder and a sphere meet, found as a boundary evaluator finds them.
//
// Each patch intersects every two other surfaces in its own parameters. The roots are mapped into space and merged, so
// a vertex that several patches find comes out once. Then each is classified against the solids, and its degeneracies
// are named. No tolerance is involved.
#include <cstdio>
#include <set>
#include <zeroset.hpp>

using namespace zeroset;

namespace {

Polynomial in_space(const std::string &text) { return Polynomial::parse(text, {"x", "y", "z"}); }

/// A surface is negative on the side of its solid. Its patches are maps of the square from -1 to 1.
struct Surface {
    std::string name;
    Polynomial equation;
    std::vector<RationalMap> patches;
};

struct Solid {
    std::string name;
    std::vector<Surface> surfaces;

    /// -1 inside, 0 on the boundary and 1 outside.
    int classify(const Point &point) const {
        int side = -1;
        for (const Surface &surface : surfaces) side = std::max(side, point.sign(surface.equation));
        return side;
    }
};

const Polynomial u = Polynomial::variable(2, 0), v = Polynomial::variable(2, 1), one = Polynomial::constant(2, 1);

/// The cube from -1 to 1.
Solid box() {
    Solid solid{"box", {}};
    for (size_t axis = 0; axis < 3; ++axis) {
        for (int side : {-1, 1}) {
            std::vector<Polynomial> face{u, v};
            face.insert(face.begin() + static_cast<ptrdiff_t>(axis), one * side);
            const std::string name = std::string(side < 0 ? "-" : "+") + "xyz"[axis];
            solid.surfaces.push_back({name, Polynomial::variable(3, axis) * side - 1, {{face, one}}});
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

/// Two stereographic patches, which overlap around the equator.
Solid sphere(const std::vector<Rational> &centre, const Rational &radius) {
    const Polynomial weight = 1 + u * u + v * v;
    Polynomial equation = -in_space("1") * radius * radius;
    std::vector<RationalMap> caps;
    for (int side : {-1, 1}) caps.push_back({{u * 2, v * 2, (2 - weight) * side}, weight});
    for (size_t axis = 0; axis < 3; ++axis) {
        equation += (Polynomial::variable(3, axis) - centre[axis]).pow(2);
        for (RationalMap &cap : caps) cap.numerators[axis] = cap.numerators[axis] * radius + weight * centre[axis];
    }
    return {"sphere", {{"sphere", equation, caps}}};
}

/// Points on the boundaries of all three solids, as each patch of the first sees them.
void find_vertices(const Solid &own, const Solid &second, const Solid &third, std::set<Point> &vertices) {
    for (const Surface &surface : own.surfaces) {
        for (const auto &[numerators, weight] : surface.patches) {
            for (const Surface &a : second.surfaces) {
                for (const Surface &b : third.surfaces) {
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

std::string degeneracies(const Point &vertex, const std::vector<const Surface *> &through) {
    std::string found = through.size() > 3 ? "; " + std::to_string(through.size()) + " surfaces meet" : "";
    for (size_t i = 0; i < through.size(); ++i) {
        for (size_t j = 0; j < i; ++j) {
            const Surface &a = *through[j], &b = *through[i];
            if (vertex.contact({a.equation}, {b.equation}) == Contact::Tangent)
                found += "; " + a.name + " is tangent to " + b.name;
        }
    }
    const bool grazes = found.empty() && vertex.contact({through[0]->equation, through[1]->equation},
                                                        {through[2]->equation}) == Contact::Tangent;
    return grazes ? "; an edge is tangent to " + through[2]->name : found;
}

void evaluate(const char *title, const std::vector<Solid> &solids) {
    std::set<Point> vertices;
    for (size_t first = 0; first < 3; ++first)
        find_vertices(solids[first], solids[(first + 1) % 3], solids[(first + 2) % 3], vertices);
    std::printf("%s: %zu vertices\n", title, vertices.size());
    for (const Point &vertex : vertices) {
        std::vector<const Surface *> through;
        std::string line;
        for (size_t axis = 0; axis < 3; ++axis) line += " " + vertex.coordinate(axis).to_decimal(15);
        line += " on";
        for (const Solid &solid : solids) {
            for (const Surface &surface : solid.surfaces) {
                if (!vertex.lies_on({surface.equation})) continue;
                through.push_back(&surface);
                line += " " + surface.name;
            }
        }
        std::printf(" %s%s\n", line.c_str(), degeneracies(vertex, through).c_str());
    }
}

} // namespace

int main() {
    evaluate("generic", {box(), cylinder(Rational(1, 2)), sphere({Rational(1, 3), 0, Rational(1, 2)}, Rational(3, 4))});
    evaluate("degenerate", {box(), cylinder(1), sphere({1, 0, 0}, 1)});
}
