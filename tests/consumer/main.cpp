#include <zeroset.hpp>

int main() {
    using namespace zeroset;
    const auto problem = Problem::parse("x^2 + y^2 = 1; y = 1");
    const bool touches = solve(problem.polynomials(), problem.domain())[0].multiplicity == 2u;
    // The plane cuts the torus in two circles that cross twice.
    const Surface torus = Surface::torus({0, 0, 0}, {0, 0, 1}, 5, 3), plane = Surface::plane({0, 0, 0}, {3, 0, 4});
    return touches && intersect_surfaces(torus, plane, 1e-7).edge_count() == 4 ? 0 : 1;
}
