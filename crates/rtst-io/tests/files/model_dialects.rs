//! Any 0-1 program reads back the same, in whichever way a tool writes it.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};

use crate::models::solutions;
use crate::support::*;

const NAMES: [&str; 16] = [
    "x",
    "e1",
    "bin",
    "end",
    "st",
    "max",
    "free",
    "bounds",
    "inf",
    "3rd",
    "x[St-Louis]",
    "y(a,b+c)",
    "p*q",
    "New-York",
    "Zürich",
    "$5",
];

#[derive(Clone, Debug)]
struct Program {
    names: Vec<&'static str>,
    costs: Vec<u8>,
    /// Each row's coefficients, its lower side, and how far its upper side lies above that.
    rows: Vec<(Vec<i8>, i8, u8)>,
}

/// The devices of a tool.
#[derive(Clone, Copy, Debug)]
struct Dialect {
    /// The value of a fixed variable that is in every row, and whether a row fixes it.
    constant: Option<(i8, bool)>,
    has_slacks: bool,
    indent: &'static str,
    /// What parts the terms of a sum, and the names of a list.
    gap: &'static str,
    newline: &'static str,
}

fn programs() -> impl Strategy<Value = Program> {
    subsequence(&NAMES[..], 1..6).prop_shuffle().prop_flat_map(|names| {
        let row = (vec(-3..4_i8, names.len()), -3..4_i8, 0..4_u8);
        (vec(any::<u8>(), names.len()), vec(row, 0..4), Just(names))
            .prop_map(|(costs, rows, names)| Program { names, costs, rows })
    })
}

fn dialects() -> impl Strategy<Value = Dialect> {
    let constant = proptest::option::of((-2..3_i8, any::<bool>()));
    let layout = (select(&["", " "][..]), select(&[" ", "\n "][..]), select(&["\n", "\r\n"][..]));
    (constant, any::<bool>(), layout).prop_map(|(constant, has_slacks, (indent, gap, newline))| {
        Dialect { constant, has_slacks, indent, gap, newline }
    })
}

impl Program {
    fn solutions(&self) -> Vec<usize> {
        let holds = |bits: usize, (weights, lower, width): &(Vec<i8>, i8, u8)| {
            let sum: i8 =
                weights.iter().enumerate().map(|(at, a)| a * (bits >> at & 1) as i8).sum();
            (*lower..=lower + *width as i8).contains(&sum)
        };
        (0..1 << self.names.len())
            .filter(|&bits| self.rows.iter().all(|row| holds(bits, row)))
            .collect()
    }

    fn lp(&self, Dialect { constant, has_slacks, indent, gap, newline }: Dialect) -> String {
        let sum = |weights: &mut dyn Iterator<Item = i32>| {
            let terms = weights.zip(&self.names).map(|(a, name)| format!("{a:+} {name}"));
            Vec::from_iter(terms.chain(constant.map(|_| "+1 ONE".into()))).join(gap)
        };
        let mut text = format!(
            "Minimize\n obj: {}\nSubject To\n",
            sum(&mut self.costs.iter().map(|&c| c.into()))
        );
        let mut bounds = String::new();
        for (at, (weights, lower, width)) in self.rows.iter().enumerate() {
            let sum = sum(&mut weights.iter().map(|&a| a.into()));
            let lower = lower + constant.map_or(0, |constant| constant.0);
            if has_slacks {
                text += &format!("{indent}row-{at}: {sum} - Rg{at} = {lower}\n");
                bounds += &format!("{indent}Rg{at} <= {width}\n");
            } else {
                text += &format!(
                    "{indent}{sum} >= {lower}\n{indent}{sum} <= {}\n",
                    lower + *width as i8
                );
            }
        }
        match constant {
            Some((value, true)) => {
                (text, bounds) = (text + &format!("fix: ONE = {value}\n"), bounds + "ONE free\n")
            }
            Some((value, false)) => bounds += &format!("{value} <= ONE <= {value}\n"),
            None => {}
        }
        let list = self.names.join(&gap.replace("\n ", &format!("\n{indent}")));
        format!("{text}Bounds\n{bounds}Binaries\n{indent}{list}\nEnd\n").replace('\n', newline)
    }

