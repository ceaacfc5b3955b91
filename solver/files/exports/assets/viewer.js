// Shows all shifts, or one with its directions and a playback. Names are only ever text.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const $ = (id) => document.getElementById(id);
const KEYS = ["number", "trip", "kind", "go", "place", "hint", "action", "length", "seconds", "ends", "run", "load", "hazard"];
const REGISTER = -2; // the value of "Reverses" in the list of shifts
const streets = data.streets.map((steps) => unpack(steps, data.grid));
const unserved = data.unserved.map(([, steps]) => unpack(steps, data.grid));
const shifts = data.shifts.map(({ title, rows }, number) => ({
  title,
  colour: data.colours[number % data.colours.length],
  rows: rows.map((row) => ({
    ...Object.fromEntries(KEYS.map((key, at) => [key, row[at]])),
    reversed: row.at(-2) && unpack(row.at(-2), data.grid),
    line: unpack(row.at(-1), data.grid),
  })),
}));
const reverses = data.reverses.map((entry) => ({ ...entry, line: unpack(entry.line, data.grid) }));
for (const shift of shifts) {
  const worked = shift.rows.filter((row) => row.kind === "collect");
  // Where all work is done at stops, the whole route stands for the shift.
  shift.collected = (worked.some((row) => row.line.length > 1) ? worked : shift.rows).map((row) => row.line);
}

