//! The summaries as a table. A name stays text in every format.

use std::io::{self, Write};

use clap::ValueEnum;

use super::statistics::Estimate;
use super::summary::Summary;
use crate::cli::numbers::{figure, rounded};
use crate::formats::cell;
use crate::{Label, Value};

#[derive(Clone, Copy, Default, ValueEnum)]
pub(in crate::cli) enum TableFormat {
    #[default]
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    #[value(alias = "tex")]
    Latex,
}

pub(in crate::cli) const HEADINGS: [&str; 10] =
    ["instance", "solver", "target", "best", "mean", "hits", "success %", "seconds", "steps", "steps/s"];
/// The columns that hold names. The others hold figures.
pub(in crate::cli) const NAMES: usize = 2;

/// A name without what would break a line or steer a terminal.
pub(in crate::cli) fn plain(name: &str) -> String {
    name.replace(char::is_control, " ")
}

fn optional(value: Option<impl ToString>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

pub(in crate::cli) fn cells(summary: &Summary<'_>) -> [String; 10] {
    let with_interval = |estimate: Estimate, show: fn(f64) -> String| {
        let show = |number: f64| if number.is_finite() { show(number) } else { "miss".into() };
        show(estimate.value)
            + &optional(estimate.interval.map(|[low, high]| format!(" [{}, {}]", show(low), show(high))))
    };
    let decimals = summary.best.map_or(0, Value::decimals).clamp(2, 9) as usize;
    let mean = |mean: Estimate| {
        let spread = mean.interval.map(|[_, high]| high - mean.value).filter(|&spread| spread > 0.0);
        format!("{:.decimals$}{}", mean.value, optional(spread.map(|spread| format!(" ± {spread:.decimals$}"))))
    };
    let mark = |is_marked: bool, mark: &'static str| if is_marked { mark } else { "" };
    [
        plain(&summary.setting.instance),
        plain(&summary.solver),
        optional(summary.target) + mark(summary.setting.target.is_none(), "*"),
        optional(summary.best) + mark(!summary.is_verified, "?"),
        optional(summary.mean.map(mean)),
        format!("{}/{}{}", summary.hits.len(), summary.runs, mark(summary.failures > 0, "!")),
        with_interval(summary.success, |rate| format!("{:.0}", 100.0 * rate)),
        optional(summary.seconds.map(|seconds| with_interval(seconds, figure))),
        optional(summary.steps.map(|steps| with_interval(steps, rounded))),
        optional(summary.steps_per_second.map(rounded)),
    ]
}

/// What the figures and marks mean.
pub(in crate::cli) fn notes(summaries: &[Summary<'_>]) -> Vec<&'static str> {
    let any = |is_marked: fn(&Summary<'_>) -> bool| summaries.iter().any(is_marked);
    let notes = [
        (true, "Seconds and steps are medians to the target over all runs, misses included. Intervals are 95%."),
        (any(|summary| summary.setting.target.is_none()), "* No target was set: this is the best value of any run."),
        (any(|summary| !summary.is_verified), "? The program's own claim: no solution was checked."),
        (
            any(|summary| summary.failures > 0),
            "! Some runs failed. They count as misses, and have no part in the mean.",
        ),
    ];
    notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
}

pub(in crate::cli) fn write(out: &mut dyn Write, summaries: &[Summary<'_>], format: TableFormat) -> io::Result<()> {
    let rows: Vec<[String; 10]> = [HEADINGS.map(String::from)].into_iter().chain(summaries.iter().map(cells)).collect();
    let notes = notes(summaries);
    match format {
        TableFormat::Text => {
            aligned(rows).iter().try_for_each(|row| writeln!(out, "{}", row.join("  ").trim_end()))?;
            writeln!(out, "\n{}", notes.join("\n"))
        }
        TableFormat::Markdown => {
            let mut rows: Vec<_> = rows.into_iter().map(|row| row.map(|cell| markdown(&cell))).collect();
            rows.insert(1, std::array::from_fn(|column| if column < NAMES { "---" } else { "---:" }.into()));
            aligned(rows).iter().try_for_each(|row| writeln!(out, "| {} |", row.join(" | ")))?;
            writeln!(out, "\n{}", markdown(&notes.join(" ")))
        }
        TableFormat::Latex => {
            let rows = aligned(rows.into_iter().map(|row| row.map(|cell| latex(&cell))).collect());
            let rows: Vec<String> = rows.iter().map(|row| row.join(" & ") + " \\\\\n").collect();
            notes.iter().try_for_each(|note| writeln!(out, "% {note}"))?;
            let columns = "l".repeat(NAMES) + &"r".repeat(HEADINGS.len() - NAMES);
            let (head, body) = (&rows[0], rows[1..].concat());
            writeln!(out, "\\begin{{tabular}}{{{columns}}}\n\\hline\n{head}\\hline\n{body}\\hline\n\\end{{tabular}}")
        }
        TableFormat::Csv => write_csv(out, summaries),
    }
}

fn aligned(mut rows: Vec<[String; 10]>) -> Vec<[String; 10]> {
    for column in 0..HEADINGS.len() {
        let width = rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200);
        for cell in rows.iter_mut().map(|row| &mut row[column]) {
            *cell = if column < NAMES { format!("{cell:<width$}") } else { format!("{cell:>width$}") };
        }
    }
    rows
}

fn markdown(text: &str) -> String {
    // Brackets make a link only with a parenthesis after them.
    let guard = |letter: char| "\\`*_<>|&~$(".contains(letter).then_some('\\');
    text.chars().flat_map(|letter| guard(letter).into_iter().chain([letter])).collect()
}

fn latex(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        // After the end of a row, these would be taken for its options.
        '[' | ']' | '*' => format!("{{{letter}}}"),
        '<' | '>' | '|' => format!("${letter}$"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '±' => "$\\pm$".into(),
        _ => letter.into(),
    };
    text.chars().map(escaped).collect()
}

/// Each figure has a column of its own, with all its digits. A miss is `inf`.
fn write_csv(out: &mut dyn Write, summaries: &[Summary<'_>]) -> io::Result<()> {
    let estimates =
        ["mean", "success", "seconds", "steps"].map(|name| format!("{name},{name}_low,{name}_high")).join(",");
    writeln!(out, "instance,problem,solver,target,best,verified,runs,hits,failures,{estimates},steps_per_second")?;
    for summary in summaries {
        let [instance, solver] =
            [&summary.setting.instance, &summary.solver].map(|name| cell::of(&Label::Text(name.clone())));
        let (problem, target, best) = (summary.setting.problem, optional(summary.target), optional(summary.best));
        let (verified, runs, hits, failures) =
            (summary.is_verified, summary.runs, summary.hits.len(), summary.failures);
        write!(out, "{instance},{problem},{solver},{target},{best},{verified},{runs},{hits},{failures},")?;
        for estimate in [summary.mean, Some(summary.success), summary.seconds, summary.steps] {
            let end = |end: usize| optional(estimate.and_then(|estimate| Some(estimate.interval?[end])));
            write!(out, "{},{},{},", optional(estimate.map(|estimate| estimate.value)), end(0), end(1))?;
        }
        writeln!(out, "{}", optional(summary.steps_per_second.map(f64::round)))?;
    }
    Ok(())
}
