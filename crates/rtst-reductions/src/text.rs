//! A reduction as a table that a reader can check beside the proof.

use std::fmt;

use rtst_core::{Instance, Row, Sense};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;
use rtst_uncertainty::{Discrete, Ellipsoid, Hull, Polytope};

use crate::Reduction;

/// A set in words and numbers.
pub(crate) struct Later {
    pub(crate) caption: &'static str,
    /// What each item costs, where that can be said item by item.
    pub(crate) cells: Vec<Vec<String>>,
    /// The rows that tie items together.
    pub(crate) rows: Vec<String>,
}

impl Later {
    pub(crate) fn of(instance: &Instance) -> Self {
        let by_item = |caption, cells: &dyn Fn(usize) -> Vec<String>| Self {
            caption,
            cells: (0..instance.items()).map(cells).collect(),
            rows: Vec::new(),
        };
        let list = instance.set_as().map(|set| ("one of the scenarios", Discrete::scenarios(set)));
        let hull =
            instance.set_as().map(|set| ("a mixture of the scenarios", Hull::scenarios(set)));
        if let Some((caption, table)) = list.or(hull) {
            by_item(caption, &|item| table.column(item).iter().map(f64::to_string).collect())
        } else if let Some(set) = instance.set_as::<Ellipsoid>() {
            by_item("a point of an ellipsoid, whose δ has a length of at most 1", &|item| {
                let shared = set.matrix().row(item).to_vec().into_iter().enumerate();
                let own = set.radii().map(|radii| (set.matrix().ncols() + item, radii[item]));
                let axes = shared.chain(own).map(|(axis, a)| term(a, &format!("δ{axis}")));
                vec![format!("{}{}", set.nominal()[item], axes.collect::<String>())]
            })
        } else if let Some(set) = instance.set_as::<Polytope>() {
            let nominal = |item: usize| match set.nominal()[item] {
                0.0 => vec!["its rise".into()],
                least => vec![format!("{least} + its rise")],
            };
            let rows = set.constraints().iter().map(|row| equation(instance, row)).collect();
            Self { rows, ..by_item("a point of a polytope, whose rises meet the rows", &nominal) }
        } else {
            by_item("a point of the source's set", &|_| Vec::new())
        }
    }
}

pub(crate) fn name(instance: &Instance, item: usize) -> String {
    let on_one_line = |names: &[String]| names[item].replace(char::is_control, " ");
    instance.names().map_or_else(|| format!("item{item}"), on_one_line)
}

/// The arcs or edges of a graph.
pub(crate) fn links(instance: &Instance) -> Option<&[(usize, usize)]> {
    (instance.problem_as().map(ShortestPath::arcs))
        .or_else(|| instance.problem_as().map(SpanningTree::edges))
}

/// A summand with its sign, such as ` - 3 x`.
fn term(coefficient: f64, symbol: &str) -> String {
    let sign = if coefficient < 0.0 { '-' } else { '+' };
    match coefficient.abs() {
        0.0 => String::new(),
        1.0 => format!(" {sign} {symbol}"),
        size => format!(" {sign} {size} {symbol}"),
    }
}

fn equation(instance: &Instance, row: &Row) -> String {
    let sum: String = row.terms.iter().map(|&(item, a)| term(a, &name(instance, item))).collect();
    let sense = match row.sense {
        Sense::AtMost => "<=",
        Sense::AtLeast => ">=",
        Sense::Equal => "=",
    };
    format!("{} {sense} {}", sum.trim_start_matches([' ', '+']), row.rhs)
}

fn needs(instance: &Instance) -> String {
    if let Some(route) = instance.problem_as::<ShortestPath>() {
        format!("a path from {} to {}", route.source(), route.target())
    } else if let Some(tree) = instance.problem_as::<SpanningTree>() {
        format!("a tree that spans {} nodes", tree.nodes())
    } else if let Some(problem) = instance.problem_as::<Representatives>() {
        format!("one item of each group of {:?}", problem.groups())
    } else {
        let p = instance.problem_as().map_or(instance.items(), Selection::p);
        format!("{p} of the {} items", instance.items())
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instance = self.instance();
        let Later { caption, cells, rows } = Later::of(instance);
        writeln!(f, "{}", self.statement())?;
        writeln!(f, "Needed: {}.\nPrices later: {caption}.\n", needs(instance))?;
        let link_heading = links(instance).map(|_| "nodes");
        let headings = ["item"].into_iter().chain(link_heading).chain(["now", "later"]);
        let mut table = vec![headings.map(String::from).collect::<Vec<_>>()];
        for (item, later) in cells.into_iter().enumerate() {
            let mut line = vec![name(instance, item)];
            line.extend(links(instance).map(|links| format!("{:?}", links[item])));
            line.push(instance.first_stage_costs()[item].to_string());
            table.push([line, later].concat());
        }
        write_aligned(f, &table)?;
        if !rows.is_empty() {
            writeln!(f, "\n{}", rows.join("\n"))?;
        }
        Ok(())
    }
}

fn write_aligned(f: &mut fmt::Formatter<'_>, table: &[Vec<String>]) -> fmt::Result {
    let mut widths = vec![0; table.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in table.iter().flat_map(|line| line.iter().enumerate()) {
        widths[column] = cell.chars().count().max(widths[column]);
    }
    table.iter().try_for_each(|line| {
        let padded = line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        writeln!(f, "{}", padded.collect::<String>().trim_end())
    })
}
