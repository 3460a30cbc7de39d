// What a C++ caller pays from doubles to doubles: with a peer, with zeroset's objects, and with its array calls.
// Every contender starts from the same flat arrays, and builds what it needs on the clock. `make bench-peers` runs
// this.
#include <zeroset.hpp>

#include <2geom/bezier-curve.h>
#include <Geom2dAPI_ProjectPointOnCurve.hxx>
#include <Geom2d_BezierCurve.hxx>
#include <GeomAPI_IntCS.hxx>
#include <GeomAPI_IntSS.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Line.hxx>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <functional>
#include <random>

using namespace zeroset;

constexpr size_t CUBICS = 1000, PATCHES = 200, PATCH_PAIRS = 12, ROUNDS = 9;

/// Seeded problems. The patches are wavy sheets over the unit square, and the rays come down on them.
struct Inputs {
    std::vector<double> cubics, other_cubics, plane_points, patches, space_points, rays;

    Inputs() {
        std::mt19937_64 engine(2);
        const auto draw = [&](double centre, double reach) {
            return centre + reach * (std::ldexp(static_cast<double>(engine() >> 11), -52) - 1);
        };
        for (size_t k = 0; k < 8 * CUBICS; ++k) cubics.push_back(draw(0, 100)), other_cubics.push_back(draw(0, 100));
        for (size_t k = 0; k < 2 * CUBICS; ++k) plane_points.push_back(draw(0, 100));
        for (size_t k = 0; k < 16 * PATCHES; ++k)
            patches.insert(patches.end(), {draw(k / 4 % 4 / 3.0, 0.1), draw(k % 4 / 3.0, 0.1), draw(0, 0.3)});
        for (size_t k = 0; k < PATCHES; ++k) {
            space_points.insert(space_points.end(), {draw(0.5, 0.3), draw(0.5, 0.3), draw(0.3, 0.2)});
            rays.insert(rays.end(), {draw(0.5, 0.3), draw(0.5, 0.3), 1, draw(0, 0.1), draw(0, 0.1), -1});
        }
    }
};

/// Turns flat arrays into the lists of points that zeroset's objects take. It keeps its memory, as a caller's loop
/// would.
class Objects {
public:
    BezierCurve cubic(const double *from) { return BezierCurve::from_doubles(filled(cubic_, from)); }
    BezierPatch patch(const double *from) {
        return BezierPatch::from_doubles(PatchShape::tensor(3, 3), filled(patch_, from));
    }

private:
    using Lists = std::vector<std::vector<double>>;
    static const Lists &filled(Lists &lists, const double *from) {
        for (auto &point : lists)
            for (double &x : point) x = *from++;
        return lists;
    }
    Lists cubic_{4, std::vector<double>(2)}, patch_{16, std::vector<double>(3)};
};

Geom::CubicBezier lib2geom_cubic(const double *c) { return {{c[0], c[1]}, {c[2], c[3]}, {c[4], c[5]}, {c[6], c[7]}}; }

opencascade::handle<Geom2d_BezierCurve> occt_cubic(const double *c) {
    const gp_Pnt2d poles[] = {{c[0], c[1]}, {c[2], c[3]}, {c[4], c[5]}, {c[6], c[7]}};
    return new Geom2d_BezierCurve(TColgp_Array1OfPnt2d(poles[0], 1, 4));
}

opencascade::handle<Geom_BezierSurface> occt_bicubic(const double *c) {
    TColgp_Array2OfPnt net(1, 4, 1, 4);
    for (int row = 1; row <= 4; ++row)
        for (int column = 1; column <= 4; ++column, c += 3) net(row, column).SetCoord(c[0], c[1], c[2]);
    return new Geom_BezierSurface(net);
}

/// Solves all the problems of a job, and gives a sum over the answers by which to compare the contenders.
using Contender = std::function<double()>;

template <class One> Contender each(size_t count, One one) {
    return [=] {
        double total = 0;
        for (size_t k = 0; k < count; ++k) total += one(k);
        return total;
    };
}

