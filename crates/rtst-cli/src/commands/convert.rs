//! `rtst convert`: the instance as JSON, or its compact model for another solver.

use std::path::{Path, PathBuf};

use rtst::decide::{Options, Sizing};
use rtst::io::{Document, NamedModel};
use rtst::{CompactModel, Ellipsoid, ShortestPath};

use crate::exit::{Exit, Failure};
use crate::input::Input;
use crate::{output, target};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The file to write: .json for the instance, .lp or .mps for its compact model; add .gz to
    /// gzip it, or give - to print the instance
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    input: Input,
}

pub(crate) fn run(Args { output: path, input }: Args) -> Result<Exit, Failure> {
    let format = if path == Path::new("-") { "json".into() } else { output::format_of(&path) };
    if !["json", "lp", "mps"].contains(&&*format) {
        let cause = "the name must end in .json, .lp or .mps";
        return Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
    }
    target::check(&path, input.paths())?;
    let input = input.load(Sizing::Given, &rtst::context())?;
    let shown = input.document.warnings.len();
    let document = input.covered(&Options::default(), &rtst::context())?.0.document;
    output::warn_all(&document.warnings[shown..]);
    if format == "json" {
        output::write_instance(&document, Some(&path))?;
    } else {
        let compact = compact_model(&document)?;
        let mut model = NamedModel::new(&compact.model).ok_or_else(not_linear)?;
        if let Some(program) = &document.program {
            model = model.with_direction(program.parts().direction);
        }
        model = model.with_items("now", &compact.now, &document);
        for (at, later) in compact.later.iter().enumerate() {
            let prefix =
                if compact.later.len() > 1 { format!("later{at}") } else { "later".into() };
            model = model.with_items(&prefix, later, &document);
        }
        let write = if format == "lp" { rtst::io::write_lp } else { rtst::io::write_mps };
        output::write(Some(&path), |out| write(&model, out))?;
    }
    Ok(Exit::Answer)
}

fn not_linear() -> Failure {
    Failure::bad_input("an ellipsoid needs a cone, which LP and MPS cannot hold: convert to .json")
}

/// The model, with a warning if it is only a relaxation.
fn compact_model(document: &Document) -> Result<CompactModel, Failure> {
    let instance = &document.instance;
    let set = instance.set();
    if Ellipsoid::of(set.factors().map_or(set, |(_, factors)| factors)).is_some() {
        return Err(not_linear());
    }
    let compact = CompactModel::new(instance)?;
    if !compact.is_exact {
        let cause = match instance.problem_as::<ShortestPath>() {
            Some(_) => "the graph has cycles",
            None if document.program.is_some() => "the second stage is continuous in it",
            None => "the program is not declared integral",
        };
        let side = if document.program.is_some() { "be better than" } else { "lie below" };
        output::warn(&format!(
            "{cause}, so the model is only a relaxation: its optimum may {side} the true one"
        ));
    }
    Ok(compact)
}
