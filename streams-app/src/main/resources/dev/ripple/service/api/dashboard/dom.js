// Builds pages from nodes. Strings only ever become text nodes, so no id is read as HTML.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Makes the children of `parent` look like `wanted`, touching only what differs, so that focus,
 * selection, scrolling and a click under way survive the refresh.
 */
export function show(parent, ...wanted) {
  const nodes = wanted.flat().filter(Boolean);
  const shown = [...parent.childNodes];
  nodes.forEach((node, index) => {
    const old = shown[index];
    if (!old) parent.append(node);
    else if (old.isEqualNode(node)) return;
    else if (old.cloneNode().isEqualNode(node.cloneNode())) show(old, [...node.childNodes]);
    else old.replaceWith(node);
  });
  shown.slice(nodes.length).forEach((node) => node.remove());
}

export function address(place) {
  return `#${new URLSearchParams(Object.entries(place).filter(([, value]) => value != null))}`;
}

/** An id, isolated so that right-to-left text in it cannot reorder what stands beside it. */
export function id(text) {
  return html("bdi", { class: "id", title: text }, text);
}

export function customerLink(product, customer) {
  return html("a", { href: address({ product, customer }) }, id(customer));
}

export function badge(kind, text = kind) {
  return html("span", { class: `badge ${kind}` }, text);
}

export function muted(...children) {
  return html("span", { class: "muted" }, ...children);
}

export function figure(label, value, note, tone = "") {
  return html("div", { class: `figure ${tone}` }, muted(label), html("strong", {}, value), muted(note));
}

export function card(name, title, subtitle, ...children) {
  const heading = html("header", {}, html("h2", {}, title), muted(subtitle));
  return html("section", { class: "card", id: name }, heading, ...children);
}

/** Columns are `{title, hint, cell, numeric}`; `rowAttributes` may mark a row. */
export function table(columns, rows, whenEmpty, rowAttributes = () => ({})) {
  if (rows.length === 0) return html("p", { class: "empty" }, whenEmpty);
  const align = (column) => ({ class: column.numeric && "numeric" });
  const head = html("tr", {}, columns.map((column) => html("th", { ...align(column), title: column.hint }, column.title)));
  const body = rows.map((row) =>
    html("tr", rowAttributes(row), columns.map((column) => html("td", align(column), column.cell(row)))),
  );
  return html("div", { class: "scroll" }, html("table", {}, html("thead", {}, head), html("tbody", {}, body)));
}
