// Graphs of curves. Part of zeroset.hpp.
#ifndef ZEROSET_GRAPH_HPP
#define ZEROSET_GRAPH_HPP

#endif
