// A card for each component, with its state and its picture, and a row for each variable.
/* global byId, element, valueName */
/* exported Cards */

/** With more components than this, the cards are folded, and those that moved last come first. */
const MOST_UNFOLDED = 16;
/** So many of the first cards then stay open. */
const RECENT = 4;
/** The pictures are shown at this share of their size. */
const PICTURE_SCALE = 0.85;

class Card {
  /** @param {Slot} slot */
  constructor(slot) {
    this.slot = slot;
    this.value = element(slot.marked ? "strong" : "dd", "value");
    /** Whether the user has opened or folded it. @type {boolean | undefined} */
    this.wish = undefined;
    /** @type {Element[][]} */
    this.rings = [];
    /** What a click on each part of the picture does. @type {Map<Element, (() => void) | undefined>} */
    this.clicks = new Map();
    if (!slot.marked) {
      this.box = byId("variables").appendChild(element("div", "", element("dt", "", slot.name), this.value));
      return;
    }
    const state = element("span", "", ": ", this.value);
    state.hidden = slot.size === 1;
    const button = element("button", "", element("span", "role", `${slot.role} `), slot.name, state);
    this.box = byId("components").appendChild(element("figure", "", element("figcaption", "", button)));
    button.addEventListener("click", () => {
      this.wish = !this.box.classList.contains("open");
      this.open(this.wish);
    });
    if (slot.picture) this.draw(slot.picture);
  }

  /** @param {string} text */
  draw(text) {
    const picture = this.box.appendChild(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
    picture.setAttribute("aria-hidden", "true");
    picture.setAttribute("width", String(Number(picture.getAttribute("width")) * PICTURE_SCALE));
    const ellipses = [...picture.querySelectorAll("ellipse")];
    this.rings = this.slot.values?.map((_, at) => ellipses.splice(0, this.slot.marked?.includes(at) ? 2 : 1)) ?? [];
    for (const part of picture.querySelectorAll("[data-edges]")) {
      this.clicks.set(part, undefined);
      part.addEventListener("click", () => this.clicks.get(part)?.());
    }
  }

  /** @param {boolean} isOpen */
  open(isOpen) {
    this.box.classList.toggle("open", isOpen);
    this.box.querySelector("button")?.setAttribute("aria-expanded", String(isOpen));
  }

  /** @param {number} index @param {(edge: Slot["edges"][0]) => (() => void) | undefined} action */
  show(index, action) {
    this.value.textContent = valueName(this.slot, index);
    this.rings.forEach((own, at) => own.forEach((ring) => ring.classList.toggle("lit", at === index)));
    for (const part of this.clicks.keys()) {
      const edges = (part.getAttribute("data-edges") ?? "").split(" ").map((key) => this.slot.edges[Number(key)]);
      const act = edges.filter(([source]) => source === index).map(action).find((one) => one);
      this.clicks.set(part, act);
      part.classList.toggle("enabled", act !== undefined);
    }
  }
}

class Cards {
  /** @param {Model} model @param {Stepper} stepper */
  constructor(model, stepper) {
    this.stepper = stepper;
    this.cards = model.slots.map((slot) => new Card(slot));
    this.isCrowded = model.slots.filter((slot) => slot.marked).length > MOST_UNFOLDED;
    byId("variables-section").hidden = model.slots.every((slot) => slot.marked);
  }

  /** The slots of the components that took part in the last steps of `trace`, the latest first. @param {Taken[]} trace */
  movers(trace) {
    const members = trace.slice(-this.cards.length).reverse().flatMap(({ rule }) => rule.parties.flatMap((party) => party.members));
    return [...new Set(members)].filter((slot) => this.cards[slot].slot.marked);
  }

  /** @param {View} view */
  show(view) {
    const [state, before] = [view.state(), view.state(1)];
    const movers = this.isCrowded ? this.movers(view.trace) : [];
    const shown = this.cards.map((card, slot) => (card.slot.marked && view.isShown(card.slot.name) ? slot : -1)).filter((slot) => slot >= 0);
    const order = [...new Set([...movers.filter((slot) => shown.includes(slot)), ...shown])];
    const ranks = new Map(order.map((slot, rank) => [slot, rank]));
    this.cards.forEach((card, slot) => {
      card.show(state[slot], ([, event, target, guard]) => {
        const isIt = (/** @type {Taken} */ one) => one.rule.name === event && one.state[slot] === target;
        const option = view.options.find(isIt);
        return option && this.stepper.value(guard, state) !== 0 ? () => view.take(option) : undefined;
      });
      const rank = ranks.get(slot) ?? 0;
      card.box.classList.toggle("changed", state[slot] !== before[slot]);
      card.box.hidden = !view.isShown(card.slot.name);
      card.box.style.order = String(rank);
      card.open(card.wish ?? (shown.length <= MOST_UNFOLDED || rank < RECENT));
    });
  }
}
