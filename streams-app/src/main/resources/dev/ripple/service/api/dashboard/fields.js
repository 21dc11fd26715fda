// A form's controls, made from the service's description of a campaign's terms.

import { html } from "./dom.js";

const SECONDS = { D: 86400, H: 3600, M: 60, S: 1 };
const DURATION_UNITS = [["day", SECONDS.D], ["hour", SECONDS.H], ["minute", SECONDS.M], ["second", SECONDS.S]];

/** "floorPrice" reads "floor price". */
const words = (name) => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A sentence of the service, with the names of terms as the form shows them. Quoted text stays as it is. */
export function inWords(text) {
  return capitalised(text.replace(/"[^"]*"|\b[a-z]+(?:[A-Z][a-z]+)+\b/g, (part) => (part.startsWith('"') ? part : words(part))));
}

/** "PT336H" reads "14 days", which the service reads too. */
function durationText(iso) {
  const seconds = [...iso.matchAll(/([\d.]+)([DHMS])/g)].reduce((sum, [, size, unit]) => sum + size * SECONDS[unit], 0);
  const [unit, size] = DURATION_UNITS.find(([, size]) => seconds % size === 0) ?? [];
  return unit ? `${seconds / size} ${unit}${seconds === size ? "" : "s"}` : iso;
}

function localTimeText(iso) {
  const time = new Date(iso);
  return new Date(time - time.getTimezoneOffset() * 60000).toISOString().slice(0, 16);
}

const plain = (attributes) => ({ make: () => html("input", { type: "text", ...attributes }) });
const decimal = plain({ inputmode: "decimal" });

/** For each type: its element, how a value is written in it, and what its text is sent as. */
const TYPES = {
  text: plain(),
  currency: plain({ autocapitalize: "characters" }),
  count: plain({ inputmode: "numeric" }),
  number: decimal,
  money: decimal,
  estimated_money: decimal,
  duration: { ...plain(), write: durationText, hint: "Write it like 14 days or 12 hours." },
  numbers: { ...plain(), write: (items) => items.join(" | ") },
  texts: {
    make: () => html("textarea", { rows: 2 }),
    write: (items) => items.join("\n"),
    send: (text) => text.split("\n").filter((line) => line.trim()),
    hint: "One on each line.",
  },
  time: {
    make: () => html("input", { type: "datetime-local", max: "9999-12-31T23:59" }),
    write: localTimeText,
    send: (text) => text && new Date(text).toISOString(),
    hint: "In your time zone.",
  },
  flag: { make: () => html("input", { type: "checkbox" }) },
  choice: { make: ({ choices }) => html("select", {}, choices.map((choice) => html("option", {}, choice))) },
};

export const canShow = (field) => field.type in TYPES;

/** One term's label, control, description and error. It remembers the saved value, to tell what was edited. */
export class Control {
  constructor(field, value) {
    const { name, required, description } = field;
    this.field = field;
    this.type = TYPES[field.type];
    this.label = capitalised(words(name));
    this.input = this.type.make(field);
    Object.assign(this.input, { id: `term-${name}`, name, required, autocomplete: "off" });
    if (!required) this.input.placeholder = this.write(field.default) || "none";
    this.input.setAttribute("aria-describedby", `error-${name} hint-${name}`);
    this.error = html("p", { class: "error", id: `error-${name}` });
    this.node = html(
      "div",
      { class: `field ${field.type}` },
      html("label", { for: this.input.id }, this.label, required && html("span", { class: "muted", "aria-hidden": "true" }, " required")),
      this.input,
      this.error,
      html("p", { class: "muted", id: `hint-${name}` }, [inWords(description), this.type.hint].filter(Boolean).join(" ")),
    );
    this.text = this.write(value);
    this.saved = this.text;
  }

  write(value) {
    const shown = value ?? this.field.default;
    return shown == null ? "" : (this.type.write ?? String)(shown);
  }

  get text() {
    return this.input.type === "checkbox" ? String(this.input.checked) : this.input.value;
  }

  set text(text) {
    if (this.input.type === "checkbox") this.input.checked = text === "true";
    else this.input.value = text;
  }

  get edited() {
    return this.text !== this.saved;
  }

  /** Amounts are sent as they were typed, so no digit passes through floating point. */
  get value() {
    return this.type.send?.(this.text) ?? this.text;
  }

  /** Shows why the value is refused; with no reason, clears that. */
  complain(reason = "") {
    this.error.textContent = inWords(reason);
    this.input.setAttribute("aria-invalid", reason !== "");
    if (reason) this.node.closest("details")?.setAttribute("open", "");
  }
}
