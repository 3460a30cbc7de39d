//! SVG and DXF.
