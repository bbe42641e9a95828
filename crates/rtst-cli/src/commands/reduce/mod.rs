//! `rtst reduce`: the paper's hardness reductions, there and back.

mod answer;
mod question;
mod source;
mod usage;

use std::path::Path;

use rtst::io::Document;
use rtst::reductions::Reduction;

use self::source::Source;
use self::usage::Usage;
use crate::exit::{Exit, Failure};
use crate::{output, target};

const EXAMPLES: &str = "\
Examples:
  Theorem 1      rtst reduce subset-sum 3 5 8 --target 11 --solve
  Theorem 1      rtst reduce vertex-cover 0-1 1-2 2-0 2-3 --solve
  Corollary 1    rtst reduce subset-sum 3 5 8 --target 7 --set hull
  Theorem 2      rtst reduce vertex-cover 0-1 1-2 --set polytope -o cover.json
  Theorem 3      rtst reduce subset-sum 3 5 8 --target 11 --set ellipsoid
  Observation 4  rtst reduce subset-sum 3 5 8 --target 11 --set linearized
  Theorem 4      rtst reduce instance cover.json --problem tree --graphviz
  Theorem 19     rtst reduce min-max-path 0-1:1,3 1-2:2,2 0-2:6,0 --from 0 --to 2 --solve
  Theorem 20     rtst reduce min-max-path 0-1:1,3 0-1:2,2 --from 0 --to 1 --set polytope -o fig5.dot";

#[derive(clap::Args)]
#[command(
    disable_help_subcommand = true,
    subcommand_value_name = "SOURCE",
    subcommand_help_heading = "Source problems",
    after_help = EXAMPLES
)]
pub(crate) struct Args {
    #[command(subcommand)]
    source: Source,
}

pub(crate) fn run(Args { source }: Args) -> Result<Exit, Failure> {
    let usage = source.usage();
    if let Some(path) = &usage.output {
        target::check(path, source.file().into_iter().chain(usage.way_back.file()))?;
    }
    let (context, (question, reduction)) = usage.limits.start(|context| source.reduce(context))?;
    if let Some(path) = &usage.output {
        save(&reduction, path)?;
    }
    if let Some(answer) = usage.way_back.follow(&question, &reduction, &context)? {
        answer.print(usage.json)?;
    } else {
        show(&reduction, usage)?;
    }
    Ok(Exit::Answer)
}

fn show(reduction: &Reduction, usage: &Usage) -> Result<(), Failure> {
    match &usage.output {
        Some(path) if path == Path::new("-") => Ok(()),
        _ if usage.json => output::write_instance(&document(reduction), None),
        _ if usage.graphviz => output::print(&drawing(reduction)?),
        Some(_) => output::print(&format!("{}\n", reduction.statement())),
        None => output::print(&reduction.to_string()),
    }
}

fn save(reduction: &Reduction, path: &Path) -> Result<(), Failure> {
    match &*output::format_of(path) {
        "json" | "" => output::write_instance(&document(reduction), Some(path)),
        "dot" | "gv" => {
            let drawing = drawing(reduction)?;
            output::write(Some(path), |out| out.write_all(drawing.as_bytes()))
        }
        _ => Err(Failure::bad_input(format!(
            "-o {}: a reduction is written as .json, .dot or .gv",
            path.display()
        ))),
    }
}

fn document(reduction: &Reduction) -> Document {
    reduction.instance().clone().into()
}

fn drawing(reduction: &Reduction) -> Result<String, Failure> {
    let cause = "this instance has no graph to draw; --problem tree or --problem path makes one";
    reduction.graphviz().ok_or_else(|| Failure::bad_input(cause))
}
