//! The problem that a recipe poses on a file's items.

use std::sync::Arc;

use rtst_binary::BinaryProgram;
use rtst_core::{Invalid, Problem, Row, Sense};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;

use crate::draft::{Draft, Graph};
use crate::error::{Fault, quoted};
use crate::names::{Directory, whole_number};
use crate::{Goal, Recipe};

type Posed = (Arc<dyn Problem>, Option<Vec<String>>);

/// The problem, and the names of its nodes if it has any.
pub(super) fn problem(draft: &mut Draft, recipe: &Recipe) -> Result<Posed, Fault> {
    let invalid = |invalid: Invalid| Fault::of(invalid, draft.names.as_deref());
    if let Some(rows) = draft.constraints.take() {
        let program = BinaryProgram::new(draft.items, rows).map_err(invalid)?;
        let program = if recipe.integral { program.declared_integral() } else { program };
        return Ok((Arc::new(program), None));
    }
    let graph = draft.graph.take().ok_or_else(|| {
        let given = draft.columns.as_deref().unwrap_or_default();
        Fault::whole(format!(
            "a network needs the columns `from` and `to`, but the table has {given}. Name yours, \
             as in --column from=Origin"
        ))
    });
    Ok(match &recipe.goal {
        None => return Err(missing()),
        Some(Goal::Select(p)) => {
            (Arc::new(Selection::new(draft.items, *p).map_err(invalid)?), None)
        }
        Some(Goal::All) => {
            (Arc::new(Selection::new(draft.items, draft.items).map_err(invalid)?), None)
        }
        Some(Goal::OnePer(_)) => {
            let groups = draft.groups.take();
            let groups =
                groups.ok_or_else(|| Fault::whole("--one-per needs a table with a header"))?;
            if let Some(rivals) = &draft.rivals {
                let names = groups.iter().chain(rivals).map(|(name, _)| quoted(name));
                draft.row_names = names.collect();
            }
            let groups = groups.into_iter().map(|(_, items)| items);
            let Some(rivals) = draft.rivals.take() else {
                let problem = Representatives::new(draft.items, groups.collect());
                return Ok((Arc::new(problem.map_err(invalid)?), None));
            };
            let needed = groups.map(|items| Row::count(items, Sense::Equal, 1.0));
            let shared = rivals.into_iter().map(|(_, items)| Row::count(items, Sense::AtMost, 1.0));
            let program = BinaryProgram::new(draft.items, needed.chain(shared).collect());
            // The rows of a bipartite matching are totally unimodular.
            (Arc::new(program.map_err(invalid)?.declared_integral()), None)
        }
        Some(Goal::Tree) => {
            let Graph { nodes, links } = graph?;
            (Arc::new(SpanningTree::new(nodes.len(), links).map_err(invalid)?), Some(nodes))
        }
        Some(Goal::Route { from, to, allow_cycles }) => {
            let Graph { nodes, links } = graph?;
            let (source, target) = (node(&nodes, "--from", from)?, node(&nodes, "--to", to)?);
            let path = ShortestPath::new(nodes.len(), links, source, target).map_err(invalid)?;
            (Arc::new(if *allow_cycles { path.allowing_cycles() } else { path }), Some(nodes))
        }
    })
}

/// The fault of a recipe that poses no problem, for a file that poses none.
pub(super) fn missing() -> Fault {
    let choices = "--select P, --select all, --one-per COLUMN, --from NODE --to NODE, or --tree";
    Fault::whole(format!("say what must be bought: {choices}"))
}

fn node(nodes: &[String], flag: &str, name: &str) -> Result<usize, Fault> {
    let (spelt, number) = (nodes.iter().position(|known| known == name), whole_number(name));
    if let Some(node) = spelt.or_else(|| nodes.iter().position(|n| whole_number(n) == number)) {
        return Ok(node);
    }
    let directory = Directory::new(nodes);
    let found =
        directory.find(name).and_then(|at| at.ok_or_else(|| directory.unknown("node", name)));
    found.map_err(|cause| Fault::at(flag, cause))
}
