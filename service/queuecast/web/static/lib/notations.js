// How values are typed into inputs. `read` throws an Error that tells the user what to write.

import { SECONDS_IN } from "./quantities.js";

const NUMERAL = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;

/** Without the noise of binary arithmetic: 0.07 * 100 is 7. */
export const tidy = (number) => Number(number.toPrecision(15));

function withUnits(sizes, advice) {
  const units = new Map(Object.entries(sizes));
  return (text) => {
    const [, numeral, unit] = text.trim().match(NUMERAL) ?? [];
    const size = units.get(unit?.toLowerCase());
    if (!Number.isFinite(numeral * size)) throw new Error(advice);
    return size === 1 ? Number(numeral) : tidy(numeral * size);
  };
}

export const TEXT = { show: String, read: (text) => text };

export const DECIMAL = {
  show: String,
  read: withUnits({ "": 1 }, "Write a number like 1500, 0.25 or 1e-3, without commas."),
};

export const WHOLE = {
  show: String,
  read(text) {
    const number = DECIMAL.read(text);
    if (!Number.isInteger(number)) throw new Error("Write a whole number.");
    return number;
  },
};

export const PERCENT = {
  show: (share) => `${tidy(share * 100)}%`,
  read: withUnits({ "": 0.01, "%": 0.01 }, "Write a percentage like 80 or 99.9%."),
};

export const TIME = {
  show(seconds) {
    const unit = ["d", "h"].find((name) => seconds > 0 && seconds % SECONDS_IN[name] === 0) ?? "s";
    const count = seconds / SECONDS_IN[unit];
    // Short enough for the unit to stay in view. The stored digits change only if the user types.
    return `${Number.isInteger(count) ? count : Number(count.toPrecision(6))} ${unit}`;
  },
  read: withUnits(
    { "": 1, us: 1e-6, ...SECONDS_IN },
    "Write seconds like 0.25, or add a unit: 250 ms, 5 min, 4 h, 30 d.",
  ),
};

export const listOf = (notation) => ({
  show: (values) => values.map(notation.show).join(", "),
  read: (text) =>
    text
      .split(",")
      .map((part) => part.trim())
      .filter(Boolean)
      .map(notation.read),
});

export const JSON_OBJECT = {
  show: (document) => JSON.stringify(document, null, 2),
  read(text) {
    let document;
    try {
      document = JSON.parse(text);
    } catch (error) {
      throw new Error(`This is not JSON: ${error.message}`);
    }
    if (!isObject(document)) throw new Error("Write a JSON object, in braces.");
    return document;
  },
};

export const JSON_IN_A_LINE = { ...JSON_OBJECT, show: (document) => JSON.stringify(document) };

export const isObject = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The name of a model, a workload or a schedule. */
export const NAME = {
  show: String,
  read(text) {
    if (/^[A-Za-z0-9][\w.-]{0,99}$/.test(text.trim())) return text.trim();
    throw new Error("Use letters, digits, '.', '_' and '-', starting with a letter or a digit.");
  },
};