    fn mps(&self, Dialect { constant, has_slacks, newline, .. }: Dialect) -> String {
        let [mut rows, mut columns, mut sides, mut ranges, mut bounds] =
            [const { String::new() }; 5];
        for (item, (name, cost)) in self.names.iter().zip(&self.costs).enumerate() {
            columns += &format!(" {name} obj {cost}\n");
            columns.extend(
                self.rows
                    .iter()
                    .enumerate()
                    .map(|(at, row)| format!(" {name} r{at} {}\n", row.0[item])),
            );
            bounds += &format!(" BV b {name}\n");
        }
        for (at, (_, lower, width)) in self.rows.iter().enumerate() {
            rows += &format!(" E r{at} $a comment\n");
            sides += &format!(" rhs r{at} {}\n", lower + constant.map_or(0, |constant| constant.0));
            columns.extend(constant.map(|_| format!(" ONE r{at} 1\n")));
            if has_slacks {
                columns += &format!(" Rg{at} r{at} -1\n");
                bounds += &format!(" UP b Rg{at} {width}\n");
            } else {
                ranges += &format!(" range r{at} {width}\n");
            }
        }
        if let Some((value, is_by_row)) = constant {
            rows += if is_by_row { " E fix\n" } else { " N fix\n" };
            columns += " ONE obj 7 fix 1\n";
            sides += &format!(" rhs fix {value}\n");
            bounds +=
                &if is_by_row { " FR b ONE\n".into() } else { format!(" FX b ONE {value}\n") };
        }
        format!("NAME\nROWS\n N obj\n{rows}COLUMNS\n{columns}RHS\n{sides}RANGES\n{ranges}BOUNDS\n{bounds}ENDATA\n")
            .replace('\n', newline)
    }

    fn files(&self, dialect: Dialect) -> [(&'static str, String); 2] {
        [("m.lp", self.lp(dialect)), ("m.mps", self.mps(dialect))]
    }
}

/// `text` with bytes from elsewhere in it, or with none, in place of some of its own.
pub(crate) fn mutated(text: &str, edits: &[(Index, Index, usize, usize)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (to, from, lost, gained) in edits {
        let (to, from) = (to.index(bytes.len() + 1), from.index(text.len()));
        bytes.splice(to..bytes.len().min(to + lost), text.bytes().skip(from).take(*gained));
    }
    bytes
}

pub(crate) fn edits() -> impl Strategy<Value = Vec<(Index, Index, usize, usize)>> {
    vec((any::<Index>(), any::<Index>(), 0..6_usize, 0..6_usize), 1..4)
}

/// The same cases on every run.
pub(crate) fn seeded() -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases: 1000, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_program_reads_back_the_same_in_every_dialect(program in programs(), dialect in dialects()) {
        for (file, text) in program.files(dialect) {
            let read = read(file, &*text, priced(None));
            let instance = read.map_err(|cause| TestCaseError::fail(cause + "\n" + &text))?.instance;
            prop_assert_eq!(instance.names().unwrap(), &program.names[..]);
            let costs = Vec::from_iter(program.costs.iter().map(|&cost| f64::from(cost)));
            prop_assert_eq!(figures(&instance)[1], costs);
            prop_assert_eq!(solutions(&instance), program.solutions(), "{}", text);
        }
    }

    #[test]
    fn a_mutated_model_is_read_or_refused(program in programs(), dialect in dialects(), edits in edits()) {
        for (file, text) in program.files(dialect) {
            let refusal = read(file, mutated(&text, &edits), priced(None)).err();
            prop_assert!(refusal.is_none_or(|message| message.starts_with(file)));
        }
    }
}