/// Prints one row. The contenders alternate, so that a busy spell of the machine hits them all.
void race(const char *job, const char *peer, size_t count, const std::vector<Contender> &contenders) {
    std::vector<double> least(contenders.size(), INFINITY), totals(least);
    for (size_t turn = 0; turn < ROUNDS * contenders.size(); ++turn) {
        using Clock = std::chrono::steady_clock;
        const size_t who = turn % contenders.size();
        const Clock::time_point before = Clock::now();
        totals[who] = contenders[who]();
        least[who] = std::fmin(least[who], 1e6 * std::chrono::duration<double>(Clock::now() - before).count() / count);
    }
    std::printf("| %s | %s | %.2f |", job, peer, least[0]);
    for (size_t who = 1; who < least.size(); ++who) {
        std::printf(" %.2f | %.1f |", least[who], least[0] / least[who]);
        if (std::fabs(totals[who] - totals[0]) > 1e-6 * count)
            std::fprintf(stderr, "%s: the answers sum to %.9g, and the peer's to %.9g\n", job, totals[who], totals[0]);
    }
    std::puts(least.size() == 2 ? " | |" : "");
}

double first_parameter(const Point &point) { return point.enclosure()[0].lo; }

/// The sum of one entry from each root that an array call wrote.
double sum_of_roots(const std::vector<ptrdiff_t> &counts, const std::vector<double> &roots, size_t width,
                    size_t entry) {
    double total = 0;
    for (const ptrdiff_t count : counts)
        for (ptrdiff_t k = 0; k < count; ++k, entry += width) total += roots[entry];
    return total;
}

void race_cubics(const Inputs &in, Objects &ours) {
    const CurveArray cubics(in.cubics.data(), CUBICS, 3, 2), others(in.other_cubics.data(), CUBICS, 3, 2);
    std::vector<ptrdiff_t> counts(CUBICS), single(1);
    std::vector<double> out(18 * CUBICS);
    const auto by_lib2geom = [&](bool as_points) {
        return each(CUBICS, [&in, as_points](size_t k) {
            double total = 0;
            for (const auto &crossing :
                 lib2geom_cubic(&in.cubics[8 * k]).intersect(lib2geom_cubic(&in.other_cubics[8 * k])))
                total += as_points ? crossing.point().x() : crossing.first;
            return total;
        });
    };
    const auto by_objects = [&](bool as_points) {
        return each(CUBICS, [&in, &ours, as_points](size_t k) {
            const BezierCurve curve = ours.cubic(&in.cubics[8 * k]);
            double total = 0;
            for (const Root &root : curve.intersect(ours.cubic(&in.other_cubics[8 * k])))
                total += as_points ? curve.point_at(root.point).nearest()[0] : first_parameter(root.point);
            return total;
        });
    };
    const Contender all_at_once = [&] {
        cubics.intersect(others, counts.data(), out.data(), out.size());
        return sum_of_roots(counts, out, 2, 0);
    };
    const Contender one_by_one = each(CUBICS, [&](size_t k) {
        CurveArray(&in.cubics[8 * k], 1, 3, 2)
            .intersect({&in.other_cubics[8 * k], 1, 3, 2}, single.data(), out.data(), 18);
        return sum_of_roots(single, out, 2, 0);
    });
    race("two cubics, parameters", "lib2geom", CUBICS, {by_lib2geom(false), by_objects(false), all_at_once});
    race("the same, an array call for each pair", "lib2geom", CUBICS,
         {by_lib2geom(false), by_objects(false), one_by_one});
    race("two cubics, correctly rounded points", "lib2geom", CUBICS, {by_lib2geom(true), by_objects(true)});

    const Contender foot_by_occt = each(CUBICS, [&](size_t k) {
        const gp_Pnt2d target(in.plane_points[2 * k], in.plane_points[2 * k + 1]);
        const auto curve = occt_cubic(&in.cubics[8 * k]);
        const Geom2dAPI_ProjectPointOnCurve feet(target, curve);
        // The projection leaves the two ends to its caller.
        const double to_start = target.Distance(curve->StartPoint()), to_end = target.Distance(curve->EndPoint());
        if (feet.NbPoints() > 0 && feet.LowerDistance() < std::fmin(to_start, to_end))
            return feet.LowerDistanceParameter();
        return to_start < to_end ? 0.0 : 1.0;
    });
    const Contender foot_by_objects = each(CUBICS, [&](size_t k) {
        return first_parameter(
            ours.cubic(&in.cubics[8 * k]).closest_point({in.plane_points[2 * k], in.plane_points[2 * k + 1]}));
    });
    const Contender foot_by_arrays = [&] {
        cubics.closest_points(in.plane_points.data(), CUBICS, out.data(), out.size());
        return sum_of_roots({CUBICS}, out, 1, 0);
    };
    race("closest point of a cubic", "Open CASCADE", CUBICS, {foot_by_occt, foot_by_objects, foot_by_arrays});
}