const map = L.map("map", { zoomAnimation: false, zoomSnap: 0.25, maxZoom: 20 });
const painter = new Painter(map, paint);
const truck = L.marker([0, 0], { icon: L.divIcon({ className: "truck", iconSize: 20 }), interactive: false });
let shown = null; // a shift, or null for all
let current = 0; // the row that the truck is on
let playing = null;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function timeOfDay(seconds) {
  const minutes = Math.round(seconds / 60) % 1440;
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

function paint() {
  const zoom = map.getZoom();
  painter.lines(streets, ink("base-street"), Math.max(1, 2 * (zoom - 14.5)));
  painter.lines(unserved, ink("unserved"), 3);
  // A container is a ring, which no route looks like.
  const containers = unserved.filter((line) => line.length === 1);
  painter.lines(containers, ink("unserved"), 13);
  painter.lines(containers, "#fff", 6);
  if (+$("shift").value === REGISTER) {
    const counted = reverses.filter((entry) => entry.length);
    painter.lines(counted.map((entry) => entry.line), ink("hazard"), 3.5);
    reverses.forEach(({ line, length }, number) => {
      const { x, y } = painter.onScreen(line)[0];
      // From afar only the longest are numbered, or the numbers would hide the lines.
      if (zoom >= 16 || number < 20) painter.badge(L.point(x, y - 10), number + 1, ink("hazard"), Boolean(length));
    });
    return;
  }
  if (!shown) {
    for (const shift of shifts) painter.lines(shift.collected, shift.colour, 2.5);
    shifts.forEach(({ collected, colour }, number) => {
      const middle = collected[collected.length >> 1];
      if (middle) painter.badge(painter.onScreen(middle)[0], number + 1, colour, true);
    });
    return;
  }
  painter.lines(shown.rows.map((row) => row.reversed).filter(Boolean), ink("reversing"), Math.max(5, 4 * (zoom - 14)));
  const right = data.side * Math.min(Math.max(zoom - 13, 1), 4);
  for (const [rows, done] of [[shown.rows.slice(0, current), true], [shown.rows.slice(current), false]]) {
    const of = (collects) => rows.filter((row) => (row.kind === "collect") === collects).map((row) => row.line);
    painter.lines(of(false), done ? ink("done") : ink("driving"), 1.5, { right, dashes: [4, 5] });
    painter.lines(of(true), done ? ink("done") : ink("collecting"), 3, { right });
  }
  // What comes next gets the room first.
  for (const { line, kind, number } of shown.rows.slice(current)) {
    const collects = kind === "collect";
    if (collects || line.length > 1) painter.arrow(line, right, collects ? ink("collecting") : ink("driving"), number, collects);
  }
}

function fit(lines, maxZoom = 18) {
  const points = lines.flat().map((point) => map.unproject(point, 0));
  map.fitBounds(L.latLngBounds(points.length ? points : [data.pins[0].at]), { padding: [30, 30], maxZoom, animate: false });
}

function listed(cells, className, act) {
  const item = Object.assign(element("li", ...cells.map((cell) => element("span", ...[cell].flat()))), { className });
  item.addEventListener("click", act);
  return item;
}

function withHazard(item, hazard) {
  if (hazard) item.append(element("p", element("b", "Hazard "), element("bdi", hazard)));
  return item;
}

function showRegister() {
  truck.remove();
  $("list").replaceChildren(...reverses.map(({ place, length, round, why, hazard, line }, number) => {
    const cells = [number + 1, element("bdi", place), length, [element("bdi", round), `. ${why}`], ""];
    return withHazard(listed(cells, "", () => fit([line], 17.5)), hazard);
  }));
  fit(reverses.map((entry) => entry.line));
}

function show(number) {
  pause();
  shown = shifts[number] ?? null;
  $("shift").value = number;
  $("player").hidden = !shown;
  $("totals").hidden = number !== REGISTER;
  if (number === REGISTER) {
    showRegister();
  } else if (!shown) {
    truck.remove();
    $("list").replaceChildren(...shifts.map(({ title, rows, colour }, own) => {
      const last = rows.at(-1);
      const cells = [own + 1, element("bdi", title), `until ${timeOfDay(last.ends)}`, "", `${last.run.toFixed(1)} ${data.units.distance}`];
      const item = listed(cells, "", () => show(own));
      item.firstChild.style.color = colour;
      return item;
    }));
    fit([...shifts.flatMap((shift) => shift.collected), ...unserved]);
  } else {
    const { rows } = shown;
    $("list").replaceChildren(...rows.map((row) => {
      const words = [`${row.go}: `, element("bdi", row.place), " ", element("small", row.hint)];
      const cells = [row.number, words, timeOfDay(row.ends), row.action, row.length];
      const item = listed(cells, row.kind, () => {
        fit([row.line], 17.5);
        goTo(row.ends - row.seconds / 2);
      });
      item.classList.toggle("reverse", Boolean(row.reversed));
      return withHazard(item, row.hazard);
    }));
    Object.assign($("clock"), { min: rows[0].ends - rows[0].seconds, max: rows.at(-1).ends });
    fit(rows.map((row) => row.line));
    truck.addTo(map);
    goTo(+$("clock").min);
  }
  painter.repaint();
}

/** Within one row of the directions the truck is taken to move, and to fill, evenly. */
function goTo(clock) {
  const { rows } = shown;
  const found = rows.findIndex((row) => row.ends >= clock);
  const index = found < 0 ? rows.length - 1 : found;
  const [row, before] = [rows[index], rows[index - 1] ?? rows[index]];
  const share = row.seconds ? Math.min(1 - (row.ends - clock) / row.seconds, 1) : 1;
  const between = (key) => before[key] + share * (row[key] - before[key]);
  const load = Math.round(between("load")).toLocaleString("en");
  $("clock").value = clock;
  $("status").value = `${timeOfDay(clock)}, trip ${row.trip}, step ${row.number}: ${between("run").toFixed(1)} ${data.units.distance}${data.units.load && `, ${load} ${data.units.load}`}`;
  truck.setLatLng(map.unproject(along(row.line, share), 0));
  if ($("follow").checked && !map.getBounds().pad(playing ? -0.15 : 0).contains(truck.getLatLng())) map.panTo(truck.getLatLng(), { animate: false });
  const item = $("list").children[index];
  if (!item.classList.contains("now")) {
    $("list").querySelector(".now")?.classList.remove("now");
    item.classList.add("now");
    $("list").scrollTop = item.offsetTop - $("list").clientHeight / 3;
    current = index;
    painter.repaint();
  }
}

function pause() {
  cancelAnimationFrame(playing);
  playing = null;
  $("play").textContent = "Play";
}

function play() {
  const { min, max, value } = $("clock");
  let [clock, then] = [+value < +max ? +value : +min, performance.now()];
  const step = () => {
    const now = performance.now();
    clock = Math.min(clock + ((now - then) / 1000) * $("speed").value, +max);
    then = now;
    goTo(clock);
    if (clock < +max) playing = requestAnimationFrame(step);
    else pause();
  };
  $("play").textContent = "Pause";
  step();
}

map.attributionControl.setPrefix(false).addAttribution(data.credit);
L.control.scale({ metric: data.units.metric, imperial: !data.units.metric }).addTo(map);
for (const pin of data.pins) {
  const icon = L.divIcon({ className: "pin", html: element("span", pin.letter), iconSize: 24 });
  L.marker(pin.at, { icon }).bindTooltip(element("span", pin.label)).addTo(map);
}
$("shift").append(new Option("All shifts", -1), ...shifts.map(({ title }, number) => new Option(title, number)));
if (reverses.length) $("shift").options.add(new Option("Reverses, longest first", REGISTER), 1);
$("totals").textContent = data.reversing.join(" ");
$("choice").hidden = shifts.length === 1 && !reverses.length;
$("reversing").hidden = !shifts.some(({ rows }) => rows.some((row) => row.reversed));
$("left").hidden = !unserved.length;
$("shift").addEventListener("change", () => show(+$("shift").value));
$("play").addEventListener("click", () => (playing ? pause() : play()));
$("clock").addEventListener("input", () => {
  pause();
  goTo(+$("clock").value);
});
$("list").addEventListener("click", pause);
show(shifts.length === 1 ? 0 : -1);
