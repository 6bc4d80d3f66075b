//! The memory limit that Linux's control groups put on this process. Containers, Slurm and systemd all set it.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The least limit of the process's group and of the groups above it, in version 1 or 2. `root` is `/` except in tests.
pub(super) fn memory_limit(root: &Path) -> Option<u64> {
    let [groups, mounts] = ["proc/self/cgroup", "proc/self/mountinfo"].map(|file| read_to_string(root.join(file)).ok());
    let (groups, mounts) = (groups?, mounts?);
    let files = mounts.lines().filter_map(|mount| limit_files(mount, &groups)).flatten();
    // Version 2 writes `max` where there is no limit, and version 1 a huge number.
    files.filter_map(|file| read_to_string(root.join(file.strip_prefix("/").ok()?)).ok()?.trim().parse().ok()).min()
}

/// For a line of `mountinfo` that mounts the memory controller: the limit's file in the process's group, and in each
/// group above it that the mount shows.
fn limit_files(mount: &str, groups: &str) -> Option<Vec<PathBuf>> {
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let (places, system) = mount.split_once(" - ")?;
    let (is_version_1, file) = match system.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup", _, options] if has_memory(options) => (true, "memory.limit_in_bytes"),
        ["cgroup2", ..] => (false, "memory.max"),
        _ => return None,
    };
    let group = groups.lines().find_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        (if is_version_1 { has_memory(controllers) } else { controllers.is_empty() }).then_some(Path::new(group))
    })?;
    // A container's mount may start at its own group. Blanks and backslashes in these two paths are written in octal.
    let mut paths = places.split(' ').skip(3).map(|path| path.replace(r"\040", " ").replace(r"\134", r"\"));
    let (top, folder) = (paths.next()?, PathBuf::from(paths.next()?));
    Some(group.strip_prefix(top).ok()?.ancestors().map(|group| folder.join(group).join(file)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_2: &str = "30 24 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw,nsdelegate";
    const VERSION_1: &str = "37 36 0:33 / /cg/cpu rw - cgroup cgroup rw,cpu\n\
        40 36 0:36 / /cg/memory rw - cgroup cgroup rw,memory\n46 36 0:42 / /cg/unified rw - cgroup2 cgroup2 rw";

    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, content) in [("proc/self/cgroup", groups), ("proc/self/mountinfo", mounts)].iter().chain(files) {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{content}\n")).unwrap();
        }
        memory_limit(root.path())
    }

    #[test]
    fn the_least_limit_on_the_way_to_the_top_counts() {
        let files = [
            ("cg/slurm/job/step/memory.max", "max"),
            ("cg/slurm/job/memory.max", "4000"),
            ("cg/slurm/memory.max", "9000"),
            ("cg/other/memory.max", "1000"),
        ];
        assert_eq!(limit("0::/slurm/job/step", VERSION_2, &files), Some(4000));
        assert_eq!(limit("0::/user", VERSION_2, &files), None);
        assert_eq!(limit("0::/", VERSION_2, &[("cg/memory.max", "5000")]), Some(5000));
    }

    #[test]
    fn version_1_has_a_tree_of_its_own_for_memory() {
        let files = [
            ("cg/memory/job/step/memory.limit_in_bytes", "9223372036854771712"),
            ("cg/memory/job/memory.limit_in_bytes", "4000"),
            ("cg/memory/other/memory.limit_in_bytes", "1000"),
        ];
        assert_eq!(limit("5:cpu:/other\n4:memory:/job/step\n0::/", VERSION_1, &files), Some(4000));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top_of_the_mount() {
        let mount = r"40 36 0:36 /docker/a\134x2db /cg/memory ro - cgroup cgroup rw,memory";
        let files = [("cg/memory/memory.limit_in_bytes", "4000"), ("cg/memory/inner/memory.limit_in_bytes", "3000")];
        assert_eq!(limit(r"4:memory:/docker/a\x2db", mount, &files), Some(4000));
        assert_eq!(limit(r"4:memory:/docker/a\x2db/inner", mount, &files), Some(3000));
    }
}
