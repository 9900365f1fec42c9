//! A random model from a seed.

use super::syntax::{Automaton, Edge, Invariant, Part, RandomModel, Term, Type, Variable};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A few automata that share events and read each other.
    Tangled,
    /// More automata, most with events of their own, that mostly read the earlier ones.
    Layered,
    /// As the tangled ones, with two integers of about a dozen values, which move by up to four at a time.
    Wide,
}

struct Pen {
    rng: Rng,
    random: RandomModel,
    /// Terms read only the automata before this one, and their variables.
    horizon: usize,
    is_wide: bool,
}

fn binary(sign: &'static str, a: Term, b: Term) -> Term {
    Term::Binary(sign, Box::new([a, b]))
}

pub fn random_model(seed: u64, shape: Shape) -> RandomModel {
    let mut pen = Pen {
        rng: Rng::with_seed(seed),
        random: RandomModel::default(),
        horizon: 0,
        is_wide: shape == Shape::Wide,
    };
    let is_layered = shape == Shape::Layered;
    let count = if is_layered { pen.rng.usize(4..=5) } else { pen.rng.usize(1..=3) };
    pen.declare(count, is_layered);
    let event_count = if is_layered { 3 * count } else { pen.rng.usize(3..=6) };
    pen.random.events = (0..event_count).map(|_| pen.rng.u8(..5) < 3).collect();
    if !is_layered {
        pen.horizon = count;
        pen.random.algs = vec![pen.condition(1)];
        pen.random.channel =
            (count > 1 && pen.random.automata[1].is_plant && pen.one_in(3)).then_some(0);
    }
    for at in 0..count {
        pen.horizon = if is_layered && !pen.one_in(8) { at + 1 } else { count };
        let events: Vec<usize> = match shape {
            Shape::Layered => {
                (0..event_count).filter(|event| event / 3 == at || pen.one_in(60)).collect()
            }
            Shape::Tangled | Shape::Wide => (0..event_count).filter(|_| pen.rng.bool()).collect(),
        };
        pen.fill(at, events, is_layered);
    }
    for _ in 0..pen.rng.usize(0..=if is_layered { 5 } else { 3 }) {
        let event =
            (!pen.one_in(if is_layered { 10 } else { 3 })).then(|| pen.rng.usize(..event_count));
        pen.horizon = event.filter(|_| is_layered).map_or(count, |event| event / 3 + 1);
        let is_plant =
            pen.one_in(if event.is_some_and(|event| !pen.random.events[event]) { 2 } else { 4 });
        let holds = binary("or", pen.condition(1), pen.condition(usize::from(!is_layered)));
        pen.random.invariants.push(Invariant { is_plant, event, holds });
    }
    pen.horizon = count;
    if pen.one_in(8) {
        pen.random.initial = vec![pen.condition(1)];
    }
    if pen.one_in(6) {
        pen.random.marked = vec![pen.condition(1)];
    }
    pen.random.spare = vec![pen.condition(1), pen.condition(2)];
    pen.random
}

impl Pen {
    fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    /// The locations and the variables, which terms may then read.
    fn declare(&mut self, count: usize, is_layered: bool) {
        for at in 0..count {
            let size = self.rng.usize(1 + usize::from(is_layered)..=3);
            let location = |index| {
                [
                    Term::Truth(index == 0 || self.one_in(12)),
                    Term::Truth(index == 0 || self.rng.bool()),
                ]
            };
            let locations = (0..size).map(location).collect();
            let (is_plant, is_monitor) =
                (at == 0 || !self.one_in(3), !is_layered && self.one_in(4));
            self.random.automata.push(Automaton {
                is_plant,
                is_monitor,
                locations,
                alphabet: Vec::new(),
                edges: Vec::new(),
            });
        }
        let variables = self.rng.usize(0..=if is_layered { 2 } else { 3 });
        for _ in 0..if self.is_wide { 2 } else { variables } {
            let least = self.rng.i64(-1..=1);
            let of =
                [Type::Bool, Type::Enum, Type::Int(least, least + 2), Type::Int(least, least + 3)]
                    [self.rng.usize(..4)];
            let of = if self.is_wide {
                Type::Int(self.rng.i64(-9..=2), self.rng.i64(3..=9))
            } else {
                of
            };
            let owner = (!self.one_in(5)).then(|| self.rng.usize(..count));
            let initial = (owner.is_some() && !self.one_in(5)).then(|| self.rng.i64(of.values()));
            self.random.variables.push(Variable { of, owner, initial });
        }
    }

