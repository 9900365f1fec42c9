// Shared by the scripts that the tests add to a page.
"use strict";
/* exported all, given, report, texts */

/** @param {string} selector */
function all(selector) {
  return [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];
}

/** @param {string} selector */
function texts(selector) {
  return all(selector).map((one) => one.textContent);
}

function given() {
  return JSON.parse(texts("#given")[0] ?? "");
}

/** Leaves `seen` in the document, as bytes that no escaping can change. @param {unknown} seen */
function report(seen) {
  document.body.textContent = `SEEN ${new TextEncoder().encode(JSON.stringify(seen)).join(" ")} END`;
}
