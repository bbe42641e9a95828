//! The hardness reductions of robust two-stage optimization, with their maps back.
