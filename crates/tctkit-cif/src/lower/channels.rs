//! The range of a value that a channel carries.
//!
//! A receiver's expressions are checked for the values of the channel's type: that no divisor is zero,
//! no index lies outside its list, and no case is missing. But the receiver gets what was sent, even if
//! that lies outside the type. So where a check rested on the type, every sender must keep to it.

use crate::error::Outcome;
use crate::source::Span;
use std::collections::HashMap;
use tctkit_automata::Event;
use tctkit_models::internal::{Domain, Expr, Exprs, Node};

/// What is known so far of the ends of each channel.
#[derive(Default)]
pub struct Channels {
    /// The channel whose receiver's updates are being lowered.
    pub receiving: Option<Event>,
    /// A receiver's expression whose check rested on the type.
    relying: HashMap<Event, Span>,
    /// The sent values that may lie outside the type.
    exceeding: Vec<(Event, Span)>,
}

impl Channels {
    /// Notes that a check of the expression at `span` rested on the bounds of `expr`.
    pub fn rely_on_bounds(&mut self, exprs: &Exprs, expr: Expr, span: Span) {
        let Some(channel) = self.receiving else { return };
        if exprs.below([expr]).into_iter().any(|part| matches!(exprs.node(part), Node::Received(_)))
        {
            self.relying.entry(channel).or_insert(span);
        }
    }

    /// Notes that a value within `bounds` is sent at `span`, on a `channel` whose type has this `domain`.
    pub fn note_sent(&mut self, channel: Event, bounds: [i64; 2], domain: &Domain, span: Span) {
        let ([low, high], [least, greatest]) = (bounds, domain.bounds());
        if low < least || high > greatest {
            self.exceeding.push((channel, span));
        }
    }

    /// Refuses a sender that may break what a receiver relies on.
    pub fn check(&self) -> Outcome<()> {
        for (channel, sent) in &self.exceeding {
            if let Some(used) = self.relying.get(channel) {
                return sent.unsupported(format_args!(
                    "a sent value that can lie outside the channel's type, on which line {} relies; bound it with `min` and `max`",
                    used.line
                ));
            }
        }
        Ok(())
    }
}
