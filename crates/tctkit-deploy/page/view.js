// Shows the state, and turns clicks and the page's address into steps. Names only ever become text nodes.
/* global Stepper */

/** @typedef {{rule: Rule, choice: number, state: State}} Taken */

const RUN_PAUSE_MS = 400;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} tag @param {string} className @param {...(string | Node)} children */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** An integer has no list of names. @param {Slot} slot @param {number} index */
function valueName(slot, index) {
  return slot.values ? slot.values[index] : String(slot.least + index);
}

/** The card of a component, or the row of a variable. @param {Slot} slot */
function display(slot) {
  const value = element(slot.marked ? "strong" : "dd", "value");
  if (!slot.marked) {
    return { value, rings: [], box: byId("variables").appendChild(element("div", "", element("dt", "", slot.name), value)) };
  }
  const caption = element("figcaption", "", element("span", "role", `${slot.role} `), slot.name, ": ", value);
  const box = byId("components").appendChild(element("figure", "", caption));
  if (slot.picture) {
    const picture = new DOMParser().parseFromString(slot.picture, "image/svg+xml").documentElement;
    picture.setAttribute("aria-hidden", "true");
    box.append(picture);
  }
  const ellipses = [...box.querySelectorAll("ellipse")];
  const rings = slot.picture && slot.values ? slot.values.map((_, at) => ellipses.splice(0, slot.marked?.includes(at) ? 2 : 1)) : [];
  return { value, rings, box };
}

class View {
  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    this.stepper = new Stepper(model);
    this.displays = model.slots.map(display);
    /** @type {Taken[]} */
    this.trace = [];
    /** @type {Taken[]} */
    this.options = [];
    /** @type {number | undefined} */
    this.running = undefined;
    byId("variables-section").hidden = model.slots.every((slot) => slot.marked);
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
    button.addEventListener("click", () => {
      this.trace.push(taken);
      this.show();
    });
    return button;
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
        const button = element("button", "name", rule.name);
        button.setAttribute("disabled", "");
        disabled.appendChild(element("li", "", button, " ", element("span", "reason", outcome.reason))).hidden = !this.isShown(rule.name);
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
    const [state, before] = [this.state(), this.state(1)];
    this.displays.forEach(({ value, rings, box }, at) => {
      value.textContent = valueName(this.model.slots[at], state[at]);
      rings.forEach((own, index) => own.forEach((ring) => ring.classList.toggle("lit", index === state[at])));
      box.classList.toggle("changed", state[at] !== before[at]);
      box.hidden = !this.isShown(this.model.slots[at].name);
    });
    this.showEvents();
    byId("trace").replaceChildren(...this.trace.map((taken) => element("li", "", taken.rule.name)));
    byId("trace").scrollTop = byId("trace").scrollHeight;
    const steps = this.trace.map(({ rule, choice }) => (choice === 0 ? rule.name : [rule.name, choice]));
    byId("link").setAttribute("href", `#${encodeURIComponent(JSON.stringify(steps))}`);
    const place = this.trace.length === 0 ? "At the start" : `After ${this.trace.length} event${this.trace.length === 1 ? "" : "s"}`;
    const marked = this.stepper.isMarked(state) ? "a marked state" : "not a marked state";
    byId("status").textContent = `${place}: ${marked}.${this.options.length === 0 ? " Nothing can happen." : ""}${remark}`;
  }

  randomStep() {
    const taken = this.options[Math.floor(Math.random() * this.options.length)];
    if (taken) this.trace.push(taken);
    else this.run(false);
    this.show();
  }

  /** @param {boolean} on */
  run(on) {
    window.clearInterval(this.running);
    this.running = on ? window.setInterval(() => this.randomStep(), RUN_PAUSE_MS) : undefined;
    byId("run").setAttribute("aria-pressed", String(on));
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
    view.run(false);
    view.trace = view.trace.slice(0, steps);
    view.show();
  };
  byId("undo").addEventListener("click", () => keep(-1));
  byId("reset").addEventListener("click", () => keep(0));
  byId("random").addEventListener("click", () => view.randomStep());
  byId("run").addEventListener("click", () => view.run(view.running === undefined));
  byId("filter").addEventListener("input", () => view.show());
  window.addEventListener("hashchange", () => view.replay());
  view.replay();
}
