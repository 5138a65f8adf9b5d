// Draws meshes on a plain canvas, so that it works where WebGL does not: over remote desktops and on clusters.
// depth_buffer.cpp and map_picture.cpp draw the same way for `tawara report --pictures`.

const noValue = 0xffff, topValue = noValue - 1;
const gapColor = [200, 200, 200], cutColor = [138, 127, 124];
const footerHeight = 72, margin = 16;

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const combined = (s, a, t, b) => a.map((x, axis) => s * x + t * b[axis]);
const channelsOf = (color) => [color >> 16, (color >> 8) & 255, color & 255];

function decoded(text) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; ++k) bytes[k] = letters.charCodeAt(k);
  return new Uint16Array(bytes.buffer);
}

/** A map's values become shares of its legend's range, or NaN. */
function unpacked(body) {
  const coordinate = (word, k) => body.low[k % 3] + (word / topValue) * (body.high[k % 3] - body.low[k % 3]);
  return {
    ...body,
    points: Float64Array.from(decoded(body.points), coordinate),
    triangles: decoded(body.triangles),
    segments: decoded(body.segments),
    maps: body.maps.map((map) => Float32Array.from(decoded(map), (word) => (word === noValue ? NaN : word / topValue))),
  };
}

/** Turns points into a frame whose rows point right, down and toward the eye, and finds their bounds there. */
function projected(bodies, frame) {
  const low = [Infinity, Infinity, Infinity], high = low.map((x) => -x);
  const places = bodies.map(({points}) => {
    const turned = new Float64Array(points.length);
    frame.forEach(([x, y, z], axis) => {
      for (let k = 0; k < points.length; k += 3) {
        const place = (turned[k + axis] = x * points[k] + y * points[k + 1] + z * points[k + 2]);
        if (place < low[axis]) low[axis] = place;
        if (place > high[axis]) high[axis] = place;
      }
    });
    return turned;
  });
  const extent = combined(1, high, -1, low), least = 1e-6 * Math.hypot(...extent) + 1e-12;
  return {places, center: combined(0.5, low, 0.5, high), extent: extent.map((x) => x + least)};
}

/** What is nearest to the eye at each sample. Whatever is nearer than the cut is taken away. */
class DepthBuffer {
  constructor(width, height, cut, isWhole) {
    const size = width * height;
    Object.assign(this, {width, height, cut, isWhole});
    this.depth = new Float32Array(size).fill(-Infinity);
    this.value = new Float32Array(size).fill(NaN);
    this.light = new Float32Array(size);
    this.isLine = new Uint8Array(size);
    this.isCut = new Uint8Array(size);
  }

  valueAt(a, b, c, s, t) {
    const r = 1 - s - t, value = r * a + s * b + t * c;
    if (!this.isWhole && !Number.isNaN(value)) return value;
    return r >= s && r >= t ? a : s >= t ? b : c;
  }

  addTriangles({triangles, encloses}, places, values) {
    const {width, height, cut, depth, value, light, isLine, isCut} = this;
    for (let k = 0; k < triangles.length; k += 3) {
      const a = triangles[k], b = triangles[k + 1], c = triangles[k + 2];
      // Off the samples' centers, so that none lies on an edge and counts for both of its triangles.
      const ax = places[3 * a] - 0.500141, ay = places[3 * a + 1] - 0.500314, az = places[3 * a + 2];
      const ux = places[3 * b] - places[3 * a], uy = places[3 * b + 1] - places[3 * a + 1], uz = places[3 * b + 2] - az;
      const vx = places[3 * c] - places[3 * a], vy = places[3 * c + 1] - places[3 * a + 1], vz = places[3 * c + 2] - az;
      const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
      if (nz === 0) continue;
      const length = Math.sign(nz) * Math.sqrt(nx * nx + ny * ny + nz * nz);
      const lit = Math.min(1, 0.62 + (0.38 * nz - 0.14 * ny - 0.06 * nx) / length);
      const left = Math.max(0, Math.ceil(ax + Math.min(0, ux, vx))), right = Math.min(width - 1, ax + Math.max(0, ux, vx));
      const bottom = Math.min(height - 1, ay + Math.max(0, uy, vy));
      for (let y = Math.max(0, Math.ceil(ay + Math.min(0, uy, vy))); y <= bottom; ++y) {
        for (let x = left; x <= right; ++x) {
          const s = ((x - ax) * vy - (y - ay) * vx) / nz, t = ((y - ay) * ux - (x - ax) * uy) / nz;
          if (s < 0 || t < 0 || s + t > 1) continue;
          const z = az + s * uz + t * vz, at = y * width + x;
          if (z > cut) {
            isCut[at] ^= encloses;
          } else if (z > depth[at]) {
            depth[at] = z;
            value[at] = values.length ? this.valueAt(values[a], values[b], values[c], s, t) : NaN;
            light[at] = lit;
            isLine[at] = 0;
          }
        }
      }
    }
  }

