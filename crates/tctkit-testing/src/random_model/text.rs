//! A random model in CIF.

use super::syntax::{Edge, Part, RandomModel, Term, Type};

impl RandomModel {
    pub fn text(&self) -> String {
        let mut lines = vec!["enum Colour = red, amber, green;".to_owned()];
        for (event, &is_controllable) in self.events.iter().enumerate() {
            let carries = if self.channel == Some(event) { "int[0..3] " } else { "" };
            lines.push(format!(
                "{}controllable {carries}{};",
                if is_controllable { "" } else { "un" },
                self.event_name(event)
            ));
        }
        lines.extend(self.declarations(None));
        lines.extend(
            self.algs
                .iter()
                .enumerate()
                .map(|(at, alg)| format!("alg bool a{at} = {};", self.term(alg))),
        );
        let role = |is_plant| if is_plant { "plant" } else { "requirement" };
        for (at, automaton) in self.automata.iter().enumerate() {
            lines.push(format!("{} A{at}:", role(automaton.is_plant)));
            let alphabet: Vec<String> =
                automaton.alphabet.iter().map(|&event| self.event_name(event)).collect();
            lines.push(format!(
                "  alphabet {};{}",
                alphabet.join(", "),
                if automaton.is_monitor { " monitor;" } else { "" }
            ));
            lines.extend(self.declarations(Some(at)));
            for (location, [initial, marked]) in automaton.locations.iter().enumerate() {
                lines.push(format!(
                    "  location l{location}: initial {}; marked {};",
                    self.term(initial),
                    self.term(marked)
                ));
                lines.extend(
                    automaton
                        .edges
                        .iter()
                        .filter(|edge| edge.source == location)
                        .map(|edge| self.edge(edge)),
                );
            }
            lines.push("end".into());
        }
        for (at, invariant) in self.invariants.iter().enumerate() {
            let needs = invariant
                .event
                .map_or(String::new(), |event| format!("{} needs ", self.event_name(event)));
            lines.push(format!(
                "{} invariant I{at}: {needs}{};",
                role(invariant.is_plant),
                self.term(&invariant.holds)
            ));
        }
        lines.extend(self.initial.iter().map(|term| format!("initial {};", self.term(term))));
        lines.extend(self.marked.iter().map(|term| format!("marked {};", self.term(term))));
        lines.extend(
            self.goals.iter().map(|term| format!("@@requirement:reachable({})", self.term(term))),
        );
        lines.join("\n") + "\n"
    }

    fn declarations(&self, owner: Option<usize>) -> impl Iterator<Item = String> {
        self.variables.iter().enumerate().filter(move |(_, one)| one.owner == owner).map(
            |(at, one)| {
                let of = match one.of {
                    Type::Bool => "bool".into(),
                    Type::Int(least, greatest) => format!("int[{least}..{greatest}]"),
                    Type::Enum => "Colour".into(),
                };
                match (one.owner, one.initial) {
                    (None, _) => format!("input {of} i{at};"),
                    (_, None) => format!("  disc {of} v{at} in any;"),
                    (_, Some(value)) => format!("  disc {of} v{at} = {};", one.of.spell(value)),
                }
            },
        )
    }

    fn edge(&self, edge: &Edge) -> String {
        let part = match &edge.part {
            Part::Sync => String::new(),
            Part::Send(value) => format!("!{}", self.term(value)),
            Part::Receive => "?".into(),
        };
        let update = |(variable, value, test): &(usize, Term, Option<Term>)| {
            let assignment = format!("v{variable} := {}", self.term(value));
            test.as_ref().map_or(assignment.clone(), |test| {
                format!("if {}: {assignment} end", self.term(test))
            })
        };
        let updates: Vec<String> = edge.updates.iter().map(update).collect();
        let updates =
            if updates.is_empty() { String::new() } else { format!(" do {}", updates.join(", ")) };
        format!(
            "    edge {}{part} when {}{updates} goto l{};",
            self.event_name(edge.event),
            self.term(&edge.guard),
            edge.target
        )
    }

    pub fn term(&self, term: &Term) -> String {
        match term {
            Term::Number(value) => format!("({value})"),
            Term::Truth(value) => value.to_string(),
            Term::Literal(value) => Type::Enum.spell(*value),
            Term::Variable(at) => self.variable_name(*at),
            Term::At(automaton, location) => format!("A{automaton}.l{location}"),
            Term::Alg(at) => format!("a{at}"),
            Term::Received => "?".into(),
            Term::Not(operand) => format!("(not {})", self.term(operand)),
            Term::Binary(sign, operands) => {
                let [a, b] = operands.each_ref().map(|operand| self.term(operand));
                if ["min", "max"].contains(sign) {
                    format!("{sign}({a}, {b})")
                } else {
                    format!("({a} {sign} {b})")
                }
            }
            Term::If(operands) => {
                let [test, yes, no] = operands.each_ref().map(|operand| self.term(operand));
                format!("if {test}: {yes} else {no} end")
            }
        }
    }
}
