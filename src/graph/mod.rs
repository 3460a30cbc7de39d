//! The result that plane topology and surface intersection share: vertices, edges and faces.
