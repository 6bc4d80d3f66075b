//! How much of the team extraction gets. In the portfolio its first round is a trial, and then its results
//! decide. On a graph that is not like a random one, it has to earn its share from the start.
//!
//! The weights and margins are chosen, and checked only by the colors that the DIMACS graphs get with them.

use crate::contract::{PlanContext, SavedState, Score, Work};
use crate::graph::Adjacency;
use crate::problems::color::{belief, portfolio};

/// The weights against all the other coloring strategies together.
const ON_TRIAL: f64 = 1.0;
const KEEPING_UP: f64 = 0.1;
const BEHIND: f64 = 0.02;
/// Those on a graph that it suits, after none, one and both of two setbacks: that its last round gained nothing, and that it
/// is behind the team's best coloring.
const LEADING: [f64; 3] = [15.0, 1.5, 0.5];
/// To lead, the forecast has to promise this many colors less than for the whole graph. That counts only on a
/// graph like a random one, without a large clique.
const NOTABLE_GAIN: f64 = 2.0;

/// In percent of the best coloring's colors.
const FAR_BEHIND: Score = 6;

pub(super) struct ExtractionShare {
    /// Its share, if the user chose the strategy.
    fixed: Option<f64>,
    /// The forecast is believed only then.
    is_like_random: bool,
    /// Whether `belief` packs the graph too.
    has_rival: bool,
    on_trial: bool,
    /// The rounds that have begun since its best coloring last improved.
    rounds_since_gain: u32,
    /// The best score of any round.
    best: Option<Score>,
    /// The colors that extraction saves by the last forecast.
    pub gain: f64,
}

impl ExtractionShare {
    pub fn new(fixed: Option<f64>, graph: &Adjacency) -> Self {
        Self {
            fixed,
            is_like_random: portfolio::is_like_random(graph),
            has_rival: belief::suits(graph),
            on_trial: true,
            rounds_since_gain: 0,
            best: None,
            gain: 0.0,
        }
    }

    pub fn begin_round(&mut self, is_first: bool) {
        (self.on_trial, self.rounds_since_gain) = (is_first, self.rounds_since_gain + 1);
    }

    /// Takes the score of one of its colorings.
    pub fn note(&mut self, score: Option<Score>) {
        if score > self.best {
            (self.best, self.rounds_since_gain) = (score, 0);
        }
    }

    /// How many of the last rounds ended without a gain.
    pub fn stalls(&self) -> u32 {
        self.rounds_since_gain.saturating_sub(1)
    }

    pub fn save(&self, name: &str, saved: &mut SavedState) {
        saved.statistics.insert(format!("{name}.gain"), self.gain);
        saved.statistics.insert(format!("{name}.rounds-since-gain"), self.rounds_since_gain.into());
        saved.statistics.extend(self.best.map(|best| (format!("{name}.colors"), -best as f64)));
    }

    /// Without its figures it is on trial again.
    pub fn resume(&mut self, name: &str, round: u32, saved: &mut SavedState) {
        self.gain = saved.figure(&format!("{name}.gain")).unwrap_or(0.0);
        self.best = saved.figure(&format!("{name}.colors")).map(|colors| -Score::from(colors as u32));
        self.rounds_since_gain =
            saved.figure(&format!("{name}.rounds-since-gain")).map_or(0, |rounds| rounds as u16).into();
        self.on_trial = round <= 1 || self.best.is_none();
    }

    /// It keeps up while it is within one color and 1% of the best. Early rounds are too short to show what
    /// later ones will do, so on a graph that the forecast fits, it leads until it is far behind. But `belief` soon
    /// does better where it runs, so there it has a share only while its rounds keep it in front.
    pub fn weight(&self, context: &PlanContext) -> f64 {
        let best = context.best().score;
        let is_within = |percent: Score| self.best.is_some_and(|own| own >= best - 1 + best * percent / 100);
        let is_promising = self.is_like_random && portfolio::tightness(context) < 1.0;
        self.fixed.unwrap_or(match () {
            () if self.on_trial => {
                if is_promising {
                    ON_TRIAL
                } else {
                    BEHIND
                }
            }
            () if self.has_rival => {
                if self.best >= Some(best) && self.stalls() == 0 {
                    ON_TRIAL
                } else {
                    BEHIND
                }
            }
            () if is_promising && self.gain >= NOTABLE_GAIN && is_within(FAR_BEHIND) => {
                LEADING[usize::from(self.stalls() > 0) + usize::from(self.best < Some(best))]
            }
            () if is_within(1) => KEEPING_UP,
            () => BEHIND,
        })
    }

    pub fn share(&self, context: &PlanContext) -> f64 {
        self.fixed.unwrap_or(self.weight(context) / (1.0 + self.weight(context)))
    }

    pub fn workers(&self, context: &PlanContext) -> usize {
        ((self.share(context) * context.workers as f64).round() as usize).max(1)
    }

    /// Its part of the work before the step limit, if the steps so far show what one costs.
    pub fn work_before_step_limit(&self, context: &PlanContext) -> Option<Work> {
        let steps_left = context.steps_left.filter(|_| context.steps_done > 0)? as f64;
        Some((steps_left * context.work_done as f64 / context.steps_done as f64 * self.share(context)) as Work)
    }

    /// Its part of the work before the time limit.
    pub fn work_left(&self, context: &PlanContext) -> Option<Work> {
        context.work_left.map(|work| (work as f64 * self.share(context)) as Work)
    }
}
