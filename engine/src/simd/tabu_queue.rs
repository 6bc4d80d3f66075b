//! Ends tabu tenures. A ring has a slot for each coming step, which holds the entries that expire at that step.

/// Each slot holds two entries and is always emptied whole, so a step has no branch to mispredict.
/// An entry that finds its slot full waits for the next one, which rarely adds a step to a tenure.
#[derive(Clone, Debug)]
pub struct TabuQueue {
    slots: Box<[[u32; 2]; SLOTS]>,
    now: usize,
    vacant: u32,
}

/// It allows tenures of up to 511 steps, and takes 8 KB.
const SLOTS: usize = 1024;

impl TabuQueue {
    /// Longer tenures are cut to this, which leaves room for the entries that wait.
    const LONGEST: usize = SLOTS / 2 - 1;

    /// `vacant` stands in for missing entries: releasing it must be harmless.
    pub fn new(vacant: u32) -> Self {
        Self { slots: Box::new([[vacant; 2]; SLOTS]), now: 0, vacant }
    }

    /// Makes `entry` come back from the tick that follows `tenure` others, and says whether there was
    /// room. There always is with at most two entries for each tick.
    #[inline(always)]
    pub fn schedule(&mut self, entry: u32, tenure: usize) -> bool {
        self.schedule_if(true, entry, tenure)
    }

    /// The same if the condition holds, without a branch on it.
    #[inline(always)]
    pub fn schedule_if(&mut self, condition: bool, entry: u32, tenure: usize) -> bool {
        debug_assert!(!condition || entry != self.vacant);
        let mut step = self.now + tenure.min(Self::LONGEST);
        while self.slots[step % SLOTS][1] != self.vacant {
            step += 1;
            if step == self.now + SLOTS {
                return false;
            }
        }
        let slot = &mut self.slots[step % SLOTS];
        *slot = std::hint::select_unpredictable(condition, [entry, slot[0]], *slot);
        true
    }

    /// Ends a step, and returns the entries that expire with it.
    #[inline(always)]
    pub fn tick(&mut self) -> [u32; 2] {
        let slot = &mut self.slots[self.now % SLOTS];
        self.now = (self.now + 1) % SLOTS;
        std::mem::replace(slot, [self.vacant; 2])
    }

    pub fn clear(&mut self) {
        self.slots.fill([self.vacant; 2]);
    }
}
