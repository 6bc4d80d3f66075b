//! The `strategies` command.

use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::json;

use crate::Problem;
use engine::contract::StrategyInfo;

pub(super) fn list(out: &mut dyn Write, as_json: bool) -> io::Result<()> {
    // Problems with the same strategies are listed together.
    let names = |problem: &Problem| problem.strategies().iter().map(|spec| spec.name).collect::<Vec<_>>();
    let families = Problem::value_variants().chunk_by(|a, b| names(a) == names(b));
    if as_json {
        let entries =
            families.flat_map(|family| family[0].strategies().into_iter().map(move |spec| entry(family, spec)));
        return writeln!(out, "{}", serde_json::Value::from_iter(entries));
    }
    for family in families {
        writeln!(out, "{}\n", family.iter().map(Problem::to_string).collect::<Vec<_>>().join(", "))?;
        for spec in family[0].strategies() {
            writeln!(out, "  {}: {} ({})", spec.name, spec.summary, spec.source)?;
            for param in spec.params {
                writeln!(out, "    {}: {}", param.name, param.help)?;
                writeln!(out, "      default: {}; {}", param.describe_default(), param.describe_range())?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

fn entry(problems: &[Problem], spec: &StrategyInfo) -> serde_json::Value {
    let params = spec.params.iter().map(
        |param| json!({ "name": param.name, "help": param.help, "default": param.describe_default(), "range": param.describe_range() }),
    );
    let params: Vec<_> = params.collect();
    json!({ "name": spec.name, "problems": problems, "summary": spec.summary, "source": spec.source, "params": params })
}
