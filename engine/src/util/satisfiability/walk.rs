//! probSAT (Balint and Schöning 2012). A step draws a false clause, and flips one of its variables. The more clauses that
//! would make false, the less likely a variable is.

use super::Literal;
use crate::util::{Meter, Random, SparseSet};

/// The paper's values for clauses of three: a flip that breaks b clauses has the odds (0.9 + b)^-2.06.
const ODDS: [f64; 2] = [0.9, -2.06];

pub struct Walk {
    clauses: Vec<Vec<Literal>>,
    /// The clauses of each literal.
    occurrences: Vec<Vec<u32>>,
    values: Vec<bool>,
    true_literals: Vec<u32>,
    false_clauses: SparseSet,
}

impl Walk {
    /// The variables of a clause differ, and it has one at least.
    pub fn new(variables: usize, clauses: Vec<Vec<Literal>>) -> Self {
        let (mut occurrences, values) = (vec![Vec::new(); 2 * variables], vec![false; variables]);
        let (mut true_literals, mut false_clauses) = (Vec::new(), SparseSet::new(clauses.len()));
        for (place, clause) in clauses.iter().enumerate() {
            clause.iter().for_each(|literal| occurrences[literal.index()].push(place as u32));
            true_literals.push(clause.iter().filter(|literal| literal.holds(&values)).count() as u32);
            false_clauses.set(place, true_literals[place] == 0);
        }
        Self { clauses, occurrences, values, true_literals, false_clauses }
    }

    /// Each variable's value, if it satisfies all clauses before the meter shows `deadline`.
    pub async fn search(&mut self, meter: &Meter, deadline: u64, random: &mut Random) -> Option<Vec<bool>> {
        let odds: [f64; 32] = std::array::from_fn(|breaks| libm::pow(ODDS[0] + breaks as f64, ODDS[1]));
        while !self.false_clauses.is_empty() {
            (meter.work() < deadline).then_some(())?;
            let clause = &self.clauses[random.pick(&self.false_clauses) as usize];
            let (mut chosen, mut total, mut work) = (clause[0], 0.0, 60);
            for &literal in clause {
                let held = &self.occurrences[(!literal).index()];
                let own = odds[held.iter().filter(|&&other| self.true_literals[other as usize] == 1).count().min(31)];
                (total, work) = (total + own, work + 15 + 3 * held.len());
                chosen = if random.chance(own / total) { literal } else { chosen };
            }
            self.values[chosen.variable()] ^= true;
            for (literal, change) in [(chosen, 1), (!chosen, -1)] {
                for other in self.occurrences[literal.index()].iter().map(|&other| other as usize) {
                    self.true_literals[other] = self.true_literals[other].wrapping_add_signed(change);
                    self.false_clauses.set(other, self.true_literals[other] == 0);
                }
            }
            meter.spend(work).await;
        }
        Some(self.values.clone())
    }
}
