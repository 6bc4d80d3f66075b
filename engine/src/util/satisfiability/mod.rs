//! Two searches for values of Boolean variables that satisfy clauses.

mod learning;
#[cfg(test)]
mod tests;
mod walk;

use std::ops::Not;

pub use learning::{Formula, Outcome};
pub use walk::Walk;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    /// That the variable is true.
    pub fn of(variable: u32) -> Self {
        Self(2 * variable)
    }

    pub fn holds(self, values: &[bool]) -> bool {
        values[self.variable()] == (self.0 & 1 == 0)
    }

    fn variable(self) -> usize {
        self.0 as usize / 2
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The literals without repeats, unless the clause always holds.
pub fn clause(literals: impl IntoIterator<Item = Literal>) -> Option<Vec<Literal>> {
    let mut literals = Vec::from_iter(literals);
    literals.sort_unstable();
    literals.dedup();
    literals.windows(2).all(|pair| pair[0] != !pair[1]).then_some(literals)
}
