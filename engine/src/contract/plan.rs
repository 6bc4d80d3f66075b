//! The coordinator's side of a method.

use super::PopulationState;
use super::{Phase, PlanContext, Report, SavedState, Source, StrategyId, Tally, Work};

/// A plan hands tasks to the workers and reads their reports. A report may be late, repeated or lost.
pub trait Plan {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext);

    /// Takes note of work done. It comes after the reports of that work.
    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext);

    /// Acts on what has changed: called after each batch of reports.
    fn review(&mut self, _context: &mut PlanContext) {}

    /// The effort that it wants for each strategy, in units of the whole team. None: it has finished.
    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)>;

    /// Whether its shares are in units of all that the plans without this mark want together.
    fn has_relative_shares(&self) -> bool {
        false
    }

    /// Gives single workers their own tasks: called after the effort has been divided.
    fn assign_workers(&mut self, _context: &mut PlanContext) {}

    /// Under a step limit the team works in rounds. This is the most work that a round may give a worker, if the plan's
    /// workers would otherwise wait for it.
    fn longest_round(&self, _context: &PlanContext) -> Option<Work> {
        None
    }

    /// Puts what it knows in a checkpoint.
    fn save(&self, saved: &mut SavedState, context: &PlanContext);

    /// Takes it out again, just after it was opened. The team may be another one.
    fn resume(&mut self, saved: &mut SavedState, context: &mut PlanContext);

    /// A few words for the progress line.
    fn status(&self) -> Option<String> {
        None
    }

    fn population(&self) -> Option<PopulationState> {
        None
    }

    fn phase(&self) -> Option<Phase> {
        None
    }
}
