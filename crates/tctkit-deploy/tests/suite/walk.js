// Added to a page by its test. It clicks through a walk, and notes what the page shows on the way.
/* global all, given, report, texts */
{
  const look = () => ({
    state: [...texts("figure .value"), ...texts("#variables .value")],
    enabled: texts("#enabled .name"),
    disabled: texts("#disabled .name"),
    marked: !texts("#status")[0]?.includes("not a marked"),
    isLit: all("figure:has(svg)").every((figure) => {
      const rings = [...figure.querySelectorAll(".lit")];
      const own = [...figure.querySelectorAll("text")].filter((text) => text.getAttribute("x") === rings[0]?.getAttribute("cx"));
      // The only location of an automaton may have no name.
      return rings.length > 0 && (own.length > 0 || rings.length === figure.querySelectorAll("ellipse").length);
    }),
  });
  const seen = [look()];
  for (const position of given()) {
    all("#enabled button")[position].click();
    seen.push(look());
  }
  const link = all("#link")[0].getAttribute("href") ?? "";
  all("#undo")[0].click();
  seen.push(look());
  all("#reset")[0].click();
  history.replaceState(null, "", link);
  window.dispatchEvent(new Event("hashchange"));
  seen.push(look());
  report(seen);
}
