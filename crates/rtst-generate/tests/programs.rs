//! Recipes give solvable programs of the size asked for, and never change.

use rtst_core::Context;
use rtst_generate::{ProgramKind, ProgramRecipe};

#[test]
fn every_program_has_about_its_size_and_a_first_stage_that_can_be_completed() {
    for (seed, size) in (0..).zip(8..120) {
        for &kind in ProgramKind::ALL {
            let program = ProgramRecipe::new(kind, size).with_seed(seed).build().unwrap();
            assert!(program.variables() <= size && 2 * program.variables() > size, "{kind} {size}");
            let factors = vec![1.0; program.parts().set.items()];
            let first_stage: &[usize] =
                if kind == ProgramKind::FacilityLocation { &[0] } else { &[] };
            assert!(program.complete(first_stage, &factors, &Context::new()).unwrap().is_some());
        }
    }
}

#[test]
fn a_seed_always_gives_the_same_numbers() {
    let marks = ProgramKind::ALL.iter().map(|&kind| {
        let program = ProgramRecipe::new(kind, 60).with_seed(7).build().unwrap();
        rtst_io::fingerprint(program.instance()).unwrap()
    });
    assert_eq!(Vec::from_iter(marks), ["2df042b1c0b7eac1", "f92ad59b276bf748", "dd2833b4cd1984df"]);
}
