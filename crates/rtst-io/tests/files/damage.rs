//! Every parser on seeded damage to its samples.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::parsers::{PARSERS, survives};
use crate::support::{for_seeds, sample_bytes};

const SPLINTERS: [&str; 28] = [
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "\"",
    ":",
    "-",
    ".",
    "[",
    "]",
    "{",
    "~",
    "<",
    ">=",
    "0",
    "1e999",
    "nan",
    "inf",
    "null",
    "18446744073709551616",
    "é",
    "€",
    "\u{a0}",
    "\u{feff}",
    "Total",
    "\0",
];

fn damage(bytes: &mut Vec<u8>, random: &mut impl Rng) {
    let start = random.random_range(0..=bytes.len());
    let end = bytes.len().min(start + random.random_range(0..12));
    let splinter = SPLINTERS.choose(random).unwrap().bytes();
    match random.random_range(0..6) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => bytes.insert(start, random.random()),
        3 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
        4 => drop(bytes.splice(start..end, splinter)),
        _ => drop(bytes.splice(start..start, splinter)),
    }
}

#[test]
fn damaged_files_are_refused_or_give_a_sound_instance() {
    for (parser, samples) in PARSERS {
        for whole in samples.iter().map(|name| sample_bytes(name)) {
            assert!(survives(parser, &whole), "{parser} does not read its sample");
            for_seeds(1500, |random| {
                let mut bytes = whole.clone();
                (0..random.random_range(1..4)).for_each(|_| damage(&mut bytes, random));
                survives(parser, &bytes);
            });
        }
    }
}
