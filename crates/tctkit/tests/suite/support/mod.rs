//! What the tests share.

pub mod oracle;

pub use tctkit_testing::{
    automaton, budget, fixture, naive, problem_text, problems, random, root, size,
};

use serde_json::Value;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, EventNames};
use tctkit_formats::{Content, Format};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_tctkit");

pub fn content(path: &Path) -> Content {
    let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
    tctkit_formats::read(&bytes).unwrap_or_else(|error| panic!("{path:?}: {error}")).content
}

pub fn load(path: &Path) -> Automaton {
    let Content::Automaton(automaton) = content(path) else { panic!("{path:?} is no automaton") };
    automaton
}

pub fn encode(automaton: &Automaton, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    tctkit_formats::write_automaton(automaton, format, "G", &EventNames::new(), &mut bytes)
        .unwrap();
    bytes
}

/// Asserts that the file's content comes back unchanged from every format that can hold it.
pub fn assert_round_trips(path: &Path) {
    let original = content(path);
    for &format in Format::ALL {
        let (mut bytes, names) = (Vec::new(), EventNames::new());
        let fits = match &original {
            _ if format.is_binary() || format == Format::Json => true,
            Content::Automaton(automaton) => match format {
                Format::Ads => automaton.nondeterminism().is_none(),
                Format::Gen | Format::Fsm | Format::Xml => automaton.vocal_states().is_empty(),
                _ => format == Format::Pds,
            },
            _ => format == Format::Pdt,
        };
        match &original {
            _ if !fits => continue,
            Content::Automaton(automaton) => bytes = encode(automaton, format),
            Content::ControlData(data) => {
                _ = tctkit_formats::write_control_data(data, format, "G", &names, &mut bytes)
                    .unwrap()
            }
            _ => panic!("{path:?} has named events"),
        }
        let document = tctkit_formats::read(&bytes)
            .unwrap_or_else(|error| panic!("{path:?} as {format}: {error}"));
        assert_eq!((document.format, &document.notes[..]), (format, &[][..]), "{path:?}");
        match (document.content, &original) {
            (Content::Named(all), _) => assert_eq!(
                Content::Automaton(all[0].label(&mut names.clone(), &names).unwrap()),
                original
            ),
            (Content::ControlData(back), Content::ControlData(data)) => {
                assert_eq!(back.disablements(), data.disablements())
            }
            (back, _) => assert_eq!(back, original, "{path:?} as {format}"),
        }
    }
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
