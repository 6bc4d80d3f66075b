//! What standard error shows: a live line on a terminal, elsewhere a row for each improvement and one at
//! regular times, and a summary at the end.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::ProgressBar;

use super::answer::Answer;
use super::console::{live_line, say};
use super::input::Instance;
use super::numbers::rounded;
use super::wording;
use crate::{Constraints, Event, Outcome, Progress, Searching, StoppedBy, Value};

/// Without a terminal, a log gets a row at least every minute. Half of that leaves room for an event that comes late.
const ROW_SECONDS: u64 = 30;

pub(super) struct ProgressDisplay {
    enabled: bool,
    /// Each of several graphs gets only the line on its answer.
    is_detailed: bool,
    live_line: Option<ProgressBar>,
    /// What the value is called.
    unit: &'static str,
    has_opened: bool,
    rows_shown: usize,
    regular_rows: RegularRows,
}

/// How a run stands, with or without a solution.
#[derive(Clone, Copy)]
struct Standing<'a> {
    elapsed: Duration,
    value: Option<Value>,
    bound: Option<Value>,
    steps: u64,
    status: &'a str,
}

/// The time and the steps at the last of the rows that come whether or not anything has improved.
#[derive(Default)]
struct RegularRows {
    elapsed: Duration,
    steps: u64,
}

impl RegularRows {
    /// A row, if one is due. Its speed is that since the row before.
    fn next(&mut self, progress: &Standing<'_>) -> Option<String> {
        let Standing { elapsed, value, bound, steps, status } = *progress;
        if elapsed.as_secs() / ROW_SECONDS <= self.elapsed.as_secs() / ROW_SECONDS {
            return None;
        }
        let last = std::mem::replace(self, Self { elapsed, steps });
        let speed = rounded(steps.saturating_sub(last.steps) as f64 / (elapsed - last.elapsed).as_secs_f64());
        let (seconds, bound, separator) =
            (elapsed.as_secs_f64(), shown(bound), if status.is_empty() { "" } else { "; " });
        Some(format!("{seconds:>10.3} {:>9} {bound:>9}  {speed} steps/s{separator}{status}", shown(value)))
    }
}

impl ProgressDisplay {
    pub fn new(
        enabled: bool,
        is_detailed: bool,
        instance: &Instance,
        constraints: &Constraints,
        read_time: Duration,
    ) -> Self {
        if enabled && is_detailed {
            announce_reading(instance, read_time);
            wording::side_files(constraints).into_iter().for_each(|words| say(format_args!("read {words}")));
        }
        let live_line = (enabled && std::io::stderr().is_terminal()).then(live_line);
        let unit = wording::unit(constraints.minimize);
        Self {
            enabled,
            is_detailed,
            live_line,
            unit,
            has_opened: false,
            rows_shown: 0,
            regular_rows: RegularRows::default(),
        }
    }

    pub fn show(&mut self, event: &Event) {
        let standing = match *event {
            Event::Improved(outcome) => return self.show_rows(outcome),
            Event::Progress(&Progress { elapsed, value, bound, steps, ref status }) => {
                Standing { elapsed, value: Some(value), bound, steps, status }
            }
            Event::Searching(&Searching { elapsed, bound, steps, ref status }) => {
                Standing { elapsed, value: None, bound, steps, status }
            }
        };
        match &self.live_line {
            Some(line) => line.set_message(describe(&standing, self.unit)),
            None if self.enabled => self.regular_rows.next(&standing).into_iter().for_each(say),
            None => {}
        }
    }

    /// Says once what the user should know about the run.
    fn open(&mut self, outcome: &Outcome) {
        if !std::mem::replace(&mut self.has_opened, true) {
            outcome.warnings.iter().for_each(|warning| log::warn!("{warning}"));
            if self.enabled && outcome.runs > 1 {
                let before = outcome.total_elapsed.saturating_sub(outcome.elapsed).as_secs_f64();
                say(format_args!("resumed as run {}, after {before:.1} s in all", outcome.runs));
            }
        }
    }

    fn show_rows(&mut self, outcome: &Outcome) {
        let earlier = std::mem::replace(&mut self.rows_shown, outcome.history.len());
        self.open(outcome);
        if !self.enabled || !self.is_detailed || self.live_line.is_some() {
            return;
        }
        if earlier == 0 {
            say(format_args!("   seconds {:>9}     bound  strategy         rank.thread", self.unit));
        }
        for row in &outcome.history[earlier..] {
            let (seconds, bound, by) = (row.elapsed.as_secs_f64(), shown(row.bound), &row.found_by);
            say(format_args!(
                "{seconds:>10.3} {:>9} {bound:>9}  {:<16} {}.{}",
                row.value, by.strategy, by.rank, by.thread
            ));
        }
    }

    pub fn clear(&self) {
        self.live_line.iter().for_each(ProgressBar::finish_and_clear);
    }

