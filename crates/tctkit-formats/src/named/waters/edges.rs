//! The guard and the actions of an edge.

use super::terms::{Scope, Terms};
use super::tree::{Element, Read};
use std::collections::BTreeMap;
use tctkit_models::internal::{Domain, Expr, Op, limits};

/// One way to take an edge.
#[derive(Clone)]
pub(super) struct Way {
    pub guard: Expr,
    /// That no action leaves its variable's range.
    pub fits: Expr,
    pub updates: Box<[(u32, Expr)]>,
    /// The slots whose next values its edge leaves open.
    pub open: Vec<usize>,
}

fn is_operator(element: &Element, sign: &str) -> bool {
    element.attribute("Operator") == Some(sign)
}

/// The elements at or below `root` that `enters` leads to.
fn below(root: &Element, enters: impl Fn(&Element) -> bool) -> Vec<&Element> {
    let (mut found, mut next) = (vec![root], 0);
    while let Some(&element) = found.get(next) {
        found.extend(element.children.iter().map(|child| &**child).filter(|_| enters(element)));
        next += 1;
    }
    found
}

fn primes(root: &Element) -> impl Iterator<Item = &Element> {
    below(root, |_| true).into_iter().filter(|element| is_operator(element, "'"))
}

/// The ways of `edge`: one for each choice of the next values that its guard leaves open.
pub(super) fn ways(terms: &mut Terms, edge: &Element, scope: &Scope) -> Read<Vec<Way>> {
    let blocks = || edge.children.iter().filter(|child| child.tag == "GuardActionBlock");
    blocks().try_for_each(|block| block.has_only(&["Guards", "Actions"]))?;
    let guards: Vec<_> = blocks().flat_map(|block| block.inside("Guards")).collect();
    // ESCET writes several constants, and all readings agree on those.
    let constants = guards.iter().all(|guard| guard.tag == "IntConstant");
    if let ([_, second, ..], false) = (&guards[..], constants) {
        return second.refuse("several guards on one edge");
    }

    terms.next.clear();
    let mut next: BTreeMap<usize, Expr> = BTreeMap::new();
    let mut fits = Vec::new();
    for action in blocks().flat_map(|block| block.inside("Actions")) {
        let (slot, domain, value) = assignment(terms, action, scope)?;
        if next.contains_key(&slot)
            || terms.exprs.slots([value]).iter().any(|read| next.contains_key(read))
        {
            return action
                .refuse("an action that uses a variable which an earlier one of its edge assigns");
        }
        fits.push(terms.fits(value, &domain));
        next.insert(slot, value);
    }
    let fits = terms.exprs.and(fits);

    // A conjunct `x' == e` is an assignment that cannot be made outside the range.
    let mut conditions = Vec::new();
    for part in guards.iter().flat_map(|guard| below(guard, |element| is_operator(element, "&"))) {
        let ([prime, value], true) = (&part.children[..], is_operator(part, "==")) else {
            continue;
        };
        if is_operator(prime, "'") && primes(value).next().is_none() {
            let (slot, domain) = terms.variable(&prime.operands::<1>()?[0], scope)?;
            let value = terms.value(value, scope, &domain)?;
            conditions.push(terms.fits(value, &domain));
            next.entry(slot).or_insert(value);
        }
    }
    let mut open: BTreeMap<usize, Domain> = BTreeMap::new();
    for prime in guards.iter().flat_map(|guard| primes(guard)) {
        let (slot, domain) = terms.variable(&prime.operands::<1>()?[0], scope)?;
        open.extend((!next.contains_key(&slot)).then_some((slot, domain)));
    }
    let choices = open.values().map(Domain::size).fold(1, usize::saturating_mul);
    if choices > limits::CHOICES {
        return edge.wrong(format_args!(
            "its guard leaves over {} choices of next values, which is the limit",
            limits::CHOICES
        ));
    }

    let mut ways = Vec::new();
    for mut choice in 0..choices {
        for (&slot, domain) in &open {
            next.insert(
                slot,
                terms.exprs.constant(domain.bounds()[0] + (choice % domain.size()) as i64),
            );
            choice /= domain.size();
        }
        terms.next = next.clone().into_iter().collect();
        let mut all =
            guards.iter().map(|guard| terms.truth(guard, scope)).collect::<Read<Vec<_>>>()?;
        all.extend(&conditions);
        let (guard, updates) = (
            terms.exprs.and(all),
            next.iter().map(|(&slot, &value)| (slot as u32, value)).collect(),
        );
        ways.extend((guard != Expr::FALSE).then_some(Way {
            guard,
            fits,
            updates,
            open: open.keys().copied().collect(),
        }));
    }
    terms.next.clear();
    Ok(ways)
}

fn assignment(terms: &mut Terms, action: &Element, scope: &Scope) -> Read<(usize, Domain, Expr)> {
    let op = match action.attribute("Operator").filter(|_| action.tag == "BinaryExpression") {
        Some("=") => None,
        Some("+=") => Some(Op::Add),
        Some("-=") => Some(Op::Sub),
        _ => return action.refuse("an action that is none of `=`, `+=` and `-=`"),
    };
    let [target, value] = action.operands()?;
    let (slot, domain) = terms.variable(target, scope)?;
    let mut value = terms.value(value, scope, &domain)?;
    if let Some(op) = op {
        let old = terms.number(target, scope)?;
        value = terms.exprs.binary(op, old, value);
        limits::check(&terms.exprs, value).or_else(|cause| action.wrong(cause))?;
    }
    Ok((slot, domain, value))
}
