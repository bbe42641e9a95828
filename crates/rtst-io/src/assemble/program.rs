//! Making a two-stage program of a 0-1 model and a [`Recipe`].
//!
//! Each uncertain coefficient gets a factor of its own, and is base + weight × factor, with a weight of 1 or −1.
//! No factor is negative, and a budget only raises factors. So under a budget, the factor is the amount by
//! which the coefficient worsens.

use std::sync::Arc;

use rtst_binary::{Program, ProgramParts};
use rtst_core::{Row, Sense};
use rtst_uncertainty::Factors;

use super::{doubts, set};
use crate::error::{Fault, in_file, some_of};
use crate::model::Staged;
use crate::pricing::{Coefficients, Given, Pricing};
use crate::table::{Prices, Series, read_deviations, read_history};
use crate::{BadFile, Document, Recipe, SetChoice, find_items};

/// A variable, and its coefficient in each row of a history.
type Past = (usize, Vec<f64>);

/// The program of the model in `file`.
pub(crate) fn program(file: &str, model: Staged, mut recipe: Recipe) -> Result<Document, BadFile> {
    let located = |fault: Fault| fault.in_file(file);
    check_fit(&recipe).map_err(located)?;
    let choice = recipe.set.ok_or_else(|| located(Fault::whole(
        "say how far coefficients may worsen together: --budget G (by G in all), --relative-budget G \
         (G of them fully), or --fit hull, discrete or ellipsoid with --observed FILE",
    )))?;
    let mut warnings = Vec::new();
    let (past, history) = observed(&model, &mut recipe, &mut warnings)?;
    let mut given = Given::default();
    let (factors, set): (Vec<(usize, f64, f64)>, _) = if choice.is_fitted() {
        let factors: Vec<_> = past.iter().map(|past| fitted_factor(past, choice)).collect();
        let dates = past.first().map_or(0, |past| past.1.len());
        let point = |date: usize| {
            let value = |(past, &(_, base, weight)): (&Past, &(usize, f64, f64))| {
                (past.1[date] - base) * weight + 0.0
            };
            past.iter().zip(&factors).map(value).collect()
        };
        let set = Pricing::default().fitted((0..dates).map(point), choice);
        (factors, set)
    } else {
        let is_stated = recipe.rise.is_some() || recipe.deviations.is_some();
        let deviations = deviations(file, &model, &past, &mut recipe, &mut warnings)?;
        let factor = |&(variable, _): &(usize, f64)| {
            (variable, model.costs[variable], model.direction.signed(1.0))
        };
        let (nominal, sizes) =
            (vec![0.0; deviations.len()], Vec::from_iter(deviations.iter().map(|own| own.1)));
        given.deviation = is_stated.then(|| sizes.clone());
        (deviations.iter().map(factor).collect(), Pricing::default().budget(nominal, sizes, choice))
    };
    // The past is kept for the record of a plan, if it has a figure for each factor.
    let history = history.and_then(|mut history| {
        for row in &mut history.rows {
            *row = factors.iter().map(|factor| row[factor.0]).collect();
        }
        history.is_partial = false;
        history.rows.iter().flatten().all(|own| own.is_finite()).then(|| Arc::new((history, given)))
    });

    let Staged { direction, names, is_first, costs, constant, rows, row_names } = model;
    let first_stage = (0..names.len()).filter(|&variable| is_first[variable]).collect();
    let set = set.map_err(|invalid| located(Fault::whole(invalid.cause)))?;
    let mut parts = ProgramParts::new(costs, first_stage, set);
    let (mut factor_names, mut coefficients) = (Vec::new(), Coefficients::default());
    for (factor, (variable, base, weight)) in factors.into_iter().enumerate() {
        let name = &names[variable];
        parts.costs[variable] = base;
        parts.exposure.push((variable, factor, weight));
        factor_names.push(match (base, weight) {
            (0.0, 1.0) => name.clone(),
            (_, 1.0) => format!("rise of {name}"),
            _ => format!("fall of {name}"),
        });
        coefficients.names.push(name.clone());
        coefficients.lines.push((base, weight));
    }
    (parts.direction, parts.constant, parts.constraints) = (direction, constant, rows);
    (parts.names, parts.factor_names) = (Some(names.clone()), Some(factor_names));
    let program = Program::new(parts)
        .map_err(|invalid| located(Fault::of_variable(invalid, Some(&names))))?;
    warnings.extend(doubts::of_ratios(&recipe));
    let pricing =
        Pricing { coefficients: Some(coefficients), observed: history, ..Pricing::default() };
    committed(Document { warnings, row_names, pricing, ..program.into() }, &recipe).map_err(located)
}

