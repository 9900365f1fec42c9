//! The elements of a module's file.

use crate::named::xml::{self, Visitor};
use crate::{Cause, Place, ReadError};
use quick_xml::events::BytesStart;
use std::fmt::Display;
use std::rc::Rc;

/// The attributes that mean something.
const KEYS: [&str; 9] = [
    "Name",
    "Kind",
    "Observable",
    "Initial",
    "Source",
    "Target",
    "Value",
    "Operator",
    "ModuleName",
];

pub(super) struct File {
    /// Its position among the files of the model. The first is the one that was asked for.
    pub number: u32,
    pub name: String,
    text: String,
}

pub(super) struct Element {
    pub tag: String,
    attributes: Vec<(&'static str, String)>,
    /// Without comments and geometry.
    pub children: Vec<Rc<Element>>,
    pub file: Rc<File>,
    offset: usize,
    pub line: u32,
}

pub(super) type Read<T> = Result<T, ReadError>;

impl File {
    fn own(&self, error: ReadError) -> ReadError {
        match self.number {
            0 => error,
            _ => Cause::Inconsistent(format!("in {}: {error}", self.name)).at(Place::File),
        }
    }
}

impl Element {
    pub fn parse(text: &str, name: &str, number: u32) -> Read<Rc<Element>> {
        let file = Rc::new(File { number, name: name.into(), text: text.into() });
        let mut builder = Builder {
            file: Rc::clone(&file),
            open: Vec::new(),
            root: None,
            skipped: 0,
            offset: 0,
            line: 1,
        };
        xml::walk(text, &mut builder).map_err(|error| file.own(error))?;
        let root = builder.root.filter(|root| root.tag == "Module");
        root.ok_or_else(|| file.own(Cause::expected("the element `<Module>`").at(Place::File)))
    }

    pub fn fail(&self, cause: Cause) -> ReadError {
        self.file.own(cause.at_offset(&self.file.text, self.offset))
    }

    pub fn wrong<T>(&self, what: impl Display) -> Read<T> {
        Err(self.fail(Cause::Inconsistent(what.to_string())))
    }

    pub fn refuse<T>(&self, what: impl Display) -> Read<T> {
        let help = "have Supremica compile the module to automata, and save those as .xml";
        Err(self.fail(Cause::Unsupported(format!("{what}; {help}"))))
    }

    /// Refuses it where it stands.
    pub fn unknown<T>(&self) -> Read<T> {
        match &*self.tag {
            "RangeList" => self.refuse("an array of events (`<RangeList>`)"),
            "EventAlias" | "ForeachEventAlias" => {
                self.refuse("an alias of events (`<EventAlias>`)")
            }
            "GroupNode" => self.refuse("a group of nodes (`<GroupNode>`)"),
            tag => self.refuse(format_args!("the element `<{tag}>` here")),
        }
    }

    /// Refuses any child but those with these `tags`.
    pub fn has_only(&self, tags: &[&str]) -> Read<()> {
        self.children
            .iter()
            .find(|child| !tags.contains(&&*child.tag))
            .map_or(Ok(()), |child| child.unknown())
    }

    /// The children of its children with this `tag`.
    pub fn inside<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = &'a Rc<Element>> {
        self.children.iter().filter(move |child| child.tag == tag).flat_map(|child| &child.children)
    }

    pub fn attribute(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| *own == key).map(|(_, value)| value.as_str())
    }

    pub fn required(&self, key: &str) -> Read<&str> {
        self.attribute(key)
            .ok_or_else(|| self.fail(Cause::expected(format!("the attribute `{key}`"))))
    }

    pub fn flag(&self, key: &str, default: bool) -> Read<bool> {
        self.attribute(key)
            .map_or(Ok(default), |value| xml::truth(value, key).map_err(|cause| self.fail(cause)))
    }

    /// Its `N` children.
    pub fn operands<const N: usize>(&self) -> Read<&[Rc<Element>; N]> {
        let count = || self.fail(Cause::expected(format!("exactly {N} inside `<{}>`", self.tag)));
        self.children[..].try_into().map_err(|_| count())
    }
}

struct Builder {
    file: Rc<File>,
    /// Outermost first.
    open: Vec<Element>,
    root: Option<Rc<Element>>,
    /// How many of the open elements are comments or geometry, or lie inside such.
    skipped: usize,
    offset: usize,
    line: u32,
}

impl Visitor for Builder {
    /// Each `&` of a guard is one deeper than the last.
    const MAX_DEPTH: usize = 500;

    fn reach(&mut self, offset: usize) {
        let passed = self.file.text.as_bytes().get(self.offset..offset).unwrap_or_default();
        self.line += memchr::memchr_iter(b'\n', passed).count() as u32;
        self.offset = offset;
    }

    fn open(&mut self, element: &str, tag: &BytesStart) -> Result<(), Cause> {
        if self.skipped > 0 || element == "Comment" || element.ends_with("Geometry") {
            self.skipped += 1;
            return Ok(());
        }
        if self.root.is_some() {
            return Err(Cause::expected("the end of the file after the module"));
        }
        let mut attributes = Vec::new();
        for key in KEYS {
            attributes.extend(xml::attribute(tag, key)?.map(|value| (key, value.into_owned())));
        }
        let (file, offset, line) = (Rc::clone(&self.file), self.offset, self.line);
        self.open.push(Element {
            tag: element.into(),
            attributes,
            children: Vec::new(),
            file,
            offset,
            line,
        });
        Ok(())
    }

    fn close(&mut self, _: &str) -> Result<(), Cause> {
        if self.skipped > 0 {
            self.skipped -= 1;
            return Ok(());
        }
        let closed = self.open.pop().map(Rc::new);
        match self.open.last_mut() {
            Some(parent) => parent.children.extend(closed),
            None => self.root = closed,
        }
        Ok(())
    }

    fn end(&mut self) -> Result<(), Cause> {
        Ok(())
    }
}
