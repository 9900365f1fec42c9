//! Where the ways from a node to "true" meet again.
//!
//! A guard is the conjunction of the stretches between such joints, its post-dominators. Without
//! them, the text of each alternative would repeat all that follows.

use std::collections::HashMap;
use tctkit_automata::{Guard, GuardNode};

pub(super) const ALWAYS: Guard = Guard::Constant(true);

#[derive(Clone, Copy)]
struct Joint {
    next: Guard,
    /// The number of joints from here to "true".
    depth: usize,
}

/// For each node of some guards, its first joint, or `None` if it never leads to "true".
pub(super) struct Joints(HashMap<usize, Option<Joint>>);

impl Joints {
    pub fn below(mut work: Vec<Guard>, nodes: &[GuardNode]) -> Joints {
        let mut joints = Joints(HashMap::new());
        while let Some(guard) = work.pop() {
            let Some(at) = joints.unknown(guard) else { continue };
            let next = nodes[at].next.iter().copied();
            if next.clone().any(|next| joints.unknown(next).is_some()) {
                work.push(guard);
                work.extend(next);
                continue;
            }
            let common =
                next.filter(|&next| joints.can_hold(next)).reduce(|a, b| joints.common(a, b));
            let joint = common.map(|next| Joint { next, depth: joints.depth(next) + 1 });
            joints.0.insert(at, joint);
        }
        joints
    }

    fn unknown(&self, guard: Guard) -> Option<usize> {
        match guard {
            Guard::Node(at) if !self.0.contains_key(&at) => Some(at),
            _ => None,
        }
    }

    fn joint(&self, guard: Guard) -> Option<Joint> {
        match guard {
            Guard::Node(at) => self.0[&at],
            Guard::Constant(_) => None,
        }
    }

    pub fn can_hold(&self, guard: Guard) -> bool {
        guard == ALWAYS || self.joint(guard).is_some()
    }

    /// The first joint after the node `at`.
    pub fn after(&self, at: usize) -> Guard {
        self.joint(Guard::Node(at)).map_or(ALWAYS, |joint| joint.next)
    }

    fn depth(&self, guard: Guard) -> usize {
        self.joint(guard).map_or(0, |joint| joint.depth)
    }

    /// The first guard that is, or is a joint after, both `a` and `b`.
    fn common(&self, mut a: Guard, mut b: Guard) -> Guard {
        while a != b {
            let deeper = if self.depth(a) > self.depth(b) { &mut a } else { &mut b };
            *deeper = self.joint(*deeper).map_or(ALWAYS, |joint| joint.next);
        }
        a
    }
}
