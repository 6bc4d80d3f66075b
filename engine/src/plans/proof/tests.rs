//! The plan's handling of one worker's reports. The tests of whole runs have the rest.

use super::message::ProofProgress;
use super::{ProofPlan, SECTION, Subtree};
use crate::contract::{Elite, Plan, PlanContext, Report, SavedState, Score, Share, Source, Unreduced};
use crate::util::Random;

#[test]
fn a_tree_that_was_pruned_with_a_solution_is_neither_saved_nor_proved_until_that_arrives() {
    let size = Box::new(|set: &[u32]| Some(set.len() as Score));
    let mut context = PlanContext::new(size, Elite::new([0], 1, 0), 3, 1, Random::new(1, 0));
    context.shares = vec![Share { plan: 0, strategy: 0, fraction: 1.0 }];
    let root = Subtree { candidates: vec![0, 1, 2], ceiling: 3, ..Subtree::default() };
    let mut plan = ProofPlan::open(root, 0, 0, Some(1.0), 0);
    plan.assign_workers(&mut context);
    let finished = Report::Message(ProofProgress { serial: 1, left: Vec::new(), floor: 2 }.into());
    let outcomes = [finished, Report::Solution(Elite::new([1, 2], 2, 0))].map(|report| {
        plan.receive(Source { worker: 0, plan: 0, epoch: 1, strategy: 0 }, report, &mut context);
        plan.review(&mut context);
        let (sections, statistics) = Default::default();
        let mut saved = SavedState { sections, statistics, translation: &Unreduced(3), damage: None };
        plan.save(&mut saved, &context);
        (context.best().score, context.bound(), saved.sections.contains(SECTION))
    });
    assert_eq!(outcomes, [(1, 2, false), (2, 2, true)]);
}
