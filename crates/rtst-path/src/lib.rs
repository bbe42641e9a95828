//! Robust two-stage shortest paths.
