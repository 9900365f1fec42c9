//! A supervisor of any size.

use super::Engine;
use crate::error::deterministic;
use crate::product::{Tuple, bytes_for, packing};
use crate::symbolic::{Encoding, Rules, Strategy, first_encoding};
use crate::{Budget, Count, Error, Trouble, inherit, supcon};
use std::sync::OnceLock;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Guard, Guards};
use tctkit_diagrams::Set;
use tctkit_models::Model;

/// The result of [`synthesize`]: a supervisor that has been counted, and need not have been listed.
pub struct Synthesis<'a> {
    plants: Vec<&'a Automaton>,
    specs: Vec<&'a Automaton>,
    /// For each of those, its position in the model. The plant of the free events has none.
    positions: Vec<Option<usize>>,
    rules: OnceLock<Rules>,
    found: Found,
}

struct Found {
    states: Count,
    transitions: Count,
    trouble: Option<Trouble>,
    form: Form,
}

enum Form {
    /// With the packed tuple of each state, end to end.
    Listed(Box<Automaton>, Vec<u64>),
    Symbolic(Box<Encoding>, Set),
}

/// The supervisor of [`supcon_components`](crate::supcon_components), by any engine.
///
/// The symbolic engine removes states from a set until the rest is controllable and coreachable, and
/// finds each closure by saturation. It takes milliseconds for 10²⁵ states when each event involves a
/// few components that can be put close together. The problem is NP-hard in the number of components
/// (Gohari and Wonham, 2000), so at worst the diagrams are as large as the product.
///
/// ```
/// use tctkit_automata::Automaton;
/// use tctkit_synthesis::{Budget, Engine, synthesize};
///
/// // Seventy machines, each of which starts and finishes on its own.
/// let machine = |n: u64| Automaton::from_triples(2, [0], [(0, 2 * n + 1, 1), (1, 2 * n, 0)]);
/// let machines: Vec<Automaton> = (0..70).map(machine).collect::<Result<_, _>>()?;
/// let plants: Vec<&Automaton> = machines.iter().collect();
///
/// let supervisor = synthesize(&plants, &[], Engine::Auto, &Budget::default())?;
/// assert_eq!(supervisor.state_count().to_string(), (1u128 << 70).to_string());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn synthesize<'a>(
    plants: &[&'a Automaton],
    specs: &[&'a Automaton],
    engine: Engine,
    budget: &Budget,
) -> Result<Synthesis<'a>, Error> {
    deterministic(&[plants, specs].concat())?;
    let explicit = |budget: &Budget| {
        let (supervisor, keys) = supcon::listed(plants, specs, true, budget)?;
        Ok(Found {
            states: supervisor.automaton.state_count().into(),
            transitions: supervisor.automaton.transition_count().into(),
            trouble: supervisor.trouble,
            form: Form::Listed(Box::new(supervisor.automaton), keys),
        })
    };
    let symbolic = |mut encoding: Encoding, strategy| {
        let states = encoding.supervised(strategy)?;
        let trouble = states.is_empty().then(|| encoding.trouble(&Tuple::pruned(plants, specs)));
        Ok(Found {
            states: encoding.state_count(&states),
            transitions: encoding.transition_count(&states)?,
            trouble: trouble.transpose()?,
            form: Form::Symbolic(Box::new(encoding), states),
        })
    };
    let rules = OnceLock::new();
    let strategies = [Strategy::ReachableFirst, Strategy::ReachableLast];
    let found = engine.run([plants, specs], &rules, &strategies, budget, explicit, symbolic)?;
    let positions = (0..plants.len() + specs.len()).map(Some).collect();
    Ok(Synthesis { plants: plants.to_vec(), specs: specs.to_vec(), positions, rules, found })
}

/// [`synthesize`] for a model. The guards count the components in the model's order.
pub fn synthesize_model<'a>(
    model: &'a Model,
    engine: Engine,
    budget: &Budget,
) -> Result<Synthesis<'a>, Error> {
    deterministic(&model.automata())?;
    let (mut positions, plants): (Vec<_>, Vec<_>) = model.plants().unzip();
    let (later, specs): (Vec<_>, Vec<_>) = model.specs().unzip();
    positions.extend(later);
    Ok(Synthesis { positions, ..synthesize(&plants, &specs, engine, budget)? })
}

