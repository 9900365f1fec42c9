//! What to type next. The libraries know what would help, and only the program knows its flags.

use std::path::Path;
use tctkit_files::words::shown;
use tctkit_jobs::Advice;

pub fn in_words(advice: &Advice) -> Option<String> {
    let text = match advice {
        Advice::MoreStates => "raise --max-states, if the memory allows",
        Advice::OtherNumbering => "--numbering bfs does without it; or raise --max-states",
        Advice::MoreNodes => "raise --max-nodes, if the memory allows",
        Advice::OtherEngine => "raise --max-nodes, or try another --engine",
        Advice::LargerPictures => {
            "make it smaller with `minstate`, `project` or `supreduce`, read it with `show`, or raise --max-drawn"
        }
        Advice::MoreTimeForTct => "raise --timeout",
        Advice::OtherPython => {
            "install it with `pip install pitct`, and name that Python with --python"
        }
        Advice::Guards => {
            "--guards FILE writes it at any size, as a condition for each controllable event"
        }
        Advice::GuardsForModular => "--guards FILE writes the whole supervisor at any size",
        Advice::GuardsForStarts => "--guards FILE and -o FILE.cif keep them all",
        Advice::Monolithic => "Without --modular, `supcon` says why.",
        Advice::AsIs => {
            "`supcon` says who is to blame, and --as-is takes the model without a supervisor"
        }
        Advice::Ask => {
            "`ask --as-is` reports on both, and `ask --plant-only --ever CONDITION` shows what the plants can do."
        }
        Advice::LargerDialect => {
            "the 64-bit dialect (--format des) and PiTCT's (--format pitct) hold more"
        }
        Advice::NameFormat => "end it in one of those, or give --format",
        Advice::PickAutomaton => {
            "pick one with --automaton NAME, or split it: tctkit convert FILE -o FOLDER/ --format des"
        }
        Advice::GiveRoles => {
            "one file must be a whole model; otherwise give PLANT and SPEC, or --plant and --spec"
        }
        Advice::GiveProjection => "give --null or --image",
        Advice::AllAgents => "name every agent of the plant after --agent",
        Advice::OneController => {
            "--one gives one small controller, and `tctkit run` needs no list."
        }
        Advice::WriteGenerator(has_one) => &format!(
            "-o FILE.txt writes its table, and -o FILE.json its controller file.{}",
            if *has_one { "\n`compose --one` gives one small controller." } else { "" }
        ),
        Advice::SmallerProblem => {
            "the fragment is too large to write; drop some behaviors or shorten the target, or for deterministic ones raise --max-states"
        }
        Advice::Components => {
            "--components writes the plant as small automata, whose size is linear"
        }
        Advice::Selfloop(spec, events) => &format!(
            "if they should be free, self-loop them (`tctkit selfloop {} --events {} -o SPEC2.DES`), or use `supcon --plant ... --spec ...`",
            shown(spec),
            Vec::from_iter(events.iter().map(ToString::to_string)).join(",")
        ),
        Advice::Approximate(problem) => &format!(
            "`tctkit approximate {}` finds the largest part of the target that can be realized.",
            shown(problem)
        ),
        Advice::Import(folder) => &format!(
            "Then here:\n  tctkit import {} {}",
            typed(folder),
            typed(&folder.join("SUP.DES"))
        ),
        Advice::Compare(model, folder) => {
            let [model, ours, theirs] =
                [model, &folder.join("OURS.DES"), &folder.join("SUP.DES")].map(|path| typed(path));
            &format!(
                "To compare:\n  tctkit supcon {model} -o {ours}\n  tctkit diff {ours} {theirs}"
            )
        }
        _ => return None,
    };
    Some(text.into())
}

/// `path` as one would type it.
fn typed(path: &Path) -> String {
    let text = path.display().to_string();
    if text.contains(' ') { format!("\"{text}\"") } else { text }
}
