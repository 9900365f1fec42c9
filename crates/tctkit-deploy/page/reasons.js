// The shortest reason why a guard is false: a few of the present values, which settle it whatever the others are.
/* global OPERATORS */
/* exported decidingSlots */

/** The value of `root` if only the `known` slots have their values in `state`, or undefined if that leaves it open.
 * @param {Model["exprs"]} exprs @param {number[]} parts The parts of `root`, ascending. It is the last.
 * @param {State} state @param {Set<number>} known */
function partialValue(exprs, parts, state, known) {
  /** @type {Map<number, number | undefined>} */
  const values = new Map();
  for (const part of parts) {
    const [kind, operands] = exprs[part];
    const own = () => operands.map((operand) => values.get(operand));
    const junction = (/** @type {number} */ decisive) => {
      if (own().includes(decisive)) return decisive;
      return own().includes(undefined) ? undefined : 1 - decisive;
    };
    const [first, second, third] = own();
    switch (kind) {
      case "Const": values.set(part, operands[0]); break;
      case "Slot": values.set(part, known.has(operands[0]) ? state[operands[0]] + operands[1] : undefined); break;
      case "Not": values.set(part, first === undefined ? undefined : Number(first === 0)); break;
      case "And": values.set(part, junction(0)); break;
      case "Or": values.set(part, junction(1)); break;
      case "If":
        if (first === undefined) values.set(part, second === third ? second : undefined);
        else values.set(part, first === 0 ? third : second);
        break;
      default: values.set(part, first === undefined || second === undefined ? undefined : OPERATORS[kind](first, second));
    }
  }
  return values.get(parts[parts.length - 1]);
}

/** A guard with more parts keeps all the slots that it reads, since trying each would make the page slow. */
const MOST_PARTS = 3000;

/** Slots whose values make `guard` false, of which none can be spared.
 * @param {Model["exprs"]} exprs @param {number} guard @param {State} state */
function decidingSlots(exprs, guard, state) {
  const [parts, slots] = [new Set([guard]), /** @type {Set<number>} */ (new Set())];
  for (const part of parts) {
    const [kind, operands] = exprs[part];
    if (kind === "Slot") slots.add(operands[0]);
    else if (kind !== "Const") operands.forEach((operand) => parts.add(operand));
  }
  // An expression comes after its operands.
  const ascending = [...parts].sort((a, b) => a - b);
  for (const slot of parts.size > MOST_PARTS ? [] : [...slots].reverse()) {
    slots.delete(slot);
    if (partialValue(exprs, ascending, state, slots) !== 0) slots.add(slot);
  }
  return [...slots].sort((a, b) => a - b);
}
