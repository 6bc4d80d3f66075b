//! What standard error shows of a list: how far it has come if that takes long, and whether it is complete.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::cli::console::{live_line, say};
use crate::cli::numbers::rounded;
use crate::{CliqueOptions, CliqueSummary, StoppedBy};

/// The time before the first word, and between two rows where there is no live line.
const PAUSES: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(30)];

pub(super) struct ListProgress {
    is_enabled: bool,
    /// A live line would get in the way of cliques that go to the same terminal.
    may_be_live: bool,
    nouns: [&'static str; 2],
    kind: &'static str,
    began: Instant,
    next_row: Duration,
    line: Option<ProgressBar>,
}

impl ListProgress {
    pub fn new(is_enabled: bool, options: &CliqueOptions, prints: bool) -> Self {
        Self {
            is_enabled,
            may_be_live: !prints,
            nouns: if options.complement { ["independent set", "independent sets"] } else { ["clique", "cliques"] },
            kind: if options.maximum { "maximum" } else { "maximal" },
            began: Instant::now(),
            next_row: PAUSES[0],
            line: None,
        }
    }

    pub fn show(&mut self, summary: impl FnOnce() -> CliqueSummary) {
        let elapsed = self.began.elapsed();
        if !self.is_enabled || elapsed < self.next_row {
            return;
        }
        let found = match summary().count {
            0 => "searching".to_owned(),
            count => format!("{} {} so far", rounded(count as f64), self.nouns[1]),
        };
        let text = format!("{:.0} s  {found}; Ctrl-C, --limit or --time-limit ends the list", elapsed.as_secs_f64());
        if self.may_be_live && std::io::stderr().is_terminal() {
            self.line.get_or_insert_with(live_line).set_message(text);
        } else {
            say(text);
            self.next_row = elapsed + PAUSES[1];
        }
    }

    pub fn clear(&self) {
        self.line.iter().for_each(ProgressBar::finish_and_clear);
    }

    /// A list that was cut short gets a warning, so that `-q` does not hide it.
    pub fn summarize(&self, summary: &CliqueSummary, is_only_graph: bool) {
        summary.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        if summary.complete && !(self.is_enabled && is_only_graph) {
            return;
        }
        let sizes = match (summary.sizes.keys().next(), summary.sizes.keys().next_back()) {
            (Some(least), Some(most)) if least < most => format!(" of sizes {least} to {most}"),
            (Some(size), _) => format!(" of size {size}"),
            _ => String::new(),
        };
        let (noun, seconds) = (self.nouns[usize::from(summary.count != 1)], self.began.elapsed().as_secs_f64());
        let found = format!("{} {} {noun}{sizes} in {seconds:.3} s", summary.count, self.kind);
        match summary.stopped_by {
            StoppedBy::Finished => say(format_args!("{found}; the list is complete")),
            StoppedBy::Limit => log::warn!("{found}; the list is incomplete: there are more than --limit"),
            StoppedBy::Time => log::warn!("{found}; the list is incomplete: the time limit has passed"),
            _ => log::warn!("{found}; the list is incomplete: a signal has ended it"),
        }
    }
}
