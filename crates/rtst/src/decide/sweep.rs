//! The best plan for each of several sizes of the set: what more cover costs.

use std::io::{self, Write};

use rtst_core::{Context, Instance, Plan, Status, Stop, two_stage};
use rtst_io::{Prices, Tally};
use serde::Serialize;

use super::failure::Failure;
use super::input::{Input, Sizing};
use super::options::Options;
use super::wording::Wording;
use super::{replay, sets, text, work};
use crate::evaluation::evaluate;
use crate::table::solve;

/// The sizes that are tried around a given one, as its multiples.
const AROUND: [f64; 9] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0];

/// Those that are tried where none is given, as shares of all that a solution could use up. Most of
/// the change comes early.
const ACROSS: [f64; 9] = [0.0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 1.0];

/// A row for each size of the set. It serializes as the JSON of `rtst sweep`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sweep {
    /// What a row's `budget` is: a `budget`, the `radius` of a fitted ellipsoid, or for any other set
    /// the `scale` by which it is stretched around the usual prices.
    pub varied: &'static str,
    /// The rows.
    pub rows: Vec<SweepRow>,
    /// What was assumed on the way.
    #[serde(skip)]
    pub warnings: Vec<String>,
    /// The input's own size, if it has one.
    #[serde(skip)]
    pub(super) own: Option<f64>,
    #[serde(skip)]
    wording: Wording,
}

/// The best plan that was found for one size. What time did not allow is `None`.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct SweepRow {
    /// The size.
    pub budget: f64,
    /// The plan's worst-case total.
    pub value: Option<f64>,
    /// Its total at usual prices.
    pub usual: Option<f64>,
    /// How many items it buys now.
    pub first_stage_size: Option<usize>,
    /// The share of the history's rows on which its promise held.
    pub held: Option<f64>,
    /// The proven bound on the optimum.
    pub bound: Option<f64>,
    /// Whether the plan is proven optimal within the gap.
    pub optimal: bool,
    /// The items that it buys now.
    pub first_stage: Option<Vec<usize>>,
}

/// Solves `input` for each of `sizes`, or for a range of them around its own if there are none.
///
/// The sizes share the context's threads and time.
pub fn sweep(
    input: Input,
    sizes: &[f64],
    options: &Options,
    context: &Context,
) -> Result<Sweep, Failure> {
    if let Some(size) = sizes.iter().find(|size| !(size.is_finite() && **size >= 0.0)) {
        return Err(Failure::Input(format!("--budgets: {size} must be finite and not negative")));
    }
    let known = input.document.warnings.len();
    let (input, _) = input.covered(options, context)?;
    let mut sweep = Sweep::run(&input, sizes, None, options, context)?;
    if sweep.rows.iter().all(|row| row.value.is_none()) {
        return Err(context.check().err().unwrap_or(Stop::TimeLimit).into());
    }
    sweep.warnings = input.document.warnings[known..].to_vec();
    Ok(sweep)
}

/// The instance of `input` with a set of this `size`.
pub(super) fn at_size(input: &Input, size: f64, context: &Context) -> Result<Instance, Failure> {
    context.check()?;
    match input.radius() {
        Some(0.0) => Ok(input.clone().sized(size)?.document.instance),
        radius => {
            Ok(sets::resized(&input.document.instance, size / radius.unwrap_or(1.0), context)?)
        }
    }
}

impl Sweep {
    /// The sweep, in which the first stage of `favourite` stays wherever it is as good as any within
    /// the gap, so that only real changes show.
    pub(super) fn run(
        input: &Input,
        sizes: &[f64],
        favourite: Option<&Plan>,
        options: &Options,
        context: &Context,
    ) -> Result<Self, Failure> {
        let (instance, wording) = (&input.document.instance, Wording::of(&input.document));
        let (varied, own) = match (sets::budget(instance), input.radius()) {
            (Some((budget, _)), _) => {
                ("budget", Some(budget).filter(|_| input.sizing == Sizing::Given))
            }
            (None, Some(radius)) => ("radius", Some(radius)),
            (None, None) => ("scale", Some(1.0)),
        };
        let sizes =
            if sizes.is_empty() { default_sizes(instance, own, context)? } else { sizes.to_vec() };
        let history = input.document.history();
        let row = |at: usize, context: &Context| {
            options.tell(&format!("{varied} {} of {}", at + 1, sizes.len()));
            let blank = SweepRow { budget: sizes[at], ..SweepRow::default() };
            let filled = at_size(input, sizes[at], context).and_then(|instance| {
                blank.clone().filled(
                    &instance,
                    (favourite, history.as_ref()),
                    &wording,
                    options,
                    context,
                )
            });
            if let Err(Failure::Stopped(_)) = filled { Ok(blank) } else { filled }
        };
        let rows = work::each(sizes.len(), context, row).into_iter().collect::<Result<_, _>>()?;
        Ok(Self { varied, rows, warnings: Vec::new(), own, wording })
    }

    /// The rows as a table for a person.
    pub fn summary(&self) -> String {
        let mut rows = self.cells(|totals| self.wording.monies(totals));
        for (cells, row) in rows[1..].iter_mut().zip(&self.rows) {
            cells.extend((!row.optimal).then(|| "not proven optimal".into()));
        }
        text::columns(&("r".repeat(rows[0].len()) + "l"), &rows)
    }

