//! The simulation preorder, and the smallest system of an equivalence class.

use crate::Error;
use crate::lts::Lts;
use fixedbitset::FixedBitSet;
use tctkit_synthesis::Budget;

/// The preorder takes a table of all pairs, so larger systems are minimized by bisimulation only.
const MINIMIZED_STATES: usize = 3000;

const HOLDS: u32 = u32::MAX;

/// Which states of one system are simulated by which states of another.
pub(super) struct Simulation<'a> {
    lower: &'a Lts,
    upper: &'a Lts,
    /// For each pair, the number of moves in which it is refuted, or `HOLDS`.
    refuted: Vec<u32>,
}

/// Where those of the ascending `entering` edges come from that have this `action`.
fn sources(entering: &[(u32, u32)], action: u32) -> impl Iterator<Item = u32> {
    let first = entering.partition_point(|edge| edge.0 < action);
    entering[first..].iter().take_while(move |edge| edge.0 == action).map(|edge| edge.1)
}

impl<'a> Simulation<'a> {
    /// The greatest simulation among the pairs whose tags are `alike`.
    pub fn new(
        lower: &'a Lts,
        upper: &'a Lts,
        alike: impl Fn(u32, u32) -> bool,
        budget: &Budget,
    ) -> Result<Self, Error> {
        budget.check("the table of the simulation", 0, lower.len().saturating_mul(upper.len()))?;
        let pairs =
            || (0..lower.len() as u32).flat_map(|p| (0..upper.len() as u32).map(move |q| (p, q)));
        let refuted = pairs().map(|(p, q)| {
            if alike(lower.tags[p as usize], upper.tags[q as usize]) { HOLDS } else { 0 }
        });
        let mut simulation = Simulation { lower, upper, refuted: refuted.collect() };
        let [below, mut above] = [lower, upper].map(Lts::entering);
        above.iter_mut().for_each(|edges| edges.sort_unstable());
        let mut failing: Vec<_> = pairs().filter(|&(p, q)| simulation.newly_fails(p, q)).collect();
        // A pair is suspected again and again in one round, so listing it each time would fill the memory.
        let mut is_suspect = FixedBitSet::with_capacity(simulation.refuted.len());
        let mut round = 1;
        while !failing.is_empty() {
            for &(p, q) in &failing {
                let place = simulation.place(p, q);
                simulation.refuted[place] = round;
            }
            let mut suspects = Vec::new();
            for (p, q) in failing {
                for &(action, p) in &below[p as usize] {
                    for q in sources(&above[q as usize], action) {
                        if !is_suspect.put(simulation.place(p, q)) {
                            suspects.push((p, q));
                        }
                    }
                }
            }
            suspects.iter().for_each(|&(p, q)| is_suspect.remove(simulation.place(p, q)));
            suspects.retain(|&(p, q)| simulation.newly_fails(p, q));
            (failing, round) = (suspects, round + 1);
        }
        Ok(simulation)
    }

    fn place(&self, p: u32, q: u32) -> usize {
        p as usize * self.upper.len() + q as usize
    }

    fn newly_fails(&self, p: u32, q: u32) -> bool {
        let unmatched = |&(action, next): &(u32, u32)| {
            !self.replies(q, action).any(|reply| self.holds(next, reply))
        };
        self.holds(p, q) && self.lower.edges[p as usize].iter().any(unmatched)
    }

    /// Where `action` leads from the upper state `q`.
    pub fn replies(&self, q: u32, action: u32) -> impl Iterator<Item = u32> {
        self.upper.edges[q as usize].iter().filter(move |edge| edge.0 == action).map(|edge| edge.1)
    }

    /// For how many moves `q` can follow `p`, counting the one at which it fails.
    pub fn lasts(&self, p: u32, q: u32) -> u32 {
        self.refuted[self.place(p, q)]
    }

    pub fn holds(&self, p: u32, q: u32) -> bool {
        self.lasts(p, q) == HOLDS
    }
}

/// The smallest simulation-equivalent system that keeps final and other states apart: equivalent
/// states are merged, and an edge is dropped when a sibling leads to a strictly larger state.
pub(super) fn minimize(
    system: &Lts,
    is_final: impl Fn(u32) -> bool,
    budget: &Budget,
) -> Result<Lts, Error> {
    let system = system.bisimulation_quotient(|tag| is_final(tag).into());
    if system.len() > MINIMIZED_STATES {
        return Ok(system);
    }
    let order = Simulation::new(&system, &system, |a, b| is_final(a) == is_final(b), budget)?;
    let lowest_equal = |p| (0..p).find(|&q| order.holds(p, q) && order.holds(q, p)).unwrap_or(p);
    let stand_in: Vec<u32> = (0..system.len() as u32).map(lowest_equal).collect();
    Ok(system.rebuild(0, |state| {
        let outdone = |action, p| {
            order.replies(state, action).any(|q| order.holds(p, q) && !order.holds(q, p))
        };
        let edges = system.edges[state as usize]
            .iter()
            .filter(|&&(action, target)| !outdone(action, target));
        edges.map(|&(action, target)| (action, stand_in[target as usize])).collect()
    }))
}
