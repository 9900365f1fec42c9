//! The real PiTCT and libFAUDES, as black boxes.

use super::{Folder, Run};
use serde_json::Value;
use std::time::Duration;

pub fn python() -> String {
    std::env::var("TCTKIT_PYTHON")
        .expect("TCTKIT_PYTHON names a Python with the peers; run scripts/test")
}

/// Makes the `jobs`, each `[function, arguments...]`, in `folder`, and returns their results.
pub fn ask(peer: &str, folder: &Folder, jobs: &[Value]) -> Vec<Value> {
    folder
        .write("jobs.json", serde_json::to_string(jobs).unwrap())
        .write("oracle.py", include_str!("oracle.py"));
    let mut command = assert_cmd::Command::new(python());
    command
        .args(["oracle.py", peer])
        .current_dir(folder.path(""))
        .timeout(Duration::from_secs(600));
    Run::from(command.output().unwrap()).exits(0);
    serde_json::from_str(&folder.text("results.json")).unwrap()
}