void race_patches(const Inputs &in, Objects &ours) {
    const PatchArray patches(in.patches.data(), PATCHES, 3, 3);
    std::vector<ptrdiff_t> counts(PATCHES);
    std::vector<double> out(54 * PATCHES);
    const auto net = [&](size_t k) { return &in.patches[48 * k]; };

    const Contender foot_by_occt = each(PATCHES, [&](size_t k) {
        const double *p = &in.space_points[3 * k];
        const GeomAPI_ProjectPointOnSurf feet({p[0], p[1], p[2]}, occt_bicubic(net(k)));
        double u = 0, v = 0;
        if (feet.NbPoints() > 0) feet.LowerDistanceParameters(u, v);
        return u;
    });
    const Contender foot_by_objects = each(PATCHES, [&](size_t k) {
        const double *p = &in.space_points[3 * k];
        return first_parameter(ours.patch(net(k)).closest_point({p[0], p[1], p[2]}));
    });
    const Contender foot_by_arrays = [&] {
        patches.closest_points(in.space_points.data(), PATCHES, out.data(), out.size());
        return sum_of_roots({PATCHES}, out, 2, 0);
    };
    race("closest point of a bicubic patch", "Open CASCADE", PATCHES, {foot_by_occt, foot_by_objects, foot_by_arrays});

    const Contender hits_by_occt = each(PATCHES, [&](size_t k) {
        const double *r = &in.rays[6 * k];
        const GeomAPI_IntCS meeting(new Geom_Line({r[0], r[1], r[2]}, {r[3], r[4], r[5]}), occt_bicubic(net(k)));
        double total = 0, at[3];
        for (int hit = meeting.NbPoints(); hit > 0; --hit) meeting.Parameters(hit, at[0], at[1], at[2]), total += at[0];
        return total;
    });
    const Contender hits_by_objects = each(PATCHES, [&](size_t k) {
        const double *r = &in.rays[6 * k];
        double total = 0;
        for (const Root &root :
             Ray::from_doubles({r[0], r[1], r[2]}, {r[3], r[4], r[5]}).intersect_patch(ours.patch(net(k))))
            total += root.point.enclosure()[1].lo;
        return total;
    });
    const Contender hits_by_arrays = [&] {
        patches.intersect_rays(in.rays.data(), PATCHES, counts.data(), out.data(), out.size());
        return sum_of_roots(counts, out, 3, 1);
    };
    race("a ray and a bicubic patch", "Open CASCADE", PATCHES, {hits_by_occt, hits_by_objects, hits_by_arrays});

    using Row = std::pair<const char *, double>;
    for (const Row &row :
         {Row{"two bicubic patches, to 1e-3", 1e-3}, Row{"the same to 1e-5", 1e-5}, Row{"the same to 1e-7", 1e-7}}) {
        const Contender by_occt = each(PATCH_PAIRS, [&](size_t k) {
            return GeomAPI_IntSS(occt_bicubic(net(k)), occt_bicubic(net(PATCH_PAIRS + k)), row.second).NbLines();
        });
        const Contender by_objects = each(PATCH_PAIRS, [&](size_t k) {
            return ours.patch(net(k)).intersect(ours.patch(net(PATCH_PAIRS + k)), row.second).space.branches().size();
        });
        race(row.first, "Open CASCADE", PATCH_PAIRS, {by_occt, by_objects});
    }
}

int main() {
    const Inputs inputs;
    Objects objects;
    std::puts("| job | peer | peer, µs | objects, µs | ratio | arrays, µs | ratio |\n|---|---|--:|--:|--:|--:|--:|");
    race_cubics(inputs, objects);
    race_patches(inputs, objects);
}
