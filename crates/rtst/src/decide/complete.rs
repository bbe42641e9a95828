//! What remains to do once prices are known.

use std::io::{self, Write};

use rtst_core::{Context, Halt, Instance};
use rtst_io::{Document, Prices, ruled_out};
use rtst_uncertainty::{contains, covers};
use serde::Serialize;

use super::decision::Decision;
use super::failure::Failure;
use super::wording::Wording;
use super::{replay, sets, text};

/// The best way to finish a plan at known prices. It serializes as the JSON of `rtst complete`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Completion {
    /// What was bought before.
    pub first_stage: Vec<usize>,
    /// What is still to buy, or the later variables that are 1.
    pub second_stage: Vec<usize>,
    /// Their names, if they have any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_stage_names: Option<Vec<String>>,
    /// The first stage's part of the total, with a program's constant.
    pub cost_now: f64,
    /// The second stage's part.
    pub cost_later: f64,
    /// Both parts.
    pub total: f64,
    /// The worst-case total that the plan promised.
    pub value: f64,
    /// Whether the prices are in the set, if that could be found out.
    pub in_set: Option<bool>,
    /// The date or label of the prices that were used.
    pub row: String,
    /// Each item's price there, or each variable's coefficient.
    #[serde(skip)]
    pub prices: Vec<f64>,
    /// What a user should know besides.
    #[serde(skip)]
    pub warnings: Vec<String>,
    #[serde(skip)]
    is_chosen: bool,
}

impl Decision {
    /// Finishes the plan at one of the rows of `prices`, which [`Prices::find_row`] finds.
    pub fn complete(
        &self,
        prices: &Prices,
        row: usize,
        context: &Context,
    ) -> Result<Completion, Failure> {
        let (document, plan, wording) = (&self.input.document, self.plan()?, self.wording());
        let costs =
            prices.rows.get(row).ok_or_else(|| Failure::Input(format!("there is no row {row}")))?;
        let purchase = replay::finish(&document.instance, &plan.first_stage, costs, context)?;
        let (total, mut cost_now) = (wording.objective(purchase.total()), purchase.cost_now);
        let (mut second_stage, mut cost_later, mut own) =
            (purchase.second_stage, purchase.cost_later, costs.clone());
        if let Some(program) = &document.program {
            second_stage.retain(|&item| item < program.variables());
            own = program.coefficients(costs);
            cost_later = rtst_core::cost_of(&second_stage, &own);
            cost_now = total - cost_later;
        }
        let (inside, warning) = membership(
            &document.instance,
            &plan.first_stage,
            &prices.points()[row],
            &wording,
            context,
        );
        let names = document.instance.names();
        Ok(Completion {
            first_stage: purchase.first_stage,
            second_stage_names: names
                .map(|names| second_stage.iter().map(|&at| names[at].clone()).collect()),
            second_stage,
            cost_now,
            cost_later,
            total,
            value: wording.objective(plan.value),
            // Other prices than the stand-ins for those left out might have been inside.
            in_set: inside.filter(|&inside| inside || !prices.is_partial),
            row: prices.labels[row].clone(),
            prices: own,
            warnings: Vec::from_iter(warning),
            is_chosen: prices.is_dated() || prices.rows.len() > 1,
        })
    }
}

impl Completion {
    /// What to do, and what it comes to, for a person.
    pub fn summary(&self, document: &Document) -> String {
        let (wording, items) = (Wording::of(document), &self.second_stage);
        let count = text::count(items.len(), wording.noun());
        let decision = match (items.is_empty(), wording.is_program()) {
            (true, false) => "Nothing remains to buy.\n".into(),
            (true, true) => "To finish, set every later variable to 0.\n".into(),
            (false, false) => format!("To finish, buy {count}:\n\n"),
            (false, true) => format!("To finish, set {count} to 1, and the others to 0:\n\n"),
        };
        let labels = wording.pick(
            ["Bought before", "Still to buy", "Total", "Planned worst case"],
            ["First stage", "Second stage", "Objective", "Planned worst case"],
        );
        let figures = wording.monies(&[self.cost_now, self.cost_later, self.total, self.value]);
        let rows = Vec::from_iter(
            labels.into_iter().zip(figures).map(|(label, own)| vec![label.into(), own]),
        );
        let used = format!("At the {} of {}:\n\n", wording.prices(), text::printable(&self.row));
        let list =
            wording.price_list(|item| wording.later_name(document, item), items, &self.prices);
        format!(
            "{}{decision}{list}\n{}",
            if self.is_chosen { &used } else { "" },
            text::columns("lr", &rows)
        )
    }

    /// Writes the second stage as CSV.
    pub fn write_table(&self, document: &Document, out: &mut dyn Write) -> io::Result<()> {
        rtst_io::write_price_table(document, &self.second_stage, &self.prices, out)
    }
}

/// Whether `point` is in the set, if that can be found out, and a warning if the promise need not hold.
fn membership(
    instance: &Instance,
    first_stage: &[usize],
    point: &[f64],
    wording: &Wording,
    context: &Context,
) -> (Option<bool>, Option<String>) {
    let set = sets::inner(instance);
    let inside: Result<bool, Halt> =
        if point.iter().all(|&own| own >= 0.0) { contains(set, point, context) } else { Ok(false) };
    // What is bought or ruled out may cost anything.
    let mut open = Vec::from_iter(
        ruled_out(instance, first_stage).into_iter().map(|is_out| f64::from(!is_out)),
    );
    first_stage.iter().for_each(|&item| open[item] = 0.0);
    let exposed = point.iter().zip(sets::amounts(instance, &open));
    let raised =
        Vec::from_iter(exposed.map(|(own, amount)| if amount > 0.0 { own.max(0.0) } else { 0.0 }));
    // Lower values cannot break the promise, unless some cost falls as its factor rises.
    let has_falls = instance
        .set()
        .factors()
        .is_some_and(|own| own.0.triples().any(|(.., weight)| weight < 0.0));
    let is_covered = if inside == Ok(true) || has_falls {
        inside.clone()
    } else {
        covers(set, &raised, context)
    };
    let outside = wording.pick("these prices rise", "these values lie").to_owned()
        + " outside the set that the plan was made for";
    let warning = match is_covered {
        Ok(true) => None,
        Ok(false) => {
            Some(format!("{outside}, so its worst-case {} need not hold", wording.total()))
        }
        Err(halt) => Some(format!("it is not known whether {outside}: {halt}")),
    };
    (inside.ok(), warning)
}
