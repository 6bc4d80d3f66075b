//! Takes the workers' cliques, and applies the ranking and the limits.
//!
//! All the maximum cliques take two searches: one for the best value, and one for the cliques that have it. A single
//! search would have to keep every tie until the end.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use engine::contract::Interrupt;
use engine::problems::enumeration::{Floor, Found, Goal, Instance};
use engine::simd::Level;

use super::ranking::Ranking;
use super::team::Workers;
use super::{CliqueOptions, CliqueSummary};
use crate::{Error, Graph, Problem, StoppedBy};

/// The longest wait for the workers, and so the delay in noticing a cancellation.
const TICK: Duration = Duration::from_millis(20);

pub(crate) struct Listing<W: ?Sized> {
    options: CliqueOptions,
    deadline: Option<Instant>,
    /// None once the search is over. `end` then holds as soon as the batch has been taken.
    search: Option<(Arc<Instance>, Box<W>)>,
    end: StoppedBy,
    failure: Option<Error>,
    /// While the best cliques are looked for.
    ranking: Option<Ranking>,
    batch: Found,
    taken: usize,
    count: u64,
    sizes: Vec<u64>,
    warnings: Vec<String>,
}

impl<W: Workers + ?Sized> Listing<W> {
    pub(super) fn new(
        graph: &Graph,
        options: &CliqueOptions,
        start: impl FnOnce(Arc<Instance>, Level) -> Result<Box<W>, Error>,
    ) -> Result<Self, Error> {
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let (query, level) = (options.query(graph)?, options.simd.require()?);
        let mut listing = Self {
            options: options.clone(),
            deadline,
            search: None,
            end: StoppedBy::Running,
            failure: None,
            ranking: options
                .ranks_cliques()
                .then(|| Ranking::new(query.clone(), options.top.unwrap_or(1), options.min_size)),
            batch: Found::default(),
            taken: 0,
            count: 0,
            sizes: Vec::new(),
            warnings: if options.ranks_cliques() { graph.problem_warnings(Problem::Clique) } else { Vec::new() },
        };
        let interrupt = Interrupt { deadline, cancel: Some(&options.cancel.0) }.unless_small(graph.vertex_count());
        match Instance::new(query, interrupt).map(Arc::new) {
            Some(instance) => {
                listing.search = Some((instance.clone(), start(instance, level)?));
                listing.begin(Floor { size: options.min_size, weight: 0 });
            }
            None => listing.stop(listing.interruption().expect("only that leaves no instance")),
        }
        Ok(listing)
    }

    fn begin(&mut self, floor: Floor) {
        if let Some((instance, workers)) = &mut self.search {
            workers.aim(Goal { floor, lists: self.ranking.is_some() || !self.options.count_only });
            workers.give(instance.whole());
        }
    }

    fn interruption(&self) -> Option<StoppedBy> {
        let is_late = || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let is_cancelled = self.options.cancel.0.load(Ordering::Relaxed);
        is_cancelled.then_some(StoppedBy::Signal).or_else(|| is_late().then_some(StoppedBy::Time))
    }

    /// Searches until [`take`](Self::take) has something to say, or that time. Says whether it has.
    pub fn wait(&mut self, until: Option<Instant>) -> bool {
        while !self.has_clique()
            && let Some((_, workers)) = &mut self.search
        {
            let soonest = until.into_iter().chain(self.deadline).min();
            let timeout = soonest.map_or(TICK, |soonest| soonest.saturating_duration_since(Instant::now()).min(TICK));
            match workers.receive(timeout) {
                Ok((found, is_last)) => self.accept(found, is_last),
                Err(error) => (self.search, self.failure) = (None, Some(error)),
            }
            if let Some(reason) = self.interruption().filter(|_| self.search.is_some()) {
                self.stop(reason);
            }
            if until.is_some_and(|until| Instant::now() >= until) {
                break;
            }
        }
        self.has_clique() || self.search.is_none()
    }

    pub fn has_clique(&self) -> bool {
        self.taken < self.batch.len()
    }

    fn accept(&mut self, found: Found, is_last: bool) {
        match (&mut self.ranking, &mut self.search) {
            (Some(ranking), Some((_, workers))) => {
                ranking.offer(&found);
                workers.aim(Goal { floor: ranking.floor(1), lists: true });
            }
            _ => self.hand_out(found),
        }
        if let Some(ranking) = self.ranking.take_if(|_| is_last && self.options.maximum) {
            if ranking.is_empty() { self.stop(StoppedBy::Finished) } else { self.begin(ranking.floor(0)) }
        } else if is_last && self.search.is_some() {
            self.stop(StoppedBy::Finished);
        }
    }

    /// Makes these the next cliques, or counts them, as far as the limit allows.
    fn hand_out(&mut self, mut found: Found) {
        let mut room = self.options.limit.map_or(u64::MAX, |limit| limit - self.count);
        if found.len() as u64 + found.sizes.iter().sum::<u64>() > room {
            (self.search, self.end) = (None, StoppedBy::Limit);
            found.truncate(found.len().min(room as usize));
        }
        for (size, &count) in found.sizes.iter().enumerate() {
            self.tally(size, count.min(room));
            room -= count.min(room);
        }
        if self.options.count_only {
            (0..found.len()).for_each(|index| self.tally(found.get(index).len(), 1));
        } else {
            (self.batch, self.taken) = (found, 0);
        }
    }

    fn tally(&mut self, size: usize, count: u64) {
        if self.sizes.len() <= size {
            self.sizes.resize(size + 1, 0);
        }
        self.sizes[size] += count;
        self.count += count;
    }

    fn stop(&mut self, reason: StoppedBy) {
        (self.search, self.end) = (None, reason);
        match self.ranking.take() {
            Some(_) if self.options.maximum => {
                self.warnings.push("no clique is listed, since the maximum was not yet proved".into());
            }
            Some(ranking) => self.hand_out(ranking.best_first()),
            None => {}
        }
    }

    /// The next clique, or None at the end, once [`wait`](Self::wait) has said so.
    pub fn take(&mut self) -> Result<Option<&[u32]>, Error> {
        if !self.has_clique() {
            return self.failure.take().map_or(Ok(None), Err);
        }
        self.tally(self.batch.get(self.taken).len(), 1);
        self.taken += 1;
        Ok(Some(self.batch.get(self.taken - 1)))
    }

    pub fn summary(&self) -> CliqueSummary {
        let stopped_by = if self.has_clique() { StoppedBy::Running } else { self.end };
        CliqueSummary {
            count: self.count,
            sizes: self.sizes.iter().copied().enumerate().filter(|&(_, count)| count > 0).collect(),
            complete: stopped_by == StoppedBy::Finished,
            stopped_by,
            warnings: self.warnings.clone(),
        }
    }
}

#[cfg(feature = "cli")]
impl<'a> Listing<dyn Workers + 'a> {
    pub fn on_threads(graph: &Graph, options: &CliqueOptions) -> Result<Self, Error> {
        Self::new(graph, options, |instance, level| Ok(Box::new(super::Team::new(instance, level, options.threads))))
    }

    #[cfg(feature = "mpi")]
    pub fn on_ranks(graph: &Graph, options: &CliqueOptions, cluster: &'a mut crate::Cluster) -> Result<Self, Error> {
        let team = crate::Options { threads: options.threads, simd: options.simd, ..Default::default() };
        let (layout, warnings) = cluster.layout(&team)?;
        let mut listing = Self::new(graph, options, |instance, level| {
            Ok(Box::new(super::ranks::Leader::new(cluster, instance, level, layout, options)))
        })?;
        listing.warnings.extend(warnings);
        Ok(listing)
    }
}
