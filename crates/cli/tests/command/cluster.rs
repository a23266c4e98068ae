//! Sharded jobs under a real MPI launcher, on this machine alone.
//!
//! Each job runs once as a single process, once on three ranks, and once with a rank that is killed and
//! then run again. The three answers must be the same, byte for byte.

use std::path::Path;

use crate::{printed, shell};

/// Runs its arguments on three ranks. The variables let Open MPI do that on any machine, and MPICH needs
/// none. A launcher listens on every interface, so where the system allows it there is only loopback.
const LAUNCHER: &str = r#"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_plm=isolated
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_rmaps_base_oversubscribe=1
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
if unshare -rn ip link set lo up 2> /dev/null; then
  exec unshare -rn sh -c 'ip link set lo up && exec mpirun -n 3 "$@"' sh "$@"
fi
exec mpirun -n 3 "$@"
"#;

/// Runs its arguments, and on the second rank kills them as soon as the condition `$STARTED` holds.
const FAULTY_NODE: &str = r#"
[ "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" = 1 ] || exec "$@"
"$@" &
until eval "$STARTED" 2> /dev/null || ! kill -0 $!; do sleep 0.01; done
kill -KILL $!
wait $!
echo $? > status
"#;

struct Job<'a> {
    /// The command of the single run.
    command: &'a str,
    /// The flag that names the file of a shard.
    part_flag: &'a str,
    /// The command that takes the files of the shards.
    merge: &'a str,
    /// Flags and commands that print the whole answer.
    show: &'a str,
    /// The condition of the shell on which the second rank is killed.
    started: &'a str,
}

impl Job<'_> {
    /// Returns the answer.
    fn check(&self, folder: &Path) -> String {
        let Self { command, part_flag, merge, show, started } = self;
        let part = |shard| format!("{command} --threads 1 --shard {shard} {part_flag} part{{}}");
        let (launch, merge) = (
            format!("bash launcher {}", part("auto")),
            format!("{merge} part1 part2 part3 {show}"),
        );
        std::fs::write(folder.join("launcher"), LAUNCHER).unwrap();
        std::fs::write(folder.join("faulty-node"), FAULTY_NODE).unwrap();
        let single = printed(folder, &format!("{command} {show}"));
        printed(folder, &launch);
        assert!(printed(folder, &merge) == single, "the shards differ from the single run");

        let faulty = format!(
            "rm part?; STARTED='{started}' bash launcher bash faulty-node {}",
            part("auto")
        );
        for again in [launch, part("2/3")] {
            printed(folder, &faulty);
            assert_eq!(printed(folder, "cat status"), "137\n", "the rank was not killed");
            let refusal = shell(folder, &merge);
            assert_eq!(refusal.status.code(), Some(2));
            assert!(String::from_utf8_lossy(&refusal.stderr).contains("part2"));
            printed(folder, &again);
            assert!(printed(folder, &merge) == single, "the answer differs after `{again}`");
        }
        single
    }
}

#[test]
#[ignore = "needs mpirun"]
fn an_enumeration_survives_a_killed_rank() {
    let job = Job {
        command: "issai enumerate schemes 20",
        part_flag: "--checkpoint",
        merge: "issai enumerate merge",
        show: "-o all.g7 > /dev/null; cat all.g7",
        started: "[ $(wc -l < part2) -gt 1 ]", // the header and a record
    };
    let list = job.check(tempfile::tempdir().unwrap().path());
    assert_eq!(list.lines().count(), 95); // Hanaki and Miyamoto
}

#[test]
#[ignore = "needs mpirun"]
fn a_fusion_lattice_survives_a_killed_rank() {
    let job = Job {
        command: "issai scheme fusions D44 --regular",
        part_flag: "-o",
        merge: "issai scheme fusions D44 --regular --merge",
        show: "--json",
        started: "sleep 0.05",
    };
    assert!(job.check(tempfile::tempdir().unwrap().path()).contains(r#""complete":true"#));
}

/// GL(23,2) on its nonzero vectors, condensed with the subgroup of index 47 in a Singer cycle.
#[test]
#[ignore = "needs mpirun"]
fn a_condensation_survives_a_killed_rank() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, rows: Vec<u32>| {
        let digits = |row: &u32| format!("{row:023b}\n").chars().rev().collect::<String>();
        let body: String = rows.iter().map(digits).collect();
        std::fs::write(folder.path().join(name), format!("1 2 {} 23{body}\n", rows.len())).unwrap();
    };
    write("singer", (1..23).map(|i| 1 << i).chain([1 << 5 | 1]).collect()); // x²³ = x⁵ + 1
    write("transvection", [0b11].into_iter().chain((1..23).map(|i| 1 << i)).collect());
    write("vector", vec![1]);
    let job = Job {
        command: "issai condense permutation singer transvection --point vector --action vectors \
            --subgroup a^47 --words b,ab,ba,bab --field 3",
        part_flag: "--checkpoint",
        merge: "issai condense merge --field 3",
        show: "--counts --json",
        started: "[ -s part2 ]",
    };
    let answer: serde_json::Value = serde_json::from_str(&job.check(folder.path())).unwrap();
    assert_eq!([&answer["points"], &answer["dimension"]], [(1 << 23) - 1, 47]);
}
