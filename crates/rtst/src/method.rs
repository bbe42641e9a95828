//! The methods, and the names by which users call them.

use std::fmt;
use std::str::FromStr;

use rtst_core::Invalid;

/// A way to solve an instance. The first five are exact, and the others approximate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest exact solver for the instance.
    #[default]
    Auto,
    /// The paper's compact model, handed to the context's solver.
    Compact,
    /// Row and column generation.
    Generation,
    /// A walk through all first stages, for small instances.
    Enumerate,
    /// Theorem 5, for a problem that needs every item, under a polytope with few rows.
    Bases,
    /// Theorem 6: the best plan that settles on its completion before prices are known.
    MinMax,
    /// Lemma 1: the best plan for the one scenario that comes closest to all the highest prices.
    Scenario,
    /// Theorem 9, for selection, representatives and acyclic routes under group budgets.
    Fptas {
        /// The plan costs at most 1 + `epsilon` times the optimum.
        epsilon: f64,
    },
    /// Theorems 10 and 11: an ellipsoid with the 1-norm in place of the 2-norm.
    Linearize,
    /// Theorems 12 and 16: the rounded relaxation, for selection and representatives.
    Rounding,
}

impl Method {
    /// The ε of the method that the name `fptas` alone stands for.
    pub const DEFAULT_EPSILON: f64 = 0.1;

    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Compact,
        Self::Generation,
        Self::Enumerate,
        Self::Bases,
        Self::MinMax,
        Self::Scenario,
        Self::Fptas { epsilon: Self::DEFAULT_EPSILON },
        Self::Linearize,
        Self::Rounding,
    ];

    /// The name that [`FromStr`] reads, which also takes `_` for `-`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Compact => "compact",
            Self::Generation => "generation",
            Self::Enumerate => "enumerate",
            Self::Bases => "bases",
            Self::MinMax => "min-max",
            Self::Scenario => "scenario",
            Self::Fptas { .. } => "fptas",
            Self::Linearize => "linearize",
            Self::Rounding => "rounding",
        }
    }

    /// Whether it proves its plan optimal, given time.
    pub fn is_exact(self) -> bool {
        matches!(
            self,
            Self::Auto | Self::Compact | Self::Generation | Self::Enumerate | Self::Bases
        )
    }

    /// The names of `methods`, with commas between.
    pub(crate) fn list(methods: &[Self]) -> String {
        methods.iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        let name = text.replace('_', "-");
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
            Invalid::new("method", format!("`{text}` is none of {}", Self::list(Self::ALL)))
        })
    }
}