/// The document's program with the set that its instance has been given, and the commitments of `recipe`.
pub(super) fn amended(mut document: Document, recipe: &Recipe) -> Result<Document, Fault> {
    check_fit(recipe)?;
    let set = document.instance.set_as::<Factors>().map(|factors| Arc::clone(factors.set()));
    if let Some((program, set)) =
        document.program.as_ref().zip(set).filter(|_| recipe.set.is_some())
    {
        let program = program.with_set(set).map_err(|invalid| Fault::of_variable(invalid, None))?;
        (document.instance, document.program) = (program.instance().clone(), Some(program));
    }
    committed(document, recipe)
}

fn check_fit(recipe: &Recipe) -> Result<(), Fault> {
    let misfits = [
        (recipe.premium.is_some(), "a program states its own costs now: leave out --premium"),
        (recipe.integral, "--integral is for items, not for a program: leave it out"),
        (!recipe.limits.is_empty(), "--limit is for items: give the program a row of its own"),
        (
            recipe.is_fitted() && recipe.deviations.is_some(),
            "--fit takes the set from --observed alone: leave out --deviations",
        ),
    ];
    misfits.iter().find(|misfit| misfit.0).map_or(Ok(()), |misfit| Err(Fault::whole(misfit.1)))
}

/// The past coefficients of the variables that the recipe's history has any for, and that history.
fn observed(
    model: &Staged,
    recipe: &mut Recipe,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Past>, Option<Prices>), BadFile> {
    let Some(source) = recipe.observed.clone() else { return Ok(Default::default()) };
    let (file, variables) = (source.name().to_owned(), 0..model.names.len());
    let mut series = Series::new(Some(&model.names), model.names.len());
    (series.noun, series.is_signed) = ("variable", true);
    // A first reading finds the variables that it has. The second demands all their figures.
    series.needed.fill(false);
    let rows = read_history(source, &series, &recipe.dialect)?.rows;
    series.needed = variables.clone().map(|at| rows.iter().any(|row| !row[at].is_nan())).collect();
    let history = set::observed(&series, recipe, warnings)?;
    let rows = history.as_ref().map_or(&[][..], |past| &past.rows);

    let is_left_out =
        |&at: &usize| !series.needed[at] && !model.is_first[at] && model.costs[at] != 0.0;
    let left_out = some_of(variables.clone().filter(is_left_out).map(|at| &model.names[at]));
    if !series.needed.contains(&true) {
        return Err(Fault::whole(format!(
            "it has figures for none of the variables, such as {left_out}"
        ))
        .in_file(&file));
    } else if !left_out.is_empty() {
        warnings.push(format!(
            "{file}: there are no figures for {left_out}, so it shows no risk in their coefficients"
        ));
    }
    let column = |at: usize| (at, rows.iter().map(|row| row[at]).collect());
    Ok((variables.filter(|&at| series.needed[at]).map(column).collect(), history))
}

/// The variable, base and weight for a factor of a fitted set.
///
/// An ellipsoid ends where a factor is zero. So a coefficient that has always had one sign keeps it, as an
/// item's price does. Any other gets a base that the ellipsoid cannot reach.
fn fitted_factor(&(variable, ref values): &Past, choice: SetChoice) -> (usize, f64, f64) {
    let (least, most) = values.iter().fold((f64::MAX, f64::MIN), |(l, m), &v| (l.min(v), m.max(v)));
    match choice {
        _ if least >= 0.0 => (variable, 0.0, 1.0),
        _ if most <= 0.0 => (variable, 0.0, -1.0),
        SetChoice::Ellipsoid(radius) => (variable, least - radius * (most - least), 1.0),
        _ => (variable, least, 1.0),
    }
}

