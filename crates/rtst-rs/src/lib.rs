//! Robust two-stage representatives selection: one item of each group.
