//! A model as the two automata that TCT's Supcon takes.

use std::path::Path;
use tctkit_automata::events::Labeller;
use tctkit_automata::{Automaton, EventNames};
use tctkit_files::{Destination, Error, FileStore, Filling, Item, Job, Transaction, words};
use tctkit_formats::Format;
use tctkit_models::Model;
use tctkit_synthesis::{self as synthesis, Budget, Engine};

/// The file that marks a folder as the export of a composition problem.
pub const MANIFEST: &str = "composition.json";
/// What a folder's record calls every kind of export.
pub const EXPORT: &str = "export";

/// If the sync of the plants or of the specifications is larger, their joint behavior is listed. TCT
/// stalls near this size.
const LARGE: usize = 200_000;

/// Supcon of these two is the model's supervisor.
pub struct Pair {
    pub plant: Automaton,
    pub spec: Automaton,
    pub names: EventNames,
    /// The event that stands for any breach of a specification, if PLANT has one.
    pub violation: Option<String>,
}

impl Pair {
    /// For plain automata, the sync of the plants and that of the specifications. A guard may read
    /// a specification's state, so for any other model PLANT is the joint behavior of all. Where that
    /// breaks a specification it has one more uncontrollable event, and SPEC allows all but that.
    pub fn of(model: &Model, budget: &Budget) -> Result<Pair, Error> {
        if let Some(goal) = model.parts().goals.first() {
            let cause = format!(
                "TCT has no reachability requirements, so it cannot be given `{}`",
                goal.name
            );
            return Err(synthesis::Error::Unfit { cause }.into());
        }
        // The supervisor is a part of either, so this refuses at once what would take long to refuse.
        synthesis::synthesize_model(model, Engine::Auto, budget)?.check_listable(budget)?;
        if model.is_plain() && model.automata().iter().all(|one| one.forbidden_states().is_empty())
        {
            match Pair::apart(model, &budget.with_at_most_states(LARGE)) {
                Err(synthesis::Error::StateLimit { .. }) => {}
                pair => return Ok(pair?),
            }
        }
        let joint = synthesis::list_model(model, budget)?;
        if let Some(choice) = words::nondeterminism(&joint, model.names()) {
            let cause = format!("the model {choice}, and TCT takes only deterministic automata");
            return Err(synthesis::Error::Unfit { cause }.into());
        }
        let mut pair = Pair {
            spec: synthesis::allevents(&joint.clone().without_declarations())?,
            plant: joint.clone().without_declarations(),
            names: model.names().clone(),
            violation: None,
        };
        if !joint.forbidden_states().is_empty() {
            let mut name = String::from("violation");
            while pair.names.label(&name).is_some() {
                name.push('_');
            }
            let mut labeller = Labeller::after(pair.names);
            labeller.reserve(model.events());
            let event = labeller
                .give_any(&name, false, true)
                .map_err(|clash| synthesis::Error::Unfit { cause: clash.to_string() })?;
            let loops = joint.forbidden_states().iter().map(|&state| (state, event, state));
            let triples = joint.transitions().chain(loops).map(|(source, event, target)| {
                (source.index() as u64, event.label().into(), target.index() as u64)
            });
            let marked = joint.marked_states().map(|state| state.index() as u64);
            pair.plant = Automaton::from_triples(joint.state_count() as u64, marked, triples)?;
            (pair.names, pair.violation) = (labeller.into_names(), Some(name));
        }
        Ok(pair)
    }

    /// Adds PLANT and SPEC in `folder` to `transaction`, as ADS and in this binary `dialect`.
    pub fn stage(
        &self,
        folder: &Path,
        dialect: Format,
        store: &mut FileStore,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        transaction.make_folder(folder)?;
        transaction.fill(Filling::new(folder, Job::replacing(EXPORT)));
        let mut files = Vec::new();
        for format in [dialect, Format::Ads] {
            for (name, automaton) in [("PLANT", &self.plant), ("SPEC", &self.spec)] {
                let path =
                    folder.join(name).with_extension(format.extension(false).unwrap_or_default());
                files.push((
                    Destination::new(&path, Some(format), format)?,
                    Item::Automaton(automaton),
                ));
            }
        }
        let files = Vec::from_iter(files.iter().map(|(to, item)| (to, *item)));
        store.stage(&files, &self.names, transaction)
    }

    fn apart(model: &Model, budget: &Budget) -> Result<Pair, synthesis::Error> {
        let plant =
            synthesis::sync(&Vec::from_iter(model.plants().map(|(_, plant)| plant)), budget)?
                .without_declarations();
        // TCT forbids the plant's events that the specification lacks.
        let all = synthesis::allevents(&plant)?;
        let specs = model.specs().map(|(_, spec)| spec).chain([&all]);
        let spec = synthesis::sync(&Vec::from_iter(specs), budget)?.without_declarations();
        Ok(Pair { plant, spec, names: model.names().clone(), violation: None })
    }
}
