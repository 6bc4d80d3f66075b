//! The `convert` command.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::console::Verbosity;
use super::destination::Destination;
use super::input::{InputFlags, Instance, Kind};
use crate::formats::write;
use crate::output_path::Flush;
use crate::{Error, Format};

#[derive(Args)]
pub(super) struct ConvertArguments {
    /// A graph, in any format; `-` for standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The file to write, compressed if it ends in .gz, .xz, .bz2 or .zst; `-` for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format to write [default: by the extension of OUT; dimacs for standard output]
    #[arg(long, value_name = "F")]
    output_format: Option<Format>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

pub(super) fn run(arguments: &ConvertArguments) -> Result<(), Error> {
    arguments.input.check_pipes(&[&arguments.file])?;
    let inputs = arguments.input.side_files().chain([arguments.file.as_path()]);
    let destination = Destination::open(&arguments.output, inputs)?;
    let by_name =
        destination.path.as_ref().map_or(Some(Format::Dimacs), |_| Format::of_any_extension(&destination.extension));
    let format = arguments.output_format.or(by_name).ok_or_else(|| {
        Error::Usage(format!("the name {} does not tell the format: give --output-format", arguments.output.display()))
    })?;
    let mut instances = arguments.input.read(&arguments.file, Some(Kind::Graph), arguments.verbosity)?;
    let mut next = Some(instances.first()?);
    if instances.has_more() && !matches!(format, Format::Graph6 | Format::Sparse6) {
        return Err(Error::input(&instances.name, None, "it holds several graphs, as only graph6 and sparse6 can"));
    }
    let (mut losses, mut failure) = (BTreeSet::new(), None);
    let fill = |out: &mut dyn Write| {
        while let Some(Instance::Graph(graph)) = next {
            losses.extend(write::losses(&graph, format));
            write::graph(out, &graph, format)?;
            // An error in the input must also keep the draft from replacing the file.
            next = instances.next().map_err(|error| io::Error::other(failure.insert(error).to_string()))?;
        }
        Ok(())
    };
    let written = destination.write(Flush::BeforeRename, fill);
    failure.map_or(written, Err)?;
    losses.iter().for_each(|loss| log::warn!("{loss}"));
    Ok(())
}
