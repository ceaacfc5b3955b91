// Draws the brief's charts and maps, and shows the option that the reader picks. Names are only ever text.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const slider = document.getElementById("slider");
const rows = [...document.querySelectorAll("#options tbody tr")];
const numbers = data.options.map((_, number) => number);
const VIEWS = { day: "Collection day", truck: "Truck", changes: "Change from the baseline" };
let view = data.groupings[0];

function paletteColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** Plotly reads tags and entities in its labels. */
function escapeForPlotly(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** Draws traces that have one value for each option. A click on the chart picks that option. */
function chart(id, traces, yaxis) {
  const labels = data.options.map((option) => escapeForPlotly(option.label));
  const ticktext = data.options.map((option) => escapeForPlotly(option.label.slice(0, 24)).replace("'s ", "'s<br>"));
  const layout = {
    font: { family: getComputedStyle(document.body).fontFamily, color: paletteColour("muted") },
    margin: { l: 10, r: 10, t: 10, b: 10 },
    showlegend: true,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    barmode: "overlay",
    xaxis: { tickvals: numbers, ticktext, range: [-0.5, numbers.length - 0.5], automargin: true, fixedrange: true,
             showgrid: false, zeroline: false },
    yaxis: { automargin: true, fixedrange: true, gridcolor: "#e4e8ec", ...yaxis },
  };
  const named = traces.map((trace) => ({ ...trace, customdata: trace.x.map((number) => labels[number]) }));
  Plotly.newPlot(id, named, layout, { displayModeBar: false, responsive: true });
  const plot = document.getElementById(id);
  plot.on("plotly_click", (event) => pick(event.points[0].x));
  return plot;
}

const bars = Object.entries(data.bars).map(([name, color]) => {
  const x = numbers.filter((number) => data.options[number].bar === name);
  return {
    type: "bar", name, x, width: 0.68, marker: { color },
    y: x.map((number) => data.options[number].cost),
    text: x.map((number) => data.options[number].trucks),
    textposition: "outside", textfont: { color: paletteColour("text"), weight: 700 },
    hovertemplate: `%{customdata}<br>${data.currency} %{y:,.0f} a year<br>Trucks: %{text}<extra></extra>`,
  };
});
const bound = {
  type: "scatter", mode: "markers", name: data.bound.label, x: numbers, y: data.options.map((option) => option.least),
  marker: { symbol: "line-ew", size: 16, line: { color: data.bound.colour, width: 3 } },
  hovertemplate: `%{customdata}<br>${data.bound.label} than ${data.currency} %{y:,.0f}<extra></extra>`,
};
// Each is thinner than the one before, so that equal chances do not hide each other.
const risks = data.risks.map((risk, number) => ({
  name: risk.label, x: numbers, y: risk.chances, cliponaxis: false,
  ...(data.joined
    ? { type: "scatter", mode: "lines+markers", line: { color: risk.colour, width: 4 - 0.8 * number },
        marker: { size: 12 - 2 * number } }
    : { type: "bar", marker: { color: risk.colour }, width: 0.72 / data.risks.length,
        offset: 0.8 * (number / data.risks.length - 0.5) }),
  hovertemplate: `%{customdata}<br>${risk.label}: %{y:.1%}<extra></extra>`,
}));
const dearest = Math.max(1, ...data.options.map((option) => option.cost));
const charts = [
  chart("cost-chart", [...bars.filter((trace) => trace.x.length), bound],
        { range: [0, 1.12 * dearest], tickformat: ",.0f" }),
  chart("risk-chart", risks, { range: [0, 1.02], tickformat: ".0%", dtick: 0.25 }),
];

// Each street comes as its first point and the steps to the next ones.
const lines = data.streets.map((steps) => {
  const points = [];
  for (let at = 0, lat = 0, lon = 0; at < steps.length; at += 2) {
    points.push([(lat += steps[at]) / data.grid, (lon += steps[at + 1]) / data.grid]);
  }
  return points;
});

/** The map in the figure `id`, and a function that shows an option on it. */
function townMap(id) {
  const figure = document.getElementById(id);
  const map = L.map(figure.querySelector(".map"), { preferCanvas: true, scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 19 });
  const featured = data.options[data.featured];
  const collected = featured.views[view].flatMap((layer) => layer.streets.flatMap((street) => lines[street]));
  map.fitBounds(L.latLngBounds(collected.concat(featured.pins.map((pin) => pin.at))), { padding: [16, 16] });
  map.attributionControl.setPrefix(false).addAttribution(data.credit);
  L.control.scale({ metric: !data.imperial, imperial: data.imperial }).addTo(map);
  L.polyline(lines, { color: paletteColour("base-map"), weight: 1, interactive: false }).addTo(map);
  const drawn = L.layerGroup().addTo(map);

  function show(option) {
    const layers = option.views[view].length ? option.views[view] : option.views[data.groupings[0]];
    const key = layers.map((layer) => element("li", layer.label));
    drawn.clearLayers();
    layers.forEach((layer, number) => {
      const line = L.polyline(layer.streets.map((street) => lines[street]), { color: layer.colour, weight: 2.2 });
      line.bindTooltip(element("span", layer.label), { sticky: true }).addTo(drawn);
      key[number].prepend(element("i", ""));
      key[number].firstChild.style.background = layer.colour;
    });
    for (const pin of option.pins) {
      const icon = L.divIcon({ className: "pin", html: element("span", pin.letter), iconSize: 24 });
      L.marker(pin.at, { icon }).bindTooltip(element("span", pin.label)).addTo(drawn);
    }
    figure.querySelector("figcaption").textContent = option.label;
    figure.querySelector(".key").replaceChildren(...key, element("li", "D: depot. L: landfill."));
  }
  return { map, show };
}

const pickedMap = townMap("picked-map");
const baselineMap = data.baseline === null ? null : townMap("baseline-map");
if (baselineMap) {
  let following = false;
  for (const [leader, follower] of [[baselineMap.map, pickedMap.map], [pickedMap.map, baselineMap.map]]) {
    leader.on("move", () => {
      if (following) return;
      following = true;
      follower.setView(leader.getCenter(), leader.getZoom(), { animate: false });
      following = false;
    });
  }
}

/** Shows an option everywhere: in the table, the slider, the charts, the text and the map. */
function pick(number) {
  const option = data.options[number];
  slider.value = number;
  slider.setAttribute("aria-valuetext", option.label);
  document.getElementById("picked").textContent = option.label;
  for (const part of document.querySelectorAll("[data-option]")) part.hidden = +part.dataset.option !== number;
  rows.forEach((row, own) => row.classList.toggle("picked", own === number));
  const band = { type: "rect", x0: number - 0.5, x1: number + 0.5, yref: "paper", y0: 0, y1: 1, layer: "below",
                 fillcolor: paletteColour("text"), opacity: 0.07, line: { width: 0 } };
  for (const plot of charts) Plotly.relayout(plot, { shapes: [band] });
  pickedMap.show(option);
  baselineMap?.show(data.options[data.baseline]);
}

for (const key of baselineMap ? [...data.groupings, "changes"] : data.groupings) {
  const label = element("label", ` ${VIEWS[key]}`);
  const button = Object.assign(document.createElement("input"), { type: "radio", name: "view", checked: key === view });
  button.addEventListener("change", () => {
    view = key;
    pick(+slider.value);
  });
  label.prepend(button);
  document.getElementById("views").append(label);
}
rows.forEach((row, number) => {
  row.classList.toggle("chosen", data.options[number].bar === "Recommended");
  row.addEventListener("click", () => pick(number));
});
slider.addEventListener("input", () => pick(+slider.value));
pick(data.featured);
