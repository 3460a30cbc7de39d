// Curves and surfaces of a model. Part of zeroset.hpp.
#ifndef ZEROSET_OBJECT_HPP
#define ZEROSET_OBJECT_HPP

#endif
