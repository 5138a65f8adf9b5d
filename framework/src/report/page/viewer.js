// The maps on the mesh: one or two views that turn together, and their controls.

const degree = Math.PI / 180;

function frameOf([azimuth, elevation, roll]) {
  const turn = azimuth * degree, rise = elevation * degree;
  const toward = [Math.cos(rise) * Math.sin(turn), -Math.cos(rise) * Math.cos(turn), Math.sin(rise)];
  const level = [Math.cos(turn), Math.sin(turn), 0];
  const right = combined(Math.cos(roll * degree), level, Math.sin(roll * degree), cross(toward, level));
  return [right, cross(right, toward), toward];
}

function anglesOf([right, , toward]) {
  const isPolar = Math.abs(toward[2]) > 1 - 1e-9;
  const turn = isPolar ? Math.atan2(right[1], right[0]) : Math.atan2(toward[0], -toward[1]);
  const level = [Math.cos(turn), Math.sin(turn), 0];
  const rise = Math.atan2(toward[2], Math.hypot(toward[0], toward[1]));
  const roll = Math.atan2(dot(right, cross(toward, level)), dot(right, level));
  return [turn, rise, roll].map((angle) => Math.round(angle / degree));
}

/** The frame after the near side of the mesh has been dragged so many pixels. */
function turned(frame, dx, dy) {
  const result = [...frame];
  [dx, dy].forEach((pixels, axis) => {
    const cos = Math.cos(0.5 * degree * pixels), sin = Math.sin(0.5 * degree * pixels);
    [result[axis], result[2]] = [combined(cos, result[axis], sin, result[2]), combined(cos, result[2], -sin, result[axis])];
  });
  return result;
}

class Viewer {
  constructor(data) {
    this.data = data;
    this.bodies = data.bodies.map(unpacked);
    this.hidden = new Set();
    this.palette = Object.keys(data.palettes)[0];
    this.showsIsolines = true;
    this.zoom = this.slider({min: 0, max: 4});
    this.cut = this.slider({min: 0, max: 1});
    this.command = element("code");
    const apd = data.legends.findIndex((legend) => legend.name.startsWith("apd"));
    this.views = (apd > 0 ? [0, apd] : [0]).map((map) => this.view(map));
    this.element = block("viewer", this.controls(), block("views", this.views.map((view) => view.figure)),
      faint("Drag to turn, with Shift to move. A picture of this view for a paper: ", this.command));
    this.reset();
    window.addEventListener("resize", () => this.update());
  }

  slider(range) {
    return element("input", {type: "range", step: 0.01, ...range, oninput: () => this.update()});
  }

  checkbox(name, change) {
    const onchange = ({target}) => {
      change(target.checked);
      this.draw();
    };
    return element("label", {}, element("input", {type: "checkbox", checked: true, onchange}), name);
  }

  menu(title, names, selected, change) {
    const onchange = ({target}) => {
      change(target.selectedIndex);
      this.draw();
    };
    return element("select", {title, onchange}, names.map((name, k) => element("option", {selected: k === selected}, name)));
  }

  controls() {
    const palettes = Object.keys(this.data.palettes);
    const toggle = (body) => this.checkbox(body.domain, (isOn) => (isOn ? this.hidden.delete(body) : this.hidden.add(body)));
    return block("controls",
      element("label", {}, "Zoom", this.zoom),
      element("label", {}, "Cut open", this.cut),
      this.menu("Colors", palettes, 0, (k) => (this.palette = palettes[k])),
      this.checkbox("Isochrones", (isOn) => (this.showsIsolines = isOn)),
      this.bodies.length > 1 && this.bodies.map(toggle),
      button("Reset", () => {
        this.reset();
        this.draw();
      }));
  }

  view(map) {
    const view = {map, canvas: element("canvas", {tabIndex: 0}), readout: element("output")};
    const save = () => {
      const canvas = element("canvas");
      drawScene(canvas, ...this.sizeOf(view), 4, this.sceneOf(view));
      canvas.toBlob((blob) => download(`${this.data.legends[view.map].name}.png`, blob));
    };
    const titles = this.data.legends.map((legend) => legend.title);
    view.figure = element("figure", {},
      block("controls", this.menu("Map", titles, map, (k) => (view.map = k)), view.readout, button("PNG", save)), view.canvas);
    this.listen(view);
    return view;
  }

  listen(view) {
    const {canvas} = view;
    let last;
    canvas.onpointerdown = (event) => {
      last = event;
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onlostpointercapture = () => (last = undefined);
    canvas.onpointerleave = () => (view.readout.textContent = "");
    canvas.onpointermove = (event) => {
      if (!last) return this.read(view, event);
      this.drag(event.clientX - last.clientX, event.clientY - last.clientY, event.shiftKey);
      last = event;
    };
    canvas.onkeydown = (event) => {
      const step = {ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20]}[event.key];
      if (!step) return;
      event.preventDefault();
      this.drag(...step, event.shiftKey);
    };
  }

  drag(dx, dy, moves) {
    if (moves) this.shift = combined(1, this.shift, 2 ** -this.zoom.valueAsNumber, [dx, dy]);
    else this.frame = turned(this.frame, dx, dy);
    this.update();
  }

  read({buffer, canvas, map, readout}, {offsetX, offsetY}) {
    const density = canvas.width / canvas.clientWidth, legend = this.data.legends[map];
    const at = Math.floor(offsetY * density) * buffer.width + Math.floor(offsetX * density), share = buffer.value[at];
    const value = legend.low + share * (legend.high - legend.low);
    const text = Number.isNaN(share) ? "none" : numberText(legend.isWhole ? Math.round(value) : value, 4);
    readout.textContent = buffer.light[at] > 0 && !buffer.isCut[at] ? text + (legend.isClipped && share === 1 ? " or more" : "") : "";
  }

  reset() {
    this.frame = frameOf(this.data.view);
    this.shift = [0, 0];
    this.zoom.value = this.cut.value = 0;
    const {extent} = projected(this.bodies, this.frame);
    this.aspect = extent[1] / extent[0];
  }

  sizeOf({canvas}) {
    const width = Math.max(canvas.clientWidth, 200);
    return [width, footerHeight + Math.round(Math.min(Math.max(this.aspect * width + 2 * margin, 140), 480))];
  }

  sceneOf({map}) {
    const legend = this.data.legends[map];
    return {
      map, legend, frame: this.frame, shift: this.shift,
      bodies: this.bodies.filter((body) => !this.hidden.has(body)),
      stops: this.data.palettes[this.palette],
      hasIsolines: this.showsIsolines && legend.isolines > 0,
      zoom: 2 ** this.zoom.valueAsNumber,
      cut: this.cut.valueAsNumber,
    };
  }

  /** Draws coarsely at the next frame, and finely once the hand rests. */
  update() {
    cancelAnimationFrame(this.coarse);
    clearTimeout(this.fine);
    this.coarse = requestAnimationFrame(() => {
      this.draw(1);
      this.fine = setTimeout(() => this.draw(), 150);
    });
  }

  draw(density = 2) {
    for (const view of this.views) view.buffer = drawScene(view.canvas, ...this.sizeOf(view), density, this.sceneOf(view));
    const cut = this.cut.valueAsNumber > 0 ? ` --cut ${this.cut.value}` : "";
    this.command.textContent = `tawara report FOLDER --pictures figures --view=${anglesOf(this.frame)}${cut}`;
  }
}
