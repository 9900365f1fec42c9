//! Small nondeterministic transition systems, and their quotients.

use crate::Numbered;

/// State 0 is initial. Each state has a tag, and (label, target) edges.
#[derive(Clone, Debug)]
pub(crate) struct Lts<L = u32> {
    pub tags: Vec<u32>,
    pub edges: Vec<Vec<(L, u32)>>,
}

impl<L: Copy + Ord + std::hash::Hash> Lts<L> {
    pub fn new() -> Lts<L> {
        Lts { tags: Vec::new(), edges: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.tags.len()
    }

    pub fn push(&mut self, tag: u32, edges: Vec<(L, u32)>) {
        self.tags.push(tag);
        self.edges.push(edges);
    }

    /// For each state, its (label, source) pairs.
    pub fn entering(&self) -> Vec<Vec<(L, u32)>> {
        let mut entering = vec![Vec::new(); self.len()];
        for (source, edges) in (0..).zip(&self.edges) {
            edges
                .iter()
                .for_each(|&(label, target)| entering[target as usize].push((label, source)));
        }
        entering
    }

    /// For each state, whether it can reach one whose tag is a `goal`.
    pub fn coreachable(&self, goal: impl Fn(u32) -> bool) -> Vec<bool> {
        let entering = self.entering();
        let mut found: Vec<bool> = self.tags.iter().map(|&tag| goal(tag)).collect();
        let mut work: Vec<usize> = (0..self.len()).filter(|&state| found[state]).collect();
        while let Some(state) = work.pop() {
            for &(_, source) in &entering[state] {
                if !std::mem::replace(&mut found[source as usize], true) {
                    work.push(source as usize);
                }
            }
        }
        found
    }

    /// The part reachable from `start` when each state has the edges that `edges_of` gives,
    /// numbered breadth-first and without repeated edges.
    pub fn rebuild(&self, start: u32, edges_of: impl Fn(u32) -> Vec<(L, u32)>) -> Lts<L> {
        let (mut order, mut rebuilt) = (Numbered::from_iter([start]), Lts::new());
        while let Some(&state) = order.get_index(rebuilt.len()) {
            let edges = edges_of(state)
                .into_iter()
                .map(|(label, target)| (label, order.insert_full(target).0 as u32));
            rebuilt
                .push(self.tags[state as usize], Numbered::from_iter(edges).into_iter().collect());
        }
        rebuilt
    }

    /// The quotient by the [`Lts::bisimulation`].
    pub fn bisimulation_quotient(&self, colour: impl Fn(u32) -> u32) -> Lts<L> {
        let lowest = self.bisimulation(colour);
        self.rebuild(0, |state| {
            self.edges[state as usize].iter().map(|&(l, t)| (l, lowest[t as usize])).collect()
        })
    }

    /// For each state, the lowest in its class of the coarsest bisimulation that keeps apart tags of
    /// different `colour`.
    ///
    /// A round looks only at the predecessors of states that changed class, and the largest part of
    /// a class keeps its number, so each state changes class O(log n) times.
    pub fn bisimulation(&self, colour: impl Fn(u32) -> u32) -> Vec<u32> {
        let mut colours = Numbered::default();
        let mut class: Vec<u32> =
            self.tags.iter().map(|&tag| colours.insert_full(colour(tag)).0 as u32).collect();
        let mut members = vec![Numbered::default(); colours.len()];
        (0..).zip(&class).for_each(|(state, &class)| _ = members[class as usize].insert(state));
        let entering = self.entering();
        let mut stale: Vec<u32> = (0..self.len() as u32).collect();
        while !stale.is_empty() {
            let signature = |&state: &u32| {
                let mut moves: Vec<_> = self.edges[state as usize]
                    .iter()
                    .map(|&(l, t)| (l, class[t as usize]))
                    .collect();
                moves.sort_unstable();
                moves.dedup();
                (class[state as usize], moves, state)
            };
            let mut signed: Vec<_> = stale.iter().map(signature).collect();
            signed.sort_unstable();
            stale.clear();
            for group in signed.chunk_by(|a, b| a.0 == b.0) {
                // A stale state sees a new class, so it differs from every state that is not stale.
                let old = group[0].0 as usize;
                group.iter().for_each(|(_, _, state)| _ = members[old].swap_remove(state));
                for part in group.chunk_by(|a, b| a.1 == b.1) {
                    let mut part: Numbered<u32> = part.iter().map(|&(_, _, state)| state).collect();
                    if part.len() > members[old].len() {
                        std::mem::swap(&mut part, &mut members[old]);
                    }
                    for &state in &part {
                        class[state as usize] = members.len() as u32;
                        stale.extend(entering[state as usize].iter().map(|&(_, source)| source));
                    }
                    members.extend(Some(part).filter(|part| !part.is_empty()));
                }
            }
            stale.sort_unstable();
            stale.dedup();
        }
        let lowest: Vec<u32> =
            members.iter().map(|class| class.iter().copied().min().unwrap_or(0)).collect();
        class.iter().map(|&class| lowest[class as usize]).collect()
    }
}