  addSegments({segments}, places, values, radius) {
    for (let k = 0; k < segments.length; k += 2) {
      const a = segments[k], b = segments[k + 1];
      const ax = places[3 * a], ay = places[3 * a + 1], az = places[3 * a + 2];
      const ux = places[3 * b] - ax, uy = places[3 * b + 1] - ay, uz = places[3 * b + 2] - az;
      const left = Math.max(0, Math.ceil(ax + Math.min(0, ux) - radius));
      const right = Math.min(this.width - 1, ax + Math.max(0, ux) + radius);
      const bottom = Math.min(this.height - 1, ay + Math.max(0, uy) + radius);
      for (let y = Math.max(0, Math.ceil(ay + Math.min(0, uy) - radius)); y <= bottom; ++y) {
        for (let x = left; x <= right; ++x) {
          const s = Math.max(0, Math.min(1, ((x - ax) * ux + (y - ay) * uy) / (ux * ux + uy * uy + 1e-12)));
          const inside = 1 - ((x - ax - s * ux) ** 2 + (y - ay - s * uy) ** 2) / radius ** 2;
          const z = az + s * uz + (2 + Math.sqrt(inside)) * radius, at = y * this.width + x;
          const lit = Math.min(1, 0.05 + 1.3 * inside);
          const meets = this.isLine[at] && Math.abs(z - this.depth[at]) < 8 * radius;
          if (!(meets ? lit > this.light[at] : z > this.depth[at]) || az + s * uz > this.cut) continue;
          this.depth[at] = z;
          this.value[at] = values.length ? this.valueAt(values[a], values[b], values[b], s, 0) : NaN;
          this.light[at] = lit;
          this.isLine[at] = 1;
        }
      }
    }
  }

  /** `reach` is half an isoline's width, or 0 for none. */
  image(legend, stops, reach) {
    const {width, height, depth, value, light, isLine, isCut} = this;
    const ramp = Array.from({length: 1024}, (_, k) => {
      const place = (k / 1024) * (stops.length - 1), stop = Math.floor(place);
      return combined(1 + stop - place, channelsOf(stops[stop]), place - stop, channelsOf(stops[stop + 1]));
    });
    const band = (at) => Math.floor((legend.low + value[at] * (legend.high - legend.low)) / legend.isolines);
    const isCrossed = (a, b) =>
      Math.abs(depth[a] - depth[b]) < 12 * reach && !isLine[a] && !isLine[b] && Math.abs(band(a) - band(b)) > 0;
    const image = new ImageData(width, height), bytes = image.data, down = reach * width;
    for (let at = 0; at < light.length; ++at) {
      if (light[at] === 0 && !isCut[at]) continue;
      const isInner = reach > 0 && at >= down && at + down < light.length;
      const isIsoline = isInner && (isCrossed(at - reach, at + reach) || isCrossed(at - down, at + down));
      const color = isCut[at] ? cutColor : Number.isNaN(value[at]) ? gapColor : ramp[Math.round(1023 * value[at])];
      const lit = isCut[at] ? 1 : light[at] * (isIsoline ? 0.4 : 1);
      for (let channel = 0; channel < 3; ++channel) bytes[4 * at + channel] = lit * color[channel];
      bytes[4 * at + 3] = 255;
    }
    return image;
  }
}

