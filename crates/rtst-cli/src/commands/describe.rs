//! `rtst completions` and `rtst schema`: descriptions of the program for shells and editors.

use clap::{Command, ValueEnum};
use clap_complete::Shell;

use crate::exit::{Exit, Failure};
use crate::output;

/// A format that has a JSON Schema.
#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Subject {
    /// The format rtst/1
    Instance,
    /// The format rtst-program/1
    Program,
    /// The format rtst-result/1
    Result,
}

pub(crate) fn completions(shell: Shell, mut program: Command) -> Result<Exit, Failure> {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "rtst", &mut script);
    output::write(None, |out| out.write_all(&script)).map(|()| Exit::Answer)
}

pub(crate) fn schema(subject: Subject) -> Result<Exit, Failure> {
    let schema = match subject {
        Subject::Instance => rtst::io::INSTANCE_SCHEMA,
        Subject::Program => &rtst::io::program_schema(),
        Subject::Result => rtst::io::RESULT_SCHEMA,
    };
    output::print(schema).map(|()| Exit::Answer)
}
