//! A report and an error have the advice of their front, and of no other.

use std::sync::{Arc, Mutex};
use tctkit_jobs::{
    Advice, Context, ErrorKind, Front, ModelSource, Report, Synthesize, System, Why,
};
use tctkit_synthesis::{Budget, Engine};

const MACHINE: &str = "plant M: controllable start; uncontrollable finish;
    location Idle: initial; marked; edge start goto Busy;
    location Busy: edge finish goto Idle; end";

#[derive(Default)]
struct Recorder(Mutex<Vec<String>>);

impl Front for Recorder {
    fn warn(&self, text: &str) {
        self.0.lock().unwrap().push(text.into());
    }

    fn advise(&self, advice: &Advice) -> Option<String> {
        Some(format!("{advice:?}"))
    }
}

fn request(text: &str, folder: &tempfile::TempDir) -> Synthesize {
    let file = folder.path().join("m.cif");
    std::fs::write(&file, text).unwrap();
    Synthesize::builder().model(ModelSource::File(file)).engine(Engine::Explicit).build()
}

#[test]
fn only_a_front_words_the_advice_of_an_error() {
    let (folder, front) = (tempfile::tempdir().unwrap(), Arc::new(Recorder::default()));
    let mut context = Context::new(Budget::default().with_max_states(1), front.clone());
    let error = request(MACHINE, &folder).run(&mut context).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(!error.to_string().contains("help"), "{error}");
    assert_eq!(error.text(&*front), format!("{error}\n  help: MoreStates"));
}

#[test]
fn a_warning_goes_to_the_front_and_not_into_the_report() {
    let (folder, front) = (tempfile::tempdir().unwrap(), Arc::new(Recorder::default()));
    let text = format!("{MACHINE} requirement M.finish needs false;");
    let report = request(&text, &folder).run(&mut Context::new(Budget::default(), front.clone()));
    assert_eq!(report.unwrap().text(), "supervisor: 1 state, 0 transitions");
    let warnings = front.0.lock().unwrap();
    assert!(matches!(&warnings[..], [only] if only.contains("never allows")), "{warnings:?}");
}

#[test]
fn a_stopped_job_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut request = request(MACHINE, &folder);
    request.guards = Some(folder.path().join("guards.json"));
    let mut context = Context::default();
    context.stop = Arc::new(true.into());
    assert!(request.run(&mut context).is_err());
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn an_error_names_the_field_of_the_request_that_is_at_fault() {
    let (folder, mut context) = (tempfile::tempdir().unwrap(), Context::default());
    let ModelSource::File(file) = request(MACHINE, &folder).model else { unreachable!() };
    let sources = tctkit_files::Sources::new([vec![file], Vec::new(), Vec::new(), Vec::new()]);
    let simulator = System::Files(sources).start(&mut context, Default::default()).unwrap();
    let why = Why::builder().simulator(simulator).event("M.start").after("M.finish").build();
    let error = why.run(&mut context).err().unwrap();
    assert_eq!(error.argument(), Some("after"));
    assert_eq!(
        error.to_string(),
        "after: M.finish is not possible here for M\n  M is in Idle, which has no such edge"
    );
}
