//! A controller generator as a table for a person.

use tctkit_composition::Generator;

/// What to call `generator`.
pub fn title(generator: &Generator) -> &'static str {
    match (generator.is_complete(), generator.can_fail()) {
        (_, true) => "one controller, which can fail",
        (true, false) => "controller generator",
        (false, false) => "one controller",
    }
}

/// The lines of a generator's table: one for each state and requested action.
pub fn table(generator: &Generator) -> impl Iterator<Item = String> {
    let cells = |number: usize, state: tctkit_composition::Configuration| -> Vec<String> {
        let names = [state.target]
            .into_iter()
            .chain(state.behaviors)
            .chain(state.environment)
            .chain(state.constraints);
        [number.to_string()].into_iter().chain(names.map(str::to_owned)).collect()
    };
    let mut header = vec!["state".to_owned(), "target".to_owned()];
    header.extend_from_slice(generator.behaviors());
    if let Some(first) = generator.states().next() {
        header.extend(first.environment.map(|_| "environment".to_owned()));
        header.extend((0..first.constraints.len()).map(|at| {
            generator
                .constraint_name(at)
                .map_or_else(|| format!("constraint{}", at + 1), String::from)
        }));
    }
    let mut widths: Vec<usize> = header.iter().map(|title| title.chars().count()).collect();
    for (number, state) in generator.states().enumerate() {
        widths
            .iter_mut()
            .zip(cells(number, state))
            .for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    let unserved = (0..generator.state_count()).flat_map(|state| generator.unserved(state));
    let actions = generator.transitions().map(|step| step.action).chain(unserved.map(|one| one.0));
    widths.push(actions.chain(["request"]).map(|action| action.chars().count()).max().unwrap_or(0));
    let line = move |state: &[String], action: &str, delegations: &str| {
        let cell = |at: usize| {
            if at + 1 == widths.len() { action } else { state.get(at).map_or("", String::as_str) }
        };
        let pad = |(at, width): (usize, &usize)| {
            format!("{}{}", cell(at), " ".repeat(width + 2 - cell(at).chars().count()))
        };
        (widths.iter().enumerate().map(pad).collect::<String>() + delegations).trim_end().to_owned()
    };
    let first = line(&header, "request", "delegate to -> next states");
    let mut steps = generator.transitions().peekable();
    let rows = generator.states().enumerate().flat_map(move |(number, state)| {
        let own: Vec<_> =
            std::iter::from_fn(|| steps.next_if(|step| step.from == number)).collect();
        let mut state = cells(number, state);
        let mut lines = Vec::new();
        for request in own.chunk_by(|a, b| a.action == b.action) {
            let delegations = request.chunk_by(|a, b| a.behavior == b.behavior).map(|outcomes| {
                let next: Vec<String> = outcomes.iter().map(|step| step.to.to_string()).collect();
                format!("{} -> {}", outcomes[0].behavior, next.join(", "))
            });
            lines.push(line(
                &std::mem::take(&mut state),
                request[0].action,
                &delegations.collect::<Vec<_>>().join("; "),
            ));
        }
        for (action, _) in generator.unserved(number) {
            lines.push(line(&std::mem::take(&mut state), action, "nobody"));
        }
        if lines.is_empty() { vec![line(&state, "", "")] } else { lines }
    });
    std::iter::once(first).chain(rows)
}
