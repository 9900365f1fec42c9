//! The choice of a construction, and the fragment that comes of it.

use super::loss::{self, Loss};
use super::sets::{Construction, if_soon};
use super::simulation::{self, Simulation};
use super::target::{Paired, as_lts, unfold};
use super::{partial, retarget};
use crate::lts::Lts;
use crate::model::Model;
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
    /// The environment's state at each request of the loss. It is empty without an environment.
    pub lost_under: Vec<String>,
    /// `None` if it is the largest. If that one is too large to write, this one has every request
    /// sequence of it up to this length.
    pub depth: Option<usize>,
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
/// Sardina (2013), which is doubly exponential at worst. At its limits, the result is a smaller
/// fragment with a [`depth`](Fragment::depth). Under an environment, the fragment has guards.
///
/// # Errors
///
/// The behaviors are nondeterministic under constraints, or a limit was reached.
pub fn approximate(problem: &Problem, budget: &Budget) -> Result<Option<Fragment>, Error> {
    if let Some(behavior) =
        problem.nondeterministic_behavior().filter(|_| !problem.constraints.is_empty())
    {
        return Err(Error::FragmentWithConstraints { behavior });
    }
    let bare = &Problem { preferences: Vec::new(), ..problem.clone() };
    let is_realizable = |budget: &Budget| Ok(compose(bare, Engine::Auto, budget)?.is_realizable());
    let model = &Model::new(bare);
    let has_environment = problem.environment.is_some();
    // A composition need not be able to finish the target's task and the constraints' together.
    let asks_more = problem.demands_progress() && problem.target.finals.is_some();
    let fragment = if problem.demands_progress() && !has_environment {
        by_plant(bare, budget)?
    } else if !asks_more && if_soon(VERDICT_WORK, budget, is_realizable)? == Some(true) {
        Some(as_lts(model))
    } else if has_environment || problem.nondeterministic_behavior().is_some() {
        return by_sets(problem, model, budget);
    } else {
        match by_plant(bare, &budget.with_at_most_states(SMALL_PLANT)) {
            Err(Error::Synthesis(tctkit_synthesis::Error::StateLimit { .. })) => {
                return by_sets(problem, model, budget);
            }
            folded => folded?,
        }
    };
    fragment.map(|fragment| Fragment::new(problem, &fragment, budget)).transpose()
}

fn by_sets(problem: &Problem, model: &Model, budget: &Budget) -> Result<Option<Fragment>, Error> {
    let Some(mut sets) = Construction::new(model, budget)? else { return Ok(None) };
    match sets.supremal(budget) {
        Err(Error::SetLimit { .. }) => by_part(problem, &mut sets, usize::MAX, budget).map(Some),
        found => found?.map(|fragment| Fragment::new(problem, &fragment, budget)).transpose(),
    }
}

fn by_part(
    problem: &Problem,
    sets: &mut Construction,
    room: usize,
    budget: &Budget,
) -> Result<Fragment, Error> {
    let (part, depth) = partial::construct(sets, room, budget)?;
    let fragment = Fragment::new(problem, &part, budget)?;
    Ok(Fragment { depth: fragment.loss.as_ref().map(|_| depth), ..fragment })
}

/// What [`approximate`] gives at its limits, with `room` for only so many states and requests. It is for tests.
#[doc(hidden)]
pub fn approximate_in_part(
    problem: &Problem,
    room: usize,
    budget: &Budget,
) -> Result<Option<Fragment>, Error> {
    let sets = Construction::new(&Model::new(problem), budget)?;
    sets.map(|mut sets| by_part(problem, &mut sets, room, budget)).transpose()
}

/// The work for finding out whether the whole target is realizable, a few seconds.
const VERDICT_WORK: usize = 1_500_000_000;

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
        let model = &Model::new(problem);
        let target = as_lts(model);
        let target = Paired::new(model, &target).prune(&target, |_| false);
        let coarse = fragment.bisimulation_quotient(|state| is_final(state).into());
        let asked = unfold(model, &target);
        // An exact fragment is minimized from the target, which is small and has the user's names.
        let alike = |a, b| is_final(a) == is_final(b);
        let exact = Simulation::new(&asked, &unfold(model, &coarse), alike, budget)?.holds(0, 0);
        let minimal =
            simulation::minimize(if exact { &target } else { &coarse }, is_final, budget)?;
        let mut smallest = retarget::with_target(model, &minimal);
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
            smallest = retarget::with_target(model, &coarse);
        }
        let (loss, lost_under) =
            loss::find(problem, &asked, &unfold(model, &minimal), budget)?.unzip();
        Ok(Fragment {
            problem: smallest,
            loss,
            lost_under: lost_under.unwrap_or_default(),
            depth: None,
        })
    }
}
