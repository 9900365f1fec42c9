//! The prompts, in a real pseudo-terminal.

use crate::support::{Folder, PROGRAM};
use rexpect::session::PtySession;

const UP: &str = "\x1b[A";

struct Terminal(PtySession);

impl Terminal {
    fn start(folder: &Folder, arguments: &[&str]) -> Terminal {
        const PATIENCE_MS: u64 = 60_000;
        crate::support::heed_ctrl_c();
        let mut command = std::process::Command::new(PROGRAM);
        command.args(arguments).current_dir(folder.path("")).env("TERM", "xterm");
        Terminal(rexpect::session::spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Terminal {
        self.0.exp_string(text).unwrap();
        self
    }

    fn types(&mut self, keys: &str) -> &mut Terminal {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }
}

#[test]
fn the_shell_completes_recalls_and_survives_ctrl_c() {
    let folder = Folder::with("golden/machine");
    // The 40th event from the end is a 3, which takes 2^40 subsets to know.
    let steps: String = (1..41).map(|at| format!(",[{at},3,{0}],[{at},4,{0}]", at + 1)).collect();
    folder.write("script.txt", format!("HARD = Create(HARD,[mark 42],[tran [0,3,0],[0,4,0],[0,2,43],[43,3,1],[41,3,42]{steps}])"));
    folder.ok("make script.txt -o .");

    let mut shell = Terminal::start(&folder, &["shell"]);
    shell.sees("tct> ").types("S = Mins\t(VOC\t)\r").sees("S = Minstate(VOCAL)  (");
    shell.sees("tct> ").types(UP).sees("S = Minstate(VOCAL)").types("\x03");
    shell
        .sees("tct> ")
        .types("P = Project(HARD,Null[2])\r")
        .sees("states")
        .types("\x03")
        .sees("interrupted; nothing was written");
    shell.sees("tct> ").types("help supcon\r").sees("SUP = Supcon(G,K)");
    shell.sees("tct> ").types("T = Trim(\r").sees("...> ").types("G)\r").sees("(3,5)");
    shell.sees("tct> ").types("\x04").0.exp_eof().unwrap();
    assert!(!folder.path("P.DES").exists());
    folder.ok("verify .").says("3 confirmed");

    // The log is the next shell's history.
    Terminal::start(&folder, &["shell"]).sees("tct> ").types(UP).sees("T = Trim(G)");
}

#[test]
fn the_prompt_of_run_completes_and_recalls() {
    let folder = Folder::with_problems();
    let mut run = Terminal::start(&folder, &["run", "mining.toml"]);
    run.sees("requests: dig").sees("> ").types("req\t dig\r").sees("delegate to: excavator");
    run.sees("> ")
        .types(UP)
        .sees("request dig")
        .types("\x03")
        .sees("> ")
        .types("quit\r")
        .0
        .exp_eof()
        .unwrap();
}
