//! Resolves the names in a problem file.

use super::look_alike::Spellings;
use super::read_constraint::ConstraintReader;
use super::read_system::{Parts, TRANSITION, system};
use super::tidy;
use super::tree::{self, Located, Node};
use super::{Diagnostic, Mistake, Problem, System, nearest};
use crate::Numbered;

pub(super) fn problem(text: &str, root: &Node) -> Result<Problem, Diagnostic> {
    let mut reader = Reader::default();
    let mut problem = reader.problem(root).map_err(|(offset, mistake)| mistake.at(text, offset))?;
    // Finding a line takes a pass over the text, and nobody reads further.
    reader.warnings.truncate(50);
    problem.warnings =
        reader.warnings.into_iter().map(|(offset, mistake)| mistake.at(text, offset)).collect();
    Ok(problem)
}

#[derive(Default)]
struct Reader {
    actions: Numbered<String>,
    behaviors: Numbered<String>,
    environment_states: Option<Numbered<String>>,
    action_spellings: Spellings,
    warnings: Vec<Located>,
}

impl Reader {
    fn problem(&mut self, root: &Node) -> Result<Problem, Located> {
        let [target, behaviors, environment, constraints, preferences] =
            root.fields(["target", "behavior", "environment", "constraint", "preference"])?;
        let environment = environment.map(|table| {
            let [initial, transitions] = table.fields(["initial", "transitions"])?;
            Parts::with_transitions(table, [initial, transitions, None])
        });
        let environment = environment.transpose()?;
        self.environment_states = environment.as_ref().map(Parts::states).transpose()?;

        let table = root.require("target", target)?;
        let target_parts =
            Parts::with_transitions(table, table.fields(["initial", "transitions", "final"])?)?;
        let target = self.actor("target", &target_parts, true)?;
        target_parts.isolated_initial(&target).map_or(Ok(()), Err)?;
        let behaviors =
            root.require("behavior", behaviors)?.list("a list of behaviors: write [[behavior]]")?;
        let behaviors =
            behaviors.iter().map(|table| self.behavior(table)).collect::<Result<Vec<_>, _>>()?;
        let environment = environment.map(|parts| {
            let system = self.actor("environment", &parts, false)?;
            parts.isolated_initial(&system).map_or(Ok(system), Err)
        });
        let environment = environment.transpose()?;
        let mut reader = ConstraintReader::new(&self.actions, &self.behaviors, &mut self.warnings);
        let constraints = reader.constraints(constraints)?;
        let preferences = reader.preferences(preferences)?;

        let actions = self.actions.iter().cloned().collect();
        let problem = Problem {
            actions,
            target,
            behaviors,
            environment,
            constraints,
            preferences,
            warnings: Vec::new(),
        };
        self.warn_of_lonely_actions(&problem, &target_parts);
        Ok(problem)
    }

    fn behavior(&mut self, table: &Node) -> Result<System, Located> {
        let [name, shared @ ..] = table.fields(["name", "initial", "transitions", "final"])?;
        let node = table.require("name", name)?;
        let name = node.text()?;
        if !self.behaviors.insert(name.into()) {
            return Err((node.offset, Mistake::Duplicate { what: "behavior", name: name.into() }));
        }
        let parts = Parts::with_transitions(table, shared)?;
        let system = self.actor(name, &parts, true)?;
        // A behavior that can do nothing leaves the problem meaningful, so this only warns.
        self.warnings.extend(parts.isolated_initial(&system));
        Ok(system)
    }

    /// A system whose transitions carry actions.
    fn actor(&mut self, name: &str, parts: &Parts, guarded: bool) -> Result<System, Located> {
        let mut states = Spellings::default();
        states.note(parts.initial);
        for node in parts.transitions {
            if let [from, action, to, ..] = node.list(TRANSITION)? {
                let found =
                    [states.note(from), self.action_spellings.note(action), states.note(to)];
                self.warnings.extend(found.into_iter().flatten());
            }
        }
        let (actions, environment) = (&mut self.actions, &self.environment_states);
        let action = |node: &Node| Ok(actions.insert_full(node.text()?.into()).0 as u32);
        system(name, parts, guarded.then_some(environment), action)
    }

    fn warn_of_lonely_actions(&mut self, problem: &Problem, target: &Parts) {
        let actions_of = |systems: &[System]| -> Numbered<u32> {
            systems.iter().flat_map(|system| &system.transitions).map(|t| t.action).collect()
        };
        let (served, possible) =
            (actions_of(&problem.behaviors), actions_of(problem.environment.as_slice()));
        let mut seen = Numbered::default();
        for (transition, node) in problem.target.transitions.iter().zip(target.transitions) {
            let (action, name) = (transition.action, transition.label.clone());
            if !seen.insert(action) || self.warnings.len() > 50 {
                continue;
            }
            if !served.contains(&action) {
                let nearest =
                    nearest(&name, served.iter().map(|&action| &problem.actions[action as usize]));
                self.warnings.push((node.offset, Mistake::Unserved { name, nearest }));
            } else if problem.environment.is_some() && !possible.contains(&action) {
                self.warnings.push((node.offset, Mistake::NeverRequested(name)));
            }
        }
    }
}

impl Problem {
    /// Reads a problem file: JSON if it starts with `{`, else TOML.
    ///
    /// # Errors
    ///
    /// The text has a mistake. The error has its place.
    pub fn parse(text: &str) -> Result<Problem, Diagnostic> {
        let text = tidy::punctuation(text);
        let tree = match text.trim_start().starts_with('{') {
            true => tree::from_json(&text, &text)?,
            false => tree::from_toml(&text)?,
        };
        problem(&text, &tree)
    }

    /// Reads the JSON problem that is the subslice `part` of `text`.
    pub(crate) fn parse_embedded(text: &str, part: &str) -> Result<Problem, Diagnostic> {
        problem(text, &tree::from_json(text, part)?)
    }
}
