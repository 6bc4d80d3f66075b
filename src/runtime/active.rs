//! The commands to everyone that are still in force, for a worker that was absent and may have missed them.

use std::collections::BTreeMap;

use engine::contract::{Address, Command, PlanId};

#[derive(Default)]
pub(super) struct ActiveCommands {
    /// Each plan's task, and the best solution since.
    tasks: BTreeMap<PlanId, [Option<Command>; 2]>,
    round: Option<Command>,
}

impl ActiveCommands {
    pub fn note(&mut self, commands: &[(Address, Command)]) {
        for (_, command) in commands.iter().filter(|(to, _)| *to == Address::Everyone) {
            match command {
                Command::Task(task) => drop(self.tasks.insert(task.plan, [Some(command.clone()), None])),
                Command::Best { plan, .. } => self.tasks.entry(*plan).or_default()[1] = Some(command.clone()),
                Command::Round { .. } => self.round = Some(command.clone()),
                _ => {}
            }
        }
    }

    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.tasks.values().flatten().chain([&self.round]).flatten().cloned()
    }
}
