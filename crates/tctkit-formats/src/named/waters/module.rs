//! A module with its loops and instances written out.

use super::terms::{Scope, Term, Terms};
use super::tree::{Element, Read};
use crate::{Neighbours, decode_text};
use std::collections::HashMap;
use std::rc::Rc;
use tctkit_models::internal::{Domain, limits};

/// Instances and loops may lie so deep in each other.
const MAX_NESTING: usize = 100;
const IDENTIFIERS: [&str; 3] = ["SimpleIdentifier", "IndexedIdentifier", "QualifiedIdentifier"];

#[derive(Clone, Copy)]
pub(super) enum Declared {
    Event { controllable: bool, observable: bool },
    Proposition,
}

/// A component or a variable under its full name.
pub(super) struct Member {
    pub name: String,
    pub element: Rc<Element>,
    pub scope: Scope,
}

#[derive(Default)]
pub(super) struct Module {
    pub terms: Terms,
    /// By their full names.
    pub events: HashMap<String, Declared>,
    pub components: Vec<Member>,
    pub variables: Vec<(Member, Domain)>,
    /// The names of the files, the first one first.
    pub files: Vec<String>,
    /// The identities of the files of its instances.
    pub imports: Vec<String>,
    roots: HashMap<String, Rc<Element>>,
    /// The instances and the rounds of loops so far.
    copies: usize,
}

impl Module {
    pub fn expand(text: &str, neighbours: &mut Neighbours) -> Read<Module> {
        let root = Element::parse(text, &neighbours.name, 0)?;
        let mut module = Module { files: vec![neighbours.name.clone()], ..Module::default() };
        module.instance(&root, String::new(), HashMap::new(), neighbours, 0)?;
        if module.components.is_empty() {
            return Err(root.fail(crate::Cause::Unsupported("the module has no components".into())));
        }
        for (at, (Member { name, element, .. }, domain)) in module.variables.iter().enumerate() {
            let slot = module.components.len() + at;
            if module.terms.variables.insert(name.clone(), (slot, domain.clone())).is_some() {
                return element.wrong(format_args!("variable `{name}` is declared twice"));
            }
        }
        Ok(module)
    }

    /// `bound` has the constants that the instance overrides.
    fn instance(
        &mut self,
        root: &Element,
        prefix: String,
        mut bound: HashMap<String, (Term, Rc<Element>)>,
        neighbours: &mut Neighbours,
        depth: usize,
    ) -> Read<()> {
        root.has_only(&["ConstantAliasList", "EventDeclList", "EventAliasList", "ComponentList"])?;
        root.inside("EventAliasList").try_for_each(|alias| alias.unknown())?;
        let mut scope = Scope { prefix, ..Scope::default() };
        for alias in root.inside("ConstantAliasList") {
            if alias.tag != "ConstantAlias" {
                return alias.unknown();
            }
            let name = self.own_name(alias, &scope)?;
            let value = match (bound.remove(&name), alias.inside("ConstantAliasExpression").next())
            {
                (Some((value, _)), _) => value,
                (None, Some(value)) => self.terms.term(value, &scope)?,
                (None, None) => {
                    return alias.wrong(format_args!("the constant `{name}` has no value"));
                }
            };
            Rc::make_mut(&mut scope.constants).insert(name, value);
        }
        if let Some((name, (_, binding))) = bound.iter().min_by_key(|(name, _)| *name) {
            return binding.wrong(format_args!("that module has no constant `{name}`"));
        }
        root.inside("EventDeclList").try_for_each(|event| self.declare(event, &scope))?;
        root.inside("ComponentList")
            .try_for_each(|member| self.member(member, &scope, neighbours, depth))
    }

    /// Its attribute, or else its first child.
    fn own_name(&mut self, element: &Element, scope: &Scope) -> Read<String> {
        match element.children.first().filter(|child| {
            element.attribute("Name").is_none() && IDENTIFIERS.contains(&&*child.tag)
        }) {
            Some(identifier) => self.terms.name(identifier, scope),
            None => Ok(element.required("Name")?.into()),
        }
    }

    fn declare(&mut self, element: &Element, scope: &Scope) -> Read<()> {
        if element.tag != "EventDecl" {
            return element.unknown();
        }
        element.has_only(&IDENTIFIERS)?;
        let observable = element.flag("Observable", true)?;
        let declared = match element.required("Kind")? {
            "CONTROLLABLE" => Declared::Event { controllable: true, observable },
            "UNCONTROLLABLE" => Declared::Event { controllable: false, observable },
            "PROPOSITION" => Declared::Proposition,
            other => return element.refuse(format_args!("an event of the kind {other}")),
        };
        let name = format!("{}{}", scope.prefix, self.own_name(element, scope)?);
        match self.events.insert(name.clone(), declared) {
            Some(_) => element.wrong(format_args!("event `{name}` is declared twice")),
            None => Ok(()),
        }
    }

