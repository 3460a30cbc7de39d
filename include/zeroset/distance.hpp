// Closest points and distances. Part of zeroset.hpp.
#ifndef ZEROSET_DISTANCE_HPP
#define ZEROSET_DISTANCE_HPP

#endif
