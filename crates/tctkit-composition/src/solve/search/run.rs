//! A search from start to end, and what is made of it.

use super::graph::Graph;
use super::options::{Guide, Options, Rules};
use super::progress::Progress;
use crate::generator::{self, Generator};
use crate::model::{Model, Request};
use crate::solve::standing::{Standing, UNFINISHED};
use crate::symmetry::Symmetry;
use std::sync::Arc;
use tctkit_automata::internal::StateTable;
use tctkit_synthesis::race::{Strategy, race};
use tctkit_synthesis::{Budget, Error};

const STAGE: &str = "the search for a controller";

/// The work that a search on a short leash gets before one on none runs beside it.
const UNLEASHED: u64 = 200_000_000;

struct Search<'a> {
    model: &'a Model,
    graph: Graph,
    options: Options<'a>,
    /// Nodes that are open, or were. The last is looked at next, so a loss is followed up at once.
    agenda: Vec<u32>,
    highest_loss: u32,
}

impl<'a> Search<'a> {
    /// Searches until the start is lost or has a controller.
    fn run(rules: Rules<'a>, budget: &Budget) -> Result<Search<'a>, Error> {
        let mut graph = Graph::new(rules.model.table());
        let mut start = rules.start.to_vec();
        rules.merging.normalize(rules.model, &mut start);
        graph.intern(&start);
        let mut search = Search {
            model: rules.model,
            graph,
            options: Options::new(rules),
            agenda: Vec::new(),
            highest_loss: UNFINISHED,
        };
        while !search.is_lost() {
            // A change of mind leaves open nodes that nothing leads to any more. They are dropped
            // here, as often as that can be done for a fraction of the work.
            let (needed, _) = search.graph.needed();
            budget.spend(needed.len() * 100 + search.graph.nodes.len() / 16)?;
            let is_open = |&node: &u32| search.graph.nodes[node as usize].is_open;
            search.agenda = needed.iter().rev().copied().filter(is_open).collect();
            if search.agenda.is_empty() && search.settle_progress() {
                break;
            }
            search.work(needed.len().max(search.graph.nodes.len() / 256).max(64), budget)?;
        }
        Ok(search)
    }

    /// The same on ever longer leashes, until one is long enough or makes no difference.
    fn deepening(rules: Rules<'a>, budget: &Budget) -> Result<Search<'a>, Error> {
        let mut leash = 0;
        loop {
            let search = Search::run(Rules { leash, ..rules }, budget)?;
            if !search.is_lost() || !search.options.was_held {
                return Ok(search);
            }
            leash += 1 + leash / 8;
        }
    }

    fn is_lost(&self) -> bool {
        self.graph.nodes[0].lost.is_some()
    }

    fn work(&mut self, steps: usize, budget: &Budget) -> Result<(), Error> {
        const WORK_BETWEEN_REPORTS: usize = 200_000;
        for _ in 0..steps {
            let Some(node) = self.agenda.pop() else { break };
            self.close(node);
            if self.options.work > WORK_BETWEEN_REPORTS {
                let (reached, edges) = (self.graph.nodes.len(), self.graph.edge_count());
                budget.spend(std::mem::take(&mut self.options.work))?;
                budget.report(STAGE, reached, reached)?;
                budget.check_memory(STAGE, reached, self.graph.bytes())?;
                if edges > i32::MAX as usize {
                    return Err(Error::TransitionLimit {
                        reached: edges,
                        limit: i32::MAX as usize,
                    });
                }
            }
        }
        budget.check(STAGE, 1, self.graph.nodes.len())
    }

    fn lose(&mut self, node: u32, number: u32) {
        self.highest_loss = self.highest_loss.max(number);
        self.graph.lose(node, number, &mut self.agenda);
    }

    /// Gives each request of `node` a delegation, or finds that one has none left.
    fn close(&mut self, node: u32) {
        let own = &mut self.graph.nodes[node as usize];
        if own.lost.is_some() || !std::mem::take(&mut own.is_open) {
            return;
        }
        let is_new = own.slots.is_none();
        self.options.enter(self.graph.table.key(node));
        if is_new {
            if self.model.unfinished_behavior(self.options.key()).is_some() {
                return self.lose(node, UNFINISHED);
            }
            self.graph.add_slots(node, self.model.requests(self.options.key()));
        }

        let agenda_before = self.agenda.len();
        for slot in self.graph.slots_of(node) {
            if self.graph.slots[slot as usize].live > 0 {
                continue;
            }
            self.options.gather(self.graph.slots[slot as usize].request, &self.graph);
            let Some(best) = self.options.choices.iter().min() else {
                self.agenda.truncate(agenda_before);
                return self.lose(node, self.options.defeat);
            };
            let delegation = self.graph.delegate(slot, best.behavior, self.options.keys_of(best));
            self.agenda.extend(
                self.graph
                    .outcomes(delegation)
                    .filter(|&next| self.graph.nodes[next as usize].is_open),
            );
        }
    }

    /// Whether the constraints can finish from every needed node. If not, the stuck nodes get all
    /// their other delegations too; and when they have them already, they are lost.
    fn settle_progress(&mut self) -> bool {
        if !self.model.problem.demands_progress() {
            return true;
        }
        let stuck = Progress::of(&self.graph, self.model).stuck;
        let narrow: Vec<u32> = stuck
            .iter()
            .copied()
            .filter(|&node| !self.graph.nodes[node as usize].is_widened)
            .collect();
        for &node in &narrow {
            self.widen(node);
        }
        let number = self.highest_loss + 1;
        for &node in stuck.iter().filter(|_| narrow.is_empty()) {
            self.lose(node, number);
        }
        stuck.is_empty()
    }

    fn widen(&mut self, node: u32) {
        self.graph.nodes[node as usize].is_widened = true;
        self.options.enter(self.graph.table.key(node));
        for slot in self.graph.slots_of(node) {
            let chosen = self
                .graph
                .live(slot)
                .next()
                .map(|at| self.graph.delegations[at as usize].behavior as usize);
            self.options.gather(self.graph.slots[slot as usize].request, &self.graph);
            for choice in
                self.options.choices.iter().filter(|choice| Some(choice.behavior) != chosen)
            {
                self.graph.delegate(slot, choice.behavior, self.options.keys_of(choice));
            }
        }
    }

    fn into_proof(self, symmetry: &Arc<Symmetry>) -> Proof {
        let standing = |lost: Option<u32>| {
            lost.filter(|_| !self.options.was_held).map_or(Standing::Unknown, Standing::Lost)
        };
        let mut standings: Vec<Standing> =
            self.graph.nodes.iter().map(|node| standing(node.lost)).collect();
        if !self.is_lost() {
            for node in self.graph.needed().0 {
                standings[node as usize] = Standing::Safe;
            }
        }
        Proof { table: self.graph.table, standings, symmetry: Arc::clone(symmetry) }
    }

    /// The controller, if no configurations were merged.
    fn controller(&self, budget: &Budget) -> Result<Generator, Error> {
        let onward = Progress::of(&self.graph, self.model).onward;
        let chosen = |key: &[u64], request: Request| {
            let mut slots = self.graph.slots_of(self.graph.table.find(key)?);
            let slot = slots.find(|&slot| self.graph.slots[slot as usize].request == request)?;
            let delegation = onward.get(&slot).copied().or_else(|| self.graph.live(slot).last())?;
            Some(self.graph.delegations[delegation as usize].behavior as usize)
        };
        let listed = generator::list(self.model, budget, |key, request, behavior, outcomes| {
            chosen(key, request) == Some(behavior)
                && self.model.delegate(key, request, behavior, outcomes).is_ok()
        });
        listed.map(Generator::incomplete)
    }
}

/// The configurations that a search has proven safe or lost.
pub(crate) struct Proof {
    table: StateTable,
    standings: Vec<Standing>,
    symmetry: Arc<Symmetry>,
}

impl Proof {
    pub fn standing(&self, model: &Model, key: &[u64]) -> Standing {
        let mut key = key.to_vec();
        self.symmetry.normalize(model, &mut key);
        self.table.find(&key).map_or(Standing::Unknown, |id| self.standings[id as usize])
    }
}

/// Two searches from `start`, on a leash and on none, which begin when the race has seen so much `work`.
pub(crate) fn strategies<'a, T: 'a>(
    work: u64,
    model: &'a Model,
    symmetry: &'a Arc<Symmetry>,
    start: &'a [u64],
    wrap: fn(Proof) -> T,
) -> [Strategy<'a, T>; 2] {
    let rules = Rules { model, symmetry, merging: symmetry, guide: None, start, leash: usize::MAX };
    [
        Strategy::new(work, move |budget| {
            Ok(wrap(Search::deepening(rules, budget)?.into_proof(symmetry)))
        }),
        Strategy::new(work + UNLEASHED, move |budget| {
            Ok(wrap(Search::run(rules, budget)?.into_proof(symmetry)))
        })
        .at_price(3),
    ]
}

/// One small controller among the configurations that `is_safe` knows, which include the initial one.
pub(crate) fn one_controller(
    model: &Model,
    is_safe: Guide,
    budget: &Budget,
) -> Result<Generator, Error> {
    let (symmetry, merging) = (&Symmetry::new(model), &Symmetry::none(model));
    let rules = Rules {
        model,
        symmetry,
        merging,
        guide: Some(is_safe),
        start: &model.initial(),
        leash: usize::MAX,
    };
    let strategies = vec![
        Strategy::new(0, |budget| Search::deepening(rules, budget)),
        Strategy::new(UNLEASHED, |budget| Search::run(rules, budget)),
    ];
    let search = race(strategies, budget)?;
    assert!(!search.is_lost(), "every safe configuration has a safe delegation for each request");
    search.controller(budget)
}
