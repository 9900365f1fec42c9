//! From types as they are written to domains.

use super::context::{Lowering, View};
use super::value::Value;
use crate::error::Outcome;
use crate::scopes::{Entry, ScopeId};
use crate::source::Span;
use crate::syntax::{Declaration, Identifier, Term, Type};
use std::sync::Arc;
use tctkit_models::internal::{Domain, Expr};

pub const UNBOUNDED: Domain = Domain::Int([i32::MIN as i64, i32::MAX as i64]);

pub fn literals(identifiers: &[Identifier]) -> Arc<[String]> {
    identifiers.iter().map(|literal| literal.text.clone()).collect()
}

impl<'a> Lowering<'a> {
    /// `kind` with its names followed, and the scope of what they end at; or the enumeration that it is.
    pub fn plain_type(
        &mut self,
        kind: &'a Type,
        scope: ScopeId,
        span: Span,
    ) -> Outcome<Result<(&'a Type, ScopeId), Domain>> {
        let Type::Named(name) = kind else { return Ok(Ok((kind, scope))) };
        let found = self.scopes.resolve(scope, name)?;
        match found.entry {
            Entry::Declared(_, Declaration::Enum(all)) => Ok(Err(Domain::Enum(literals(all)))),
            Entry::Declared(_, Declaration::Type(inner)) => {
                self.deeper(span, |this| this.plain_type(inner, found.scope, span))
            }
            _ => name.span.fault(format_args!("`{}` is not a type", name.parts.join("."))),
        }
    }

    /// The values of a type. An integer with no range has all of 32 bits.
    pub fn domain(&mut self, kind: &'a Type, scope: ScopeId, span: Span) -> Outcome<Domain> {
        let (kind, scope) = match self.plain_type(kind, scope, span)? {
            Ok(plain) => plain,
            Err(enumeration) => return Ok(enumeration),
        };
        let other = match kind {
            Type::Bool => return Ok(Domain::Bool),
            Type::Int(None) => return Ok(UNBOUNDED),
            Type::Int(Some(ends)) => {
                let mut end = |term: &Term| {
                    let expr = self.typed(term, &UNBOUNDED, View::of(scope))?;
                    self.draft
                        .exprs
                        .as_constant(expr)
                        .map_or_else(|| term.span.fault("a range must be constant"), Ok)
                };
                let bounds = [end(&ends[0])?, end(&ends[1])?];
                return if bounds[0] <= bounds[1] {
                    Ok(Domain::Int(bounds))
                } else {
                    ends[0].span.to(ends[1].span).fault("this range is empty")
                };
            }
            Type::Real => "real",
            Type::Tuple(_) => "tuple",
            Type::Other(keyword) => keyword,
            Type::Void | Type::Named(_) => "void",
        };
        span.unsupported(format_args!(
            "the type `{other}` here; synthesis takes bool, ranged int and enum"
        ))
    }
}

pub fn fitted(value: &Value, domain: &Domain, span: Span) -> Outcome<Expr> {
    let mismatch = || {
        span.fault(format_args!(
            "expected {}, and this is {}",
            Value::of(domain, Expr::FALSE).kind(),
            value.kind()
        ))
    };
    value.within(domain).map_or_else(mismatch, Ok)
}
