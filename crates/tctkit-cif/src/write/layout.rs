//! Where each thing of a model is declared in the file, and under which identifier.
//!
//! A name with dots becomes groups again, so the file can be merged with the model that it came from.

use crate::tokens::is_reserved;
use indexmap::IndexMap;
use tctkit_automata::Event;

pub type NodeId = usize;
pub const ROOT: NodeId = 0;

/// What is declared under an identifier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Thing {
    Group,
    /// By its position among those that are written.
    Automaton(usize),
    Variable(usize),
    Event(Event),
    /// Something that the writer declares by itself.
    Other,
}

pub struct Node {
    pub thing: Thing,
    /// Its own identifier, with any `$`.
    pub identifier: String,
    /// Its name from the root, without any `$`.
    pub path: String,
    /// The same, as it is written anywhere in the file.
    pub reference: String,
    pub children: IndexMap<String, NodeId>,
}

pub struct Layout(pub Vec<Node>);

impl Default for Layout {
    fn default() -> Layout {
        let (identifier, path, reference, children) = Default::default();
        Layout(vec![Node { thing: Thing::Group, identifier, path, reference, children }])
    }
}

impl Layout {
    /// Declares `thing` in `parent` under an identifier like `name`. One of digits gets `prefix`.
    pub fn add(&mut self, parent: NodeId, name: &str, prefix: &str, thing: Thing) -> NodeId {
        let mut wish: String =
            name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        if !wish.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
            wish.insert_str(0, prefix);
        }
        let outer = &self.0[parent];
        let mut candidates = [wish.clone()]
            .into_iter()
            .chain((outer.children.len()..).map(|number| format!("{wish}_{number}")));
        let plain = candidates
            .find(|one| !outer.children.contains_key(one))
            .expect("there is always another number");
        let identifier = if is_reserved(&plain) { format!("${plain}") } else { plain.clone() };
        let path = if parent == ROOT { plain.clone() } else { format!("{}.{plain}", outer.path) };
        let reference = format!("{}.{identifier}", outer.reference);
        self.0.push(Node { thing, identifier, path, reference, children: IndexMap::new() });
        let node = self.0.len() - 1;
        self.0[parent].children.insert(plain, node);
        node
    }

    /// [`Layout::add`] in the groups that the dots of `name` ask for. Only a group holds an automaton.
    pub fn add_dotted(&mut self, name: &str, prefix: &str, thing: Thing) -> NodeId {
        const MAX_GROUPS: usize = 50;
        let is_identifier = |part: &str| {
            part.starts_with(|c: char| !c.is_ascii_digit())
                && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        let (mut parent, mut rest) = (ROOT, name);
        for _ in 0..MAX_GROUPS {
            let Some((first, more)) =
                rest.split_once('.').filter(|(first, _)| is_identifier(first))
            else {
                break;
            };
            parent =
                match self.0[parent].children.get(first).map(|&node| (node, self.0[node].thing)) {
                    Some((node, Thing::Group)) => node,
                    Some((node, Thing::Automaton(_))) if !matches!(thing, Thing::Automaton(_)) => {
                        node
                    }
                    None if self.0[parent].thing == Thing::Group => {
                        self.add(parent, first, prefix, Thing::Group)
                    }
                    _ => break,
                };
            rest = more;
        }
        self.add(parent, rest, prefix, thing)
    }
}
