//! Robust two-stage selection of p items out of n.
