// Building the page. Text only ever enters it as text nodes, so nothing that users wrote becomes markup.

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

const block = (className, ...children) => element("div", {className}, ...children);
const faint = (...children) => element("p", {className: "faint"}, ...children);
const button = (text, onclick) => element("button", {type: "button", onclick}, text);

/** Nothing, if it has no content. */
function section(heading, ...children) {
  const content = children.flat().filter(Boolean);
  return content.length > 0 && element("section", {}, element("h2", {}, heading), content);
}

function table(heads, rows) {
  const mostRows = 3000;
  const row = (tag, cells) => element("tr", {}, cells.map((cell) => element(tag, {}, cell)));
  return block("scroll",
    element("table", {}, heads && row("th", heads), rows.slice(0, mostRows).map((cells) => row("td", cells))),
    rows.length > mostRows && faint(`${rows.length - mostRows} more rows are in summary.json.`));
}

function numberText(value, digits = 5) {
  if (Number.isInteger(value) || Math.abs(value) >= 10 ** digits) return Math.round(value).toLocaleString("en-US");
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(value) < 1e-4 ? rounded.toExponential() : String(rounded);
}

function download(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", {href, download: name.replace(/[^\w.]/g, "_")}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function chartFigure({name, svg}) {
  const image = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const savePng = () => {
    const picture = new Image();
    picture.onload = () => {
      const canvas = element("canvas", {width: 3 * picture.width, height: 3 * picture.height});
      canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height);
      canvas.toBlob((blob) => download(`${name}.png`, blob));
    };
    picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  };
  const saveSvg = () => download(`${name}.svg`, new Blob([svg], {type: "image/svg+xml"}));
  return element("figure", {className: "chart"}, image, block("controls", button("PNG", savePng), button("SVG", saveSvg)));
}
