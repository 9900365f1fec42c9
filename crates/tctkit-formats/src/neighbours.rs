//! The files beside the one that is read.

/// A file that another refers to.
pub struct Neighbour {
    /// What messages call it.
    pub name: String,
    /// What is the same however the file is reached.
    pub identity: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// Given the name of a file and a path in it, finds that file or says why it cannot.
type Load = dyn FnMut(&str, &str) -> Result<Neighbour, String>;

/// How a reader gets at imports and instances. By default there are none.
pub struct Neighbours {
    /// The name of the file that is read.
    pub name: String,
    /// And its identity.
    pub identity: String,
    /// Finds the others.
    pub load: Box<Load>,
}

impl Default for Neighbours {
    fn default() -> Neighbours {
        let load = Box::new(|_: &str, _: &str| {
            Err("this text is not a file, so nothing lies beside it".into())
        });
        Neighbours { name: String::new(), identity: String::new(), load }
    }
}