    /// Why there is no solution is said even to a user who wants no summary.
    pub fn summarize(&mut self, answer: Answer<'_>, instance: &Instance, constraints: &Constraints) {
        let outcome = answer.run();
        self.open(outcome);
        if self.enabled && self.is_detailed {
            show_strategies(outcome);
            wording::conflicts(outcome, instance, constraints).into_iter().for_each(say);
        }
        match answer {
            Answer::Unsolved(unsolved) => say(format_args!("{}: {}", unsolved.status(), unsolved.reason)),
            Answer::Solved(_) if self.enabled => say(verdict(outcome, instance, constraints)),
            Answer::Solved(_) => {}
        }
        if !self.enabled || !self.is_detailed {
            return;
        }
        let stopped_by = if let Answer::Unsolved(unsolved) = answer { unsolved.stopped_by } else { outcome.stopped_by };
        let takes_any = constraints.color_count().is_some() && constraints.minimize.is_none();
        let reason = match stopped_by {
            StoppedBy::Optimal | StoppedBy::Infeasible => "the proof",
            StoppedBy::Target if takes_any => "the first valid coloring",
            StoppedBy::Target => "the target",
            StoppedBy::Time => "the time limit",
            StoppedBy::Steps => "the step limit",
            StoppedBy::Signal => "a signal",
            StoppedBy::Limit => "the limit",
            StoppedBy::Finished | StoppedBy::Running => "the end of its strategies",
        };
        let (seconds, steps) = (outcome.elapsed.as_secs_f64(), rounded(outcome.steps as f64));
        let team = format!("ranks: {}, threads: {}, {}", outcome.ranks, outcome.threads, outcome.simd);
        say(format_args!("stopped by {reason} after {seconds:.3} s and {steps} steps ({team})"));
        let certificate =
            outcome.certificate.as_ref().map(|path| format!("; its certificate is in {}", path.display()));
        say(format_args!("bound by: {}{}", outcome.bound_by, certificate.unwrap_or_default()));
    }
}

/// The line that says what the answer is, and whether it is proved optimal.
pub(super) fn verdict(outcome: &Outcome, instance: &Instance, constraints: &Constraints) -> String {
    let answer = wording::answer(outcome.problem, &outcome.solution, outcome.value, instance, constraints);
    let proof = match outcome.optimal {
        true => "proved optimal".into(),
        false => format!("not proved optimal (bound {}, gap {})", shown(outcome.bound), shown(outcome.gap())),
    };
    let seconds = outcome.time_to_best.as_secs_f64();
    format!("{answer}, {proof}; found by {} after {seconds:.3} s", outcome.found_by.strategy)
}

fn show_strategies(outcome: &Outcome) {
    let busy: f64 = outcome.strategies.iter().map(|totals| totals.seconds).sum();
    if busy > 0.0 {
        say("strategy           share     steps  finds  elites sent / used");
        for totals in &outcome.strategies {
            let (name, share, steps) = (&totals.name, 100.0 * totals.seconds / busy, rounded(totals.steps as f64));
            let (finds, sent, used) = (totals.improvements, totals.elites_sent, totals.elites_used);
            say(format_args!("{name:<16} {share:>6.1}% {steps:>9} {finds:>6}  {sent} / {used}"));
        }
    }
}

pub(super) fn announce_reading(instance: &Instance, read_time: Duration) {
    let ((vertices, edges), [things, pairs]) = (instance.input().counts(), instance.nouns());
    let (seconds, reading) = (read_time.as_secs_f64(), instance.describe_reading());
    say(format_args!("read {vertices} {things} and {edges} {pairs} in {seconds:.3} s, as {reading}"));
}

fn describe(progress: &Standing<'_>, unit: &str) -> String {
    let seconds = progress.elapsed.as_secs_f64();
    let (bound, speed) = (shown(progress.bound), rounded(progress.steps as f64 / seconds));
    let best = if unit == "value" { "best" } else { unit };
    format!("{seconds:.1} s  {best} {}  bound {bound}  {speed} steps/s  {}", shown(progress.value), progress.status)
}

fn shown(bound: Option<Value>) -> String {
    bound.map_or_else(|| "none".to_owned(), |bound| bound.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn progress(milliseconds: u64, steps: u64, status: &str) -> Standing<'_> {
        let elapsed = Duration::from_millis(milliseconds);
        Standing { elapsed, value: Some(49.into()), bound: Some(13.into()), steps, status }
    }

    #[test]
    fn a_day_has_a_row_in_every_minute_and_no_flood_however_the_events_are_spaced() {
        const DAY: u64 = 86_400_000;
        for spacing in [101, 7_000, 29_000] {
            let mut rows = RegularRows::default();
            let shown = (0..DAY).step_by(spacing).filter(|&time| rows.next(&progress(time, 0, "")).is_some());
            let times: Vec<u64> = [0].into_iter().chain(shown).chain([DAY]).collect();
            assert!(times.windows(2).all(|pair| pair[1] - pair[0] <= 60_000), "{spacing}");
            assert!(times.len() <= 2 * 24 * 60 + 2, "{spacing}");
        }
    }

    #[test]
    fn a_row_has_the_recent_speed_and_a_long_pause_gives_only_one() {
        let mut rows = RegularRows::default();
        assert_eq!(rows.next(&progress(10_000, 5, "")), None);
        assert_eq!(rows.next(&progress(30_000, 60_000, "")).unwrap(), "    30.000        49        13  2.0k steps/s");
        assert_eq!(
            rows.next(&progress(630_000, 63_000, "3 conflicts at 48 colors")).unwrap(),
            "   630.000        49        13  5 steps/s; 3 conflicts at 48 colors"
        );
        assert_eq!(rows.next(&progress(630_100, 63_001, "")), None);
    }
}
