//! The annotation `@requirement:reachable(P)`. The tokens have no other.

use super::expressions::term;
use super::input::{Input, Parsed, word};
use super::tree::Term;
use crate::tokens::Kind;

/// The predicate of the annotation that comes next.
pub fn goal(start: Input) -> Parsed<Term> {
    let (input, ()) = word("(")(start.skip(1))?;
    refuse_named_argument(input)?;
    let (mut input, goal) = term(input)?;
    if input.peek().is(",") {
        input = input.skip(1);
        refuse_named_argument(input)?;
        if !input.peek().is(")") {
            return input.fail("a reachability requirement has one predicate; join several with `and`, or repeat the annotation");
        }
    }
    Ok((word(")")(input)?.0, goal))
}

/// Later versions of CIF have `from`, `avoid`, `stay` and `bound`, each of which changes the result.
fn refuse_named_argument(input: Input) -> Parsed<()> {
    let name = input.peek();
    if name.kind == Kind::Name && input.ahead(1).is(":") {
        let name = name.text;
        return input
            .fail(format!("unsupported: the argument `{name}` of a reachability requirement"));
    }
    Ok((input, ()))
}
