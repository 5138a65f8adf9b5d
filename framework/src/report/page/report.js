// Puts the page together.

/** JSON with each short object or list on one line. */
function compactJson(value, indent = "") {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const [open, close] = Array.isArray(value) ? "[]" : "{}", inner = `${indent}  `;
  const items = Object.entries(value).map(([key, item]) =>
    (Array.isArray(value) ? "" : `${JSON.stringify(key)}: `) + compactJson(item, inner));
  const line = open + items.join(", ") + close;
  const fits = line.length + indent.length < 110 && !line.includes("\n");
  return fits ? line : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** The settings may have been edited since the run, and then need not be plain JSON. */
function parsedOrNull(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function headlineOf(summary, settings) {
  const cells = new Set([settings?.tissue ?? []].flat().map((entry) => entry?.cell?.type).filter(Boolean));
  const {mesh, integrator, maps, timing} = summary;
  const given = (value, text) => typeof value === "number" && text(value);
  const facts = [
    ["Mesh", given(mesh?.nodes, (nodes) => `${numberText(nodes)} node${nodes > 1 ? "s" : ""}, ${mesh.dimension}D`)],
    ["Model", integrator && [settings?.operator?.type, ...cells].filter(Boolean).join(", ")],
    ["Method", integrator && integrator.type + (given(integrator.dt, (dt) => `, ${numberText(dt, 3)} ms`) || "")],
    ["Simulated", given(summary.reached_ms, (ms) => `${numberText(ms)} ms`)],
    ["Activated", given(maps?.activated_fraction, (share) => `${Math.floor(1000 * share) / 10}%`)],
    ["Last activation", given(maps?.last_activation_ms, (ms) => `${numberText(ms, 4)} ms`)],
    ["Took", timing && `${numberText(timing.setup_s + timing.solve_s, 3)} s`],
  ];
  return block("facts", facts.filter(([, text]) => text).map(([name, text]) =>
    element("div", {}, element("span", {className: "faint"}, name), element("b", {}, text))));
}

function versionsOf(data, summary) {
  const rows = [
    ["Tawara", summary.tawara],
    ["Report made by", data.tawara !== summary.tawara && data.tawara],
    ...Object.entries(data.builtWith),
    ["Ranks", summary.ranks],
    ["Peak memory", summary.peak_memory_bytes && `${numberText(summary.peak_memory_bytes / 1e6, 3)} MB`],
  ];
  return titled("Versions and resources", table(null, rows.filter(([, value]) => value).map(([key, value]) => [key, valueText(value)])));
}

function showReport(data) {
  const summary = JSON.parse(data.summary), settings = parsedOrNull(data.settings);
  const domains = Object.entries(summary.domains ?? {});
  const viewer = data.legends.length > 0 && new Viewer(data);
  const headings = [...new Set(data.charts.map((chart) => chart.heading))];
  document.title = `${data.name}: Tawara report`;
  document.querySelector("main").append(element("article", {},
    element("header", {}, element("h1", {}, data.name), element("span", {className: `status ${summary.status}`}, summary.status)),
    settings?.description && element("p", {}, String(settings.description)),
    summary.error && block("error", summary.error),
    (summary.warnings ?? []).map((warning) => block("warning", `Warning: ${warning}`)),
    headlineOf(summary, settings),
    section(summary.integrator ? "Maps" : "Mesh", viewer.element),
    data.notes.map((note) => faint(note)),
    headings.map((heading) => section(heading, data.charts.filter((chart) => chart.heading === heading).map(chartFigure))),
    section("Summary", figuresOf(summary)),
    section("Couplings", couplingsOf(summary.couplings)),
    domains.map(([name, domain]) => section(`Domain ${name}`, figuresOf(domain))),
    section("Tables", data.listings.map(listingOf)),
    section("Timings and versions", block("tables", timingsOf(summary), versionsOf(data, summary))),
    section("Settings, with every default", data.settings && element("pre", {}, settings ? compactJson(settings) : data.settings)),
    summary.files && faint(`Files: ${summary.files.join(", ")}`)));
  if (viewer) viewer.draw();
}

showReport(JSON.parse(document.getElementById("data").textContent));