    fn fill(&mut self, at: usize, events: Vec<usize>, is_layered: bool) {
        let size = self.random.automata[at].locations.len();
        let (mut edges, mut alphabet) = (Vec::new(), events);
        let channel = self.random.channel.filter(|_| self.random.automata[at].is_plant);
        alphabet.retain(|&event| Some(event) != channel);
        for source in 0..size {
            for (turn, &event) in alphabet.iter().enumerate() {
                // A ring makes most layers able to return.
                let is_ring = is_layered && turn == source % 2;
                let most = if self.random.events[event] && !self.one_in(12) { 1 } else { 2 };
                for _ in 0..self.rng.usize(usize::from(is_ring)..=most) {
                    let mut edge = self.edge(at, source, event, Part::Sync);
                    edge.target = if is_ring { (source + 1) % size } else { edge.target };
                    edges.push(edge);
                }
            }
            if let Some(event) = channel.filter(|_| !self.one_in(3)) {
                let part = if at == 0 {
                    Part::Send(binary(
                        "min",
                        binary("max", self.number(1), Term::Number(0)),
                        Term::Number(3),
                    ))
                } else {
                    Part::Receive
                };
                edges.push(self.edge(at, source, event, part));
            }
        }
        if self.one_in(8) {
            self.random.automata[at].locations[0][1] = self.condition(0);
        }
        let automaton = &mut self.random.automata[at];
        (automaton.edges, automaton.alphabet) = (edges, alphabet);
    }

    fn edge(&mut self, at: usize, source: usize, event: usize, part: Part) -> Edge {
        let guard = if self.one_in(3) { self.condition(2) } else { Term::Truth(true) };
        let mut updates = Vec::new();
        for variable in 0..self.random.variables.len() {
            let Variable { of, owner, .. } = self.random.variables[variable];
            if owner != Some(at) || self.rng.bool() {
                continue;
            }
            let value = match of {
                Type::Bool => self.condition(1),
                Type::Enum => self.member(),
                Type::Int(..) if matches!(part, Part::Receive) => Term::Received,
                Type::Int(..) if self.rng.bool() => binary(
                    ["+", "-"][self.rng.usize(..2)],
                    Term::Variable(variable),
                    Term::Number(if self.is_wide { self.rng.i64(1..=4) } else { 1 }),
                ),
                Type::Int(least, greatest) => {
                    let (test, fitting) =
                        (self.condition(0), Term::Number(self.rng.i64(least..=greatest)));
                    Term::If(Box::new([
                        test,
                        fitting,
                        binary("+", Term::Variable(variable), self.number(1)),
                    ]))
                }
            };
            updates.push((variable, value, self.one_in(5).then(|| self.condition(0))));
        }
        let target = self.rng.usize(..self.random.automata[at].locations.len());
        Edge { source, event, part, guard, updates, target }
    }

    fn variable(&mut self, fits: impl Fn(Type) -> bool) -> Option<Term> {
        let all = self.random.variables.iter().enumerate();
        let known = all
            .filter(|(_, one)| fits(one.of) && one.owner.is_none_or(|owner| owner < self.horizon));
        self.rng.choice(Vec::from_iter(known.map(|(at, _)| Term::Variable(at))))
    }

    fn member(&mut self) -> Term {
        self.variable(|of| of == Type::Enum)
            .filter(|_| self.one_in(3))
            .unwrap_or_else(|| Term::Literal(self.rng.i64(0..=2)))
    }

    fn number(&mut self, depth: usize) -> Term {
        match self.rng.u8(..if depth == 0 { 3 } else { 7 }) {
            0 if self.is_wide => Term::Number(self.rng.i64(-6..=6)),
            0 => Term::Number(self.rng.i64(-1..=2)),
            1 | 2 => self.variable(|of| matches!(of, Type::Int(..))).unwrap_or(Term::Number(1)),
            3 => binary(
                ["div", "mod"][self.rng.usize(..2)],
                self.number(depth - 1),
                Term::Number(self.rng.i64(2..=3)),
            ),
            4 => Term::If(Box::new([
                self.condition(0),
                self.number(depth - 1),
                self.number(depth - 1),
            ])),
            _ => binary(
                ["+", "-", "*", "min", "max"][self.rng.usize(..5)],
                self.number(depth - 1),
                self.number(depth - 1),
            ),
        }
    }

    fn condition(&mut self, depth: usize) -> Term {
        let automaton = self.rng.usize(..self.horizon);
        let at =
            Term::At(automaton, self.rng.usize(..self.random.automata[automaton].locations.len()));
        match self.rng.u8(..if depth == 0 { 5 } else { 10 }) {
            0 => Term::Not(Box::new(at)),
            1 => self.variable(|of| of == Type::Bool).unwrap_or(at),
            2 => self
                .variable(|of| of == Type::Enum)
                .map_or(at, |own| binary("!=", own, self.member())),
            3 => self.variable(|of| matches!(of, Type::Int(..))).map_or(at, |own| {
                binary(
                    ["=", "!=", "<", "<=", ">", ">="][self.rng.usize(..6)],
                    own,
                    self.number(depth),
                )
            }),
            4 => at,
            5 if !self.random.algs.is_empty() => Term::Alg(0),
            6 => Term::Not(Box::new(self.condition(depth - 1))),
            _ => binary(
                ["and", "or", "or", "=>", "<=>"][self.rng.usize(..5)],
                self.condition(depth - 1),
                self.condition(depth - 1),
            ),
        }
    }
}
