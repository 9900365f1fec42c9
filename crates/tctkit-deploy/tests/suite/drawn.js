// Added to a page by its test. It does the given actions in turn, and notes what each of them finds.
/* global all, given, report, texts */
{
  const drawn = (/** @type {string} */ id) => /** @type {SVGElement} */ (/** @type {unknown} */ (all(".drawing div")[0].shadowRoot?.getElementById(id)));
  const click = (/** @type {Element | undefined} */ target) => target?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  const trace = () => texts("#trace li");
  /** @type {Record<string, (first: string, second: string) => unknown>} */
  const actions = {
    take: (event) => click(all("#enabled button").find((one) => one.textContent === event)),
    // A property in `style` wins over the attribute.
    attribute: (id, name) => {
      const [shown, probe] = [drawn(id).style.getPropertyValue(name), document.createElement("p")];
      probe.style.setProperty(name, drawn(id).getAttribute(name) ?? "");
      return shown === "" || shown === probe.style.getPropertyValue(name) ? drawn(id).getAttribute(name) : `style has ${shown}`;
    },
    text: (id) => drawn(id).textContent,
    style: (id, name) => drawn(id).style.getPropertyValue(name),
    corner: (id) => {
      const [box, canvas] = [drawn(id), drawn("paper")].map((one) => one.getBoundingClientRect());
      const scale = Number(drawn("paper").getAttribute("width")) / canvas.width;
      return [Math.round((box.x - canvas.x) * scale), Math.round((box.y - canvas.y) * scale)];
    },
    // The event that a click chooses, whether or not that is enabled. The state stays as it is.
    choice: (id) => {
      const known = trace().length;
      click(drawn(id).firstElementChild ?? drawn(id));
      const taken = trace()[known];
      if (taken) all("#undo")[0].click();
      return taken ?? texts("#status")[0]?.match(/(\S+) is not enabled/)?.[1];
    },
    click: (id) => click(drawn(id)),
    edge: (label) => click(all("text[data-edges]").find((one) => one.textContent === label)),
    press: (id) => all(`#${id}`)[0].click(),
    wait: (milliseconds) => new Promise((done) => setTimeout(done, Number(milliseconds))),
    all: texts,
    address: () => decodeURIComponent(location.hash),
    markup: () => all(".drawing div")[0].shadowRoot?.innerHTML,
    title: () => document.title,
  };
  (async () => {
    const seen = [];
    for (const [action, first, second] of given()) seen.push(await actions[action](first, second));
    report(seen);
  })();
}
