//! Robust two-stage spanning trees.
