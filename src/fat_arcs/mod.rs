//! Certified enclosure of implicit curves.
