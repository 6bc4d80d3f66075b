//! What the runs of one setting come to. Every run counts: a miss or a crash has an infinite time to the target.

use std::collections::HashMap;

use super::records::{Record, Setting};
use super::statistics::{self, Estimate};
use crate::Value;

pub(in crate::cli) struct Summary<'a> {
    pub setting: &'a Setting,
    /// The solver's name, with whatever else sets it apart from another of that name on the same instance.
    pub solver: String,
    /// The suite's, or else the best value of any run on the instance.
    pub target: Option<Value>,
    pub runs: usize,
    pub failures: usize,
    pub is_verified: bool,
    pub best: Option<Value>,
    /// Of the runs that have a value.
    pub mean: Option<Estimate>,
    /// The seconds of each hit, ascending.
    pub hits: Vec<f64>,
    pub success: Estimate,
    pub seconds: Option<Estimate>,
    pub steps: Option<Estimate>,
    pub steps_per_second: Option<f64>,
}

fn best<'a>(records: impl Iterator<Item = &'a Record>) -> Option<Value> {
    let valued = records.filter_map(|record| Some((record, record.value?.0)));
    valued.reduce(|best, next| if best.0.reaches(next.1) { best } else { next }).map(|(_, value)| value)
}

impl Setting {
    /// Whether the values of the two can be compared. Flags can change the weights or the graph.
    fn has_same_problem(&self, other: &Self) -> bool {
        (&self.instance, self.problem, &self.flags) == (&other.instance, other.problem, &other.flags)
    }

    fn details(&self) -> [String; 7] {
        [
            self.problem.to_string(),
            self.threads.map_or_else(String::new, |threads| format!("-j {threads}")),
            self.time_limit.map_or_else(String::new, |limit| format!("-t {limit}")),
            self.max_steps.map_or_else(String::new, |steps| format!("--max-steps {steps}")),
            self.flags.join(" "),
            self.launcher.join(" "),
            self.command.join(" "),
        ]
    }

    fn distinct_name<'a>(&self, all: impl Iterator<Item = &'a Self>) -> String {
        let same_name = all.filter(|other| (&other.instance, &other.solver) == (&self.instance, &self.solver));
        let same_name: Vec<[String; 7]> = same_name.map(Self::details).collect();
        let differs =
            |(place, own): &(usize, String)| !own.is_empty() && same_name.iter().any(|other| other[*place] != *own);
        self.details()
            .into_iter()
            .enumerate()
            .filter(differs)
            .fold(self.solver.clone(), |name, (_, own)| name + " " + &own)
    }
}

impl<'a> Summary<'a> {
    /// One for each setting, in the order of their first runs.
    pub fn of_records(records: &'a [Record]) -> Vec<Self> {
        let (mut groups, mut places) = (Vec::<Vec<_>>::new(), HashMap::new());
        for record in records {
            let place = *places.entry(record.setting.key()).or_insert(groups.len());
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(record);
        }
        Self::of_groups(groups)
    }

    /// One for each group that has a run.
    pub fn of_groups(mut groups: Vec<Vec<&'a Record>>) -> Vec<Self> {
        groups.retain(|group| !group.is_empty());
        let summary = |group: &Vec<&'a Record>| {
            let setting = &group[0].setting;
            let comparable = groups.iter().filter(|other| other[0].setting.has_same_problem(setting));
            let target = setting.target.map(|target| target.0).or_else(|| best(comparable.flatten().copied()));
            Self::new(group, setting.distinct_name(groups.iter().map(|other| &other[0].setting)), target)
        };
        groups.iter().map(summary).collect()
    }

    fn new(records: &[&'a Record], solver: String, target: Option<Value>) -> Self {
        let is_hit = |record: &Record| target.is_some_and(|target| record.reaches(target));
        let to_target = |figure: fn(&Record) -> Option<f64>| {
            let each = records.iter().map(|record| if is_hit(record) { figure(record) } else { Some(f64::INFINITY) });
            each.collect::<Option<Vec<f64>>>().unwrap_or_default()
        };
        let seconds = to_target(|record| record.seconds_to_best.or(Some(record.seconds)));
        let mut hits: Vec<f64> = seconds.iter().copied().filter(|seconds| seconds.is_finite()).collect();
        hits.sort_by(f64::total_cmp);
        let values: Vec<f64> = records.iter().filter_map(|record| Some(record.value?.0.as_f64())).collect();
        let speed = |record: &&Record| {
            let seconds =
                record.cpu_seconds.or(record.seconds_to_best.filter(|_| is_hit(record))).unwrap_or(record.seconds);
            Some(record.steps? as f64 / seconds).filter(|speed| speed.is_finite())
        };
        let counts_steps = records.iter().any(|record| record.steps.is_some());
        Self {
            setting: &records[0].setting,
            solver,
            target,
            runs: records.len(),
            failures: records.iter().filter(|record| record.failure.is_some()).count(),
            is_verified: records.iter().all(|record| record.verified || record.value.is_none()),
            best: best(records.iter().copied()),
            mean: statistics::mean(&values),
            success: statistics::rate(hits.len(), records.len()),
            hits,
            seconds: statistics::median(seconds),
            steps: statistics::median(to_target(|record| Some(record.steps_to_best? as f64))).filter(|_| counts_steps),
            steps_per_second: statistics::median(records.iter().filter_map(speed).collect()).map(|speed| speed.value),
        }
    }
}
