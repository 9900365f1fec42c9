//! A cover with its common tests taken out.

use super::cover::Cube;
use std::collections::BTreeMap;

pub(super) enum Formula {
    /// A component, and which of its states pass.
    Test(usize, Vec<bool>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    /// That one of `cubes` holds. The test that most of them share is written once, and so on.
    pub fn of(mut cubes: Vec<Cube>) -> Formula {
        let mut alternatives = Vec::new();
        while !cubes.is_empty() {
            let mut uses: BTreeMap<(usize, Vec<bool>), usize> = BTreeMap::new();
            cubes.iter().flatten().for_each(|(&component, states)| {
                *uses.entry((component, states.clone())).or_default() += 1
            });
            let common = uses
                .into_iter()
                .rev()
                .max_by_key(|&(_, count)| count)
                .filter(|_| cubes.iter().all(|cube| !cube.is_empty()));
            let Some(((component, states), _)) = common else { return Formula::All(Vec::new()) };
            let mut sharing: Vec<Cube> =
                cubes.extract_if(.., |cube| cube.get(&component) == Some(&states)).collect();
            sharing.iter_mut().for_each(|cube| _ = cube.remove(&component));
            let mut parts = vec![Formula::Test(component, states)];
            match Formula::of(sharing) {
                Formula::All(more) => parts.extend(more),
                rest => parts.push(rest),
            }
            alternatives.push(if parts.len() == 1 { parts.remove(0) } else { Formula::All(parts) });
        }
        if alternatives.len() == 1 { alternatives.remove(0) } else { Formula::Any(alternatives) }
    }

    pub fn negated(self) -> Formula {
        let each = |parts: Vec<Formula>| parts.into_iter().map(Formula::negated).collect();
        match self {
            Formula::Test(component, states) => {
                Formula::Test(component, states.iter().map(|passes| !passes).collect())
            }
            Formula::All(parts) => Formula::Any(each(parts)),
            Formula::Any(parts) => Formula::All(each(parts)),
        }
    }
}
