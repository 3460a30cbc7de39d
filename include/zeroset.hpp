// zeroset for C++17: value types, ranges and exceptions over the C interface.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Values are immutable and cheap to copy, and many threads may share them. A call that computes takes a Context as its
// last argument; without one it uses the calling thread's own, Context::current(). Failures throw zeroset::Error.
#ifndef ZEROSET_HPP
#define ZEROSET_HPP

#include "zeroset/arrays.hpp"
#include "zeroset/bezier.hpp"
#include "zeroset/context.hpp"
#include "zeroset/curve.hpp"
#include "zeroset/eliminate.hpp"
#include "zeroset/number.hpp"
#include "zeroset/point.hpp"
#include "zeroset/polynomial.hpp"
#include "zeroset/rational.hpp"
#include "zeroset/rur.hpp"
#include "zeroset/solve.hpp"

#include "zeroset/object.hpp"

#include "zeroset/distance.hpp"
#include "zeroset/graph.hpp"
#include "zeroset/surfaces.hpp"

#endif
