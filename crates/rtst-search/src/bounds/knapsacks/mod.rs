//! A Lagrangian bound for tenders with caps, in which each cap stays a knapsack of whole bids.
//!
//! ```text
//! minimize    quotes·now + limit × u + Σ over groups that wait of  waiting(u)
//! subject to  each group buys one bid now, or waits             (multipliers λ)
//!             the bids in each cap fit it                       (kept)
//!             the other limits                                  (multipliers ν ≥ 0)
//! ```
//!
//! At a fixed price u of the budget this is a generalized assignment problem. Its LP fills each cap with
//! shares of large bids, and cuts win back little of that. With the first rows relaxed it falls into one 0-1
//! knapsack for each cap, which gives the bound of a Dantzig-Wolfe decomposition (Fisher, Jaikumar and Van
//! Wassenhove, "A multiplier adjustment method for the generalized assignment problem", 1986). Any multipliers
//! give a valid bound, so nothing rests on how well they are chosen.
//!
//! The search first halves the range of u with the LP as its bound, since that is quicker while the range is
//! what keeps the bound down. The LP's duals then give the first multipliers.

mod assignment;
mod bound;
mod diving;
mod packing;
mod relaxation;
mod volume;
mod waiting;

pub(crate) use assignment::Assignment;
pub(crate) use bound::Knapsacks;
