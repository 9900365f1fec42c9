//! The parts of a `Create` or an `Edit`.

use super::terms::Terms;
use crate::call::{Change, Edit, Procedure};
use tctkit_files::Mistake;
use tctkit_formats::makeit::Term;

/// Longer ones come first. A wrapped line may have lost the space after one.
const KEYWORDS: [&str; 7] = ["mark", "trans", "tran", "vocal", "voc", "states", "unif"];

impl Terms<'_> {
    /// Reads parts such as `[mark 0,1]`, `[tran [0,1,1]]` or, in an `Edit`, `[mark +[0],-[1]]`.
    pub(super) fn edit(&self, parts: &[Term], size: Option<(u64, u64)>) -> Result<Edit, Mistake> {
        let mut edit = Edit { size: size.map(|(states, _)| states), ..Edit::default() };
        for part in parts {
            match part {
                Term::Word(word) if word.eq_ignore_ascii_case("rch") => edit.reachable_only = true,
                Term::List(terms) if terms.is_empty() => {}
                Term::List(terms) => self.part(terms, &mut edit)?,
                Term::Word(_) => return Err(self.form()),
            }
        }
        Ok(edit)
    }

    fn part(&self, terms: &[Term], edit: &mut Edit) -> Result<(), Mistake> {
        let head = self.word(&terms[0])?.to_ascii_lowercase();
        let cut =
            KEYWORDS.into_iter().find_map(|word| Some((word, head.strip_prefix(word)?.trim())));
        let (keyword, rest) = cut.ok_or_else(|| self.form())?;
        let first = (!rest.is_empty()).then(|| Term::Word(rest.into()));
        // Outputs are set, with no sign.
        let is_unsigned =
            self.procedure == Procedure::Create || ["vocal", "voc", "unif"].contains(&keyword);
        let mut adding = is_unsigned.then_some(true);
        for term in first.iter().chain(&terms[1..]) {
            if let Term::Word(sign) = term
                && (sign == "+" || sign == "-")
            {
                adding = Some(sign == "+");
                continue;
            }
            let changes = self.changes(keyword, term)?;
            let adding = adding.ok_or_else(|| self.form())?;
            edit.changes.extend(changes.into_iter().map(|change| (change, adding)));
        }
        Ok(())
    }

    fn changes(&self, keyword: &str, term: &Term) -> Result<Vec<Change>, Mistake> {
        let members = match term {
            Term::List(members) => members,
            Term::Word(_) => std::slice::from_ref(term),
        };
        let pair = || -> Result<[u64; 2], Mistake> {
            let [first, second] = self.tuple(term)?;
            Ok([self.number(first)?, self.number(second)?])
        };
        match keyword {
            "mark" => members.iter().map(|state| self.marker(state)).collect(),
            "states" => members.iter().map(|state| self.number(state).map(Change::State)).collect(),
            "trans" | "tran" => {
                let [source, event, target] = self.tuple(term)?;
                let triple =
                    [self.number(source)?, self.event(event)?.label().into(), self.number(target)?];
                Ok(vec![Change::Transition(triple)])
            }
            "unif" => Ok(vec![Change::Unify(pair()?)]),
            _ => Ok(vec![Change::Vocal(pair()?)]),
        }
    }

    fn marker(&self, term: &Term) -> Result<Change, Mistake> {
        match term {
            Term::Word(word) if word == "*" || word.eq_ignore_ascii_case("all") => {
                Ok(Change::AllMarkers)
            }
            _ => self.number(term).map(Change::Marker),
        }
    }
}
