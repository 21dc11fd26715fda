// Numbers, times and words as people read them.

export const NOTHING = "–";

const ROLES = {
  buy: "will buy",
  influence: "will review",
  none: "not buying",
  owner: "owner",
  promised: "review due",
  reviewer: "reviewed",
  outside: "not in audience",
};

/** In an uncertain campaign, an action says what is offered, not what the customer will do. */
const UNCERTAIN_ROLES = { ...ROLES, buy: "may buy", influence: "may review", none: "list price" };

export function roleNames(uncertain) {
  return uncertain ? UNCERTAIN_ROLES : ROLES;
}

const moneyFormats = new Map();
const relative = new Intl.RelativeTimeFormat("en", { style: "short" });
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];

export function money(amount, currency) {
  if (amount == null) return NOTHING;
  if (!moneyFormats.has(currency)) {
    moneyFormats.set(currency, new Intl.NumberFormat(undefined, { style: "currency", currency }));
  }
  return moneyFormats.get(currency).format(amount);
}

export function signedMoney(amount, currency) {
  return (amount < 0 ? "−" : "+") + money(Math.abs(amount), currency);
}

export function count(number) {
  return number.toLocaleString();
}

export function counted(number, noun) {
  return `${count(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function rounded(number) {
  return number.toLocaleString(undefined, { maximumSignificantDigits: 2 });
}

export function percent(share) {
  return `${Math.round(100 * share)}%`;
}

/** Never 0% or 100%, since no sale is certain. */
export function chance(share) {
  if (share == null) return NOTHING;
  return share < 0.005 ? "<1%" : share >= 0.995 ? ">99%" : percent(share);
}

/** Rounded up, since a gap is a guarantee. */
export function gap(share) {
  return share == null ? NOTHING : `${Math.ceil(share * 10000) / 100}%`;
}

/** "PT1H30M" reads "1 h 30 min". */
export function duration(iso) {
  const names = { D: "d", H: "h", M: "min", S: "s" };
  return [...iso.matchAll(/([\d.]+)([DHMS])/g)].map(([, size, unit]) => `${size} ${names[unit]}`).join(" ");
}

export function clock(time) {
  return new Date(time).toLocaleTimeString(undefined, { hourCycle: "h23" });
}

export function fromNow(time) {
  const seconds = (new Date(time) - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= size) ?? UNITS.at(-1);
  return relative.format(Math.round(seconds / size), unit);
}
