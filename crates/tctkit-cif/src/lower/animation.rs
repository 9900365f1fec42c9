//! The declarations about drawings. One that is wrong is left out with a remark, so none can stop a synthesis.

use super::context::{Lowering, View};
use super::formulas::Typed;
use super::value::Value;
use crate::error::{Fault, Outcome};
use crate::scopes::{Entry, ScopeId};
use crate::source::Span;
use crate::syntax::{Drawn, Svg, Term};
use indexmap::IndexSet;
use std::collections::HashMap;
use std::sync::Arc;
use tctkit_models::internal::{Animation, Effect, Formula, Mapping, Sort};

impl Lowering<'_> {
    /// What the scopes in this `order` say about drawings, if anything.
    pub fn animation(&mut self, order: &[ScopeId]) -> Option<Animation> {
        let declarations = |this: &Self, scope: ScopeId| {
            Vec::from_iter(this.scopes.all[scope].bodies.iter().flat_map(|body| &body.drawn))
        };
        if order.iter().all(|&scope| declarations(self, scope).is_empty()) {
            return None;
        }
        // The model must not be given the expressions that only the drawings need.
        let of_model = self.draft.exprs.clone();
        self.is_drawing = true;
        let (mut animation, mut files) = (Animation::default(), IndexSet::new());
        // An instance takes its drawing from where it stands, and not from where it is defined.
        let mut inherited: HashMap<ScopeId, usize> = HashMap::new();
        for &scope in order {
            let mut file_of = |this: &Self, (path, span): &(String, Span)| {
                files.insert_full((this.sources[span.file as usize].name.clone(), path.clone())).0
            };
            let all = declarations(self, scope);
            let named = Vec::from_iter(all.iter().filter_map(|one| match one {
                Drawn::File(file) => Some(file_of(self, file)),
                _ => None,
            }));
            let usual = named.first().or(inherited.get(&scope)).copied();
            for entry in self.scopes.all[scope].entries.values() {
                if let (&Entry::Scope(inner), Some(usual)) = (entry, usual) {
                    inherited.insert(inner, usual);
                }
            }
            for declaration in all {
                let mapping = match declaration {
                    Drawn::File(_) => continue,
                    Drawn::Broken(span, cause) => span.fault(cause),
                    Drawn::Element { id, does, file, span } => {
                        let file = file.as_ref().map(|file| file_of(self, file)).or(usual);
                        self.mapping(id, does, file, *span, scope)
                    }
                };
                match mapping {
                    Ok(mapping) => animation.mappings.push(mapping),
                    Err(Fault { span, message }) => {
                        animation.faults.push(self.locate(span) + &message)
                    }
                }
            }
        }
        let slots =
            (0..self.draft.slot_count()).map(|slot| self.draft.slot_name(slot).into()).collect();
        let exprs = std::mem::replace(&mut self.draft.exprs, of_model);
        Some(Animation { files: Vec::from_iter(files), slots, exprs, ..animation })
    }

    fn mapping(
        &mut self,
        id: &Term,
        does: &Svg,
        file: Option<usize>,
        span: Span,
        scope: ScopeId,
    ) -> Outcome<Mapping> {
        let Some(file) = file else { return span.fault("no `svgfile` names a drawing for this") };
        let effect = match does {
            Svg::Output(attribute, value) => {
                let shown = self
                    .value(value, View::of(scope))
                    .and_then(|own| self.shown(&own, value.span))?;
                let text = Typed::of(&shown).expect("it is a text").formula;
                attribute
                    .clone()
                    .map_or(Effect::Label(Arc::clone(&text)), |name| Effect::Attribute(name, text))
            }
            Svg::Input(arms) => {
                let mut choices = Vec::new();
                for (condition, event) in arms {
                    let test = self.condition(condition, View::of(scope))?;
                    let key = self.event(event, scope)?.key;
                    choices.push((test, self.event_name(key)));
                }
                Effect::Click(choices)
            }
            Svg::Copy(ends) => {
                let [prefix, suffix] = ends
                    .each_ref()
                    .map(|end| end.as_ref().map(|end| self.constant_text(end, scope)));
                Effect::Copy([
                    prefix.transpose()?.unwrap_or_default(),
                    suffix.transpose()?.unwrap_or_default(),
                ])
            }
            Svg::Move([x, y]) => {
                Effect::Move([self.coordinate(x, scope)?, self.coordinate(y, scope)?])
            }
        };
        Ok(Mapping { file, id: self.constant_text(id, scope)?, effect, place: self.locate(span) })
    }

    fn constant_text(&mut self, term: &Term, scope: ScopeId) -> Outcome<String> {
        match self.value(term, View::of(scope))? {
            Value::Text(text) => Ok(text.to_string()),
            _ => term.span.fault("expected a string that is the same in every state"),
        }
    }

    fn coordinate(&mut self, term: &Term, scope: ScopeId) -> Outcome<Arc<Formula>> {
        match Typed::of(&self.value(term, View::of(scope))?) {
            Some(Typed { formula, sort: Sort::Whole | Sort::Real, .. }) => Ok(formula),
            _ => term.span.fault("expected a number"),
        }
    }
}
