// One step of a closed loop's normalized model, as `Model::step` in tctkit-models takes it. Every party
// and every invariant must agree. Their roles only decide what is said of an event that cannot occur.
"use strict";
/* exported Stepper, OPERATORS */

/**
 * @typedef {number[]} State For each component and variable, the position of its value.
 * @typedef {[number, number, number, [number, number][]]} Action Source, target, guard and updates.
 * @typedef {{owner: number | null, members: number[], plant: boolean, actions: Action[]}} Party
 * @typedef {{name: string, controllable: boolean, input: boolean, parties: Party[],
 *   needs: number[], kept: [number, number][], condition: string}} Rule
 * @typedef {{name: string, role: string, least: number, size: number, values: string[] | null,
 *   marked: number[] | null, picture: string | null, edges: [number, string, number, number][]}} Slot
 *   An edge is its source, its event, its target and its guard.
 * @typedef {"plant" | "requirement" | "guard"} Role
 * @typedef {{name: string, role: Role, holds: number}} Invariant
 * @typedef {{slots: Slot[], exprs: [string, number[]][], rules: Rule[], invariants: Invariant[],
 *   marked: number[], start: State, drawings: Picture[], remarks: string[],
 *   drawn: {exprs: [string, number[]][], slots: (number | null)[]}}} Model
 * @typedef {{targets: State[], reason: string, guard?: number}} Outcome The reason says why there are no
 *   targets. If that is the supervisor's doing, its guard comes in place of the reason.
 */

/** @type {Record<string, (a: number, b: number) => number>} */
const OPERATORS = {
  Eq: (a, b) => Number(a === b),
  Ne: (a, b) => Number(a !== b),
  Lt: (a, b) => Number(a < b),
  Le: (a, b) => Number(a <= b),
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => (b === 0 ? 0 : Math.trunc(a / b)),
  Mod: (a, b) => (b === 0 ? 0 : a % b),
  Min: Math.min,
  Max: Math.max,
};

class Stepper {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
  }

  /** @param {number} expr @param {State} state @returns {number} */
  value(expr, state) {
    const holds = (/** @type {number} */ operand) => this.value(operand, state) !== 0;
    // A guard is a long chain of choices, so the operand that settles one is followed without recursion.
    for (;;) {
      const [kind, operands] = this.model.exprs[expr];
      switch (kind) {
        case "Const": return operands[0];
        case "Slot": return state[operands[0]] + operands[1];
        case "Not": return Number(!holds(operands[0]));
        case "If":
          expr = operands[holds(operands[0]) ? 1 : 2];
          break;
        case "And":
        case "Or":
          if (operands.slice(0, -1).some((operand) => holds(operand) === (kind === "Or"))) return Number(kind === "Or");
          expr = operands[operands.length - 1];
          break;
        default: return OPERATORS[kind](this.value(operands[0], state), this.value(operands[1], state));
      }
    }
  }

  /** @param {Party} party @param {State} state */
  actions(party, state) {
    const source = party.owner === null ? 0 : state[party.owner];
    return party.actions.filter((action) => action[0] === source && this.value(action[2], state) !== 0);
  }

  /** The names of those in this `role` who do not let the event of `rule` occur.
   * @param {Rule} rule @param {State} state @param {Role} role */
  objectors(rule, state, role) {
    const { slots, invariants } = this.model;
    const parties = rule.parties.filter((party) => role === (party.plant ? "plant" : "requirement") && this.actions(party, state).length === 0);
    const needs = rule.needs.map((at) => invariants[at]).filter((need) => need.role === role && this.value(need.holds, state) === 0);
    const names = parties.map((party) => party.members.map((slot) => slots[slot].name).join(", "));
    return names.concat(needs.map((need) => need.name));
  }

  /** Where each choice of one action for each party leads, in range or not.
   * @param {Party[]} parties @param {State} state */
  ways(parties, state) {
    let ways = [state];
    for (const party of parties) {
      const actions = this.actions(party, state);
      const after = ways.flatMap((way) => actions.map(([, target, , updates]) => {
        const next = way.slice();
        if (party.owner !== null) next[party.owner] = target;
        for (const [slot, value] of updates) next[slot] = this.value(value, state) - this.model.slots[slot].least;
        return next;
      }));
      ways = [...new Map(after.map((way) => [way.join(), way])).values()];
    }
    return ways;
  }

  /** The names of the invariants in this `role` that `rule` breaks by leading to `next`.
   * @param {Rule} rule @param {State} next @param {Role} role */
  breaches(rule, next, role) {
    const { invariants } = this.model;
    const broken = rule.kept.filter(([at, part]) => invariants[at].role === role && this.value(part, next) === 0);
    return [...new Set(broken.map(([at]) => invariants[at].name))];
  }

  /** It is null if the plant cannot do it.
   * @param {Rule} rule @param {State} state @returns {Outcome | null} */
  step(rule, state) {
    if (this.objectors(rule, state, "plant").length > 0) return null;
    const refusing = this.objectors(rule, state, "requirement");
    const parties = rule.parties.filter((party) => party.plant || refusing.length === 0);
    const ways = this.ways(parties, state).filter((way) => this.breaches(rule, way, "plant").length === 0);
    if (ways.length === 0) return null;

    const held = (/** @type {string} */ reason) => ({ targets: [], reason });
    const overflowing = (/** @type {State} */ way) => this.model.slots.find((slot, at) => way[at] < 0 || way[at] >= slot.size);
    if (refusing.length > 0) return held(`refused by ${[...new Set(refusing)].join(", ")}`);
    const inRange = ways.filter((way) => !overflowing(way));
    if (inRange.length === 0) return held(`${overflowing(ways[0])?.name} would leave its range`);
    const targets = inRange.filter((way) => this.breaches(rule, way, "requirement").length === 0);
    if (targets.length === 0) return held(`it would break ${this.breaches(rule, inRange[0], "requirement").join(", ")}`);
    const needs = rule.needs.map((at) => this.model.invariants[at]);
    const guard = needs.find((need) => need.role === "guard" && this.value(need.holds, state) === 0);
    if (guard) return { ...held(""), guard: guard.holds };
    targets.sort((a, b) => a.map((own, at) => own - b[at]).find((difference) => difference !== 0) ?? 0);
    return { targets, reason: "" };
  }

  /** @param {State} state */
  isMarked(state) {
    return this.model.slots.every((slot, at) => slot.marked?.includes(state[at]) ?? true)
      && this.model.marked.every((expr) => this.value(expr, state) !== 0);
  }
}
