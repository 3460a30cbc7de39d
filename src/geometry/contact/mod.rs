//! Tests for degenerate contact.
