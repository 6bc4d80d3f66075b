//! The ranks of an MPI job as one team. Rank 0 has the graph and the options, and sends the others what
//! they need for each run.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::model::ReducedInstance;
use super::{Cancel, Options};
use crate::runtime::transport::mpi::World;
use crate::runtime::transport::{self, Link, Rank};
use crate::runtime::{Layout, Settings};
use crate::{Error, SimdLevel};
use engine::contract::wire;
use engine::simd::Level;

const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (sources ", env!("CHROMACLIQUE_SOURCES"), ")");
/// What rank 0 says between runs, besides the length of the next one. Every version must keep these.
const PING: &[u8] = b"?";
const FINALIZE: &[u8] = b"";
const EXIT_UNFINALIZED: &[u8] = b"!";
/// After a failure, one of these and then the exit code takes the place of the last two.
const FINALIZE_WITH_CODE: u8 = b'.';
const EXIT_UNFINALIZED_WITH_CODE: u8 = b'!';
/// The command's exit code for a launch that is refused.
const BAD_LAUNCH: u8 = 2;
/// How long the ranks have to answer a ping.
const ANSWER_TIME: Duration = Duration::from_secs(3);

/// This process's place in an MPI job. Dropping it on rank 0 dismisses the other ranks. If one of them has been
/// lost, they all leave without finalizing MPI, which would wait for it.
///
/// ```no_run
/// use chromaclique::{Cancel, Cluster, Graph, Options, Problem, Run};
///
/// let mut cluster = Cluster::join()?;
/// if cluster.rank() > 0 {
///     return cluster.serve(&Cancel::default());
/// }
/// let graph = Graph::read("graph.col")?;
/// let outcome = Run::new(Problem::Color, &graph, &Options::default()).on(&mut cluster).solve()?;
/// println!("{} colors", outcome.value);
/// # Ok::<(), chromaclique::Error>(())
/// ```
pub struct Cluster {
    world: World,
    /// What each rank has to work with. Only rank 0 knows all.
    resources: Vec<Resources>,
    has_run: bool,
    /// What rank 0 tells the others to exit with.
    pub(crate) exit_code: u8,
}

/// The last byte of a run's description.
pub(super) enum RunKind {
    Search,
    Listing,
}

/// What a rank has to work with.
#[derive(Serialize, Deserialize)]
struct Resources {
    host: String,
    /// The cores in its affinity mask, and how many it can keep busy within its quota.
    cores: BTreeSet<usize>,
    parallelism: usize,
    levels: Vec<SimdLevel>,
}

impl Resources {
    fn here() -> Self {
        let parallelism = std::thread::available_parallelism().map_or(1, usize::from);
        let levels = Level::available().into_iter().map(SimdLevel::of).chain([SimdLevel::Auto]).collect();
        Self {
            host: World::host(),
            cores: affinity().unwrap_or_else(|| (0..parallelism).collect()),
            parallelism,
            levels,
        }
    }
}

#[cfg(target_os = "linux")]
fn affinity() -> Option<BTreeSet<usize>> {
    use rustix::thread::{CpuSet, sched_getaffinity};
    let mask = sched_getaffinity(None).ok()?;
    Some((0..CpuSet::MAX_CPU).filter(|&core| mask.is_set(core)).collect())
}

#[cfg(not(target_os = "linux"))]
fn affinity() -> Option<BTreeSet<usize>> {
    None
}

impl Cluster {
    /// Initializes MPI. Every rank calls this once, on the thread that will use the cluster.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if MPI has been initialized before, or on rank 0 if the ranks' versions differ.
    pub fn join() -> Result<Self, Error> {
        let world = World::join().ok_or_else(|| Error::Usage("MPI has been initialized before".into()))?;
        let mut cluster = Self { world, resources: vec![Resources::here()], has_run: false, exit_code: BAD_LAUNCH };
        if cluster.rank() > 0 {
            // The version goes first and as plain text, since another version's resources may not decode.
            cluster.world.tell(0, VERSION.as_bytes());
            cluster.world.tell(0, &wire::encode(&cluster.resources[0]));
            return Ok(cluster);
        }
        let greetings: Vec<_> = (1..cluster.size()).map(|rank| [0, 1].map(|_| cluster.world.listen(rank))).collect();
        for (rank, [version, own]) in (1..).zip(greetings) {
            let version = String::from_utf8_lossy(&version);
            if version != VERSION {
                let cure = "install one build on every host";
                return Err(Error::Usage(format!("rank {rank} runs version {version}, and rank 0 {VERSION}: {cure}")));
            }
            cluster.resources.push(wire::decode(&own).map_err(Error::Worker)?);
        }
        cluster.exit_code = 0;
        Ok(cluster)
    }

    /// This process's rank.
    pub fn rank(&self) -> usize {
        self.world.rank()
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.world.size()
    }

    /// Works on rank 0's runs until it drops its cluster. `cancel` stops the current run for all ranks.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] on rank 0, and [`Error::Worker`] if a run's description is damaged or rank 0 is lost.
    pub fn serve(self, cancel: &Cancel) -> Result<(), Error> {
        self.serve_until_exit(cancel).map(drop)
    }

