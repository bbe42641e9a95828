//! Robust two-stage combinatorial optimization: what to buy now, and what to leave until prices are known.
