// The summary as tables. Plugins add keys of their own, so they are laid out by their shape and not by name.

const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
const isRecords = (value) => Array.isArray(value) && value.length > 0 && value.every(isObject);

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

function tablesOf(title, object) {
  const entries = Object.entries(object);
  const isFlat = (value) => isObject(value) && leavesOf(value).every(([, leaf]) => !Array.isArray(leaf) || leaf.length < 1000);
  if (entries.length > 1 && entries.every(([, value]) => isFlat(value))) return [titled(title, recordTable(entries))];

  // Lists of one length, such as those with an item for each junction, are the columns of a table.
  const leaves = leavesOf(object), lists = new Map(), rows = [], further = [];
  const twins = (list) => leaves.filter(([, other]) => Array.isArray(other) && other.length === list.length).length;
  for (const [key, value] of leaves) {
    if (isRecords(value)) {
      further.push(titled(`${title}.${key}`, recordTable(Object.entries(value))));
    } else if (Array.isArray(value) && value.length > 3 && twins(value) > 1) {
      lists.set(value.length, [...(lists.get(value.length) ?? []), [key, value]]);
    } else {
      rows.push([key, valueText(value)]);
    }
  }
  for (const columns of lists.values()) {
    const cells = columns[0][1].map((_, k) => [String(k), ...columns.map(([, list]) => valueText(list[k]))]);
    further.push(titled(`${title}, one by one`, table(["", ...columns.map(([key]) => key)], cells)));
  }
  return rows.length > 0 ? [titled(title, table(null, rows)), ...further] : further;
}

function figuresOf(summary) {
  const shownElsewhere = ["timing", "domains", "couplings"];
  const tables = Object.entries(summary)
    .filter(([key, value]) => isObject(value) && !shownElsewhere.includes(key))
    .flatMap(([key, value]) => tablesOf(key, value));
  return tables.length > 0 && block("tables", tables);
}

function couplingsOf(couplings = {}) {
  const tables = Object.entries(couplings).flatMap(([key, value]) => tablesOf(`${key}`, value));
  return tables.length > 0 && block("tables", tables);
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
