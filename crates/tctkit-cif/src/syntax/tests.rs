//! Correct models that are damaged by one token at a time.

use crate::source::Source;
use crate::tokens::{Token, tokens};
use tctkit_testing::random_model::{Shape, random_model};

const TRAINS: &str = include_str!("../../../../fixtures/faults/explanations/trains.cif");
const LIFT: &str = include_str!("../../../../fixtures/faults/explanations/lift.cif");

/// Groups within groups, and expressions over several lines.
const NESTED: &str = r#"const int top = 3;
func int twice(int x):
  return 2 * x;
end
group def Cell(alg bool ready):
  group Arm:
    plant Motor:
      controllable up, down;
      disc int[0..twice(top)] height = 0;
      location:
        initial;
        marked;
        edge up when (ready
                      and height < top)
          do height := if height = 0: 2
                       else height + 1
                       end;
        edge down do height := 0;
    end
    requirement Motor.down needs Motor.height > 0;
  end
  requirement Order:
    location first:
      initial; marked;
      edge Arm.Motor.up goto second;
    location second:
      edge Arm.Motor.down goto first;
  end
end
input bool go;
@requirement:reachable(Left.Order.second)
Left: Cell(go);
"#;

#[test]
fn a_syntax_error_is_on_or_next_to_the_damaged_line_or_names_it() {
    let seeded = (0..6).map(|seed| random_model(seed, Shape::Tangled).text());
    let (mut errors, mut far) = (0, Vec::new());
    for text in [TRAINS, LIFT, NESTED].map(String::from).into_iter().chain(seeded) {
        crate::parse(&text).unwrap();
        for Token { text: own, span, .. } in tokens(&text, 0).unwrap() {
            let (before, after) = (&text[..span.start as usize], &text[span.end as usize..]);
            let line = span.line as usize;
            for damage in ["", &format!("{own} {own}"), &format!("{own}q"), ";", ")", "(", "end"] {
                let damaged = format!("{before}{damage} {after}");
                let Err(fault) = tokens(&damaged, 0).and_then(|tokens| super::file(&tokens)) else {
                    continue;
                };
                let error = fault.locate(&[Source::new("", &damaged)]);
                let is_near = |other: usize| other.abs_diff(line) <= 1;
                let named = error
                    .message
                    .split("line ")
                    .skip(1)
                    .map(|rest| rest.split(|c: char| !c.is_ascii_digit()).next());
                if !is_near(error.line)
                    && !named.filter_map(|number| number?.parse().ok()).any(is_near)
                {
                    far.push(format!("`{own}` on line {line} as `{damage}`: {error}"));
                }
                errors += 1;
            }
        }
    }
    assert!(far.is_empty(), "{} of {errors}:\n{}", far.len(), far.join("\n"));
    assert!(errors > 10_000, "{errors}");
}
