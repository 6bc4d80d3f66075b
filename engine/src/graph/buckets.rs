//! Adjacency arrays from a long list of edges. Writing each end straight to its row would miss the cache every time, so
//! the ends first go to a few hundred buckets of rows, and each bucket is then sorted on its own. Threads share both.

use std::thread;

/// About as many streams as a processor's address cache holds. Chosen, not measured.
const BUCKETS: usize = 512;
/// Beyond this many, the memory's bandwidth is the limit. Chosen, not measured.
const MOST_THREADS: usize = 4;

/// Runs each job on a thread of its own, or here if no thread can be had.
fn in_parallel<J: Send, R: Send>(jobs: impl Iterator<Item = J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    let jobs: Vec<_> = jobs.map(|job| std::sync::Mutex::new(Some(job))).collect();
    let run = |job: &std::sync::Mutex<Option<J>>| job.lock().ok().and_then(|mut job| job.take()).map(&work);
    thread::scope(|scope| {
        let threads: Vec<_> = jobs.iter().map(|job| thread::Builder::new().spawn_scoped(scope, || run(job))).collect();
        let results = threads.into_iter().zip(&jobs).map(|(thread, job)| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run(job),
        });
        results.flatten().collect()
    })
}

/// The start of each row and one more, and the rows: ascending and without repeats. The edges have no loops.
pub(super) fn rows(order: usize, edges: Vec<[u32; 2]>) -> (Vec<usize>, Vec<u32>) {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let shift = order.div_ceil(BUCKETS).next_power_of_two().ilog2().min(u16::BITS);
    let (buckets, parts) = (order.div_ceil(1 << shift), edges.chunks(edges.len().div_ceil(threads).max(1)));
    let counts = in_parallel(parts.clone(), |part| {
        let mut counts = vec![0; buckets];
        part.as_flattened().iter().for_each(|&end| counts[end as usize >> shift] += 1);
        counts
    });

    // Each entry has its neighbor, and its row within the bucket.
    let (mut neighbors, mut rows) = (vec![0_u32; 2 * edges.len()], vec![0_u16; 2 * edges.len()]);
    let mut rest = (neighbors.as_mut_slice(), rows.as_mut_slice());
    let mut writers: Vec<Vec<_>> = counts.iter().map(|_| Vec::new()).collect();
    for bucket in 0..buckets {
        for (writers, counts) in writers.iter_mut().zip(&counts) {
            let (neighbors, rows) = (rest.0.split_off_mut(..counts[bucket]), rest.1.split_off_mut(..counts[bucket]));
            writers.extend(neighbors.zip(rows).map(|(neighbors, rows)| neighbors.iter_mut().zip(rows)));
        }
    }
    in_parallel(parts.zip(writers), |(part, mut writers)| {
        for &[a, b] in part {
            for (from, to) in [(a, b), (b, a)] {
                let (neighbor, row) = writers[from as usize >> shift].next().expect("the ends were counted");
                (*neighbor, *row) = (to, (from & !(u32::MAX << shift)) as u16);
            }
        }
    });
    drop(edges);

    let sizes: Vec<usize> = (0..buckets).map(|bucket| counts.iter().map(|counts| counts[bucket]).sum()).collect();
    let mut starts = vec![0; (buckets << shift) + 1];
    let mut rest = (neighbors.as_mut_slice(), rows.as_slice());
    let mut jobs: Vec<Vec<_>> = (0..threads).map(|_| Vec::new()).collect();
    for (bucket, (&size, degrees)) in sizes.iter().zip(starts[1..].chunks_mut(1 << shift)).enumerate() {
        let entries = rest.0.split_off_mut(..size).zip(rest.1.split_off(..size));
        jobs[bucket % threads].extend(entries.map(|(neighbors, rows)| (neighbors, rows, degrees)));
    }
    in_parallel(jobs.into_iter(), |buckets| {
        let mut sorted = Vec::new();
        buckets.into_iter().for_each(|(neighbors, rows, degrees)| sort(neighbors, rows, degrees, &mut sorted));
    });

    (0..buckets << shift).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
    let mut from = 0;
    for (bucket, size) in sizes.into_iter().enumerate() {
        let [start, end] = [bucket, bucket + 1].map(|bucket| starts[bucket << shift]);
        if from != start {
            neighbors.copy_within(from..from + end - start, start);
        }
        from += size;
    }
    starts.truncate(order + 1);
    neighbors.truncate(starts[order]);
    neighbors.shrink_to_fit();
    (starts, neighbors)
}

/// Leaves a bucket's rows at the start of its entries, and their lengths in `degrees`, which must be zero.
fn sort(neighbors: &mut [u32], rows: &[u16], degrees: &mut [usize], sorted: &mut Vec<u32>) {
    rows.iter().for_each(|&row| degrees[usize::from(row)] += 1);
    let mut total = 0;
    degrees.iter_mut().for_each(|degree| total += std::mem::replace(degree, total));
    sorted.resize(total, 0);
    for (&neighbor, &row) in neighbors.iter().zip(rows) {
        sorted[degrees[usize::from(row)]] = neighbor;
        degrees[usize::from(row)] += 1;
    }
    let (mut start, mut kept) = (0, 0);
    for end in degrees {
        let (row, before) = (&mut sorted[std::mem::replace(&mut start, *end)..*end], kept);
        if !row.is_sorted() {
            row.sort_unstable();
        }
        let mut last = u32::MAX;
        for &neighbor in &*row {
            neighbors[kept] = neighbor;
            kept += usize::from(std::mem::replace(&mut last, neighbor) != neighbor);
        }
        *end = kept - before;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::util::Random;

    #[test]
    fn the_rows_are_the_sets_of_neighbors() {
        let mut random = Random::new(1, 0);
        for (order, count) in [(2, 0), (2, 3), (513, 4000), (70_000, 9000), (1500, 30_000)] {
            let edge = |_| [random.below(order) as u32, random.below(order) as u32];
            let edges: Vec<[u32; 2]> = (0..count).map(edge).filter(|[a, b]| a != b).collect();
            let mut expected = vec![BTreeSet::new(); order];
            edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).for_each(|[a, b]| _ = expected[a as usize].insert(b));
            let (starts, neighbors) = super::rows(order, edges);
            assert_eq!(starts.len(), order + 1);
            assert!(starts.windows(2).zip(&expected).all(|(row, set)| neighbors[row[0]..row[1]].iter().eq(set)));
        }
    }
}
