// Small helpers for the document. Names only ever become text nodes.
/* exported byId, element, valueName */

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
