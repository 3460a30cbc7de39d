//! Text in and out.

pub(crate) mod drawing;
pub(crate) mod store;
pub(crate) mod text;

pub use drawing::*;
pub use text::*;
