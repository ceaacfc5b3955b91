// Unpacks a town's streets into flat geometry, and finds places on them.
// A world point is in Leaflet's pixels at zoom 0, so a view only scales it. A box is [left, top, right, bottom].
"use strict";

/** Unpack a town file, whose points are steps in millionths of a degree. */
function unpackTown(file) {
  return file.streets.map(([name, homes, look, steps, oneWay]) => {
    const xy = new Float64Array(steps.length);
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    let lat = 0;
    let lon = 0;
    for (let at = 0; at < steps.length; at += 2) {
      lat += steps[at];
      lon += steps[at + 1];
      const { x, y } = worldPoint([lat / 1e6, lon / 1e6]);
      xy[at] = x;
      xy[at + 1] = y;
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    }
    return { name, homes, look, oneWay, xy, box };
  });
}

function worldPoint(at) {
  return L.CRS.EPSG3857.latLngToPoint(L.latLng(at), 0);
}

function canvasPoint(x, y, { box, scale }) {
  return [(x - box[0]) * scale, (y - box[1]) * scale];
}

/** Unpack a highlight, whose streets are one bit each. */
function unpackHighlight({ look, streets, junctions }) {
  const bytes = atob(streets);
  const indexes = [];
  for (let at = 0; at < 8 * bytes.length; at++) if (bytes.charCodeAt(at >> 3) & (128 >> (at & 7))) indexes.push(at);
  return { look, indexes, junctions: junctions.map(worldPoint) };
}

function overlaps(box, other) {
  return box[0] <= other[2] && box[2] >= other[0] && box[1] <= other[3] && box[3] >= other[1];
}

/** The index of the street nearest to a point and within `reach` of it, or -1. */
function nearestStreet(streets, { x, y }, reach) {
  const around = [x - reach, y - reach, x + reach, y + reach];
  let nearest = -1;
  streets.forEach(({ xy, box }, index) => {
    if (!overlaps(box, around)) return;
    for (let at = 2; at < xy.length; at += 2) {
      const ends = [L.point(xy[at - 2], xy[at - 1]), L.point(xy[at], xy[at + 1])];
      const gap = L.LineUtil.pointToSegmentDistance(L.point(x, y), ...ends);
      if (gap < reach) [reach, nearest] = [gap, index];
    }
  });
  return nearest;
}

/** A street's points on the canvas in driving order, moved `offset` pixels to the driver's right. */
function canvasLine(street, view, forward = true, offset = 0) {
  const points = [];
  for (let at = 0; at < street.xy.length; at += 2) points.push(canvasPoint(street.xy[at], street.xy[at + 1], view));
  if (!forward) points.reverse();
  if (!offset) return points;
  return points.map(([x, y], at) => {
    const [fromX, fromY] = points[at - 1] ?? points[at];
    const [toX, toY] = points[at + 1] ?? points[at];
    const length = Math.hypot(toX - fromX, toY - fromY) || 1;
    return [x - (offset * (toY - fromY)) / length, y + (offset * (toX - fromX)) / length];
  });
}

/** Places and headings evenly along a line, about `spacing` apart; none on one shorter than `least`. */
function placesAlong(points, spacing, least) {
  const lengths = points.slice(1).map(([x, y], at) => Math.hypot(x - points[at][0], y - points[at][1]));
  const length = lengths.reduce((sum, part) => sum + part, 0);
  if (length < least) return [];
  const gap = length / Math.max(1, Math.round(length / spacing));
  const places = [];
  let next = gap / 2;
  lengths.forEach((part, at) => {
    const [[fromX, fromY], [toX, toY]] = [points[at], points[at + 1]];
    const heading = Math.atan2(toY - fromY, toX - fromX);
    for (; next < part; next += gap) {
      places.push({ x: fromX + next * Math.cos(heading), y: fromY + next * Math.sin(heading), heading });
    }
    next -= part;
  });
  return places;
}
