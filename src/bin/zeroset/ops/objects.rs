//! Reading curves and surfaces from a request.
