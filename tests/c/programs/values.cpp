// No constructor or parameter of the C++ header changes the value of its argument: it keeps it, or it throws.
#include <atomic>
#include <cfloat>
#include <cmath>
#include <limits>

#include "failure.hpp"

using namespace zeroset;

namespace {

bool is(const Rational &value, const std::string &text) { return value == Rational::parse(text); }

std::string power_of_two(int exponent) { return (exponent < 0 ? "1/2^" : "2^") + std::to_string(std::abs(exponent)); }

struct Wrapper {
    int64_t value;
    operator int64_t() const { return value; }
};

struct Constants {
    static const int without_address = 2;
};

enum Large : int64_t { odd_and_large = (int64_t{1} << 60) + 1 };

void quotients_are_exact() {
    CHECK(is(Rational(2.5, 2), "5/4") && is(Rational(1, 0.5), "2") && is(Rational(0.75f, -3), "-1/4"));
    CHECK(is(Rational(UINT64_MAX, 2), "(2^64 - 1)/2") && is(Rational(1, UINT64_MAX), "1/(2^64 - 1)"));
    CHECK(is(Rational(INT64_MIN, -1), "2^63") && is(Rational(0x1p63, 1), "2^63") && is(Rational(6u, 4L), "3/2"));
    CHECK(Rational(1e300, 1e300) == 1 && is(Rational(Wrapper{odd_and_large}, 2), "(2^60 + 1)/2"));
    THROWS(ZS_DIVISION_BY_ZERO, Rational(2.5, 0));
    THROWS(ZS_INVALID, Rational(NAN, 2));
}

void wide_integers_are_exact() {
    CHECK(is(odd_and_large, "2^60 + 1") && is(Rational(Wrapper{odd_and_large}), "2^60 + 1"));
    CHECK(is(INT64_MIN, "-2^63") && is(UINT64_MAX, "2^64 - 1") && is(true, "1") && is(Constants::without_address, "2"));
    CHECK(Number(INT64_MAX) == Number(Rational::parse("2^63 - 1")));
#ifdef __SIZEOF_INT128__
    __extension__ using Wide = __int128;
    __extension__ using UnsignedWide = unsigned __int128;
    const Wide large = (Wide{1} << 100) + 1, least = -(Wide{1} << 126) * 2;
    CHECK(is(large, "2^100 + 1") && is(-large, "-2^100 - 1") && is(least, "-2^127") &&
          is(~UnsignedWide{0}, "2^128 - 1"));
    CHECK(Number(large) - Number(large - 1) == 1 && ComplexNumber(large).re() == Number(large));
#endif
}

void long_doubles_are_exact() {
    // Valgrind computes long doubles as doubles.
    const volatile long double one = 1, above_one = one + LDBL_EPSILON;
    if (above_one == one) return;
    const std::string epsilon = power_of_two(1 - LDBL_MANT_DIG);
    CHECK(is(+above_one, "1 + " + epsilon) && is(-above_one, "-1 - " + epsilon) && Number(+above_one) > 1);
    CHECK(is(LDBL_MAX, "(2 - " + epsilon + ")*" + power_of_two(LDBL_MAX_EXP - 1)));
    CHECK(is(std::numeric_limits<long double>::denorm_min(), power_of_two(LDBL_MIN_EXP - LDBL_MANT_DIG)));
    for (int exponent = -200; exponent <= 200; exponent += 7)
        CHECK(is(std::ldexp(+above_one, exponent), "(1 + " + epsilon + ")*" + power_of_two(exponent)));
    const Polynomial x = Polynomial::variable(1, 0);
    CHECK((x * +above_one).coefficient({1}) > 1 && Domain::box({{+above_one, 2}}).side(0).lo > Rational(1));
    THROWS(ZS_INVALID, Rational(std::numeric_limits<long double>::infinity()));
    THROWS(ZS_INVALID, Rational(std::numeric_limits<long double>::quiet_NaN()));
    if (LDBL_MANT_DIG > DBL_MANT_DIG) THROWS(ZS_INVALID, detail::Exactly<double>(+above_one));
}

void indices_and_powers_are_whole_and_in_range() {
    const Polynomial x = Polynomial::variable(2, 0), square = x * x;
    const Point point = Point::from_rationals({1, 2});
    const std::atomic<int> two{2};
    CHECK(x.pow(2.0) == square && x.pow(two) == square && x.pow(Constants::without_address) == square);
    THROWS(ZS_INVALID, x.pow(2.5));
    THROWS(ZS_INVALID, x.pow(-1));
    THROWS(ZS_INVALID, x.pow((int64_t{1} << 32) + 2));
    THROWS(ZS_INVALID, x.pow(Wrapper{(int64_t{1} << 32) + 2}));
    THROWS(ZS_INVALID, Number(8).root(3.5));
    THROWS(ZS_INVALID, Number(8).to_decimal(0.5));
    THROWS(ZS_INVALID, square.degree_in(0.5));
    THROWS(ZS_INVALID, square.derivative(NAN));
    // The arguments are swapped, and the value would have become the index 0.
    THROWS(ZS_INVALID, square.fix(0.5, 1));
    THROWS(ZS_INVALID, point.compare_rational(0.5, 1));
    THROWS(ZS_INVALID, Polynomial::constant(2.5, 2));
    THROWS(ZS_INVALID, point.coordinate(0x1p64));
    THROWS(ZS_INVALID, PatchShape::tensor(1.5, 1));
    THROWS(ZS_INVALID, Context().set_threads(-1));
    THROWS(ZS_INVALID, Options().with_box_limit(0.5));
    THROWS(ZS_INVALID, detail::Exactly<double>(INT64_MAX));
}

} // namespace

int main() {
    quotients_are_exact();
    wide_integers_are_exact();
    long_doubles_are_exact();
    indices_and_powers_are_whole_and_in_range();
}
