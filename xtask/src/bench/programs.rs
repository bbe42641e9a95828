//! Two-stage programs. They have no compact model for a peer, so the default method runs alone.

use std::io::Write;

use anyhow::{Context, Result};
use rtst::Method;

use super::cells::ProgramCell;
use super::in_process;
use super::peers::Terms;

/// Times each of `cells`, and writes their table.
pub(super) fn time(cells: &[ProgramCell], terms: Terms, out: &mut impl Write) -> Result<()> {
    writeln!(out, "| Program | Size, budget | Variables | rtst's seconds |")?;
    writeln!(out, "| --- | --- | ---: | ---: |")?;
    for ProgramCell { name, recipe, shape } in cells {
        let program = recipe.build()?;
        let ending =
            in_process(program.instance(), Method::Auto, terms).with_context(|| name.clone())?;
        let seconds = ending.seconds.map_or("open".into(), |seconds| format!("{seconds:.4}"));
        writeln!(out, "| {name} | {shape} | {} | {seconds} |", program.variables())?;
    }
    Ok(())
}
