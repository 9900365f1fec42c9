//! The examples in the README and in `docs/` are run, and must print what they show.
//!
//! A code block whose first line is `# NAME.EXT` or `// NAME.EXT` is a file. A `console` block has commands after
//! `$ `, each followed by its output, in which `...` stands for any lines.

use crate::support::{Folder, root};

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match expected.split_first() {
        None => found.is_empty(),
        Some((&"...", rest)) => (0..=found.len()).any(|skipped| matches(rest, &found[skipped..])),
        Some((line, rest)) => found.first() == Some(line) && matches(rest, &found[1..]),
    }
}

/// Runs one command: `tctkit` with `> FILE` at most, or `cat FILE`, or `echo 'LINES' | tctkit`.
fn output(folder: &Folder, command: &str) -> String {
    if let Some(file) = command.strip_prefix("cat ") {
        return folder.text(file);
    }
    let (input, command) = command
        .strip_prefix("echo '")
        .and_then(|rest| rest.split_once("' | "))
        .unwrap_or(("", command));
    let (command, file) =
        command.split_once(" > ").map_or((command, None), |(command, file)| (command, Some(file)));
    let run = folder.feed(
        command.strip_prefix("tctkit ").unwrap_or_else(|| panic!("cannot run {command}")),
        input,
    );
    match file {
        Some(file) => {
            folder.write(file, run.out);
            run.err
        }
        None => run.err + &run.out,
    }
}

#[test]
fn the_examples_print_what_they_show() {
    let pages = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .chain([root().join("README.md")])
    {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::new());
        folder.copy_in(&root().join("fixtures"), "fixtures");
        for (language, block) in
            text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            if let Some(file) = block
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("# ").or(line.strip_prefix("// ")))
                .filter(|name| !name.contains(' '))
            {
                folder.write(file, block);
            }
            for example in
                format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console")
            {
                let end =
                    if example.starts_with("echo '") { example.find("' | ").unwrap() } else { 0 };
                let (command, expected) = example
                    .split_at(example[end..].find('\n').map_or(example.len(), |at| end + at));
                let found = output(&folder, command).replace('\\', "/");
                let [expected, lines] = [expected, &found]
                    .map(|text| text.trim_matches('\n').lines().collect::<Vec<_>>());
                assert!(matches(&expected, &lines), "{page:?}: {command} printed:\n{found}");
                commands += 1;
            }
        }
    }
    assert!(commands > 30, "{commands}");
}
