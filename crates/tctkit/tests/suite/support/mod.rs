//! What the tests share.

pub mod oracle;

pub use tctkit_testing::{
    assert_round_trips, automaton, budget, content, encode, fixture, load, naive, problem_text,
    problems, random, root, size,
};

use serde_json::Value;
use std::path::{Path, PathBuf};
use tctkit_automata::Automaton;
use tctkit_formats::Format;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_tctkit");
/// Where a folder lists the files that the program wrote.
pub const RECORD: &str = ".tctkit.files";

/// Makes the programs that are started from now on heed Ctrl-C.
///
/// A shell starts a background job with that signal ignored, and every child inherits this. A handler is
/// not inherited, so with one here the children start with the default.
#[cfg(unix)]
pub fn heed_ctrl_c() {
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
}

/// A scratch folder in which the real program runs.
pub struct Folder(tempfile::TempDir);

/// What a run of the program gave.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// With a copy of the files of a fixture folder.
    pub fn with(fixtures: &str) -> Folder {
        let folder = Folder::new();
        folder.copy_in(&fixture(fixtures), "");
        folder
    }

    /// With a copy of the example problems.
    pub fn with_problems() -> Folder {
        let folder = Folder::new();
        folder.copy_in(&tctkit_testing::problems_folder(), "");
        folder
    }

    pub fn copy_in(&self, source: &Path, name: &str) {
        for entry in walkdir::WalkDir::new(source)
            .into_iter()
            .map(Result::unwrap)
            .filter(|e| e.path().is_file())
        {
            let relative = Path::new(name).join(entry.path().strip_prefix(source).unwrap());
            self.write(relative.to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Folder {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn save(&self, name: &str, automaton: &Automaton) -> &Folder {
        self.write(name, encode(automaton, Format::Des))
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn load(&self, name: &str) -> Automaton {
        load(&self.path(name))
    }

    /// The names in a subfolder, sorted.
    pub fn list(&self, name: &str) -> Vec<String> {
        let mut names: Vec<String> = self
            .path(name)
            .read_dir()
            .unwrap()
            .map(|e| e.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The program with these arguments, which are split as a shell would.
    pub fn command(&self, arguments: &str) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(PROGRAM);
        command.current_dir(self.0.path()).args(shlex::split(arguments).unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: impl Into<Vec<u8>>) -> Run {
        self.command(arguments).write_stdin(input).output().unwrap().into()
    }

    /// Runs a command that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Run {
        self.run(arguments).exits(0)
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Run {
        let [out, err] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into());
        Run { code: output.status.code(), out, err }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, Some(code), "{}\n{}", self.out, self.err);
        self
    }

    /// Standard output has `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(self.out.contains(text), "no {text:?} in:\n{}\n{}", self.out, self.err);
        self
    }

    /// Standard error has `text`.
    #[track_caller]
    pub fn warns(self, text: &str) -> Run {
        assert!(self.err.contains(text), "no {text:?} in:\n{}", self.err);
        self
    }

    /// It is an error whose message has `text`.
    #[track_caller]
    pub fn fails(self, text: &str) -> Run {
        self.exits(2).warns(text)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn size(&self) -> (u64, u64) {
        (self.json()["states"].as_u64().unwrap(), self.json()["transitions"].as_u64().unwrap())
    }
}
