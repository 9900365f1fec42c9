//! The answers of a controller file. The key of one of its states is the state's number.

use super::error::RunError;
use super::source::{Asked, Candidate, Change, Key, Source};
use crate::{Configuration, Generator, Numbered, Preferences};
use std::collections::BTreeMap;
use std::sync::Arc;

impl Source for Generator {
    fn behaviors(&self) -> Vec<&str> {
        self.behaviors().iter().map(String::as_str).collect()
    }

    fn describe(&self, key: &Key) -> Configuration<'_> {
        self.state(key[0] as usize)
    }

    fn is_safe(&self, key: &Key) -> bool {
        self.is_safe(key[0] as usize)
    }

    fn is_complete(&self) -> bool {
        self.is_complete()
    }

    fn preferences(&self) -> &Preferences {
        static NONE: Preferences = Preferences { kept: Vec::new(), dropped: Vec::new() };
        &NONE
    }

    fn is_ranking(&self) -> bool {
        false
    }

    fn is_alive(&self, _: usize) -> bool {
        true
    }

    fn requests(&self, key: &Key) -> Vec<Asked<'_>> {
        let state = key[0] as usize;
        let served = self.leaving(state).map(|(action, _, to)| (action, self.state(to).target));
        Numbered::from_iter(served.chain(self.unserved(state))).into_iter().collect()
    }

    fn offered(&self, key: &Key, asked: Asked) -> Vec<Candidate> {
        let mut delegations = BTreeMap::<usize, Vec<Key>>::new();
        for (action, behavior, to) in self.leaving(key[0] as usize) {
            if action == asked.0 && self.state(to).target == asked.1 {
                delegations.entry(behavior).or_default().push(vec![to as u64]);
            }
        }
        let candidate = |(behavior, outcomes)| Candidate { behavior, outcomes, expected: None };
        delegations.into_iter().map(candidate).collect()
    }

    fn able(&self, key: &Key, asked: Asked) -> Vec<Candidate> {
        self.offered(key, asked)
    }

    fn danger(&self, _: &Key) -> String {
        "This controller can fail from here.".into()
    }

    fn objection(&self, key: &Key, asked: Asked, behavior: usize) -> Option<String> {
        match self.offered(key, asked).iter().find(|one| one.behavior == behavior) {
            None => Some("The controller file does not give it this request.".into()),
            Some(one) if one.outcomes.iter().all(|next| Source::is_safe(self, next)) => None,
            Some(_) => Some("The controller can fail after that.".into()),
        }
    }

    fn after(
        self: Arc<Self>,
        key: Key,
        change: Change,
    ) -> Result<(Arc<dyn Source>, Key), RunError> {
        let mut wanted = self.describe(&key);
        match change {
            Change::Reached => return Ok((self, key)),
            Change::Environment(state) => wanted.environment = Some(state),
            Change::Behavior { at, alive: true, state: Some(state) } => {
                wanted.behaviors[at] = state
            }
            Change::Behavior { .. } => {
                return Err(RunError::NotInFile("a controller file cannot do without a behavior"));
            }
        }
        let found = self.states().position(|other| other == wanted);
        let at =
            found.ok_or(RunError::NotInFile("the file has no state for that configuration"))?;
        Ok((self, vec![at as u64]))
    }
}
