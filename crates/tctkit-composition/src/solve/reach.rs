//! Counts the controller generator's states on BDDs, so that one too large to list is refused in
//! seconds and not after filling the memory.

use super::encoding::Set;
use super::symbolic::Symbolic;
use crate::Error;
use crate::model::{Model, field_sizes};
use oxidd::util::AllocResult;
use oxidd::{BooleanFunction, HasWorkers, WorkerPool};
use tctkit_synthesis::Budget;

/// A generator that is still small after this many steps is left to the listing to count.
const STEPS: usize = 200;

pub(super) fn check_size(symbolic: &Symbolic, model: &Model, budget: &Budget) -> Result<(), Error> {
    let limit = budget.max_states();
    if field_sizes(&model.problem).map(|size| size as f64).product::<f64>() <= limit as f64 {
        return Ok(());
    }
    // Without room for the count, the listing finds out by itself.
    let reached =
        symbolic.encoding.manager.workers().install(|| count_up_to(symbolic, model, limit as f64));
    Ok(budget.check("the controller generator", 1, reached.unwrap_or(0.0) as usize)?)
}

/// The number of reachable safe configurations, or some number on the way to it.
fn count_up_to(symbolic: &Symbolic, model: &Model, limit: f64) -> AllocResult<f64> {
    let encoding = &symbolic.encoding;
    let mut reached = vec![encoding.none.clone(); symbolic.places.len()];
    reached[0] = encoding.product(|_, state| state == 0)?;
    let mut counts = vec![0.0; reached.len()];
    let mut changed = vec![0];
    for _ in 0..STEPS {
        for place in std::mem::take(&mut changed) {
            for (request, (_, next_places)) in symbolic.requests[place].iter().enumerate() {
                let image = image(symbolic, model, &reached[place], place, request)?;
                for &next in next_places {
                    let grown = reached[next].or(&image)?;
                    if grown != reached[next] {
                        counts[next] = count(symbolic, &grown)?;
                        reached[next] = grown;
                        changed.push(next);
                    }
                }
            }
        }
        changed.sort_unstable();
        changed.dedup();
        if counts.iter().sum::<f64>() > limit {
            break;
        }
    }
    Ok(counts.iter().sum())
}

fn count(symbolic: &Symbolic, set: &Set) -> AllocResult<f64> {
    let encoding = &symbolic.encoding;
    encoding.sweep(
        set.clone(),
        &mut Vec::new(),
        |set, behavior| encoding.split(set, behavior),
        |set| f64::from(set.satisfiable()),
        |_, _, counts| Ok(counts.iter().copied().sum()),
    )
}

/// The tuples that a safe delegation of the request can lead to from `from`.
fn image(
    symbolic: &Symbolic,
    model: &Model,
    from: &Set,
    place: usize,
    request: usize,
) -> AllocResult<Set> {
    let encoding = &symbolic.encoding;
    let (action, environment) = (symbolic.requests[place][request].0, symbolic.places[place].1);
    encoding.sweep(
        (from.clone(), symbolic.safe_after(place, request)?),
        &mut Vec::new(),
        |(from, safe), at| {
            encoding.split(from, at).into_iter().zip(encoding.split(safe, at)).collect()
        },
        |_| encoding.none.clone(),
        |behavior, parts, by_later| {
            let mut images: Vec<Set> = by_later.iter().map(|&set| set.clone()).collect();
            for (state, (from, _)) in (0..).zip(parts) {
                let outcomes =
                    || model.problem.behaviors[behavior].successors(state, action, environment);
                let moving = from
                    .and(&encoding.meet_of_some(outcomes().map(|next| &parts[next as usize].1))?)?;
                for next in outcomes() {
                    images[next as usize] = images[next as usize].or(&moving)?;
                }
            }
            encoding.join(images, behavior)
        },
    )
}
