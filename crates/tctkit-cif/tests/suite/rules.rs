//! A model for each rule, with CIF's own answers.

use crate::{parsed, states};
use std::path::Path;
use tctkit_cif::Source;
use tctkit_synthesis::{Engine, synthesize_model};
use tctkit_testing::{budget, fixture};

fn source(path: &Path) -> Result<Source, String> {
    let path = path.canonicalize().map_err(|error| error.to_string())?;
    Ok(Source::new(&path.display().to_string(), &std::fs::read_to_string(&path).unwrap()))
}

fn solved(name: &str, engine: Engine) -> Result<String, String> {
    let main = source(&fixture("cif-rules").join(name))?;
    let model = tctkit_cif::read(main, &mut |importer, path| {
        source(&Path::new(&importer.name).with_file_name(path))
    });
    let model = model.map_err(|error| error.to_string())?;
    let found = synthesize_model(&model, engine, &budget()).map_err(|error| error.to_string())?;
    let back = parsed(&tctkit_cif::write(&model).unwrap());
    assert_eq!(found.state_count().to_usize(), Some(states(&back)), "{name}");
    Ok(found.state_count().to_string())
}

#[test]
fn every_rule_holds_in_both_engines_and_after_writing() {
    let answers = std::fs::read_to_string(fixture("cif-rules/answers.tsv")).unwrap();
    for (name, expected) in answers.lines().skip(1).map(|row| row.split_once('\t').unwrap()) {
        let found = solved(name, Engine::Explicit);
        assert_eq!(found, solved(name, Engine::Symbolic), "{name}");
        match expected {
            "refused" => assert!(
                found.as_ref().is_err_and(|error| error.contains(&format!("{name}: line "))),
                "{name}: {found:?}"
            ),
            "accept" => assert!(found.is_ok(), "{name}: {found:?}"),
            "either" => {}
            count => assert_eq!(found, Ok(count.into()), "{name}"),
        }
    }
    assert!(answers.lines().count() > 100);
}

/// The number of values that `x` takes.
fn values(range: &str, first: i64, edge: &str) -> usize {
    let function = "func int twice(int n): int m = n; if m < 0: m := -m; end return 2 * m; end";
    states(&parsed(&format!(
        "{function} controllable c; plant P: disc int[{range}] x = {first}; location: initial; marked; edge c {edge}; end"
    )))
}

#[test]
fn what_cif_refuses_has_its_plain_meaning() {
    assert_eq!(values("-9..9", 1, "do x := -2 * x"), [1, -2, 4, -8].len());
    assert_eq!(values("-9..9", -3, "do x := abs(x) + 3"), [-3, 6, 9].len());
    assert_eq!(values("0..9", 9, "do x := max(x - 4, 0)"), [9, 5, 1, 0].len());
    assert_eq!(values("1..99", 7, "do x := 99 div x"), [7, 14].len());
    assert_eq!(values("-9..9", -1, "do x := twice(x)"), [-1, 2, 4, 8].len());
    assert_eq!(
        values("0..9", 0, "do if x < 2: x := x + 1 elif x = 2: x := 7 end"),
        [0, 1, 2, 7].len()
    );
}

#[test]
fn wide_ranges_are_not_listed() {
    let text = "controllable c; plant P: disc int[0..999] x in any, y in any, z in any;
                location: initial; marked; edge c when x < y do x := x + 1; end requirement P.y - P.z != 0;";
    assert_eq!(states(&parsed(text)), 1000 * 1000 * 999);
}
