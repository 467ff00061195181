// Builds and updates the page. A string only ever becomes a text node or an attribute's value.

const SVG = "http://www.w3.org/2000/svg";
const SHAPES = new Set(["svg", "path", "line"]);

const present = (children) => children.flat(Infinity).filter((it) => it || it === 0);

/** An element: h("p.note", "text") or h("a", { href }, "text"). Empty children are left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = SHAPES.has(tag) ? document.createElementNS(SVG, tag) : document.createElement(tag);
  element.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

/** Changes only what differs, so that an update disturbs no selection, focus or scrolling. */
export function show(parent, ...children) {
  patchChildren(typeof parent === "string" ? document.getElementById(parent) : parent, h("div", children));
}

function patchChildren(old, wanted) {
  const children = [...wanted.childNodes];
  while (old.childNodes.length > children.length) {
    old.lastChild.remove();
  }
  children.forEach((child, i) => (old.childNodes[i] ? patch(old.childNodes[i], child) : old.append(child)));
}

function patch(old, wanted) {
  if (old.isEqualNode(wanted)) {
    return;
  }
  if (old.nodeName !== wanted.nodeName || old.nodeType === Node.TEXT_NODE) {
    old.replaceWith(wanted);
    return;
  }
  old.getAttributeNames().filter((name) => !wanted.hasAttribute(name)).forEach((name) => old.removeAttribute(name));
  wanted.getAttributeNames().forEach((name) => old.setAttribute(name, wanted.getAttribute(name)));
  patchChildren(old, wanted);
}

export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 1 });

export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