impl Synthesis<'_> {
    /// The engine that found it.
    pub fn engine(&self) -> Engine {
        match self.found.form {
            Form::Listed(..) => Engine::Explicit,
            Form::Symbolic(..) => Engine::Symbolic,
        }
    }

    /// The supervisor's number of states.
    pub fn state_count(&self) -> &Count {
        &self.found.states
    }

    /// Its number of transitions.
    pub fn transition_count(&self) -> &Count {
        &self.found.transitions
    }

    /// Why it is empty, when it is.
    pub fn trouble(&self) -> Option<&Trouble> {
        self.found.trouble.as_ref()
    }

    fn operands(&self) -> Vec<&Automaton> {
        [&self.plants[..], &self.specs].concat()
    }

    /// The supervisor as a guard for each controllable event. Its components are the plants and then
    /// the specifications. If it is empty, every guard is false.
    pub fn guards(&mut self, budget: &Budget) -> Result<Guards, Error> {
        let operands = self.operands();
        if self.found.trouble.is_some() {
            let all = Automaton::empty()
                .declaring(operands.iter().flat_map(|one| one.declared_alphabet()).copied());
            let controllable =
                all.declared_alphabet().iter().filter(|event| event.is_controllable());
            let guards = controllable.map(|&event| (event, Guard::Constant(false))).collect();
            return Ok(Guards::new(guards, Vec::new()).expect("an alphabet has each event once"));
        }
        let packing = packing(&operands);
        let rules = self.rules.get_or_init(|| Rules::new(&self.plants, &self.specs));
        let guards = match &mut self.found.form {
            Form::Symbolic(encoding, states) => encoding.guards(rules, states, budget),
            Form::Listed(_, keys) => {
                let mut encoding = first_encoding(rules, budget)?;
                let states = encoding.set_of_keys(&packing, keys)?;
                encoding.guards(rules, &states, budget)
            }
        }?;
        Ok(guards.renumbered(|at| self.positions[at].expect("no guard tests a lone state")))
    }

    /// Fails if the supervisor is too large for [`Synthesis::into_automaton`]. It takes no time.
    pub fn check_listable(&self, budget: &Budget) -> Result<(), Error> {
        let [states, transitions] = [self.state_count(), self.transition_count()]
            .map(|count| count.to_usize().unwrap_or(usize::MAX));
        let bytes = bytes_for(states, transitions, packing(&self.operands()).words());
        let (limit, unit) = match self.found.form {
            Form::Listed(..) => return Ok(()),
            _ if states > budget.max_states() => (budget.max_states(), "states"),
            _ if transitions > Rows::LIMIT => (Rows::LIMIT, "transitions"),
            _ if bytes > budget.max_memory() => (budget.max_memory() / 1_000_000, "MB of memory"),
            _ => return Ok(()),
        };
        let (states, transitions) = (self.state_count().clone(), self.transition_count().clone());
        Err(Error::TooLargeToList { states, transitions, limit, unit })
    }

    /// The supervisor, numbered breadth-first. It is the same from either engine, and only its own
    /// states are visited.
    pub fn into_automaton(self, budget: &Budget) -> Result<Automaton, Error> {
        self.check_listable(budget)?;
        let operands = [&self.plants[..], &self.specs].concat();
        let automaton = match self.found.form {
            Form::Listed(automaton, _) => return Ok(*automaton),
            Form::Symbolic(_, states) if states.is_empty() => Automaton::empty(),
            Form::Symbolic(encoding, states) => {
                let count = self.found.states.to_usize().expect("it is listable");
                let product = encoding.list(
                    &Tuple::pruned(&self.plants, &self.specs),
                    &states,
                    count,
                    budget,
                )?;
                internal::assemble(product.size(), product.rows, product.marked, Vec::new())
            }
        };
        Ok(inherit::supervisor(automaton, &operands))
    }
}
