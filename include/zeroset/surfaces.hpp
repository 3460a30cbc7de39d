// Intersections of surfaces. Part of zeroset.hpp.
#ifndef ZEROSET_SURFACES_HPP
#define ZEROSET_SURFACES_HPP

#endif
