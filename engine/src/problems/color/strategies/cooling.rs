//! The temperature of the annealing strategies. It falls linearly during a cycle, and each cycle is longer than the
//! last, since the time that a graph needs is not known beforehand.

pub(super) struct CoolingCycle {
    temperatures: [f64; 2],
    length: f64,
    growth: f64,
    /// The work so far in this cycle, in the unit of its length.
    pub done: f64,
}

impl CoolingCycle {
    /// The first cycle goes from the first temperature to the second in `length`, and each takes `growth` times the last.
    pub fn new(temperatures: [f64; 2], length: f64, growth: f64) -> Self {
        Self { temperatures, length, growth, done: 0.0 }
    }

    pub fn temperature(&self) -> f64 {
        let [hot, cold] = self.temperatures;
        hot + (cold - hot) * self.done / self.length
    }

    pub fn length(&self) -> f64 {
        self.length
    }

    /// The part of this cycle that is done.
    pub fn progress(&self) -> f64 {
        self.done / self.length
    }

    /// Says whether a cycle has ended.
    pub fn advance(&mut self, work: f64) -> bool {
        self.done += work;
        let has_ended = self.done >= self.length;
        if has_ended {
            (self.length, self.done) = (self.growth * self.length, 0.0);
        }
        has_ended
    }
}

#[test]
fn the_temperature_falls_in_each_cycle_and_the_cycles_grow() {
    let mut cooling = CoolingCycle::new([4.0, 0.0], 2.0, 2.0);
    let temperatures = [(); 7].map(|()| (cooling.temperature(), cooling.advance(1.0)).0);
    assert_eq!(temperatures, [4.0, 2.0, 4.0, 3.0, 2.0, 1.0, 4.0]);
}
