//! Generated code that runs in another process, scan by scan: C, or Structured Text on a virtual machine.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use tctkit_deploy::{Binding, Target, generate};
use tctkit_models::ClosedLoop;
use tctkit_testing::tools::run;
use tempfile::TempDir;

pub const PERIOD_MS: u32 = 10;
pub const STRICT: &str = "-Wall -Wextra -pedantic -Werror";
/// The targets that can run here.
pub const RUNNABLE: [Target; 2] = [Target::C, Target::St];

pub fn plc_tools() -> String {
    std::env::var("TCTKIT_PLC")
        .expect("TCTKIT_PLC names the folder of scripts/plc_tools; run scripts/test")
}

/// A folder with the code of `system`, which is called `sup`.
pub fn written(system: &ClosedLoop, binding: &Binding, target: Target) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = generate(system, target, "sup", Some(binding)).unwrap();
    assert_eq!(files, generate(system, target, "sup", Some(binding)).unwrap());
    for file in files {
        let path = folder.path().join(&file.path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, file.content).unwrap();
    }
    folder
}

/// The units of a file of Structured Text. Neither the virtual machine nor blark knows configurations.
pub fn without_configuration(text: &str) -> &str {
    text.split_once("\nCONFIGURATION ").expect("it has a configuration").0
}

/// What one scan has shown.
#[derive(Debug, PartialEq, Eq)]
pub struct Scanned {
    /// A bit for each output, in the order of their names.
    pub outputs: u8,
    pub fault: bool,
    pub last_event: i32,
}

pub struct Running {
    /// The names of its inputs and its outputs, ascending. There are at most eight of each.
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
    process: Child,
    answers: BufReader<ChildStdout>,
    _folder: TempDir,
}

/// Gives each signal in the table `kind` the address of its bit, and returns their names.
fn address(binding: &mut toml::Table, kind: &str, area: &str) -> Vec<String> {
    let Some(signals) = binding.get_mut(kind).and_then(toml::Value::as_table_mut) else {
        return Vec::new();
    };
    let mut names = Vec::from_iter(signals.keys().cloned());
    names.sort();
    for (bit, name) in names.iter().enumerate() {
        let signal = signals[name].as_table_mut().unwrap();
        signal.insert("address".into(), format!("{area}X0.{bit}").into());
        // In C the caller inverts a pin, so the scans are the same in both languages only without that.
        signal.remove("inverted");
    }
    names
}

impl Running {
    pub fn start(system: &ClosedLoop, binding: &str, target: Target) -> Running {
        let mut table: toml::Table = binding.parse().unwrap();
        let (inputs, outputs) =
            (address(&mut table, "input", "%I"), address(&mut table, "output", "%Q"));
        let binding = Binding::parse(&table.to_string(), system.model()).unwrap();
        let folder = written(system, &binding, target);
        let file = |name| folder.path().join(name);
        let mut command = if target == Target::C {
            let each = |names: &[String]| {
                String::from_iter(
                    names.iter().zip(0..).map(|(name, bit)| format!(" EACH({bit}, {name})")),
                )
            };
            let (inputs, outputs) = (each(&inputs), each(&outputs));
            let signals = format!(
                "#define PERIOD_MS {PERIOD_MS}\n#define INPUTS(EACH){inputs}\n#define OUTPUTS(EACH){outputs}\n"
            );
            fs::write(file("signals.h"), signals).unwrap();
            fs::write(file("main.c"), include_str!("interactive.c")).unwrap();
            run(folder.path(), &format!("gcc -std=c99 {STRICT} sup.c main.c -o main"));
            Command::new(file("main"))
        } else {
            // The machine's compiler misreads comments among a function block's variables.
            let text = fs::read_to_string(file("sup.st")).unwrap();
            let pieces = without_configuration(&text).split("(*");
            let code = pieces.map(|piece| piece.split_once("*)").map_or(piece, |(_, code)| code));
            fs::write(file("sup.st"), String::from_iter(code)).unwrap();
            let mut command = Command::new(format!("{}/st_driver", plc_tools()));
            command.arg(file("sup.st")).arg(PERIOD_MS.to_string());
            command
        };
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        Running { inputs, outputs, process, answers, _folder: folder }
    }

    /// One scan, with a bit for each input.
    pub fn scan(&mut self, inputs: u8) -> Scanned {
        writeln!(self.process.stdin.as_ref().unwrap(), "{inputs}").unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        let numbers =
            Vec::from_iter(line.split_whitespace().map(|word| word.parse::<i32>().unwrap()));
        let [outputs, fault, last_event] = numbers[..] else {
            panic!("the program answered {line:?}")
        };
        Scanned { outputs: outputs as u8, fault: fault != 0, last_event }
    }

    /// Runs `scans` such as `go go,done -`, each with the inputs that are on. Returns the outputs in the same
    /// form, with a `!` after those of a scan that shows a fault.
    pub fn trace(&mut self, scans: &str) -> String {
        let scanned = scans.split(' ').map(|scan| {
            let on = scan.split(',').filter(|&name| name != "-");
            let bits =
                on.map(|name| 1 << self.inputs.iter().position(|input| input == name).unwrap());
            let Scanned { outputs, fault, .. } = self.scan(bits.sum());
            let on = self.outputs.iter().enumerate().filter(|(bit, _)| outputs >> bit & 1 == 1);
            let on = Vec::from_iter(on.map(|(_, name)| name.as_str())).join(",");
            format!("{}{}", if on.is_empty() { "-" } else { &on }, if fault { "!" } else { "" })
        });
        Vec::from_iter(scanned).join(" ")
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}
