//! Who wins a race depends on work alone.

use std::ops::ControlFlow;
use std::time::Duration;
use tctkit_synthesis::race::{Entrant, race};
use tctkit_synthesis::{Budget, Error};

/// It spends so many millions, and sleeps so many milliseconds before it starts.
fn entrant(start: u64, millions: usize, pause: u64) -> Entrant<'static, usize> {
    Entrant::new(start, move |budget| {
        std::thread::sleep(Duration::from_millis(pause));
        for _ in 0..millions {
            budget.spend(1_000_000)?;
            budget.report("spending", 0, 0)?;
        }
        Ok(millions)
    })
}

fn failing(limit: usize) -> Entrant<'static, usize> {
    Entrant::new(0, move |_| Err(Error::NodeLimit { limit }))
}

#[test]
fn the_least_work_wins_however_slow_its_thread() {
    let run = |entrants| race(entrants, &Budget::default());
    assert_eq!(run(vec![entrant(0, 2, 0), entrant(0, 1, 30)]), Ok(1));
    assert_eq!(run(vec![entrant(0, usize::MAX, 0), entrant(50_000_000, 7, 0)]), Ok(7));
    assert_eq!(run(vec![entrant(0, 20, 0), entrant(50_000_000, 7, 0)]), Ok(20));
    assert_eq!(run(vec![failing(1), entrant(0, 90, 0)]), Ok(90));
    assert_eq!(run(vec![failing(1), failing(2)]), Err(Error::NodeLimit { limit: 1 }));
}

#[test]
fn an_interruption_ends_every_entrant() {
    let budget = Budget::default().with_progress(|_| ControlFlow::Break(()));
    let endless = || entrant(0, usize::MAX, 0);
    assert_eq!(race(vec![endless(), endless()], &budget), Err(Error::Interrupted));
}
