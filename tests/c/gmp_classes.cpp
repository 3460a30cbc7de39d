// Rationals agree with the caller's own GMP, and cross to and from its classes unchanged.
#include <zeroset_gmp.hpp>

#include "failure.hpp"

using namespace zeroset;

namespace {

void arithmetic_agrees_with_gmp() {
    gmp_randclass random(gmp_randinit_default);
    const auto fraction = [&](unsigned long bits) {
        mpq_class value(random.get_z_bits(bits) - random.get_z_bits(bits), random.get_z_bits(bits / 2) + 1);
        value.canonicalize();
        return value;
    };
    for (unsigned long bits = 0; bits < 300; ++bits) {
        const mpq_class p = fraction(bits), q = fraction(300 - bits);
        const Rational a = p, b = q;
        CHECK(to_mpq_class(a) == p && a.to_text() == p.get_str() && to_mpq_class(-a) == -p && a.sign() == sgn(p));
        CHECK(to_mpq_class(a + b) == p + q && to_mpq_class(a - b) == p - q && to_mpq_class(a * b) == p * q);
        CHECK(q == 0 || to_mpq_class(a / b) == p / q);
        CHECK((a < b) == (p < q) && (a >= b) == (p >= q) && (a == b) == (p == q) && a == from_mpq(p.get_mpq_t()));
    }
    THROWS(ZS_DIVISION_BY_ZERO, Rational(1) / 0);
}

void classes_serve_as_rationals() {
    const mpz_class large = (mpz_class(1) << 200) + 1;
    const mpq_class third(1, 3);
    CHECK(Rational(large) == Rational::parse("2^200 + 1") && Rational(-large * third) == Rational(large) / -3);
    CHECK(to_mpz_class(Rational(large) * 2) == 2 * large && from_mpz(large.get_mpz_t()) == Rational(large));
    THROWS(ZS_INVALID, to_mpz_class(third));

    const Polynomial x = Polynomial::variable(1, 0);
    const Solution roots = solve({x * large - third}, Domain::box({{mpz_class(0), third}}));
    CHECK(roots.size() == 1 && roots[0].point.compare_rational(0, third / large) == 0);

    mpq_t plain;
    mpq_init(plain);
    mpq_set_si(plain, -6, 4);
    to_mpq(from_mpq(plain), plain);
    CHECK(mpz_cmp_si(mpq_numref(plain), -3) == 0 && mpz_cmp_si(mpq_denref(plain), 2) == 0);
    mpq_clear(plain);
}

} // namespace

int main() {
    arithmetic_agrees_with_gmp();
    classes_serve_as_rationals();
}
