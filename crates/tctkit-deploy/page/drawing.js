// A user's drawing of the plant. It follows the state, and a click on it takes an event.
// Its values only ever become the text of an attribute, a property or a text node.
/* global Stepper, byId, element, evaluate */
/* exported Drawing */

/**
 * @typedef {[string, Record<string, string>, unknown[]]} Tree A name, attributes, and trees or texts.
 * @typedef {{id: string, kind: "attribute", name: string, value: Formula}
 *   | {id: string, kind: "label", depth: number, value: Formula}
 *   | {id: string, kind: "click", arms: [number, string][]}
 *   | {id: string, kind: "move", to: Formula[]}} Effect
 * @typedef {{tree: Tree, effects: Effect[]}} Picture
 */

/** A style sheet of the drawing may set these too, and then only `style` can overrule it. */
const PROPERTIES = /^(fill|stroke|font|stop|text)(-|$)|^(visibility|display|opacity|color)$/;
const DRAWING_STYLE = `
  :host > svg { display: block; width: 100%; height: auto; max-height: 58vh; margin: 0 auto; }
  [role="button"] { cursor: not-allowed; user-select: none; }
  [role="button"][aria-disabled="false"] { cursor: pointer; }
  [role="button"][aria-disabled="false"]:hover { filter: brightness(1.12) drop-shadow(0 0 2px #1c62d6); }`;

/** @param {Tree} tree @returns {SVGElement} */
function built([name, attributes, children]) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [own, value] of Object.entries(attributes)) {
    made.setAttributeNS(own === "xml:space" ? "http://www.w3.org/XML/1998/namespace" : null, own, value);
  }
  for (const child of children) made.append(typeof child === "string" ? child : built(/** @type {Tree} */ (child)));
  return made;
}

/** Moves the top left corner of `moved` to `x` and `y` on the canvas of `svg`.
 * @param {SVGSVGElement} svg @param {Element} moved @param {number[]} to */
function move(svg, moved, [x, y]) {
  const outer = moved.parentNode instanceof SVGGraphicsElement ? moved.parentNode.getScreenCTM() : null;
  if (!outer || !(moved instanceof SVGGraphicsElement)) return;
  const [canvas, box, own] = [svg.getBoundingClientRect(), moved.getBBox(), moved.getScreenCTM() ?? outer];
  const corners = [box.x, box.x + box.width].flatMap((left) => [box.y, box.y + box.height].map((top) => new DOMPoint(left, top).matrixTransform(own)));
  const corner = new DOMPoint(Math.min(...corners.map((one) => one.x)), Math.min(...corners.map((one) => one.y)));
  const [from, to] = [corner, new DOMPoint(canvas.x + x, canvas.y + y)].map((point) => point.matrixTransform(outer.inverse()));
  moved.setAttribute("transform", `translate(${to.x - from.x}, ${to.y - from.y}) ${moved.getAttribute("transform") ?? ""}`);
}

class Drawing {
  /** @param {Model} model @param {Picture} picture @param {(event: string | undefined) => void} take */
  constructor(model, { tree, effects }, take) {
    this.slots = model.drawn.slots;
    this.stepper = new Stepper({ ...model, exprs: model.drawn.exprs });
    this.state = this.own(model.start);
    // A shadow root keeps the ids and the style sheets of the drawing apart from those of the page.
    const host = byId("drawings").appendChild(element("div", "drawing")).appendChild(element("div", ""));
    const root = host.attachShadow({ mode: "open" });
    const svg = root.appendChild(/** @type {SVGSVGElement} */ (built(tree)));
    this.bound = effects.map((effect) => ({ effect, target: /** @type {SVGElement} */ (/** @type {Element} */ (root.getElementById(effect.id))) }));
    for (const { effect, target } of this.bound) {
      if (effect.kind === "move") move(svg, target, effect.to.map((one) => Number(this.value(one))));
      if (effect.kind === "click") this.listen(target, () => take(this.chosen(effect.arms)));
    }
    // Only now may it be scaled, because moves are measured at its own size.
    if (!svg.hasAttribute("viewBox")) svg.setAttribute("viewBox", `0 0 ${svg.width.baseVal.value} ${svg.height.baseVal.value}`);
    root.append(element("style", "", DRAWING_STYLE));
  }

  /** `state` by the slots that the drawing's expressions read. @param {State} state */
  own(state) {
    return this.slots.map((slot) => (slot === null ? 0 : state[slot]));
  }

  /** @param {Formula} formula */
  value(formula) {
    return evaluate(formula, (expr) => this.stepper.value(expr, this.state));
  }

  /** @param {[number, string][]} arms */
  chosen(arms) {
    return arms.find(([test]) => this.stepper.value(test, this.state) !== 0)?.[1];
  }

  /** @param {SVGElement} target @param {() => void} act */
  listen(target, act) {
    target.setAttribute("role", "button");
    target.setAttribute("tabindex", "0");
    const handle = (/** @type {Event} */ event) => {
      if (event instanceof KeyboardEvent && !["Enter", " "].includes(event.key)) return;
      // Only the nearest element that has an event takes it.
      event.stopPropagation();
      event.preventDefault();
      act();
    };
    target.addEventListener("click", handle);
    target.addEventListener("keydown", handle);
  }

  /** The events that some click can take. */
  events() {
    return this.bound.flatMap(({ effect }) => (effect.kind === "click" ? effect.arms.map(([, event]) => event) : []));
  }

  /** @param {State} state @param {Set<string>} enabled */
  show(state, enabled) {
    this.state = this.own(state);
    for (const { effect, target } of this.bound) {
      if (effect.kind === "attribute") {
        const text = String(this.value(effect.value));
        target.setAttribute(effect.name, text);
        if (target.style.removeProperty(effect.name) !== "" || PROPERTIES.test(effect.name)) target.style.setProperty(effect.name, text);
      } else if (effect.kind === "label") {
        let holder = /** @type {Element} */ (target);
        for (let depth = 0; depth < effect.depth; depth++) holder = holder.children[0];
        const texts = [...holder.childNodes].filter((node) => node instanceof Text);
        (texts.find((node) => node.data.trim() !== "") ?? texts[0]).data = String(this.value(effect.value));
      } else if (effect.kind === "click") {
        const event = this.chosen(effect.arms) ?? "";
        target.setAttribute("aria-label", event);
        target.setAttribute("aria-disabled", String(!enabled.has(event)));
      }
    }
  }
}
