//! The compact model as an LP file for the peers.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use rtst::io::{NamedModel, write_lp};
use rtst::model::{Cone, Model, Var};
use rtst::{CompactModel, Instance};

pub(super) const FILE: &str = "model.lp";

/// Writes the model into `folder`, and says whether it did: a mere relaxation would be no race.
pub(super) fn write(instance: &Instance, folder: &Path) -> Result<bool> {
    let CompactModel { mut model, later, is_exact, .. } = CompactModel::new(instance)?;
    if !is_exact {
        if instance.set().listed().is_none() {
            return Ok(false);
        }
        // With a whole completion for each scenario, the model needs no integral polytope.
        later.iter().flatten().for_each(|&var| model.column_mut(var).integer = true);
    }
    let (linear, mut text) = (without_cones(&model), Vec::new());
    write_lp(&NamedModel::new(&linear).context("the model still has a cone")?, &mut text)?;
    let cones = String::from_iter(model.cones().iter().map(quadratic_row));
    let text = String::from_utf8(text)?.replacen("\nBounds\n", &format!("\n{cones}Bounds\n"), 1);
    fs::write(folder.join(FILE), text)?;
    Ok(true)
}

/// The same columns and rows. The length of a cone is not negative, which its square would not say.
fn without_cones(model: &Model) -> Model {
    let mut linear = Model::new();
    for column in model.columns() {
        let var = linear.continuous(column.cost, column.lower, column.upper);
        linear.column_mut(var).integer = column.integer;
    }
    for row in model.constraints() {
        linear.constrain(row.terms.iter().copied(), row.lower, row.upper);
    }
    for cone in model.cones() {
        let length = linear.column_mut(cone.length);
        length.lower = length.lower.max(0.0);
    }
    linear
}

/// The form in which SCIP recognizes a second-order cone, with the names that [`NamedModel`] gives.
fn quadratic_row(cone: &Cone) -> String {
    let square = |sign: char, var: &Var| format!(" {sign} v{}^2\n", var.index());
    let axes = String::from_iter(cone.axes.iter().map(|axis| square('+', axis)));
    format!(" cone{}: [{axes}{} ] <= 0\n", cone.length.index(), square('-', &cone.length))
}
