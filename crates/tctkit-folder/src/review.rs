//! What a person should know about a supervisor from components.

use crate::{Error, Finding, reasons, words};
use tctkit_models::Model;
use tctkit_synthesis::{Blame, Budget, NeverAllowed, Solution, blame};

pub struct Review {
    /// Why it is empty, if it is: the trouble with the blamed requirements alone.
    pub finding: Finding,
    pub blame: Option<Blame>,
    pub warnings: Vec<String>,
}

impl Review {
    pub fn of(model: &Model, found: &mut Solution, budget: &Budget) -> Result<Review, Error> {
        let (names, mut warnings) = (model.names(), Vec::new());
        if let Some(trouble) = found.trouble() {
            let blame = blame(model, budget)?;
            let finding =
                Finding::Trouble(blame.as_ref().map_or(trouble, |blame| &blame.trouble).clone());
            return Ok(Review { finding, blame, warnings });
        }
        let NeverAllowed { held_back: never, undecided } =
            found.never_allowed(model, budget)?.unwrap_or_default();
        if !never.is_empty() {
            let events =
                Vec::from_iter(never.iter().map(|one| reasons::spelled(&[one.event], names)))
                    .join(", ");
            let mut text = format!(
                "the supervisor never allows these events, which the plant could do: {events}"
            );
            for (event, (after, why)) in
                never.iter().filter_map(|one| Some((one.event, one.reason.as_ref()?)))
            {
                text += &format!(
                    "\n  {}, {}",
                    reasons::place(after, names),
                    reasons::why(event, why, names)
                );
            }
            warnings.push(text);
        }
        if !undecided.is_empty() {
            let events =
                words::some(undecided.iter().map(|&event| model.parts().event_name(event)));
            warnings.push(format!(
                "these events never occur under the supervisor, and the search for whether the plant could do them was cut short: {events}"
            ));
        }
        Ok(Review { finding: Finding::Nothing, blame: None, warnings })
    }

    /// Who is to blame, in words.
    pub fn verdict(&self) -> Option<String> {
        let Blame { names, is_least, by, trouble, .. } = self.blame.as_ref()?;
        let who = match &names[..] {
            [] => "The plants alone leave it empty.".into(),
            [only] => format!("To blame: {only}, which alone leaves it empty."),
            _ if *is_least => format!(
                "To blame: {}, which together leave it empty; none can be spared.",
                words::some(names)
            ),
            _ => format!("To blame: {}, which together leave it empty.", words::some(names)),
        };
        let role = if matches!(trouble, tctkit_synthesis::Counterexample::Blocking { .. }) {
            "Stuck there:"
        } else {
            "It is refused by"
        };
        let there =
            if by.is_empty() { String::new() } else { format!(" {role} {}.", words::some(by)) };
        Some(format!(
            "{who}{there}{}",
            if *is_least { "" } else { " The search was cut short, so fewer may do." }
        ))
    }
}
