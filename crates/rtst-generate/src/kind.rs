//! The families of problems and sets, by name.

use std::fmt;
use std::str::FromStr;

use rtst_core::Invalid;

/// Declares an enum whose variants have names that a user can type.
macro_rules! named_kinds {
    ($(#[$doc:meta])* $kind:ident, $place:literal { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$about])* $variant,)*
        }

        impl $kind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that [`FromStr`] reads, which also takes `_` for `-`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $kind {
            type Err = Invalid;

            fn from_str(text: &str) -> Result<Self, Invalid> {
                let name = text.replace('_', "-");
                Self::ALL.iter().copied().find(|kind| kind.name() == name).ok_or_else(|| {
                    Invalid::new($place, format!("`{text}` is none of {}", [$($name),*].join(", ")))
                })
            }
        }
    };
}

named_kinds! {
    /// A family of problems. Graphs and assignments round their size down to fit their shape.
    ProblemKind, "problem" {
        /// A third of the items.
        Selection = "selection",
        /// One item of each group. Groups have up to six items.
        Representatives = "representatives",
        /// A route through an acyclic graph, in which each layer is fully joined to the next.
        Layered = "layered",
        /// A simple path between opposite corners of a square grid of two-way streets.
        Grid = "grid",
        /// A unit flow through that grid, which may hold cycles.
        GridFlow = "grid-flow",
        /// A spanning tree of a connected graph with three edges for each node.
        Tree = "tree",
        /// A 0-1 program whose polytope is integral: a perfect matching of workers and jobs.
        Assignment = "assignment",
        /// A 0-1 program whose polytope is not: a set cover, with a row for every two items.
        Cover = "cover",
    }
}

named_kinds! {
    /// A family of uncertainty sets.
    SetKind, "set" {
        /// A limit on the total of all deviations.
        AbsoluteBudget = "absolute-budget",
        /// A limit on how many prices rise.
        RelativeBudget = "relative-budget",
        /// Overlapping groups with a budget each. There are 3 unless the dimension is set.
        GroupBudgets = "group-budgets",
        /// A cap for each item, and weighted budgets. There are 3 unless the dimension is set.
        Polytope = "polytope",
        /// The mixtures of scenarios. There are 6 unless the dimension is set.
        Hull = "hull",
        /// A radius for each item, and common factors. There are 3 unless the dimension is set.
        /// No cost in it is negative.
        Ellipsoid = "ellipsoid",
        /// The scenarios of the hull, unmixed.
        Discrete = "discrete",
    }
}

named_kinds! {
    /// A family of two-stage programs.
    ProgramKind, "program" {
        /// Orders to accept now, and to make, repair or outsource later, within one capacity.
        Knapsack = "knapsack",
        /// Projects to start now or later, with cash and a loan in each stage, under six common risks.
        CapitalBudgeting = "capital-budgeting",
        /// Sites to open now, and clients to assign once it is known which sites are disrupted.
        FacilityLocation = "facility-location",
    }
}