    /// Writes the rows as CSV.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "budget,value,usual,first_stage_size,held,bound,optimal")?;
        for row in &self.rows {
            let size = row.first_stage_size.map(|size| size as f64);
            let cells = [Some(row.budget), row.value, row.usual, size, row.held, row.bound];
            let cells = cells.map(|cell| cell.map_or(String::new(), |cell| cell.to_string()));
            writeln!(out, "{},{}", cells.join(","), row.optimal)?;
        }
        Ok(())
    }

    /// The headings, and then each row's cells.
    pub(super) fn cells(&self, amounts: impl Fn(&[f64]) -> Vec<String>) -> Vec<Vec<String>> {
        let totals =
            Vec::from_iter(self.rows.iter().flat_map(|row| [row.value, row.usual]).flatten());
        let (mut totals, none) = (amounts(&totals).into_iter(), || "-".to_owned());
        let has_history = self.rows.iter().any(|row| row.held.is_some());
        let headings = [
            &*text::capitalized(self.varied),
            "Worst case",
            self.wording.at_usual(),
            self.wording.pick("Bought now", "Set to 1 now"),
            "Promise held",
        ];
        let cells = |row: &SweepRow| {
            let mut cells = vec![text::amount(row.budget)];
            cells.extend(
                [row.value, row.usual]
                    .map(|own| own.and_then(|_| totals.next()).unwrap_or_else(none)),
            );
            cells.push(row.first_stage_size.map_or_else(none, text::whole));
            cells.extend(has_history.then(|| row.held.map_or_else(none, text::percent)));
            cells
        };
        let headings =
            headings[..4 + usize::from(has_history)].iter().map(|&own| own.into()).collect();
        [headings].into_iter().chain(self.rows.iter().map(cells)).collect()
    }
}

impl SweepRow {
    fn filled(
        mut self,
        instance: &Instance,
        (favourite, history): (Option<&Plan>, Option<&Prices>),
        wording: &Wording,
        options: &Options,
        context: &Context,
    ) -> Result<Self, Failure> {
        let kept =
            |own: &Plan| evaluate(instance, &own.first_stage, &work::share_of_time(context, 0.3));
        let kept = favourite.map(kept).transpose()?.and_then(|outcome| outcome.plan);
        let outcome = solve(instance, options.method, &work::share_of_time(context, 0.8))?;
        if outcome.status == Status::Infeasible {
            return Err(Failure::NoSolution(outcome.reason.unwrap_or_default()));
        }
        let is_proven = |own: &Plan| {
            let size = own.value.abs().max(instance.least_magnitude());
            outcome.lower_bound.is_some_and(|bound| own.value - bound <= context.gap() * size)
        };
        let better = |kept: Plan, found: Plan| match is_proven(&kept)
            || replay::keeps(instance, kept.value, found.value)
        {
            true => kept,
            false => found,
        };
        let Some(plan) = kept.into_iter().chain(outcome.plan).reduce(better) else {
            return Ok(self);
        };
        let instance = &instance.afresh();
        let usual =
            replay::total(instance, &plan.first_stage, &sets::usual_prices(instance), context);
        let has_held =
            history.and_then(|past| replay::holds(instance, &plan, &past.rows, context).ok());
        self.value = Some(wording.objective(plan.value));
        self.usual = usual.ok().flatten().map(|total| wording.objective(total));
        self.held = has_held.map(|has_held| Tally::of(&has_held).share());
        self.bound = outcome.lower_bound.map(|bound| wording.objective(bound.min(plan.value)));
        self.optimal = outcome.status == Status::Optimal || is_proven(&plan);
        self.first_stage_size = Some(plan.first_stage.len());
        Ok(Self { first_stage: Some(plan.first_stage), ..self })
    }
}

fn default_sizes(
    instance: &Instance,
    own: Option<f64>,
    context: &Context,
) -> Result<Vec<f64>, Failure> {
    let round = |size: f64| format!("{size:.1e}").parse().unwrap_or(size);
    let around = |size: f64| {
        Ok(AROUND.map(|step| if step == 1.0 { size } else { round(step * size) }).to_vec())
    };
    if sets::budget(instance).is_none() {
        return around(own.filter(|&own| own > 0.0).unwrap_or(1.0));
    }
    let usual = two_stage(instance, &sets::usual_prices(instance), context)?;
    let solution =
        usual.map(|own| [own.first_stage, own.second_stage].concat()).unwrap_or_default();
    let usable =
        Some(sets::usable(instance, &solution)).filter(|&usable| usable > 0.0).unwrap_or(1.0);
    // Around a budget of zero, or one that is never used up, nothing would change.
    if let Some(own) = own.filter(|&own| own > 0.0 && own <= 4.0 * usable) {
        return around(own);
    }
    let mut sizes = match usable {
        ..=12.0 if usable.fract() == 0.0 => Vec::from_iter((0..=usable as u32).map(f64::from)),
        _ => ACROSS.map(|share| round(share * usable)).to_vec(),
    };
    sizes.dedup();
    Ok(sizes)
}
