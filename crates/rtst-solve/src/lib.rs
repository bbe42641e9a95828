//! Exact and approximate methods for every robust two-stage problem.
