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
const ROLL_CALL: &[u8] = b"?";
const DISMISSAL: &[u8] = b"";
const ABANDONMENT: &[u8] = b"!";
/// How long the ranks have to answer the roll call.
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
    /// Every rank's seat. Only rank 0 knows them.
    seats: Vec<Seat>,
    has_run: bool,
}

/// What a rank has to work with.
#[derive(Serialize, Deserialize)]
struct Seat {
    host: String,
    /// The cores in its affinity mask, and how many it can keep busy within its quota.
    cores: BTreeSet<usize>,
    parallelism: usize,
    levels: Vec<SimdLevel>,
}

impl Seat {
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
        let mut cluster = Self { world, seats: vec![Seat::here()], has_run: false };
        if cluster.rank() > 0 {
            // The version goes first and as plain text, since another version's seat may not decode.
            cluster.world.tell(0, VERSION.as_bytes());
            cluster.world.tell(0, &wire::encode(&cluster.seats[0]));
            return Ok(cluster);
        }
        let greetings: Vec<_> = (1..cluster.size()).map(|rank| [0, 1].map(|_| cluster.world.listen(rank))).collect();
        for (rank, [version, seat]) in (1..).zip(greetings) {
            let version = String::from_utf8_lossy(&version);
            if version != VERSION {
                let cure = "install one build on every host";
                return Err(Error::Usage(format!("rank {rank} runs version {version}, and rank 0 {VERSION}: {cure}")));
            }
            cluster.seats.push(wire::decode(&seat).map_err(Error::Worker)?);
        }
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
    pub fn serve(mut self, cancel: &Cancel) -> Result<(), Error> {
        if self.rank() == 0 {
            return Err(Error::Usage("rank 0 leads the runs, and cannot serve them".into()));
        }
        loop {
            let word = self.world.listen(0);
            let Ok(length) = word.as_slice().try_into().map(u64::from_le_bytes) else {
                if word == ROLL_CALL {
                    self.world.tell(0, ROLL_CALL);
                    continue;
                }
                self.world.is_broken = word == ABANDONMENT;
                return Ok(());
            };
            let mut bytes = vec![0; length as usize];
            self.world.begin_run(&mut bytes);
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
        if let Some(rank) = self.seats.iter().position(|seat| !seat.levels.contains(&options.simd)) {
            return Err(Error::Usage(format!("the processor of rank {rank} does not have {}", options.simd)));
        }
        let own_cores = |(rank, seat): (usize, &Seat)| {
            let shares = |other: &&Seat| other.host == seat.host && !other.cores.is_disjoint(&seat.cores);
            let (sharers, before) =
                (self.seats.iter().filter(shares).count(), self.seats[..rank].iter().filter(shares).count());
            (seat.parallelism / sharers + usize::from(before < seat.parallelism % sharers)).max(1)
        };
        let threads: Vec<usize> =
            self.seats.iter().enumerate().map(|seat| options.threads.unwrap_or_else(|| own_cores(seat))).collect();
        let warning = self.binding_warning(&threads, options.threads.is_none());
        Ok((Layout(threads), warning.into_iter().collect()))
    }

    /// Open MPI binds each rank to one core when there are few, which users seldom expect.
    fn binding_warning(&self, threads: &[usize], by_default: bool) -> Option<String> {
        const CURE: &str = "if the launcher bound the ranks, add `--bind-to none`";
        if let Some(rank) = (0..threads.len()).find(|&rank| threads[rank] > self.seats[rank].cores.len()) {
            let cores = self.seats[rank].cores.len();
            return Some(format!(
                "rank {rank} runs {} threads, but may use {cores} of its host's cores: {CURE}",
                threads[rank]
            ));
        }
        let neighbors = self.seats.iter().filter(|seat| seat.host == self.seats[0].host);
        let used = neighbors.flat_map(|seat| &seat.cores).collect::<BTreeSet<_>>().len();
        let online = host_cores()?;
        (by_default && used < online)
            .then(|| format!("the ranks may use only {used} of this host's {online} cores: {CURE}"))
    }

    /// Whether every other rank answers in time.
    fn is_whole(&mut self) -> bool {
        let deadline = Some(Instant::now() + ANSWER_TIME);
        (1..self.size()).for_each(|rank| self.world.tell(rank, ROLL_CALL));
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
        if std::mem::replace(&mut self.has_run, true) && (self.world.is_broken || !self.is_whole()) {
            self.world.is_broken = true;
            return Err(Error::Worker("a rank has been lost, and no further search can begin without it".into()));
        }
        let mut bytes = wire::encode(&(instance, settings, simd, age));
        (1..self.size()).for_each(|rank| self.world.tell(rank, &(bytes.len() as u64).to_le_bytes()));
        self.world.begin_run(&mut bytes);
        Ok(&mut self.world)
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
            let word = if self.world.is_broken { ABANDONMENT } else { DISMISSAL };
            (1..self.size()).for_each(|rank| self.world.tell(rank, word));
        }
    }
}