function drawFooter(pen, width, {legend, stops, frame, hasIsolines}, perMm) {
  const line = (x0, y0, x1, y1) => pen.stroke(new Path2D(`M${x0} ${y0}L${x1} ${y1}`));
  const half = Math.min(0.25 * width, 160), left = width / 2 - half, top = 26, bottom = 38;
  const ramp = pen.createLinearGradient(left, 0, left + 2 * half, 0);
  stops.forEach((stop, k) => ramp.addColorStop(k / (stops.length - 1), `rgb(${channelsOf(stop)})`));
  pen.fillStyle = ramp;
  pen.fillRect(left, top, 2 * half, bottom - top);
  pen.fillStyle = `rgb(${gapColor})`;
  if (legend.hasGaps) pen.fillRect(left - 42, top, 16, bottom - top);
  Object.assign(pen, {fillStyle: "#222", strokeStyle: "#222", font: "13px sans-serif", textAlign: "center"});
  pen.strokeRect(left, top, 2 * half, bottom - top);
  if (legend.hasGaps) pen.fillText("none", left - 34, bottom + 18);
  pen.fillText(legend.title + (hasIsolines ? `, lines every ${numberText(legend.isolines)}` : ""), width / 2, top - 8);
  for (const [value, text] of legend.ticks) {
    const x = left + (2 * half * (value - legend.low)) / (legend.high - legend.low);
    line(x, bottom, x, bottom + 4);
    pen.fillText(text, x, bottom + 18);
  }
  [..."xyz"].forEach((name, axis) => {
    const dx = frame[0][axis], dy = frame[1][axis], length = Math.hypot(dx, dy);
    if (length < 0.2) return;
    line(38, 36, 38 + 20 * dx, 36 + 20 * dy);
    pen.fillText(name, 38 + (20 + 8 / length) * dx, 40 + (20 + 8 / length) * dy);
  });
  const decade = 10 ** Math.floor(Math.log10(30 / perMm));
  const mm = decade * [1, 2, 5, 10].find((multiple) => multiple * decade * perMm >= 29.9), middle = width - 56;
  pen.lineWidth = 2;
  line(middle - (mm * perMm) / 2, bottom, middle + (mm * perMm) / 2, bottom);
  pen.fillText(`${numberText(mm)} mm`, middle, bottom + 18);
}

/** Draws a scene `width` by `height` on the page, with `density` samples across each pixel. Returns them. */
function drawScene(canvas, width, height, density, scene) {
  const {places, center, extent} = projected(scene.bodies, scene.frame);
  const stage = height - footerHeight;
  const perMm = scene.zoom * Math.min((width - 2 * margin) / extent[0], (stage - 2 * margin) / extent[1]);
  const scale = perMm * density;
  const middle = [width / 2 + scene.shift[0] * scene.zoom, stage / 2 + scene.shift[1] * scene.zoom, 0];
  Object.assign(canvas, {width: width * density, height: height * density});
  const cut = scene.cut > 0 ? scale * (0.5 - scene.cut) * extent[2] : Infinity;
  const buffer = new DepthBuffer(canvas.width, Math.floor(stage * density), cut, scene.legend.isWhole);
  scene.bodies.forEach((body, index) => {
    const at = places[index], values = body.maps[scene.map];
    for (let k = 0; k < at.length; ++k) at[k] = density * middle[k % 3] + scale * (at[k] - center[k % 3]);
    buffer.addTriangles(body, at, values);
    buffer.addSegments(body, at, values, body.lineRadius * density * Math.sqrt(scene.zoom));
  });
  const pen = canvas.getContext("2d");
  pen.putImageData(buffer.image(scene.legend, scene.stops, scene.hasIsolines ? Math.ceil(0.3 * density) : 0), 0, 0);
  pen.globalCompositeOperation = "destination-over";
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.globalCompositeOperation = "source-over";
  pen.setTransform(density, 0, 0, density, 0, density * stage);
  if (scene.bodies.length > 0) drawFooter(pen, width, scene, perMm);
  return buffer;
}
