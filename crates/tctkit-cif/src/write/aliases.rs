//! Which expressions get a name. Written out, they could be exponentially long.

use super::preparation::Written;
use tctkit_models::internal::{Draft, Expr, Node, Part};

/// An expression that is used twice gets a name if it is longer than this, and any at such a depth.
const SHORT: u64 = 12;
const DEEP: u32 = 40;

/// Every expression that the file states, as often as it does.
fn roots(parts: &Draft, automata: &[Written]) -> Vec<Expr> {
    let mut roots: Vec<Expr> = parts.initial.iter().chain(&parts.marked).copied().collect();
    roots.extend(parts.invariants.iter().map(|one| one.holds));
    roots.extend(parts.goals.iter().map(|goal| goal.holds));
    roots.extend(parts.definitions.iter().map(|one| one.value));
    for location in automata.iter().flat_map(|written| &written.locations) {
        roots.extend([location.initial, location.marked]);
        for edge in &location.edges {
            roots.extend(edge.updates.iter().map(|&(_, value)| value));
            roots.push(edge.guard);
            if let Part::Send(Some(value)) = edge.part {
                roots.push(value);
            }
        }
    }
    roots
}

/// The expressions to name, each after its operands.
pub fn worth_naming(parts: &Draft, automata: &[Written]) -> Vec<Expr> {
    let exprs = &parts.exprs;
    let uses = exprs.uses(&roots(parts, automata));
    // An expression is stored after its operands.
    let mut all = Vec::from_iter(uses.keys().copied());
    all.sort_unstable();
    // A received value means nothing outside its edge.
    let mut receives = vec![false; exprs.count()];
    all.retain(|&expr| {
        let (node, facts) = (exprs.node(expr), exprs.facts(expr));
        receives[expr.index()] = matches!(node, Node::Received(_))
            || node.operands().iter().any(|one| receives[one.index()]);
        let is_repeated = uses[&expr] > 1 && facts.cost > SHORT;
        let is_deep = facts.depth % DEEP == 0;
        !receives[expr.index()] && (is_repeated || is_deep)
    });
    all
}
