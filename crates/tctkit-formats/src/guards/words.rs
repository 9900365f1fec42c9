//! A guard as a condition that a person can read.

use super::cover::cover;
use super::factored::Formula;
use super::file::GuardsFile;
use super::joints::{ALWAYS, Joints};
use super::numbers;
use tctkit_automata::{Event, Guard, GuardNode};

/// Each test adds some characters, so this also bounds the depth of the recursion.
const MAX_LENGTH: usize = 4000;

/// The text has reached its length.
struct Full;

/// The states of a component that go on to one guard.
struct Branch {
    states: Vec<u32>,
    next: Guard,
}

struct Writer<'a> {
    file: &'a GuardsFile,
    joints: &'a Joints,
    text: String,
    length: usize,
}

impl GuardsFile {
    /// `guard` as a condition such as `BUF = empty and (M1 != down or M2 in {idle, busy})`, and
    /// whether that is whole. It is cut after `length` bytes, or 4,000 if that is less, because the
    /// text can be exponentially longer than the guard.
    pub fn condition(&self, guard: Guard, length: usize) -> (String, bool) {
        self.worded(guard, &Joints::below(vec![guard], self.guards.nodes()), length)
    }

    /// Each event with its [condition](GuardsFile::condition). The guards share their nodes, and here
    /// each node is looked at only once.
    pub fn conditions(&self, length: usize) -> impl Iterator<Item = (Event, String, bool)> {
        let guards = self.guards.guards();
        let joints =
            Joints::below(guards.iter().map(|&(_, guard)| guard).collect(), self.guards.nodes());
        guards.iter().map(move |&(event, guard)| {
            let (text, is_whole) = self.worded(guard, &joints, length);
            (event, text, is_whole)
        })
    }

    fn worded(&self, guard: Guard, joints: &Joints, length: usize) -> (String, bool) {
        if guard == ALWAYS || !joints.can_hold(guard) {
            return (if guard == ALWAYS { "always" } else { "never" }.into(), true);
        }
        let written = |write: &dyn Fn(&mut Writer) -> Result<(), Full>| {
            let mut writer =
                Writer { file: self, joints, text: String::new(), length: length.min(MAX_LENGTH) };
            let is_whole = write(&mut writer).is_ok();
            (writer.text, is_whole)
        };
        let mut best = written(&|writer| writer.stretch(guard, ALWAYS, false));
        // Only where both occur can a subterm be repeated. If it was cut before that, no form fits.
        if !(best.0.contains(" or ") && best.0.contains(" and ")) {
            return best;
        }
        for answer in [true, false] {
            let Some(cubes) = cover(guard, answer, self.guards.nodes()) else { continue };
            let formula = if answer { Formula::of(cubes) } else { Formula::of(cubes).negated() };
            let other = written(&|writer| writer.formula(&formula, false));
            if other.1 && !other.0.is_empty() && (!best.1 || other.0.len() < best.0.len()) {
                best = other;
            }
        }
        best
    }
}

/// Those that go straight to `joint` come first, and those that can only end in "false" are left out.
fn branches(node: &GuardNode, joint: Guard, joints: &Joints) -> Vec<Branch> {
    let mut branches: Vec<Branch> = Vec::new();
    for (state, &next) in (0..).zip(&node.next).filter(|(_, next)| joints.can_hold(**next)) {
        match branches.iter_mut().find(|branch| branch.next == next) {
            Some(branch) => branch.states.push(state),
            None => branches.push(Branch { states: vec![state], next }),
        }
    }
    branches.sort_by_key(|branch| branch.next != joint);
    branches
}

impl Writer<'_> {
    fn put(&mut self, part: &str) -> Result<(), Full> {
        if self.text.len() + part.len() > self.length {
            return Err(Full);
        }
        self.text.push_str(part);
        Ok(())
    }

    /// [`Writer::put`] word by word, for a part that may be longer than the whole text.
    fn put_cut(&mut self, part: &str) -> Result<(), Full> {
        part.split_inclusive(' ').try_for_each(|word| self.put(word))
    }

    /// The condition for getting from `guard` to `end`, through which all its ways to "true" go.
    /// `after_and` says that alternatives need brackets.
    fn stretch(&mut self, mut guard: Guard, end: Guard, mut after_and: bool) -> Result<(), Full> {
        while let Guard::Node(at) = guard
            && guard != end
        {
            let joint = self.joints.after(at);
            self.put(if after_and { " and " } else { "" })?;
            self.alternatives(&self.file.guards.nodes()[at], joint, after_and || joint != end)?;
            after_and = true;
            guard = joint;
        }
        Ok(())
    }

    /// The ways from `node` to `joint`.
    fn alternatives(
        &mut self,
        node: &GuardNode,
        joint: Guard,
        beside_and: bool,
    ) -> Result<(), Full> {
        let branches = branches(node, joint, self.joints);
        let bracketed = beside_and && branches.len() > 1;
        self.put(if bracketed { "(" } else { "" })?;
        // In `A or (not A and B)`, the second test says nothing.
        let is_either_or = matches!(&branches[..], [first, second]
            if first.next == joint && first.states.len() + second.states.len() == node.next.len());
        for (at, branch) in branches.iter().enumerate() {
            self.put(if at > 0 { " or " } else { "" })?;
            let is_tested = !is_either_or || at == 0;
            if is_tested {
                self.test(node.component, node.next.len(), &branch.states)?;
            }
            self.stretch(branch.next, joint, is_tested)?;
        }
        self.put(if bracketed { ")" } else { "" })
    }

    fn formula(&mut self, formula: &Formula, beside_and: bool) -> Result<(), Full> {
        let (parts, is_all) = match formula {
            Formula::Test(component, passes) => {
                let states = Vec::from_iter(
                    (0..).zip(passes).filter(|(_, passes)| **passes).map(|(state, _)| state),
                );
                return self.test(*component, passes.len(), &states);
            }
            Formula::All(parts) => (parts, true),
            Formula::Any(parts) => (parts, false),
        };
        let bracketed = beside_and && !is_all;
        self.put(if bracketed { "(" } else { "" })?;
        for (at, part) in parts.iter().enumerate() {
            self.put(if at == 0 {
                ""
            } else if is_all {
                " and "
            } else {
                " or "
            })?;
            self.formula(part, is_all)?;
        }
        self.put(if bracketed { ")" } else { "" })
    }

    /// That a component of `size` states is in one of `states`, or else not in one of the fewer others.
    fn test(&mut self, component: usize, size: usize, states: &[u32]) -> Result<(), Full> {
        if let Some(comparison) = self.file.guards.comparison(component) {
            return self.put_cut(&numbers::compared(
                comparison,
                states == [1],
                &self.file.components,
            ));
        }
        let component = &self.file.components[component];
        if let Some(range) = component.range {
            return self.put_cut(&numbers::ranges(&component.name, range, states));
        }
        let others: Vec<u32> =
            (0..size as u32).filter(|state| states.binary_search(state).is_err()).collect();
        let is_negated = !others.is_empty() && others.len() < states.len();
        let listed = if is_negated { &others } else { states };
        let (opening, closing) = match (listed.len() == 1, is_negated) {
            (true, false) => (" = ", ""),
            (true, true) => (" != ", ""),
            (false, false) => (" in {", "}"),
            (false, true) => (" not in {", "}"),
        };
        self.put(&component.name)?;
        self.put(opening)?;
        for (at, &state) in listed.iter().enumerate() {
            self.put(if at > 0 { ", " } else { "" })?;
            self.put(&component.state_name(state))?;
        }
        self.put(closing)
    }
}
