//! What standard error shows: a live line on a terminal, elsewhere a row for each improvement and one at
//! regular times, and a summary at the end.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::ProgressBar;

use super::console::{live_line, say};
use super::input::Instance;
use super::numbers::rounded;
use crate::formats::text::counted;
use crate::{Event, Outcome, Problem, Progress, Solution, StoppedBy, Value};

/// Without a terminal, a log gets a row at least every minute. Half of that leaves room for an event that comes late.
const ROW_SECONDS: u64 = 30;

pub(super) struct ProgressDisplay {
    enabled: bool,
    /// Each of several graphs gets only the line on its answer.
    is_detailed: bool,
    live_line: Option<ProgressBar>,
    rows_shown: usize,
    regular_rows: RegularRows,
}

/// The time and the steps at the last of the rows that come whether or not anything has improved.
#[derive(Default)]
struct RegularRows {
    elapsed: Duration,
    steps: u64,
}

impl RegularRows {
    /// A row, if one is due. Its speed is that since the row before.
    fn next(&mut self, progress: &Progress) -> Option<String> {
        let Progress { elapsed, value, bound, steps, ref status } = *progress;
        if elapsed.as_secs() / ROW_SECONDS <= self.elapsed.as_secs() / ROW_SECONDS {
            return None;
        }
        let last = std::mem::replace(self, Self { elapsed, steps });
        let speed = rounded(steps.saturating_sub(last.steps) as f64 / (elapsed - last.elapsed).as_secs_f64());
        let (seconds, bound, separator) =
            (elapsed.as_secs_f64(), shown(bound), if status.is_empty() { "" } else { "; " });
        Some(format!("{seconds:>10.3} {value:>9} {bound:>9}  {speed} steps/s{separator}{status}"))
    }
}

impl ProgressDisplay {
    pub fn new(enabled: bool, is_detailed: bool, instance: &Instance, read_time: Duration) -> Self {
        if enabled && is_detailed {
            announce_reading(instance, read_time);
        }
        let live_line = (enabled && std::io::stderr().is_terminal()).then(live_line);
        Self { enabled, is_detailed, live_line, rows_shown: 0, regular_rows: RegularRows::default() }
    }

    pub fn show(&mut self, event: &Event) {
        match (event, &self.live_line) {
            (Event::Progress(progress), Some(line)) => line.set_message(describe(progress)),
            (Event::Progress(progress), None) if self.enabled => {
                self.regular_rows.next(progress).into_iter().for_each(say)
            }
            (Event::Improved(outcome), _) => self.show_rows(outcome),
            _ => {}
        }
    }

    fn show_rows(&mut self, outcome: &Outcome) {
        let earlier = std::mem::replace(&mut self.rows_shown, outcome.history.len());
        if earlier == 0 {
            outcome.warnings.iter().for_each(|warning| log::warn!("{warning}"));
            if self.enabled && outcome.runs > 1 {
                let before = outcome.total_elapsed.saturating_sub(outcome.elapsed).as_secs_f64();
                say(format_args!("resumed as run {}, after {before:.1} s in all", outcome.runs));
            }
        }
        if !self.enabled || !self.is_detailed || self.live_line.is_some() {
            return;
        }
        if earlier == 0 {
            say("   seconds     value     bound  strategy         rank.thread");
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

    pub fn summarize(&self, outcome: &Outcome, instance: &Instance) {
        if !self.enabled {
            return;
        }
        let busy: f64 = outcome.strategies.iter().map(|totals| totals.seconds).sum();
        if busy > 0.0 && self.is_detailed {
            say("strategy           share     steps  finds  elites sent / used");
            for totals in &outcome.strategies {
                let (name, share, steps) = (&totals.name, 100.0 * totals.seconds / busy, rounded(totals.steps as f64));
                let (finds, sent, used) = (totals.improvements, totals.elites_sent, totals.elites_used);
                say(format_args!("{name:<16} {share:>6.1}% {steps:>9} {finds:>6}  {sent} / {used}"));
            }
        }
        let seconds = outcome.time_to_best.as_secs_f64();
        let answer = describe_answer(outcome.problem, &outcome.solution, outcome.value, instance);
        let proof = if outcome.optimal {
            "proved optimal".into()
        } else {
            format!("not proved optimal (bound {}, gap {})", shown(outcome.bound), shown(outcome.gap()))
        };
        say(format_args!("{answer}, {proof}; found by {} after {seconds:.3} s", outcome.found_by.strategy));
        if !self.is_detailed {
            return;
        }
        let reason = match outcome.stopped_by {
            StoppedBy::Optimal | StoppedBy::Infeasible => "the proof",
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
    }
}

pub(super) fn announce_reading(instance: &Instance, read_time: Duration) {
    let ((vertices, edges), [things, pairs]) = (instance.input().counts(), instance.nouns());
    let (seconds, reading) = (read_time.as_secs_f64(), instance.describe_reading());
    say(format_args!("read {vertices} {things} and {edges} {pairs} in {seconds:.3} s, as {reading}"));
}

/// A solution in a few words, which say so if weights were used.
pub(super) fn describe_answer(problem: Problem, solution: &Solution, value: Value, instance: &Instance) -> String {
    let count = match solution {
        Solution::Vertices(vertices) => vertices.len(),
        Solution::Classes(classes) => classes.iter().filter(|class| !class.is_empty()).count(),
    };
    let (name, colors) = (problem.to_string().replace('-', " "), counted(count, "color", "colors"));
    match problem {
        Problem::Color => format!("coloring with {colors}"),
        Problem::SumColor => format!("coloring with sum {value} and {colors}"),
        Problem::Diversity => format!("choice of {} with diversity {value}", counted(count, "element", "elements")),
        _ if instance.is_weighted() => format!("{name} of weight {value} and size {count}"),
        _ => format!("{name} of size {value}"),
    }
}

fn describe(progress: &Progress) -> String {
    let seconds = progress.elapsed.as_secs_f64();
    let (bound, speed) = (shown(progress.bound), rounded(progress.steps as f64 / seconds));
    format!("{seconds:.1} s  best {}  bound {bound}  {speed} steps/s  {}", progress.value, progress.status)
}

fn shown(bound: Option<Value>) -> String {
    bound.map_or_else(|| "none".to_owned(), |bound| bound.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn progress(milliseconds: u64, steps: u64, status: &str) -> Progress {
        let elapsed = Duration::from_millis(milliseconds);
        Progress { elapsed, value: 49.into(), bound: Some(13.into()), steps, status: status.into() }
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
