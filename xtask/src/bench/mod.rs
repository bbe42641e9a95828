//! `cargo xtask bench`: the default method against general solvers on the compact model.

mod cells;
mod export;
mod peers;
mod programs;
mod table;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use rtst::tolerance::DEFAULT_GAP;
use rtst::{Instance, Method, Status};
use tempfile::TempDir;

use self::cells::{Cell, Draw};
use self::peers::{Ending, Peer, Terms};
use self::table::Line;
use crate::trial;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only the cells whose name, such as tree/hull, holds one of these words
    #[arg(value_name = "WORD")]
    filters: Vec<String>,

    /// The solvers to race [default: those of highs and scip that are on the PATH, else cbc]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    peers: Vec<Peer>,

    #[command(flatten)]
    draw: Draw,

    /// The seconds that each solver has for each cell
    #[arg(long, value_name = "SECONDS", default_value_t = 5.0, value_parser = trial::seconds)]
    time_limit: f64,

    /// The threads of the default method and of HiGHS; SCIP and CBC always have one
    #[arg(long, value_name = "N", default_value_t = 1)]
    threads: usize,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (mut cells, mut programs) = (args.draw.cells(), args.draw.programs());
    let is_asked =
        |name: &str| args.filters.is_empty() || args.filters.iter().any(|word| name.contains(word));
    cells.retain(|cell| is_asked(&cell.name));
    programs.retain(|cell| is_asked(&cell.name));
    ensure!(
        !cells.is_empty() || !programs.is_empty(),
        "no cell's name, such as tree/hull, holds any of these words"
    );
    let folder = TempDir::new()?;
    let terms = Terms { seconds: args.time_limit, threads: args.threads, folder: folder.path() };
    if !cells.is_empty() {
        race_all(cells, args, terms)?;
    }
    if !programs.is_empty() {
        writeln!(io::stdout())?;
        programs::time(&programs, terms, &mut io::stdout())?;
    }
    Ok(())
}

fn race_all(cells: Vec<Cell>, args: &Args, terms: Terms) -> Result<()> {
    let (peers, versions): (Vec<Peer>, Vec<String>) = Peer::find(&args.peers)?.into_iter().unzip();
    let mut out = io::stdout();
    writeln!(out, "{}", table::head(&versions, args.draw.seed, terms))?;
    let (mut lines, mut unraced) = (Vec::new(), 0);
    for cell in cells {
        let instance = cell.recipe.build()?;
        match race(&cell.name, &instance, &peers, terms).with_context(|| cell.name.clone())? {
            Some(line) => {
                writeln!(out, "{}", line.markdown(&cell.shape))?;
                lines.push(line);
            }
            None => unraced += 1,
        }
    }
    ensure!(!lines.is_empty(), "these peers can take no exact model of any of these cells");
    writeln!(out, "\n{}", table::summary(&lines, unraced))?;
    let disputes = Vec::from_iter(lines.iter().filter_map(Line::dispute));
    ensure!(disputes.is_empty(), "the values disagree:\n{}", disputes.join("\n"));
    Ok(())
}

/// Runs each peer that can take `instance`, and then the default method, unless there is no such peer.
fn race(name: &str, instance: &Instance, peers: &[Peer], terms: Terms) -> Result<Option<Line>> {
    let is_exported =
        peers.iter().any(|&peer| peer != Peer::Cbc) && export::write(instance, terms.folder)?;
    let (mut endings, mut left) = (Vec::new(), terms);
    for &peer in peers.iter().filter(|peer| peer.takes(instance, is_exported)) {
        let ending = match peer {
            Peer::Cbc => in_process(instance, Method::Compact, left)?,
            _ => peer.run(left).with_context(|| peer.name())?,
        };
        // Only the fastest peer counts, so the next needs no more time than that.
        left.seconds = left.seconds.min(ending.seconds.unwrap_or(f64::INFINITY));
        endings.push((peer.name(), ending));
    }
    if endings.is_empty() {
        return Ok(None);
    }
    let own = in_process(instance, Method::Auto, terms)?;
    Ok(Some(Line {
        name: name.into(),
        items: instance.items(),
        own,
        peers: endings,
        limit: terms.seconds,
    }))
}

/// One run of `method`, timed as the peers time themselves: without reading the instance.
fn in_process(instance: &Instance, method: Method, terms: Terms) -> Result<Ending> {
    let context = rtst::context().with_threads(terms.threads).with_gap(DEFAULT_GAP);
    let start = Instant::now();
    let outcome = rtst::solve(
        instance,
        method,
        &context.with_time_limit(Duration::from_secs_f64(terms.seconds)),
    )?;
    let seconds = start.elapsed().as_secs_f64();
    Ok(Ending {
        seconds: (outcome.status == Status::Optimal && seconds <= terms.seconds).then_some(seconds),
        value: outcome.plan.map_or(f64::INFINITY, |plan| plan.value),
        bound: outcome.lower_bound.unwrap_or(0.0),
    })
}
