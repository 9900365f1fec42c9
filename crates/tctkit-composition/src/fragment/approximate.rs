//! The choice of a construction, and the fragment that comes of it.

use super::loss::{self, Loss};
use super::simulation::{self, Simulation};
use super::target::as_lts;
use super::{retarget, sets};
use crate::lts::Lts;
use crate::{Engine, Error, Export, PlantKind, Problem, compose};
use tctkit_synthesis::Budget;

/// The largest part of a target that can be realized.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// The problem with the fragment as its target.
    pub problem: Problem,
    /// What the fragment lacks, or `None` when it is simulation-equivalent to the target.
    pub loss: Option<Loss>,
}

/// The largest target, up to simulation, that the problem's target simulates and that has a
/// composition. It may be nondeterministic, and it is minimized.
///
/// Where the target or the constraints list final states, it offers only what can be finished.
/// It is `None` when not even doing nothing is allowed.
///
/// A realizable target is its own fragment. Preferences play no part. For a few deterministic
/// behaviors this folds the supervisor of the maximal composition plant (Felli,
/// Yadav and Sardina). For others it is the set construction of Yadav, Felli, De Giacomo and
/// Sardina (2013), which is doubly exponential at worst and stops at [`Error::SetLimit`].
pub fn approximate(problem: &Problem, budget: &Budget) -> Result<Option<Fragment>, Error> {
    if problem.environment.is_some() {
        return Err(Error::FragmentWithEnvironment);
    }
    if let Some(behavior) =
        problem.nondeterministic_behavior().filter(|_| !problem.constraints.is_empty())
    {
        return Err(Error::FragmentWithConstraints { behavior });
    }
    let bare = &Problem { preferences: Vec::new(), ..problem.clone() };
    let is_realizable = |budget: &Budget| Ok(compose(bare, Engine::Auto, budget)?.is_realizable());
    let fragment = if problem.demands_progress() {
        // Only the plant knows of runs that finish the target's task and the constraints' together.
        by_plant(bare, budget)?
    } else if sets::if_soon(budget, is_realizable)? == Some(true) {
        Some(as_lts(&problem.target))
    } else if problem.nondeterministic_behavior().is_some() {
        sets::construct(bare, budget)?
    } else {
        match by_plant(bare, &budget.clone().with_max_states(SMALL_PLANT.min(budget.max_states())))
        {
            Err(Error::Synthesis(tctkit_synthesis::Error::StateLimit { .. })) => {
                sets::construct(bare, budget)?
            }
            folded => folded?,
        }
    };
    fragment.map(|fragment| Fragment::new(problem, &fragment, budget)).transpose()
}

/// Up to this size the fragment comes from the same plant as in TCT, and so has the same numbering.
const SMALL_PLANT: usize = 1_000_000;

fn by_plant(problem: &Problem, budget: &Budget) -> Result<Option<Lts>, Error> {
    let export = Export::new(problem, PlantKind::Maximal, budget)?;
    let supervisor = export.supremal(budget)?;
    Ok((!supervisor.is_empty()).then(|| export.fold_fragment(&supervisor)))
}

impl Fragment {
    /// Minimizes `fragment`, whose tags are target states, and compares it with the target.
    pub(crate) fn new(
        problem: &Problem,
        fragment: &Lts,
        budget: &Budget,
    ) -> Result<Fragment, Error> {
        let is_final = |state: u32| problem.target.is_final(state as usize);
        let target = as_lts(&problem.target);
        let coarse = fragment.bisimulation_quotient(|state| is_final(state).into());
        // An exact fragment is minimized from the target, which is small and has the user's names.
        let exact = Simulation::new(&target, &coarse, |a, b| is_final(a) == is_final(b), budget)?
            .holds(0, 0);
        let minimal =
            simulation::minimize(if exact { &target } else { &coarse }, is_final, budget)?;
        let mut smallest = retarget::with_target(problem, &minimal);
        // Simulation does not preserve the existence of a run to the constraints' final states.
        // Bisimulation does.
        if problem.demands_progress()
            && !compose(
                &Problem { preferences: Vec::new(), ..smallest.clone() },
                Engine::Auto,
                budget,
            )?
            .is_realizable()
        {
            smallest = retarget::with_target(problem, &coarse);
        }
        Ok(Fragment {
            problem: smallest,
            loss: loss::find(&target, &minimal, &problem.actions, budget)?,
        })
    }
}
