// The pictures: profit over time, a customer among their friends, demand, and an interval.

import { address, svg } from "./dom.js";
import { counted, money, percent, signedMoney } from "./format.js";

const LABEL_LENGTH = 13;

export function sparkline(values) {
  const [width, height] = [160, 26];
  const points = values.length > 1 ? values : [values[0], values[0]];
  const low = Math.min(...points);
  const range = Math.max(...points) - low;
  const path = points.map((value, index) => {
    const level = range === 0 ? 0.5 : (value - low) / range;
    return `${((index * width) / (points.length - 1)).toFixed(1)},${(height - 2 - level * (height - 4)).toFixed(1)}`;
  });
  const frame = { class: "sparkline", viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none", "aria-hidden": "true" };
  return svg("svg", frame, svg("polyline", { points: path.join(" ") }));
}

function shortened(text) {
  const characters = [...text];
  return characters.length > LABEL_LENGTH ? `${characters.slice(0, LABEL_LENGTH - 1).join("")}…` : text;
}

/** Friends on a ring. An arrow points at whoever gains, and its width shows how much. */
export function neighbourhood({ productId, customerId, currency, offer, explanation: { friends, role } }, roles) {
  const size = (friend) => Math.max(Math.abs(friend.adds), Math.abs(friend.receives));
  const largest = Math.max(...friends.map(size), Number.MIN_VALUE);
  const spokes = friends.map((friend, index) => {
    const angle = (2 * Math.PI * (index + 0.5)) / friends.length - Math.PI / 2;
    const [x, y] = [Math.cos(angle), Math.sin(angle)];
    const amount = friend.adds || friend.receives;
    const tone = amount > 0 ? "up" : amount < 0 ? "down" : "idle";
    const tie = svg(
      "g",
      { class: `tie ${tone}`, transform: `rotate(${(angle * 180) / Math.PI})` },
      svg("line", { x1: 54, x2: 136, "stroke-width": 1 + (3.5 * size(friend)) / largest }),
      friend.adds !== 0 && svg("path", { d: "M45 0l10 -5.5v11z" }),
      friend.receives !== 0 && svg("path", { d: "M145 0l-10 -5.5v11z" }),
    );
    const label = { x: 177 * x, y: 188 * y, "text-anchor": x > 0.1 ? "start" : x < -0.1 ? "end" : "middle" };
    return svg(
      "a",
      { href: address({ product: productId, customer: friend.customerId }) },
      svg("title", {}, `${friend.customerId}: ${roles[friend.role]}`),
      tie,
      svg("circle", { class: friend.role, cx: 158 * x, cy: 158 * y, r: 10 }),
      svg("text", { ...label, dy: -2 }, shortened(friend.customerId)),
      amount !== 0 &&
        svg("text", { ...label, dy: 11, class: "amount" }, (friend.adds ? "" : "gets ") + signedMoney(amount, currency)),
    );
  });
  return svg(
    "svg",
    { class: "neighbourhood", viewBox: "-280 -212 560 424", role: "group", "aria-label": "The customer and their friends" },
    svg("circle", { class: "ring", r: 158 }),
    spokes,
    svg("circle", { class: `centre ${role}`, r: 41 }),
    svg("text", { "text-anchor": "middle", dy: -4 }, shortened(customerId)),
    svg("text", { "text-anchor": "middle", dy: 13, class: "price" }, offer?.price == null ? roles[role] : money(offer.price, currency)),
  );
}

/** The share who buy at each price: a dot for what happened, sized by its visits, and the fitted curve. */
export function demandChart(points, currency, usualPrice) {
  const [left, right, top, bottom] = [48, 530, 16, 206];
  const prices = points.map((point) => point.price);
  const [cheapest, dearest] = [Math.min(...prices), Math.max(...prices)];
  const shares = points.flatMap((point) => [point.sales / point.visits, point.predictedSales / point.visits, point.chance ?? 0]);
  const highest = Math.max(0.2, Math.ceil(5 * Math.max(...shares)) / 5);
  const mostVisits = Math.max(...points.map((point) => point.visits));
  const x = (price) => left + 16 + (right - left - 32) * (dearest === cheapest ? 0.5 : (price - cheapest) / (dearest - cheapest));
  const y = (share) => bottom - ((bottom - top) * share) / highest;
  const steps = [0, 0.25, 0.5, 0.75, 1];
  const grid = steps.flatMap((step) => [
    svg("line", { class: "grid", x1: left, x2: right, y1: y(step * highest), y2: y(step * highest) }),
    svg("text", { x: left - 8, y: y(step * highest) + 4, "text-anchor": "end" }, percent(step * highest)),
  ]);
  const ticks = [...new Set(steps.map((step) => cheapest + step * (dearest - cheapest)))].map((price) =>
    svg("text", { x: x(price), y: bottom + 20, "text-anchor": "middle" }, money(price, currency)),
  );
  const usual = usualPrice != null && usualPrice >= cheapest && usualPrice <= dearest && [
    svg("line", { class: "usual", x1: x(usualPrice), x2: x(usualPrice), y1: top, y2: bottom }),
    svg("text", { x: x(usualPrice), y: top - 5, "text-anchor": "middle" }, "usual price"),
  ];
  const curve = points.filter((point) => point.chance != null).map((point) => `${x(point.price)},${y(point.chance)}`);
  const marks = points.map(({ price, visits, sales, predictedSales }) =>
    svg(
      "g",
      {},
      svg("title", {}, `${money(price, currency)}: ${counted(sales, "sale")} in ${counted(visits, "visit")}, ${Math.round(predictedSales)} predicted`),
      svg("circle", { class: "observed", cx: x(price), cy: y(sales / visits), r: 2 + 5 * Math.sqrt(visits / mostVisits) }),
      svg("path", { class: "predicted", d: `M${x(price) - 9} ${y(predictedSales / visits)}h18` }),
    ),
  );
  const frame = { class: "demand", viewBox: "0 0 550 234", role: "img", "aria-label": "The share of visitors who buy, by price" };
  return svg("svg", frame, grid, ticks, usual, svg("polyline", { class: "curve", points: curve.join(" ") }), marks);
}

/** An estimate and its interval, on a scale from `-widest` to `widest`. */
export function intervalBar({ estimate, low, high }, widest, clear) {
  const x = (value) => 50 + (widest > 0 ? (46 * value) / widest : 0);
  return svg(
    "svg",
    { class: `interval ${!clear ? "muted" : estimate > 0 ? "up" : "down"}`, viewBox: "0 0 100 16", "aria-hidden": "true" },
    svg("path", { class: "zero", d: "M50 0v16" }),
    svg("path", { d: `M${x(low)} 8H${x(high)}` }),
    svg("circle", { cx: x(estimate), cy: 8, r: 3 }),
  );
}
