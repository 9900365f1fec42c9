// Shows the state, and turns clicks and the page's address into steps.
/* global Cards, Drawing, Stepper, byId, decidingSlots, element, valueName */

/** @typedef {{rule: Rule, choice: number, state: State}} Taken */

const RUN_PAUSE_MS = 400;
/** Of a longer trace, only the end is listed. */
const LONGEST_LIST = 300;

class View {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.stepper = new Stepper(model);
    this.cards = new Cards(model, this.stepper);
    this.drawings = model.drawings.map((picture) => new Drawing(model, picture, (event) => this.click(event)));
    /** The events that happen only by a click on a drawing. */
    this.clicked = new Set(this.drawings.flatMap((drawing) => drawing.events()));
    /** @type {Taken[]} */
    this.trace = [];
    /** @type {Taken[]} */
    this.options = [];
    /** Which events are taken by themselves. @type {"none" | "all" | "others"} */
    this.running = "none";
    /** @type {number | undefined} */
    this.timer = undefined;
    byId("automatic-label").hidden = this.drawings.length === 0;
    byId("remarks").hidden = model.remarks.length === 0;
    byId("remarks").append(...model.remarks.map((remark) => element("p", "", remark)));
  }

  /** The state so many steps ago. */
  state(back = 0) {
    return this.trace[this.trace.length - 1 - back]?.state ?? this.model.start;
  }

  /** @param {string} name */
  isShown(name) {
    return name.toLowerCase().includes(/** @type {HTMLInputElement} */ (byId("filter")).value.trim().toLowerCase());
  }

  /** @param {Taken} taken @param {number} count How many targets its event has. */
  button(taken, count) {
    const changes = this.model.slots.flatMap((slot, at) => (taken.state[at] === this.state()[at] ? [] : [`${slot.name} = ${valueName(slot, taken.state[at])}`]));
    const which = count > 1 ? [element("span", "reason", ` (${changes.join(", ") || "no change"})`)] : [];
    const button = element("button", taken.rule.controllable ? "" : "uncontrollable", element("span", "name", taken.rule.name), ...which);
    button.hidden = !this.isShown(taken.rule.name);
    button.addEventListener("click", () => this.take(taken));
    return button;
  }

  /** @param {Taken} taken */
  take(taken) {
    this.trace.push(taken);
    this.show();
  }

  /** Takes the `event` that a click on a drawing has chosen. @param {string | undefined} event */
  click(event) {
    const taken = this.options.find(({ rule }) => rule.name === event);
    if (taken) this.take(taken);
    else this.show(event === undefined ? " That click has no event here." : ` ${event} is not enabled here.`);
  }

  /** Why the event of `rule` is held back, and the whole guard on request. @param {Rule} rule @param {Outcome} outcome */
  reason(rule, { reason, guard }) {
    if (guard === undefined) return [element("span", "reason", reason)];
    const [{ slots, exprs }, state] = [this.model, this.state()];
    const values = decidingSlots(exprs, guard, state).map((at) => `${slots[at].name} = ${valueName(slots[at], state[at])}`);
    if (values.length === 0) return [element("span", "reason", "the supervisor never allows it")];
    const whole = element("details", "", element("summary", "", "The whole guard"), rule.condition);
    return [element("span", "reason", `not while ${values.join(" and ")}`), whole];
  }

  showEvents() {
    const [enabled, disabled] = [document.createDocumentFragment(), document.createDocumentFragment()];
    this.options = [];
    for (const rule of this.model.rules) {
      const outcome = this.stepper.step(rule, this.state());
      outcome?.targets.forEach((state, choice) => {
        this.options.push({ rule, choice, state });
        enabled.append(this.button({ rule, choice, state }, outcome.targets.length));
      });
      if (outcome?.targets.length === 0) {
        const item = element("li", "", element("span", "name", rule.name), " ", ...this.reason(rule, outcome));
        disabled.appendChild(item).hidden = !this.isShown(rule.name);
      }
    }
    // The button that had the focus is gone, so the focus goes to the one in its place.
    const shown = () => [...byId("enabled").querySelectorAll("button")].filter((one) => !one.hidden);
    const focused = shown().findIndex((one) => one === document.activeElement);
    byId("enabled").replaceChildren(enabled);
    byId("disabled").replaceChildren(disabled);
    if (focused >= 0) (shown()[focused] ?? shown().at(-1) ?? byId("undo")).focus();
  }

  show(remark = "") {
    const state = this.state();
    this.showEvents();
    this.cards.show(this);
    const enabled = new Set(this.options.map(({ rule }) => rule.name));
    this.drawings.forEach((drawing) => drawing.show(state, enabled));
    const listed = this.trace.slice(-LONGEST_LIST);
    byId("trace").setAttribute("start", String(this.trace.length - listed.length + 1));
    byId("trace").replaceChildren(...listed.map((taken) => element("li", "", taken.rule.name)));
    byId("trace").scrollTop = byId("trace").scrollHeight;
    this.keepInAddress();
    const place = this.trace.length === 0 ? "At the start" : `After ${this.trace.length} event${this.trace.length === 1 ? "" : "s"}`;
    const marked = this.stepper.isMarked(state) ? "a marked state" : "not a marked state";
    byId("status").textContent = `${place}: ${marked}.${this.options.length === 0 ? " Nothing can happen." : ""}${remark}`;
  }

  /** The page's own address has the trace too, so that a reload keeps it. */
  keepInAddress() {
    const steps = this.trace.map(({ rule, choice }) => (choice === 0 ? rule.name : [rule.name, choice]));
    const address = `#${encodeURIComponent(JSON.stringify(steps))}`;
    byId("link").setAttribute("href", address);
    try {
      history.replaceState(null, "", address);
    } catch {
      // A page inside a frame may have no address to change, and then only the link has the trace.
    }
  }

  /** Takes one of `options` at random, if there are any. @param {Taken[]} options */
  randomStep(options) {
    const taken = options[Math.floor(Math.random() * options.length)];
    if (taken) this.take(taken);
    // A run of the other events waits for the next click.
    else if (this.running === "all") this.run("none");
  }

  /** @param {View["running"]} running */
  run(running) {
    const isAutomatic = (/** @type {Taken} */ { rule }) => running === "all" || (!rule.input && !this.clicked.has(rule.name));
    window.clearInterval(this.timer);
    this.running = running;
    this.timer = running === "none" ? undefined : window.setInterval(() => this.randomStep(this.options.filter(isAutomatic)), RUN_PAUSE_MS);
    byId("run").setAttribute("aria-pressed", String(running === "all"));
    /** @type {HTMLInputElement} */ (byId("automatic")).checked = running === "others";
  }

  /** Takes the steps in the page's address, as far as they go. */
  replay() {
    this.trace = [];
    try {
      for (const step of JSON.parse(decodeURIComponent(location.hash.slice(1)) || "[]")) {
        const [name, choice] = Array.isArray(step) ? step : [step, 0];
        const rule = this.model.rules.find((one) => one.name === String(name));
        const state = rule && this.stepper.step(rule, this.state())?.targets[Number(choice)];
        if (!rule || !state) return this.show(` The link goes on with ${name}, which is not enabled here.`);
        this.trace.push({ rule, choice: Number(choice), state });
      }
    } catch {
      return this.show(" The link is not a trace.");
    }
    return this.show();
  }
}

{
  const view = new View(JSON.parse(byId("model").textContent ?? ""));
  const keep = (/** @type {number} */ steps) => {
    view.run("none");
    view.trace = view.trace.slice(0, steps);
    view.show();
  };
  byId("undo").addEventListener("click", () => keep(-1));
  byId("reset").addEventListener("click", () => keep(0));
  byId("random").addEventListener("click", () => view.randomStep(view.options));
  byId("run").addEventListener("click", () => view.run(view.running === "all" ? "none" : "all"));
  byId("automatic").addEventListener("change", () => view.run(view.running === "others" ? "none" : "others"));
  byId("filter").addEventListener("input", () => view.show());
  window.addEventListener("hashchange", () => view.replay());
  view.replay();
}
