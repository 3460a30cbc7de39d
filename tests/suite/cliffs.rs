//! Systems that one engine finds easy.
