//! A model's variables as items to buy, whose nominal costs are the objective.

use super::binary::BinaryModel;
use super::program::{INFINITE, Program, refuse_first};
use crate::draft::Draft;
use crate::error::{Fault, some_of};

/// The items of `program`, which must minimize costs that are not negative.
pub(crate) fn into_draft(program: Program, warnings: &mut Vec<String>) -> Result<Draft, Fault> {
    if let Some(line) = program.maximized_on {
        return Err(Fault::on_line(
            line,
            "the model is a maximization, but only costs can be minimized; to solve it as a two-stage program, give --decide-now",
        ));
    }
    let BinaryModel { variables, rows, row_names, constant, carriers } =
        BinaryModel::new(program, warnings)?;
    refuse_first(
        variables.iter().filter_map(|own| Some((own.line, own.name, why_not_a_cost(own.cost)?))),
    )?;
    if constant != 0.0 {
        let carried = match carriers.is_empty() {
            true => String::new(),
            false => format!(", with the fixed variables that carry it: {}", some_of(carriers)),
        };
        warnings.push(format!("the constant {constant} in the objective is left out{carried}"));
    }
    Ok(Draft {
        nominal: Some(variables.iter().map(|variable| variable.cost + 0.0).collect()),
        names: Some(variables.iter().map(|variable| variable.name.into()).collect()),
        constraints: Some(rows),
        row_names,
        ..Draft::new(variables.len())
    })
}

fn why_not_a_cost(cost: f64) -> Option<String> {
    match cost {
        0.0..INFINITE => None,
        ..0.0 => {
            Some(format!("has the cost {cost}, but none may be negative without --decide-now"))
        }
        _ => Some("has an infinite cost".into()),
    }
}
