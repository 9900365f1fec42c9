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
    /// A constant or an algebraic variable, by its position.
    Definition(usize),
    /// Something that the writer declares by itself.
    Other,
}

pub struct Node {
    pub thing: Thing,
    /// Its own identifier, with any `$`.
    pub identifier: String,
    /// Its name from the root, without any `$`.
    pub path: String,
    pub parent: NodeId,
    pub children: IndexMap<String, NodeId>,
}

pub struct Layout(pub Vec<Node>);

impl Default for Layout {
    fn default() -> Layout {
        let (identifier, path, children) = Default::default();
        Layout(vec![Node { thing: Thing::Group, identifier, path, parent: ROOT, children }])
    }
}

pub fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl Layout {
    /// `node` and the scopes around it, from the outermost below the root.
    fn lineage(&self, node: NodeId) -> Vec<NodeId> {
        let upward = std::iter::successors(Some(node), |&inner| Some(self.0[inner].parent));
        let mut lineage = Vec::from_iter(upward.take_while(|&one| one != ROOT));
        lineage.reverse();
        lineage
    }

    /// The shortest name for `target` inside the scope `from`. CIF warns of any longer one.
    pub fn reference(&self, from: NodeId, target: NodeId) -> String {
        let (around, path) = (self.lineage(from), self.lineage(target));
        let shared = around.iter().zip(&path).take_while(|(a, b)| a == b).count();
        let dotted = |nodes: &[NodeId]| {
            Vec::from_iter(nodes.iter().map(|&one| &*self.0[one].identifier)).join(".")
        };
        let first = self.0[path[shared]].identifier.trim_start_matches('$');
        match around[shared..].iter().any(|&inner| self.0[inner].children.contains_key(first)) {
            // A nearer declaration hides it, so the name starts at the root.
            true => format!(".{}", dotted(&path)),
            false => dotted(&path[shared..]),
        }
    }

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
        self.0.push(Node { thing, identifier, path, parent, children: IndexMap::new() });
        let node = self.0.len() - 1;
        self.0[parent].children.insert(plain, node);
        node
    }

    /// [`Layout::add`] in the groups that the dots of `name` ask for. Only a group holds an automaton.
    pub fn add_dotted(&mut self, home: NodeId, name: &str, prefix: &str, thing: Thing) -> NodeId {
        const MAX_GROUPS: usize = 50;
        let (mut parent, mut rest) = (home, name);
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
