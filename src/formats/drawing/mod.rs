//! Pictures of curves and roots.

mod dxf;
mod svg;

pub use self::svg::Drawing;
