//! Robust two-stage 0-1 programs.
