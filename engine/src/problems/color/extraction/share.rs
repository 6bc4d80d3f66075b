//! How much of the team extraction gets. In the portfolio its first round is a trial, and then its results decide.

use crate::contract::{PlanContext, SavedState, Score, Work};
use crate::problems::color::portfolio;

/// The weights against all the other coloring strategies together.
const ON_TRIAL: f64 = 1.0;
const LEADING: f64 = 15.0;
const KEEPING_UP: f64 = 0.1;
const BEHIND: f64 = 0.02;
/// To lead, the forecast has to promise this many colors less than for the whole graph. That counts only on a
/// graph like a random one, without a large clique.
const NOTABLE_GAIN: f64 = 2.0;

/// In percent of the best coloring's colors.
const FAR_BEHIND: Score = 6;

pub(super) struct ExtractionShare {
    /// Its share, if the user chose the strategy.
    fixed: Option<f64>,
    pub on_trial: bool,
    /// The best score of any round.
    pub best: Option<Score>,
    /// The colors that extraction saves by the last forecast.
    pub gain: f64,
}

impl ExtractionShare {
    pub fn new(fixed: Option<f64>) -> Self {
        Self { fixed, on_trial: true, best: None, gain: 0.0 }
    }

    pub fn save(&self, name: &str, saved: &mut SavedState) {
        saved.statistics.insert(format!("{name}.gain"), self.gain);
        saved.statistics.extend(self.best.map(|best| (format!("{name}.colors"), -best as f64)));
    }

    /// Without its figures it is on trial again.
    pub fn resume(&mut self, name: &str, round: u32, saved: &mut SavedState) {
        self.gain = saved.figure(&format!("{name}.gain")).unwrap_or(0.0);
        self.best = saved.figure(&format!("{name}.colors")).map(|colors| -Score::from(colors as u32));
        self.on_trial = round <= 1 || self.best.is_none();
    }

    /// It keeps up while it is within one color and 1% of the best. Early rounds are too short to show what
    /// later ones will do, so on a graph that the forecast fits, it leads until it is far behind.
    pub fn weight(&self, context: &PlanContext) -> f64 {
        let best = context.best().score;
        let is_within = |percent: Score| self.best.is_some_and(|own| own >= best - 1 + best * percent / 100);
        self.fixed.unwrap_or(if self.on_trial {
            ON_TRIAL
        } else if self.gain >= NOTABLE_GAIN && portfolio::tightness(context) < 1.0 && is_within(FAR_BEHIND) {
            LEADING
        } else if is_within(1) {
            KEEPING_UP
        } else {
            BEHIND
        })
    }

    fn share(&self, context: &PlanContext) -> f64 {
        self.fixed.unwrap_or(self.weight(context) / (1.0 + self.weight(context)))
    }

    pub fn workers(&self, context: &PlanContext) -> usize {
        ((self.share(context) * context.workers as f64).round() as usize).max(1)
    }

    pub fn work_left(&self, context: &PlanContext) -> Option<Work> {
        context.work_left.map(|work| (work as f64 * self.share(context)) as Work)
    }
}
