//! Which events an observer sees.

use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event};
use tctkit_files::Error;

/// Which events an observer sees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Projection {
    /// All but these.
    Null(Vec<Event>),
    /// Only these.
    Image(Vec<Event>),
    /// Only those of one more operand, which comes last.
    ImageOfLast,
    /// All but those that the operands declare unobservable.
    Declared,
}

pub(super) fn alphabet(operands: &[&Automaton]) -> BTreeSet<Event> {
    operands.iter().flat_map(|operand| operand.declared_alphabet()).copied().collect()
}

impl Projection {
    /// The operands proper, and the events that are hidden in them.
    pub(crate) fn null<'a, 'b>(
        &self,
        operands: &'a [&'b Automaton],
    ) -> Result<(&'a [&'b Automaton], Vec<Event>), Error> {
        let outside = |image: &[Event], operands: &[&Automaton]| {
            let image: BTreeSet<Event> = image.iter().copied().collect();
            alphabet(operands).difference(&image).copied().collect()
        };
        Ok(match (self, operands) {
            (Projection::Null(null), _) => (operands, null.clone()),
            (Projection::Image(image), _) => (operands, outside(image, operands)),
            (Projection::ImageOfLast, [proper @ .., last]) => {
                (proper, outside(last.declared_alphabet(), proper))
            }
            (Projection::ImageOfLast | Projection::Declared, _) => {
                let declared = operands.iter().flat_map(|operand| operand.unobservable_events());
                let declared: BTreeSet<Event> = declared.copied().collect();
                if declared.is_empty() {
                    return Err(Error::NoSight);
                }
                (operands, declared.into_iter().collect())
            }
        })
    }

    /// The events that are seen, with those that `operands` lack.
    pub(super) fn image(&self, operands: &[&Automaton]) -> Result<Vec<Event>, Error> {
        Ok(match (self, operands) {
            (Projection::Image(image), _) => image.clone(),
            (Projection::ImageOfLast, [.., last]) => last.declared_alphabet().to_vec(),
            _ => {
                let (proper, null) = self.null(operands)?;
                alphabet(proper).into_iter().filter(|event| !null.contains(event)).collect()
            }
        })
    }
}
