//! Checks a supervisor against the plant it was made for.

use super::{Export, PlantKind};
use crate::{Error, Flaw, Fragment, Generator};
use fixedbitset::FixedBitSet;
use tctkit_automata::{Automaton, Event, internal};
use tctkit_synthesis::{
    Budget, Coupling, Numbering, allevents, condat, difference, meet, supcon, survey,
};

/// A supervisor, imported.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// What it amounts to.
    pub result: Imported,
    /// How it had to be run with the plant.
    pub coupling: Coupling,
    /// If it allows less than the supremal supervisor: a shortest string that it lacks. For an
    /// empty supervisor of a solvable problem, that is the empty string.
    pub lacks: Option<Vec<Event>>,
}

/// What a supervisor amounts to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Imported {
    /// It is empty.
    Unrealizable,
    /// It is a supervisor of the composition plant.
    Generator(Box<Generator>),
    /// It is a supervisor of the maximal composition plant.
    Fragment(Box<Fragment>),
}

fn refuse(flaw: Flaw, witness: Option<Vec<Event>>) -> Result<(), Error> {
    witness.map_or(Ok(()), |witness| Err(Error::Supervisor { flaw, witness }))
}

/// A shortest string of `larger` that its sublanguage `smaller` lacks, markings aside.
fn lacking(
    larger: &Automaton,
    smaller: &Automaton,
    budget: &Budget,
) -> Result<Option<Vec<Event>>, Error> {
    let unmarked = |a: &Automaton| {
        internal::assemble(
            a.state_count(),
            internal::rows(a).clone(),
            FixedBitSet::new(),
            Vec::new(),
        )
    };
    Ok(difference(&unmarked(larger), &unmarked(smaller), budget)?.map(|found| found.witness))
}

impl Export {
    /// Turns a supervisor of this export into a controller generator or a fragment.
    ///
    /// State numbers are not trusted: the supervisor is run in step with the plant, so it may be
    /// renumbered, minimized or reduced. One that fails as a `meet` and holds as a `sync` is taken
    /// as a `sync`. It must be controllable and nonblocking, and must keep the constraints.
    ///
    /// # Errors
    ///
    /// The automaton is no supervisor of this plant, or a limit was reached.
    pub fn import(&self, supervisor: &Automaton, budget: &Budget) -> Result<Import, Error> {
        let within_alphabet = meet(&[supervisor, &allevents(&self.plant)?], budget)?;
        refuse(Flaw::OtherPlant, lacking(supervisor, &within_alphabet, budget)?)?;
        let (coupling, closed_loop) = match self.closed_loop(supervisor, Coupling::Meet, budget) {
            Ok(closed_loop) => (Coupling::Meet, closed_loop),
            Err(as_meet @ Error::Supervisor { .. }) => {
                match self.closed_loop(supervisor, Coupling::Sync, budget) {
                    Err(Error::Supervisor { .. }) => return Err(as_meet),
                    as_sync => (Coupling::Sync, as_sync?),
                }
            }
            Err(error) => return Err(error),
        };
        let lacks = lacking(&self.supremal(budget)?, &closed_loop, budget)?;
        let result = match self.kind {
            _ if closed_loop.is_empty() => Imported::Unrealizable,
            PlantKind::Composition | PlantKind::Components => {
                Imported::Generator(self.fold_generator(&closed_loop, budget)?.into())
            }
            PlantKind::Maximal => {
                let folded = self.fold_fragment(&closed_loop);
                Imported::Fragment(Fragment::new(&self.model.problem, &folded, budget)?.into())
            }
        };
        Ok(Import { result, coupling, lacks })
    }

    pub(crate) fn supremal(&self, budget: &Budget) -> Result<Automaton, Error> {
        Ok(supcon(&self.plant, &self.spec, Numbering::BreadthFirst, budget)?.automaton)
    }

    /// The plant and the specification under `supervisor`, if it is a valid one.
    fn closed_loop(
        &self,
        supervisor: &Automaton,
        coupling: Coupling,
        budget: &Budget,
    ) -> Result<Automaton, Error> {
        let supervised = coupling.closed_loop(&self.plant, supervisor, budget)?;
        refuse(Flaw::Uncontrollable, condat(&self.plant, &supervised, budget)?.witness)?;
        let specified = meet(&[&supervised, &self.spec], budget)?;
        refuse(Flaw::BreaksConstraint, lacking(&supervised, &specified, budget)?)?;
        refuse(Flaw::Blocking, survey(&specified).blocking_witness)?;
        Ok(specified)
    }
}
