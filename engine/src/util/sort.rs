//! Stable sorts that several callers share. Each `sort_by_key` with a closure of its own is compiled anew, at length.

/// Sorts numbers by their entries in a table, ascending.
#[inline(never)]
pub fn sort_by_table(numbers: &mut [u32], keys: &[u32]) {
    numbers.sort_by_key(|&number| keys[number as usize]);
}

#[inline(never)]
pub fn sort_longest_first(lists: &mut [Vec<u32>]) {
    lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
}
