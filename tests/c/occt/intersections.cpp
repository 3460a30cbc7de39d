// Intersections of Open CASCADE's surfaces, judged by its own evaluation and by lengths that are known.
#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <random>

#include "failure.hpp"
#include "shapes.hpp"

namespace occt = zeroset::occt;

namespace {

constexpr double tolerance = 1e-7;

// The intersection, after a check that the three forms of each edge agree at parameters of the test's own.
occt::Intersection checked(const SurfaceRef &a, const SurfaceRef &b, double gap = 1e-7) {
    Bnd_Box box;
    box.Update(-10, -10, -10, 10, 10, 10);
    const occt::Intersection found = occt::intersect(a, b, box, tolerance, gap);
    for (const occt::Edge &edge : found.edges) {
        const double first = edge.curve->FirstParameter(), last = edge.curve->LastParameter();
        CHECK(edge.deviation <= tolerance + gap);
        for (const auto &[surface, curve] : {std::pair(a, edge.on_first), std::pair(b, edge.on_second)}) {
            CHECK(curve->FirstParameter() == first && curve->LastParameter() == last);
            for (int i = 0; i <= 211; ++i) {
                const double t = first + (last - first) * i / 211;
                const gp_Pnt2d at = curve->Value(t);
                CHECK(surface->Value(at.X(), at.Y()).Distance(edge.curve->Value(t)) <= tolerance + gap);
            }
        }
    }
    return found;
}

bool has_length(const occt::Intersection &found, double expected) {
    for (const occt::Edge &edge : found.edges) {
        GeomAdaptor_Curve curve(edge.curve);
        expected -= GCPnts_AbscissaPoint::Length(curve, 1e-9);
    }
    return std::abs(expected) < 1e-5;
}

bool all_are(const occt::Intersection &found, GeomAbs_CurveType type) {
    const auto is_of_type = [&](const occt::Edge &edge) { return GeomAdaptor_Curve(edge.curve).GetType() == type; };
    return !found.edges.empty() && std::all_of(found.edges.begin(), found.edges.end(), is_of_type);
}

SurfaceRef plane(const gp_Pnt &point, const gp_Dir &normal) { return new Geom_Plane(point, normal); }

void conics_come_back_as_conics() {
    const SurfaceRef torus = new Geom_ToroidalSurface(gp::XOY(), 5, 3),
                     pipe = new Geom_CylindricalSurface(gp::XOY(), 1);
    const auto villarceau = checked(torus, plane({}, {3, 0, 4}));
    CHECK(villarceau.edges.size() == 4 && all_are(villarceau, GeomAbs_Circle) && has_length(villarceau, 20 * M_PI));
    const auto crossing = checked(pipe, new Geom_CylindricalSurface(gp::YOZ(), 1), 0);
    CHECK(crossing.edges.size() == 4 && all_are(crossing, GeomAbs_Ellipse));
    const auto rim = checked(pipe, plane({0, 0, 2}, gp::DZ()));
    CHECK(all_are(rim, GeomAbs_Circle) && has_length(rim, 2 * M_PI));
    CHECK(Handle(Geom2d_BSplineCurve)::DownCast(rim.edges[0].on_first)->NbPoles() == 2);

    const auto fillet = checked(pipe, plane({0.6, 0.8, 0}, {0.6, 0.8, 0}));
    CHECK(all_are(fillet, GeomAbs_Line) && fillet.edges[0].contact == zeroset::Graph::EdgeContact::Tangent);
    const auto ball = checked(new Geom_SphericalSurface(tilted, 2), plane({0, 0, 2.5}, gp::DZ()));
    CHECK(ball.edges.empty() && ball.points.size() == 1 && ball.points[0].Distance({1, -2, 2.5}) < 1e-6);
}

void edges_pass_poles_and_apexes() {
    const SurfaceRef ball = new Geom_SphericalSurface(tilted, 2);
    const auto meridians =
        checked(ball, plane(tilted.Location(), tilted.XDirection().XYZ() + tilted.YDirection().XYZ()));
    CHECK(meridians.edges.size() >= 2 && has_length(meridians, 4 * M_PI));
    const gp_Pnt pole = ball->Value(0, M_PI / 2);
    for (const double miss : {0.0, 1e-8, 1e-6, 1e-3})
        CHECK(!checked(ball, plane(pole.Translated(gp_Vec(miss, 0, 0)), gp::DX())).edges.empty());
    CHECK(!checked(ball, new Geom_SphericalSurface(gp_Ax3(pole.Translated(gp_Vec(-1, 0, 0)), gp::DX()), 1))
               .edges.empty());

    const SurfaceRef cone = new Geom_ConicalSurface(gp::XOY(), M_PI / 6, 1);
    const auto lines = checked(cone, plane({}, {1, 2, 0}));
    CHECK(lines.edges.size() == 4 && has_length(lines, 40 / std::cos(M_PI / 6)));
}

void trimming_cuts_the_edges() {
    const SurfaceRef pipe = new Geom_CylindricalSurface(left_handed(gp::XOY()), 2);
    const auto arc = checked(trimmed(pipe, 5, 8, -1, 1), plane({}, gp::DZ()));
    CHECK(has_length(arc, 6));
    for (const occt::Edge &edge : arc.edges) {
        const double u = edge.on_first->Value(edge.curve->FirstParameter()).X();
        CHECK(5 - 1e-6 < u && u < 8 + 1e-6);
    }
    CHECK(has_length(checked(trimmed(new Geom_Plane(gp::XOY()), 0, 9, 0, 9), pipe), M_PI));
    CHECK(has_length(checked(new Geom_ToroidalSurface(gp::XOY(), 1, 2), plane({0, 0, 1}, gp::DZ())),
                     4 * M_PI * std::sqrt(3)));
    CHECK(checked(sheet(), trimmed(sheet(), 0.5, 2, -0.5, 0.5)).graph.overlap_count() == 1);
    THROWS(ZS_INVALID, occt::intersect(pipe, pipe, tolerance, 0));
    THROWS(ZS_INVALID, occt::intersect(pipe, pipe, Bnd_Box(), tolerance, 0));
}

void every_kind_meets_every_other() {
    const std::vector<SurfaceRef> kinds{
        new Geom_Plane(gp::XOY()),
        new Geom_SphericalSurface(gp::XOY(), 2.5),
        new Geom_CylindricalSurface(gp::XOY(), 2),
        new Geom_ConicalSurface(left_handed(gp::XOY()), 0.5, 1),
        new Geom_ToroidalSurface(gp::XOY(), 2, 0.8),
        sheet(),
        tube(),
        trimmed(new Geom_SphericalSurface(gp::XOY(), 2.2), 1, 6, -1, M_PI / 2),
        new Geom_SurfaceOfRevolution(open_spline(), gp::OZ()),
        trimmed(new Geom_SurfaceOfLinearExtrusion(new Geom_Ellipse(gp::XOY(), 3, 1), gp::DZ()), 0, 2 * M_PI, -3, 3)};
    std::mt19937 generator(19);
    const auto any = [&] { return static_cast<double>(generator() % 2001) / 1000 - 1; };
    size_t edges = 0, pairs = 0;
    for (size_t i = 0; i < kinds.size(); ++i) {
        for (size_t j = 0; j <= i; ++j, ++pairs) {
            gp_Trsf move;
            move.SetDisplacement(gp::XOY(), gp_Ax3(gp_Pnt{any(), any(), any()}, gp_Dir{any(), any(), 0.5}));
            edges += checked(kinds[i], SurfaceRef::DownCast(kinds[j]->Transformed(move))).edges.size();
        }
    }
    CHECK(edges > pairs);
}

} // namespace

int main() {
    conics_come_back_as_conics();
    edges_pass_poles_and_apexes();
    trimming_cuts_the_edges();
    every_kind_meets_every_other();
}
