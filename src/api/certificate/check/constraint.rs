//! A linear constraint on variables that are 0 or 1, and the rules of cutting planes.

/// A variable, counted from 0, and the value that makes it true.
pub(super) type Literal = (usize, bool);

/// The coefficients of the true literals add up to the degree at least. They are positive, and the variables ascend.
#[derive(Clone)]
pub(super) struct Constraint {
    pub terms: Vec<(Literal, i128)>,
    pub degree: i128,
}

/// Sums of numbers below this cannot overflow.
const LARGEST: i128 = 1 << 100;

impl Constraint {
    /// The coefficients must not be negative. None if a number is too large.
    pub fn new(mut terms: Vec<(Literal, i128)>, mut degree: i128) -> Option<Self> {
        (terms.iter().all(|(_, own)| (0..LARGEST).contains(own)) && (-LARGEST..LARGEST).contains(&degree))
            .then_some(())?;
        terms.sort_by_key(|&((variable, _), _)| variable);
        terms.dedup_by(|&mut (later, more), (literal, coefficient)| {
            if later == *literal {
                *coefficient += more;
            } else if later.0 == literal.0 {
                // A literal and its negation add up to 1.
                degree -= more.min(*coefficient);
                (*literal, *coefficient) =
                    (if more > *coefficient { later } else { *literal }, (more - *coefficient).abs());
            }
            later.0 == literal.0
        });
        terms.retain(|&(_, coefficient)| coefficient > 0);
        Some(Self { terms, degree })
    }

    pub fn plus(mut self, other: Self) -> Option<Self> {
        self.terms.extend(other.terms);
        Self::new(self.terms, self.degree + other.degree)
    }

    /// `factor` is positive, like `divisor` below.
    pub fn times(mut self, factor: i128) -> Option<Self> {
        self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient = coefficient.saturating_mul(factor));
        Self::new(self.terms, self.degree.saturating_mul(factor))
    }

    /// Each number is rounded up.
    pub fn divided(mut self, divisor: i128) -> Self {
        let divide = |number: &mut i128| *number = -(-*number).div_euclid(divisor);
        self.terms.iter_mut().for_each(|(_, coefficient)| divide(coefficient));
        divide(&mut self.degree);
        self
    }

    /// How much more than the degree the literals that are not false can add up to.
    pub fn slack(&self, values: &[Option<bool>]) -> i128 {
        let possible = self.terms.iter().filter(|&&((variable, value), _)| values[variable] != Some(!value));
        possible.map(|(_, coefficient)| coefficient).sum::<i128>() - self.degree
    }
}
