//! Who wins a race depends on work alone.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Duration;
use tctkit_synthesis::race::{Strategy, race};
use tctkit_synthesis::{Budget, Error};

/// It spends so many millions, and sleeps so many milliseconds before it starts.
fn strategy(start: u64, millions: usize, pause: u64) -> Strategy<'static, usize> {
    Strategy::new(start, move |budget| {
        std::thread::sleep(Duration::from_millis(pause));
        for _ in 0..millions {
            budget.spend(1_000_000)?;
            budget.report("spending", 0, 0)?;
        }
        Ok(millions)
    })
}

fn failing(limit: usize) -> Strategy<'static, usize> {
    Strategy::new(0, move |_| Err(Error::NodeLimit { limit }))
}

#[test]
fn the_least_work_wins_however_slow_its_thread() {
    let run = |strategies| race(strategies, &Budget::default());
    assert_eq!(run(vec![strategy(0, 2, 0), strategy(0, 1, 30)]), Ok(1));
    assert_eq!(run(vec![strategy(0, usize::MAX, 0), strategy(50_000_000, 7, 0)]), Ok(7));
    assert_eq!(run(vec![strategy(0, 20, 0), strategy(50_000_000, 7, 0)]), Ok(20));
    assert_eq!(run(vec![failing(1), strategy(0, 90, 0)]), Ok(90));
    assert_eq!(run(vec![failing(1), failing(2)]), Err(Error::NodeLimit { limit: 1 }));
}

#[test]
fn an_interruption_ends_every_strategy() {
    let budget = Budget::default().with_progress(|_| ControlFlow::Break(()));
    let endless = || strategy(0, usize::MAX, 0);
    assert_eq!(race(vec![endless(), endless()], &budget), Err(Error::Interrupted));
}

/// Spends a million at a time until it is stopped, and counts the millions.
fn spend_all(budget: &Budget, millions: &Cell<usize>) -> Result<(), Error> {
    loop {
        millions.set(millions.get() + 1);
        budget.spend(1_000_000)?;
    }
}

#[test]
fn an_inner_allowance_counts_against_the_outer_one() {
    let (millions, rounds) = (Cell::new(0), Cell::new(0));
    let outcome = Budget::default().attempt(10_000_000, |outer| {
        while rounds.get() < 100 {
            rounds.set(rounds.get() + 1);
            assert_eq!(outer.attempt(4_000_000, |inner| spend_all(inner, &millions))?, None);
        }
        Ok(())
    });
    assert_eq!((outcome, millions.get(), rounds.get()), (Ok(None), 10, 3));
}

#[test]
fn a_race_counts_against_the_allowance_around_it() {
    let races = Cell::new(0);
    let outcome = Budget::default().attempt(10_000_000, |outer| {
        while races.get() < 100 {
            race(vec![strategy(0, 3, 0), strategy(0, 5, 0)], outer)?;
            races.set(races.get() + 1);
        }
        Ok(())
    });
    assert_eq!((outcome, races.get()), (Ok(None), 3));
}

#[test]
fn a_strategy_that_ran_out_of_its_share_gets_all_of_the_memory() {
    let needing = |bytes| {
        Strategy::new(0, move |budget| budget.check_memory("a table", 1, bytes).map(|()| bytes))
    };
    let run = |strategies| race(strategies, &Budget::default().with_max_memory(900));
    assert_eq!(run(vec![failing(1), needing(1000), needing(800)]), Ok(800));
    let error = run(vec![needing(1000), failing(1)]).unwrap_err();
    assert!(matches!(error, Error::MemoryLimit { limit: 900, .. }), "{error}");
}
