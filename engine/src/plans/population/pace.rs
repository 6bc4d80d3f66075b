//! The size and length of one attempt of a population, from the workers and the time that it has.
//!
//! The first attempt is as short as can hope to succeed. Each that fails is followed by a larger one, with deeper
//! children, more members and more generations, and the one that meets the time limit takes all that is left.
//!
//! The constants were measured on DSJC500.5 with 48 colors and 64 workers, in 6 to 9 runs for each setting. With 85 children
//! for each worker a sixth of the attempts succeed, with 150 a half, and with 220 four fifths. More members take longer.

/// The children of a first attempt: at least so many, and so many for each worker.
const CHILDREN: [f64; 2] = [7200.0, 150.0];
/// The conflicts for each vertex of founders that need all those generations: those of DSJC500.5 at 48 colors.
const HARD: f64 = 0.07;
/// The factor on the steps after a failure. A third of all steps then goes to the earlier attempts.
const GROWTH: f64 = 3.0;
/// The members are this part of the square root of the children, and of the workers, within these limits. The most
/// bounds the coordinator's work for a child.
const MEMBERS: f64 = 0.5;
const CAPACITIES: [f64; 2] = [4.0, 256.0];
/// The least distance between two members at the start of an attempt, and at its end.
const SPACINGS: [f64; 2] = [0.32, 0.04];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pace {
    pub capacity: usize,
    /// The steps for one child, and for the whole attempt.
    pub depth: u64,
    pub steps: f64,
}

/// What an attempt has to work with.
#[derive(Clone, Copy)]
pub(super) struct Resources {
    pub workers: f64,
    /// The steps before the time is up, if that is known.
    pub steps_left: Option<f64>,
    /// The steps between two reports of a worker. More children than one in that time would be of no use.
    pub least_depth: f64,
}

impl Pace {
    /// `first_depth` suits a first attempt on this graph. `level` counts the attempts that have failed, and `length` is 1
    /// or the result of [`length_for`](Self::length_for).
    pub fn new(
        first_depth: u64,
        level: u32,
        length: f64,
        Resources { workers, steps_left, least_depth }: Resources,
    ) -> Self {
        let first_steps = CHILDREN[0].max(CHILDREN[1] * workers) * first_depth as f64 * length;
        let wish = (first_steps * libm::pow(GROWTH, level.into())).max(CHILDREN[1] * workers * least_depth);
        let steps = steps_left.filter(|&left| left < (GROWTH - 1.0) * wish).unwrap_or(wish).max(1.0);
        let depth = (first_depth as f64 * (steps / first_steps).sqrt()).max(least_depth).max(1.0);
        let capacity = (MEMBERS * (steps / depth).sqrt().max(workers)).clamp(CAPACITIES[0], CAPACITIES[1]);
        Self { capacity: capacity as usize, depth: depth as u64, steps }
    }

    /// The part of the usual generations that founders with this many conflicts for each vertex need.
    pub fn length_for(conflicts: f64) -> f64 {
        libm::pow(conflicts / HARD, 2.5).clamp(0.1, 1.0)
    }

    /// The least distance between two members, when this part of the steps is spent.
    pub fn spacing(progress: f64) -> f64 {
        SPACINGS[0] + (SPACINGS[1] - SPACINGS[0]) * progress.min(1.0)
    }
}
