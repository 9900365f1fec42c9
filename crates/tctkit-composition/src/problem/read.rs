//! Resolves the names in a problem file.

use super::look_alike::Spellings;
use super::read_constraint::ConstraintReader;
use super::read_system::{Parts, system};
use super::row::{ANY_ACTION, Role, spell_out};
use super::tree::{self, Located, Node};
use super::whole::Copies;
use super::{Diagnostic, Mistake, Problem, System, slips, tidy};
use crate::Numbered;

#[derive(Default)]
struct Reader<'a> {
    /// Whether `*` is a plain action also in the environment.
    keeps_star: bool,
    actions: Numbered<String>,
    behaviors: Numbered<String>,
    /// For each table of a behavior, the position of its first copy and its parts.
    behavior_tables: Vec<(usize, Parts<'a>)>,
    copies: Vec<Copies>,
    environment_states: Option<Numbered<String>>,
    action_spellings: Spellings,
    warnings: Vec<Located>,
}

impl<'a> Reader<'a> {
    fn read(mut self, text: &str, root: &'a Node) -> Result<Problem, Diagnostic> {
        let placed = |(offset, mistake): Located| mistake.at(text, offset);
        let problem = self.problem(root).map_err(placed)?;
        let warnings = self.warnings.into_iter().take(slips::MOST_WARNINGS).map(placed).collect();
        Ok(Problem { warnings, ..problem })
    }

    fn problem(&mut self, root: &'a Node) -> Result<Problem, Located> {
        let [target, tables, environment, constraints, preferences] =
            root.fields(["target", "behavior", "environment", "constraint", "preference"])?;
        let environment = environment.map(|table| {
            let [initial, transitions] = table.fields(["initial", "transitions"])?;
            Parts::new(table, Role::Environment, [initial, transitions, None])
        });
        let mut environment_parts = environment.transpose()?;
        self.environment_states = environment_parts.as_ref().map(Parts::states).transpose()?;

        let table = root.require("target", target)?;
        let fields = table.fields(["initial", "transitions", "final"])?;
        let target_parts = Parts::new(table, Role::Target, fields)?;
        let target = self.actor("target", &target_parts)?;
        target_parts.isolated_initial(&target).map_or(Ok(()), Err)?;
        let mut behaviors = Vec::new();
        let tables = root.require("behavior", tables)?;
        for table in tables.list("a list of behaviors: write [[behavior]]")? {
            self.behavior(table, &mut behaviors)?;
        }
        let environment = environment_parts.as_mut().map(|parts| {
            if !self.keeps_star && !self.actions.contains(ANY_ACTION) {
                parts.transitions = spell_out(&parts.transitions, &target_parts.transitions);
            }
            let system = self.actor("environment", parts)?;
            parts.isolated_initial(&system).map_or(Ok(system), Err)
        });
        let environment = environment.transpose()?;
        let mut reader = ConstraintReader::new(&self.actions, &self.behaviors, &mut self.warnings);
        let constraints = reader.constraints(constraints)?;
        let preferences = reader.preferences(preferences)?;

        let problem = Problem {
            actions: self.actions.iter().cloned().collect(),
            target,
            behaviors,
            copies: std::mem::take(&mut self.copies),
            environment,
            constraints,
            preferences,
            warnings: Vec::new(),
        };
        let behaviors = self.behavior_tables.iter();
        let behaviors =
            Vec::from_iter(behaviors.map(|(at, parts)| (&problem.behaviors[*at], parts)));
        let environment = problem.environment().zip(environment_parts.as_ref());
        slips::find(&problem, &target_parts, &behaviors, environment, &mut self.warnings);
        Ok(problem)
    }

    /// Adds to `behaviors` the one that `table` describes, or its copies.
    fn behavior(&mut self, table: &'a Node, behaviors: &mut Vec<System>) -> Result<(), Located> {
        let [name, count, shared @ ..] =
            table.fields(["name", "count", "initial", "transitions", "final"])?;
        let node = table.require("name", name)?;
        let (name, first) = (node.text()?, behaviors.len());
        let mut names = vec![name.to_owned()];
        if let Some(count) = count {
            let is_count = |count: f64| count.fract() == 0.0 && (1.0..=1000.0).contains(&count);
            let count = count.number("a count: a whole number from 1 to 1000", is_count)? as usize;
            names = (1..=count).map(|number| format!("{name}{number}")).collect();
            self.copies.push(Copies { name: name.into(), first, count });
        }
        if let Some(name) = names.iter().find(|&name| !self.behaviors.insert(name.clone())) {
            return Err((node.offset, Mistake::Duplicate { what: "behavior", name: name.clone() }));
        }
        let parts = Parts::new(table, Role::Behavior, shared)?;
        let system = self.actor(name, &parts)?;
        // A behavior that can do nothing leaves the problem meaningful, so this only warns.
        self.warnings.extend(parts.isolated_initial(&system));
        behaviors.extend(names.into_iter().map(|name| system.renamed(name)));
        self.behavior_tables.push((first, parts));
        Ok(())
    }

    /// A system whose transitions carry actions.
    fn actor(&mut self, name: &str, parts: &Parts) -> Result<System, Located> {
        let mut states = Spellings::default();
        states.note(parts.initial);
        for row in &parts.transitions {
            let found = [
                states.note(row.from),
                self.action_spellings.note(row.action),
                states.note(row.to),
            ];
            self.warnings.extend(found.into_iter().flatten());
        }
        let actions = &mut self.actions;
        let action = |node: &Node| Ok(actions.insert_full(node.text()?.into()).0 as u32);
        system(name, parts, self.environment_states.as_ref(), action)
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
        Reader::default().read(&text, &tree)
    }

    /// Reads the JSON problem that is the subslice `part` of an export's `text`.
    ///
    /// An export has each `*` of the environment spelled out. One that is left comes from a release
    /// in which it was a plain action, and must give the same plant as then.
    pub(crate) fn parse_embedded(text: &str, part: &str) -> Result<Problem, Diagnostic> {
        Reader { keeps_star: true, ..Reader::default() }.read(text, &tree::from_json(text, part)?)
    }
}
