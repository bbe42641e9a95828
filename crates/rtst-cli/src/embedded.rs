//! The flags without the terminal, for the Python package. Its keywords go through the same parser,
//! so each one means what its flag means, and is refused in the same words.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;
use rtst::decide::{self, Failure, Sizing};
use rtst::io::{Dialect, Source};
use rtst::{Context, Method};

use crate::exit::{self, Exit};
use crate::input::Input;
use crate::limits::Limits;
use crate::method::MethodFlags;
use crate::{output, target};

/// An input with its flags, its limits and its method.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Flags {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    method: MethodFlags,
}

impl Flags {
    /// Parses what would follow `rtst solve`.
    pub fn of(args: Vec<OsString>) -> Result<Self, Failure> {
        Self::try_parse_from(args).map_err(|error| {
            let message = error.to_string();
            let cause = message.trim_start_matches("error: ").split("\n\n").next();
            Failure::Input(cause.unwrap_or_default().trim_end().into())
        })
    }

    /// The files that they name, the input first.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.input.paths()
    }

    /// Starts the clock.
    pub fn context(&self) -> Context {
        self.limits.context().with_gap(self.method.gap)
    }

    /// The method that finds plans.
    pub fn method(&self) -> Result<Method, Failure> {
        self.method.method().map_err(plain)
    }

    /// How tables are read.
    pub fn dialect(&self) -> Dialect {
        self.input.dialect()
    }

    /// Reads the input from what `open` gives for each of the [`paths`](Self::paths).
    pub fn read(
        &self,
        open: impl Fn(&Path) -> Result<Source, Failure>,
        sizing: Sizing,
        context: &Context,
    ) -> Result<decide::Input, Failure> {
        let source = open(self.input.path())?;
        let recipe = self.input.recipe(&|path| Ok(open(path)?)).map_err(plain)?;
        decide::Input::read(source, recipe, self.input.sizing(sizing), context)
    }
}

/// Writes a file as `-o` does: whole or not at all, and never over one of the `inputs`.
pub fn save(path: &Path, content: &[u8], inputs: &[PathBuf]) -> Result<(), Failure> {
    target::check(path, inputs.iter().map(PathBuf::as_path)).map_err(plain)?;
    output::write(Some(path), |out| out.write_all(content)).map_err(plain)
}

fn plain(failure: exit::Failure) -> Failure {
    match failure.exit {
        Exit::BadInput => Failure::Input(failure.message),
        _ => Failure::Failed(failure.message),
    }
}
