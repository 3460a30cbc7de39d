// zeroset inside a program that holds its geometry in Open CASCADE. See docs/open-cascade.md.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// The library itself knows nothing of Open CASCADE. Link your program to TKG3d, TKG2d, TKMath and TKernel.
#ifndef ZEROSET_OCCT_HPP
#define ZEROSET_OCCT_HPP

#include "occt/curves.hpp"
#include "occt/intersect.hpp"
#include "occt/surfaces.hpp"

#endif
