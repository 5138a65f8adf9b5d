// The summary as tables. Plugins add keys of their own, so they are laid out by their shape and not by name.

const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

function valueText(value) {
  const mostItems = 12;
  if (value === null || value === undefined) return "–";
  if (typeof value === "number") return numberText(value);
  if (!Array.isArray(value)) return isObject(value) ? JSON.stringify(value) : String(value);
  const shown = value.slice(0, mostItems).map(valueText).join(", ") || "–";
  return value.length > mostItems ? `${shown}, … (${value.length} in all)` : shown;
}

/** The values within an object, each with its path. */
function leavesOf(object, prefix = "") {
  return Object.entries(object).flatMap(([key, value]) =>
    isObject(value) ? leavesOf(value, `${prefix}${key}.`) : [[prefix + key, value]]);
}

const titled = (title, content) => element("div", {}, element("h3", {}, title), content);

/** A row for each of some like things, such as probes. A column that only repeats another is left out. */
function recordTable(entries) {
  const rows = entries.map(([, record]) => new Map(leavesOf(record).map(([key, value]) => [key, valueText(value)])));
  const all = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  const repeats = (key) => key.includes(".") && rows.every((row) => row.get(key) === row.get(key.split(".").pop()));
  const keys = all.filter((key) => !repeats(key));
  return table(["", ...keys], rows.map((row, k) => [entries[k][0], ...keys.map((key) => row.get(key) ?? "–")]));
}

/** An object's own values in one table, and the objects within it in one more if they are alike. */
function tablesOf(title, object) {
  const entries = Object.entries(object), inner = entries.filter(([, value]) => isObject(value));
  const areAlike = inner.length > 1 && inner.every(([, value]) => Object.keys(value)[0] === Object.keys(inner[0][1])[0]);
  const rest = areAlike ? entries.filter(([, value]) => !isObject(value)) : leavesOf(object);
  const rows = rest.map(([key, value]) => [key, valueText(value)]);
  return [rows.length > 0 && titled(title, table(null, rows)), areAlike && titled(title, recordTable(inner))].filter(Boolean);
}

function figuresOf(summary) {
  const shownElsewhere = ["timing", "domains", "couplings"];
  const tables = Object.entries(summary)
    .filter(([key, value]) => isObject(value) && !shownElsewhere.includes(key))
    .flatMap(([key, value]) => tablesOf(key, value));
  return tables.length > 0 && block("tables", tables);
}

function couplingsOf(couplings = {}) {
  const tables = Object.entries(couplings).flatMap(([key, value]) => tablesOf(`coupling ${key}`, value));
  return tables.length > 0 && block("tables", tables);
}

function listingOf({name, heads, rows}) {
  return element("details", {}, element("summary", {}, `${name}: ${rows.length} rows`), table(heads, rows));
}

function timingsOf(summary) {
  const {setup_s: setup = 0, solve_s: solve = 0} = summary.timing ?? {};
  const bar = (seconds) => {
    const share = block("share");
    share.style.width = `${Math.min(160, (160 * seconds) / (setup + solve || 1))}px`;
    return share;
  };
  const row = ([key, seconds]) => [key.replace(/_s$/, ""), `${numberText(seconds, 3)} s`, bar(seconds)];
  const timed = (timing = {}, prefix = "") => leavesOf(timing, prefix).filter(([, value]) => typeof value === "number");
  const domains = Object.entries(summary.domains ?? {}).flatMap(([name, domain]) => timed(domain.timing, `${name}: `));
  return titled("Wall-clock time", table(null, [...timed(summary.timing), ...domains].map(row)));
}
