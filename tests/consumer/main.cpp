#include <zeroset.hpp>

int main() {
    const auto problem = zeroset::Problem::parse("x^2 + y^2 = 1; y = 1");
    return zeroset::solve(problem.polynomials(), problem.domain())[0].multiplicity == 2u ? 0 : 1;
}