    fn member(
        &mut self,
        element: &Rc<Element>,
        scope: &Scope,
        neighbours: &mut Neighbours,
        depth: usize,
    ) -> Read<()> {
        self.count(element)?;
        if depth > MAX_NESTING {
            return element.wrong(format_args!(
                "instances and loops are nested over {MAX_NESTING} deep, which is the limit"
            ));
        }
        let parts: &[&str] = match &*element.tag {
            "ForeachComponent" => return self.repeat(element, scope, neighbours, depth + 1),
            "SimpleComponent" => &["Graph"],
            "VariableComponent" => &["VariableRange", "VariableInitial", "VariableMarking"],
            "Instance" => &["ParameterBinding"],
            _ => return element.unknown(),
        };
        element.has_only(&[parts, &IDENTIFIERS].concat())?;
        let name = format!("{}{}", scope.prefix, self.own_name(element, scope)?);
        let member = Member { name, element: Rc::clone(element), scope: scope.clone() };
        match &*element.tag {
            "SimpleComponent" => self.components.push(member),
            "VariableComponent" => {
                let Some(range) = element.inside("VariableRange").next() else {
                    return element.wrong("a variable needs a range");
                };
                let domain = self.terms.range(range, scope)?;
                if domain.bounds()[0] > domain.bounds()[1] {
                    return range.wrong("the range is empty");
                }
                limits::check_domain(&domain, false).or_else(|cause| range.wrong(cause))?;
                self.variables.push((member, domain));
            }
            _ => self.instantiate(&member, neighbours, depth + 1)?,
        }
        Ok(())
    }

    fn count(&mut self, element: &Element) -> Read<()> {
        self.copies += 1;
        match self.copies > limits::INSTANCES {
            true => element.wrong(format_args!(
                "written out, the module has over {} parts, which is the limit",
                limits::INSTANCES
            )),
            false => Ok(()),
        }
    }

    fn repeat(
        &mut self,
        element: &Element,
        scope: &Scope,
        neighbours: &mut Neighbours,
        depth: usize,
    ) -> Read<()> {
        let head: Vec<_> =
            element.children.iter().filter(|child| child.tag != "ComponentList").collect();
        let ([range] | [range, _]) = head[..] else {
            return element.wrong("a loop needs a range, and may have a guard");
        };
        let domain = self.terms.range(range, scope)?;
        let ([least, greatest], mut inner) = (domain.bounds(), scope.clone());
        for value in least..=greatest {
            self.count(element)?;
            let index = Terms::of_domain(self.terms.exprs.constant(value), &domain);
            Rc::make_mut(&mut inner.constants).insert(element.required("Name")?.into(), index);
            let guard = head.get(1).map(|guard| self.terms.truth(guard, &inner)).transpose()?;
            if guard.is_none_or(|guard| self.terms.exprs.as_constant(guard) != Some(0)) {
                element
                    .inside("ComponentList")
                    .try_for_each(|member| self.member(member, &inner, neighbours, depth))?;
            }
        }
        Ok(())
    }

    fn instantiate(
        &mut self,
        instance: &Member,
        neighbours: &mut Neighbours,
        depth: usize,
    ) -> Read<()> {
        let Member { name, element, scope } = instance;
        let file = format!("{}.wmod", element.required("ModuleName")?);
        if !self.roots.contains_key(&file) {
            let found = (neighbours.load)(&element.file.name, &file);
            let found = found
                .or_else(|cause| element.wrong(format_args!("cannot read its module: {cause}")))?;
            let text = decode_text(&found.bytes)
                .or_else(|error| element.wrong(format_args!("{}: {error}", found.name)))?;
            self.roots.insert(
                file.clone(),
                Element::parse(&text.content, &found.name, self.files.len() as u32)?,
            );
            self.files.push(found.name);
            self.imports.push(found.identity);
        }
        let root = Rc::clone(&self.roots[&file]);
        let mut bound = HashMap::new();
        for binding in element.children.iter().filter(|child| child.tag == "ParameterBinding") {
            let parameter = binding.required("Name")?;
            if root.inside("EventDeclList").any(|event| event.attribute("Name") == Some(parameter))
            {
                return binding.refuse(format_args!("an event as a parameter (`{parameter}`)"));
            }
            let [value] = binding.operands()?;
            bound.insert(parameter.into(), (self.terms.term(value, scope)?, Rc::clone(binding)));
        }
        self.instance(&root, format!("{name}."), bound, neighbours, depth)
    }
}