/// The variables whose coefficients can worsen, and by how much: as `--deviations` says, or else `--rise`.
/// With neither, it is by as much as the worst of the past lies beyond its mean.
fn deviations(
    file: &str,
    model: &Staged,
    past: &[Past],
    recipe: &mut Recipe,
    warnings: &mut Vec<String>,
) -> Result<Vec<(usize, f64)>, BadFile> {
    let rise = recipe.rise.unwrap_or(0.0);
    let of_rise = |(cost, &is_first): (&f64, &bool)| if is_first { 0.0 } else { rise * cost.abs() };
    let mut deviations: Vec<f64> = model.costs.iter().zip(&model.is_first).map(of_rise).collect();
    let is_stated = recipe.rise.is_some() || recipe.deviations.is_some();
    if let Some(source) = recipe.deviations.take() {
        let (table, mut said) = (source.name().to_owned(), Vec::new());
        let given = read_deviations(source, &model.names, &model.costs, &recipe.dialect, &mut said);
        for (own, given) in deviations.iter_mut().zip(given.map_err(|fault| fault.in_file(&table))?)
        {
            *own = given.unwrap_or(*own);
        }
        warnings.extend(in_file(&table, said));
    }
    match (is_stated, past.is_empty()) {
        (true, true) => {}
        (true, false) => warnings.push(
            "--observed does not change the set, as deviations are given; --fit builds the set from it".into(),
        ),
        (false, true) => {
            let cause = "say how far each coefficient may worsen: --rise R for R times its size, \
                         --deviations FILE, or --observed FILE";
            return Err(Fault::whole(cause).in_file(file));
        }
        (false, false) => {
            for (variable, values) in past {
                let costs = values.iter().map(|&value| model.direction.signed(value));
                let worst = costs.clone().fold(f64::MIN, f64::max);
                deviations[*variable] = costs.map(|cost| worst - cost).sum::<f64>() / values.len() as f64;
            }
        }
    }
    let mut uncertain: Vec<_> =
        deviations.into_iter().enumerate().filter(|own| own.1 > 0.0).collect();
    if uncertain.is_empty() {
        warnings.push(format!("{file}: no coefficient can worsen, so the program has no risk"));
        // A set has at least one factor.
        uncertain.push((0, 0.0));
    }
    Ok(uncertain)
}

/// The document with a row for each variable that `--buy-now` fixes at 1, or `--not-now` at 0.
fn committed(mut document: Document, recipe: &Recipe) -> Result<Document, Fault> {
    let Some(program) = document.program.as_ref() else { return Ok(document) };
    let (mut rows, names) = (Vec::new(), program.parts().names.as_deref());
    for (flag, lists, value) in
        [("--buy-now", &recipe.buy_now, 1.0), ("--not-now", &recipe.not_now, 0.0)]
    {
        for list in lists {
            let found =
                find_items(program.instance(), list).map_err(|cause| Fault::at(flag, cause))?;
            let fixed = program.check_first_stage(&found).map_err(|mut invalid| {
                invalid.place = flag.into();
                Fault::of_variable(invalid, names)
            })?;
            rows.extend(fixed.into_iter().map(|variable| (flag, variable, value)));
        }
    }
    if rows.is_empty() {
        return Ok(document);
    }
    let mut parts = program.parts().clone();
    let unnamed = document.row_names.len()..parts.constraints.len();
    document.row_names.extend(unnamed.map(|at| format!("constraints[{at}]")));
    for (flag, variable, value) in rows {
        parts.constraints.push(Row::count([variable], Sense::Equal, value));
        document.row_names.push(format!("{flag} {}", document.item_name(variable)));
    }
    let program = Program::new(parts).map_err(|invalid| Fault::of_variable(invalid, None))?;
    Ok(Document { instance: program.instance().clone(), program: Some(program), ..document })
}
