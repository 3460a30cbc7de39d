// Times CGAL's bivariate algebraic kernel on one coprime, square-free pair.
//
// Input: for each polynomial, a count and that many terms "c i j"; then four bounds, or none for the whole plane.
// Output: microseconds and the number of roots.
#include <CGAL/Algebraic_kernel_d_2.h>
#include <CGAL/Gmpz.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <iterator>
#include <vector>

using Algebra = CGAL::Algebraic_kernel_d_2<CGAL::Gmpz>;
using Traits = CGAL::Polynomial_traits_d<Algebra::Polynomial_2>;

static Algebra::Polynomial_2 read_polynomial() {
    std::size_t count = 0;
    std::cin >> count;
    std::vector<std::pair<CGAL::Exponent_vector, CGAL::Gmpz>> terms(count);
    for (auto &[powers, coefficient] : terms) {
        int i = 0, j = 0;
        std::cin >> coefficient >> i >> j;
        powers = CGAL::Exponent_vector(i, j);
    }
    return Traits::Construct_polynomial()(terms.begin(), terms.end());
}

int main() {
    const auto f = read_polynomial(), g = read_polynomial();
    const std::vector<int> ends{std::istream_iterator<int>(std::cin), {}};
    double best = 1e300;
    for (int run = 0; run < 2; ++run) {
        Algebra fresh; // A kernel caches the curves that it has analysed.
        std::vector<std::pair<Algebra::Algebraic_real_2, Algebra::Multiplicity_type>> found;
        const auto start = std::chrono::steady_clock::now();
        if (ends.empty()) {
            fresh.solve_2_object()(f, g, std::back_inserter(found));
        } else {
            fresh.solve_2_object()(f, g, ends[0], ends[1], ends[2], ends[3], std::back_inserter(found));
        }
        const std::chrono::duration<double, std::micro> spent = std::chrono::steady_clock::now() - start;
        best = std::min(best, spent.count());
        if (run == 1) std::cout << best << ' ' << found.size() << '\n';
    }
}
