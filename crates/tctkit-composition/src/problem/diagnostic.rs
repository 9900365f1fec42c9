//! Mistakes in a problem file, at their line.

/// A mistake in a problem file, an export's manifest or a controller file, and its line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {mistake}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub mistake: Mistake,
}

/// What is wrong in a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Mistake {
    /// It is not TOML or JSON of the right shape.
    #[error("{0}")]
    Syntax(String),
    /// It was written by a later release.
    #[error("the file has version {found}, and this release reads version {known}")]
    Version {
        /// The file's version.
        found: u64,
        /// The latest known one.
        known: u64,
    },
    /// A value of another kind should stand here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// A required key is missing.
    #[error("the key `{0}` is missing")]
    Missing(&'static str),
    /// A name refers to nothing.
    #[error("unknown {what} `{name}`{}", suggestion(nearest))]
    Unknown {
        /// What it should have named: a key, a state, an action or a behavior.
        what: &'static str,
        /// The name.
        name: String,
        /// The most similar valid name.
        nearest: Option<String>,
    },
    /// A name is used twice.
    #[error("duplicate {what} `{name}`")]
    Duplicate {
        /// What it names.
        what: &'static str,
        /// The name.
        name: String,
    },
    /// Names with `@` in them make a constraint's label mean several things.
    #[error("the label `{0}` can be read in more than one way; rename an action or a behavior")]
    AmbiguousLabel(String),
    /// A constraint has two targets for one label.
    #[error("the constraint is nondeterministic: state `{state}` has two targets for `{label}`")]
    NondeterministicConstraint {
        /// The state.
        state: String,
        /// The label.
        label: String,
    },
    /// A transition has a guard, but there is no environment.
    #[error("this transition has a guard, but the problem has no [environment]")]
    GuardWithoutEnvironment,
    /// An initial state is on none of its system's transitions.
    #[error("unknown state: the initial state `{name}` is on no transition{}", suggestion(nearest))]
    IsolatedInitial {
        /// The state.
        name: String,
        /// The most similar other state.
        nearest: Option<String>,
    },
    /// A warning: no behavior has this action of the target.
    #[error("no behavior has the target's action `{name}`{}", suggestion(nearest))]
    Unserved {
        /// The action.
        name: String,
        /// The most similar action of a behavior.
        nearest: Option<String>,
    },
    /// A warning: two names differ only in letter case, spacing, a full stop or Unicode form.
    #[error("`{name}` and `{other}` look alike, but are two different names")]
    LookAlike {
        /// The later name.
        name: String,
        /// The earlier one.
        other: String,
    },
    /// A warning: the environment lacks this action of the target.
    #[error("the environment has no action `{0}`, so it is never requested")]
    NeverRequested(String),
    /// A warning: a behavior has an action that is spelled nearly like one of the target's.
    #[error("the target never requests `{name}`; the nearest is `{nearest}`")]
    Unrequested {
        /// The action.
        name: String,
        /// The most similar action of the target.
        nearest: String,
    },
    /// A warning: no run of a system leads to this state.
    #[error("the state `{name}` cannot be reached{}", suggestion(nearest))]
    Unreachable {
        /// The state.
        name: String,
        /// The most similar state that can be reached.
        nearest: Option<String>,
    },
    /// A warning: a problem with costs or chances has the same transition twice.
    #[error("this transition repeats an earlier one, so their chances are added")]
    Repeated,
}

pub(crate) fn suggestion(nearest: &Option<String>) -> String {
    nearest.as_ref().map_or_else(String::new, |name| format!("; the nearest is `{name}`"))
}

/// The candidate that takes the fewest edits to turn into `name`, letter case aside.
pub(crate) fn nearest<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> Option<String> {
    let start = |text: &str| text.chars().take(64).collect::<String>().to_lowercase();
    let name = start(name);
    let best = candidates
        .into_iter()
        .min_by_key(|other| strsim::osa_distance(&name, &start(other.as_ref())));
    best.map(|best| best.as_ref().to_owned())
}

impl Mistake {
    pub(crate) fn unknown<S: AsRef<str>>(
        what: &'static str,
        name: &str,
        known: impl IntoIterator<Item = S>,
    ) -> Mistake {
        Mistake::Unknown { what, name: name.into(), nearest: nearest(name, known) }
    }

    /// At the line of `text` that holds byte `offset`.
    pub(crate) fn at(self, text: &str, offset: usize) -> Diagnostic {
        let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
        Diagnostic { line, mistake: self }
    }
}

impl Diagnostic {
    pub(crate) fn json(error: serde_json::Error) -> Diagnostic {
        Diagnostic { line: error.line().max(1), mistake: Mistake::Syntax(error.to_string()) }
    }

    /// Refuses JSON `text` unless it declares this `format`, and a version up to the latest `known` one.
    pub(crate) fn check_header(text: &str, format: &str, known: u64) -> Result<(), Diagnostic> {
        #[derive(serde::Deserialize)]
        struct Header {
            format: String,
            version: u64,
        }
        let header: Header = serde_json::from_str(text).map_err(Diagnostic::json)?;
        let mistake = match header.version {
            _ if header.format != format => Mistake::unknown("format", &header.format, [format]),
            found if !(1..=known).contains(&found) => Mistake::Version { found, known },
            _ => return Ok(()),
        };
        Err(Diagnostic { line: 1, mistake })
    }
}
