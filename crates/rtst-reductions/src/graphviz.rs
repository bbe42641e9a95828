//! A reduction's graph in the DOT language.

use rtst_path::ShortestPath;

use crate::Reduction;
use crate::text::{Later, links, name};

impl Reduction {
    /// The instance's graph for Graphviz, if it is a path or tree problem.
    ///
    /// Links carry their name and prices. As in the paper's figures, those that are free now are
    /// dashed. A path's ends have a double circle.
    pub fn graphviz(&self) -> Option<String> {
        let instance = self.instance();
        let route = instance.problem_as::<ShortestPath>();
        let (keyword, joint) = if route.is_some() { ("digraph", "->") } else { ("graph", "--") };
        let Later { caption, cells, rows } = Later::of(instance);
        let legend = [vec![self.statement(), format!("Prices later: {caption}.")], rows].concat();
        let mut lines = vec![
            format!("graph [rankdir=LR, label={}]", quoted(&legend)),
            "node [shape=circle]".into(),
        ];
        let ends = route.into_iter().flat_map(|route| [route.source(), route.target()]);
        lines.extend(ends.map(|end| format!("{end} [shape=doublecircle]")));
        for (item, (from, to)) in links(instance)?.iter().enumerate() {
            let now = instance.first_stage_costs()[item];
            let mut label = vec![name(instance, item), format!("now {now}")];
            if !cells[item].is_empty() {
                label.push(format!("later {}", cells[item].join(" | ")));
            }
            let style = if now == 0.0 { "dashed" } else { "solid" };
            lines.push(format!("{from} {joint} {to} [style={style}, label={}]", quoted(&label)));
        }
        Some(format!("{keyword} reduction {{\n  {}\n}}\n", lines.join("\n  ")))
    }
}

/// Lines as one DOT string, in which quotes and backslashes stay text.
fn quoted(lines: &[String]) -> String {
    let escaped = lines.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\""));
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}
