#![doc = include_str!("../README.md")]

mod convex;
mod every_item;
mod graphviz;
mod min_max_path;
mod problems;
mod reduction;
mod subset_sum;
mod text;
mod vertex_cover;

pub use convex::{to_ellipsoid, to_hull, to_linearized, to_polytope};
pub use min_max_path::{MinMaxPath, path_to_hull, path_to_polytope};
pub use problems::{Target, to_problem};
pub use reduction::{Reduction, Relation};
pub use subset_sum::{SubsetSum, from_subset_sum};
pub use vertex_cover::{VertexCover, from_vertex_cover};
