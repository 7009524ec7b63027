/** @import { Image, Timing } from "./api.js" */
import { element } from "../dom.js";

/** @typedef {[x: number, y: number]} Point */

/** @type {Point[]} */
const SRGB = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06]];
/** @type {Point[]} The edge of what the eye sees, in CIE 1931, from 380 to 700 nm. */
const LOCUS = [
  [0.174, 0.005], [0.144, 0.03], [0.124, 0.058], [0.091, 0.133], [0.045, 0.295], [0.023, 0.413], [0.008, 0.538],
  [0.004, 0.655], [0.014, 0.75], [0.039, 0.812], [0.074, 0.834], [0.114, 0.826], [0.155, 0.806], [0.23, 0.754],
  [0.302, 0.692], [0.444, 0.555], [0.575, 0.424], [0.735, 0.265],
];

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @type {(viewBox: string, shapes: SVGElement[], ...lines: string[]) => HTMLElement} */
const figure = (viewBox, shapes, ...lines) => element("figure", {},
  shape("svg", { viewBox, "aria-hidden": "true" }, ...shapes), element("figcaption", {}, lines.join("\n")));

/**
 * One frame to scale, in the order that it is sent: picture, front porch, sync, back porch.
 * @param {Timing} t
 */
function frame(t) {
  const scale = Math.min(160 / t.h_total, 100 / t.v_total);
  const [width, height] = [t.h_total * scale, t.v_total * scale];
  /** @type {(name: string, x: number, y: number, w: number, h: number) => SVGElement} */
  const area = (name, x, y, w, h) =>
    shape("rect", { class: name, x: x * scale, y: y * scale, width: Math.max(0.7, w * scale), height: Math.max(0.7, h * scale) });
  const middle = { x: t.width * scale / 2, y: t.height * scale / 2 };
  return figure(`0 0 ${width} ${height}`, [
    area("blanking", 0, 0, t.h_total, t.v_total),
    area("active", 0, 0, t.width, t.height),
    area("sync", t.width + t.h_front, 0, t.h_sync, t.v_total),
    area("sync", 0, t.height + t.v_front, t.h_total, t.v_sync),
    shape("text", { ...middle, class: "large" }, `${t.width} × ${t.height}`),
    shape("text", { ...middle, dy: 16 }, `${t.refresh_hz.toFixed(2)} Hz, ${t.pixel_clock_khz / 1000} MHz`),
  ], "Blanking: front, sync, back", `H ${t.h_front}, ${t.h_sync}, ${t.h_back} · V ${t.v_front}, ${t.v_sync}, ${t.v_back}`);
}

/** @param {Point[]} triangle */
const areaOf = ([[ax, ay], [bx, by], [cx, cy]]) => Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2;

/** @param {Record<string, number>} colours */
function gamut(colours) {
  /** @type {(name: string) => Point} */
  const point = (name) => [colours[`${name}_x`], colours[`${name}_y`]];
  /** @type {(name: string, points: Point[]) => SVGElement} */
  const outline = (name, points) =>
    shape("polygon", { class: name, points: points.map(([x, y]) => `${100 * x},${-100 * y}`).join(" ") });
  const primaries = ["red", "green", "blue"].map(point);
  const dots = ["red", "green", "blue", "white"].map((name) =>
    shape("circle", { class: name, cx: 100 * point(name)[0], cy: -100 * point(name)[1], r: 2 }));
  return figure("-3 -86 80 88", [outline("locus", LOCUS), outline("own", primaries), outline("srgb", SRGB), ...dots],
    `${Math.round(100 * areaOf(primaries) / areaOf(SRGB))}% of sRGB's area`, "(dashed)");
}

/** @param {Image} image */
export function drawings({ is_edid: isEdid, detailed_timings: timings, chromaticity }) {
  const timing = timings.find((each) => each.width > 0 && each.height > 0);
  return isEdid ? [...(timing ? [frame(timing)] : []), ...(chromaticity ? [gamut(chromaticity)] : [])] : [];
}
