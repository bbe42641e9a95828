//! `cargo xtask bench`.

use crate::{ended, xtask};

#[test]
fn both_methods_close_every_small_cell_and_agree() {
    let (succeeded, said) = ended(&mut xtask("bench --size 10 --time-limit 600"));
    assert!(succeeded, "{said}");
    assert!(said.contains("Of 49 cells the default closed 49 and the compact model 49."), "{said}");
}

#[test]
fn words_pick_the_cells() {
    let (_, said) = ended(&mut xtask("bench tree/hull selection/discrete --size 10"));
    assert!(said.contains("Of 2 cells"), "{said}");
    assert!(!ended(&mut xtask("bench forest")).0);
}
