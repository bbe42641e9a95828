//! A route or a tree as a picture.
//!
//! Files give no coordinates, so the layout comes from the links alone. Only links that the plan
//! may use are drawn, which keeps the picture small on any network.

mod route;
mod sketch;
mod tree;

use maud::{Markup, html};
use rtst_path::ShortestPath;
use rtst_tree::SpanningTree;

use super::case::Case;

pub(super) fn section(case: &Case, shares: &[f64]) -> Markup {
    let instance = &case.document.instance;
    let (heading, sketch) = if let Some(path) = instance.problem_as::<ShortestPath>() {
        ("The route", route::sketch(case, path, shares))
    } else if let Some(tree) = instance.problem_as::<SpanningTree>() {
        ("The tree", tree::sketch(case, tree))
    } else {
        return html! {};
    };
    html! { h2 { (heading) } (sketch.render(heading)) }
}