    /// The same, and returns the exit code that rank 0 has sent.
    pub(crate) fn serve_until_exit(mut self, cancel: &Cancel) -> Result<u8, Error> {
        if self.rank() == 0 {
            return Err(Error::Usage("rank 0 leads the runs, and cannot serve them".into()));
        }
        loop {
            let word = self.world.listen(0);
            let Ok(length) = word.as_slice().try_into().map(u64::from_le_bytes) else {
                if word == PING {
                    self.world.tell(0, PING);
                    continue;
                }
                self.world.is_broken = word.starts_with(EXIT_UNFINALIZED);
                return Ok(word.get(1).copied().unwrap_or(0));
            };
            let mut bytes = vec![0; length as usize];
            self.world.begin_run(&mut bytes);
            if bytes.pop() == Some(RunKind::Listing as u8) {
                super::cliques::follow(bytes, self.rank(), &mut self.world, cancel)?;
                continue;
            }
            let (instance, settings, simd, age): (ReducedInstance, Settings, SimdLevel, Duration) =
                wire::decode(&std::mem::take(&mut bytes)).map_err(Error::Worker)?;
            let rank = Rank {
                problem: &*instance.problem(),
                settings: &settings,
                level: simd.select().expect("rank 0 has checked the level"),
                number: self.rank(),
                began: Instant::now().checked_sub(age).unwrap_or_else(Instant::now),
                cancel: &cancel.0,
            };
            if !transport::follow(rank, &mut self.world) {
                self.world.is_broken = true;
                return Err(Error::Worker(format!("rank {} has lost rank 0", self.rank())));
            }
        }
    }

    /// By default the ranks that may use the same cores divide them.
    pub(super) fn layout(&self, options: &Options) -> Result<(Layout, Vec<String>), Error> {
        if self.rank() > 0 {
            return Err(Error::Usage("only rank 0 leads a run: the others serve it".into()));
        }
        if let Some(rank) = self.resources.iter().position(|own| !own.levels.contains(&options.simd)) {
            return Err(Error::Usage(format!("the processor of rank {rank} does not have {}", options.simd)));
        }
        let own_cores = |(rank, own): (usize, &Resources)| {
            let shares = |other: &&Resources| other.host == own.host && !other.cores.is_disjoint(&own.cores);
            let (sharers, before) =
                (self.resources.iter().filter(shares).count(), self.resources[..rank].iter().filter(shares).count());
            (own.parallelism / sharers + usize::from(before < own.parallelism % sharers)).max(1)
        };
        let threads: Vec<usize> =
            self.resources.iter().enumerate().map(|own| options.threads.unwrap_or_else(|| own_cores(own))).collect();
        let warning = self.binding_warning(&threads, options.threads.is_none());
        Ok((Layout(threads), warning.into_iter().collect()))
    }

    /// Open MPI binds each rank to one core when there are few, which users seldom expect.
    fn binding_warning(&self, threads: &[usize], by_default: bool) -> Option<String> {
        const CURE: &str = "if the launcher bound the ranks, add `--bind-to none`";
        if let Some(rank) = (0..threads.len()).find(|&rank| threads[rank] > self.resources[rank].cores.len()) {
            let cores = self.resources[rank].cores.len();
            return Some(format!(
                "rank {rank} runs {} threads, but may use {cores} of its host's cores: {CURE}",
                threads[rank]
            ));
        }
        let neighbors = self.resources.iter().filter(|own| own.host == self.resources[0].host);
        let used = neighbors.flat_map(|own| &own.cores).collect::<BTreeSet<_>>().len();
        let online = host_cores()?;
        (by_default && used < online)
            .then(|| format!("the ranks may use only {used} of this host's {online} cores: {CURE}"))
    }

    /// Whether every other rank answers in time.
    fn is_whole(&mut self) -> bool {
        let deadline = Some(Instant::now() + ANSWER_TIME);
        (1..self.size()).for_each(|rank| self.world.tell(rank, PING));
        (1..self.size()).all(|rank| self.world.listen_until(rank, deadline).is_some())
    }

    /// Sends the other ranks a run that began `age` ago. That needs them all.
    pub(super) fn begin_run(
        &mut self,
        instance: &ReducedInstance,
        settings: &Settings,
        simd: SimdLevel,
        age: Duration,
    ) -> Result<&mut dyn Link, Error> {
        self.announce(RunKind::Search, wire::encode(&(instance, settings, simd, age)))?;
        Ok(self.link())
    }

    /// The connection for the run that was announced last.
    pub(super) fn link(&mut self) -> &mut dyn Link {
        &mut self.world
    }

    pub(super) fn announce(&mut self, kind: RunKind, mut bytes: Vec<u8>) -> Result<(), Error> {
        if std::mem::replace(&mut self.has_run, true) && (self.world.is_broken || !self.is_whole()) {
            self.world.is_broken = true;
            return Err(Error::Worker("a rank has been lost, and no further search can begin without it".into()));
        }
        bytes.push(kind as u8);
        (1..self.size()).for_each(|rank| self.world.tell(rank, &(bytes.len() as u64).to_le_bytes()));
        self.world.begin_run(&mut bytes);
        Ok(())
    }
}

/// The host's cores, whatever this process may use of them. Only Linux tells.
fn host_cores() -> Option<usize> {
    let processors = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    Some(processors.lines().filter(|line| line.starts_with("processor")).count())
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if self.rank() == 0 && !std::thread::panicking() {
            self.world.is_broken = self.world.is_broken || !self.is_whole();
            let word = match (self.world.is_broken, self.exit_code) {
                (false, 0) => FINALIZE,
                (true, 0) => EXIT_UNFINALIZED,
                (false, code) => &[FINALIZE_WITH_CODE, code],
                (true, code) => &[EXIT_UNFINALIZED_WITH_CODE, code],
            };
            (1..self.size()).for_each(|rank| self.world.tell(rank, word));
        }
    }
}
