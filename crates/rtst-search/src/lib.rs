//! Branch and bound, a warm-started simplex and the search over budget prices.
