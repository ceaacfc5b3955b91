// Builds the map's HTML: pins, labels, legend rows, buttons and tooltips. A name is only ever set as text.
"use strict";

function element(className, text = "", ...children) {
  const node = document.createElement("div");
  node.className = className;
  node.textContent = text;
  node.append(...children);
  return node;
}

function marker(at, node, options) {
  return L.marker(at, { icon: L.divIcon({ html: node, className: "", iconSize: [0, 0] }), ...options });
}

/** A depot, a landfill or a container, which may be one that is left out. */
function sitePin(site, draggable) {
  const pin = element(`pin ${site.kind}`, "", element("sign", site.sign));
  if (site.kind === "depot" || site.kind === "landfill") pin.append(element("name", site.name));
  const title = site.why ? `${site.name}: ${site.why}` : site.name;
  const zIndexOffset = site.kind === "waste" ? 1000 : 3000;
  return marker(site.at, pin, { draggable, title, zIndexOffset });
}

/** The label in the middle of a day's, a truck's or a trip's streets. */
function groupBadge(group, colour, interactive = true) {
  const badge = element("badge", group.sign);
  badge.style.borderColor = colour;
  return marker(group.at, badge, { title: group.name, interactive });
}

/** One line of the legend: a sample of `look`, then what it means. */
function legendRow(look, text, colour) {
  const sample = element(`sample ${look}`);
  if (colour) sample.style.color = colour;
  return element("row", "", sample, element("", text));
}

function button(text, onClick, pressed) {
  const node = Object.assign(document.createElement("button"), { className: "map-button", textContent: text });
  node.onclick = (event) => {
    event.stopPropagation(); // Leaflet would take a click on a button that is gone for one on the map
    onClick();
  };
  if (pressed !== undefined) node.setAttribute("aria-pressed", pressed);
  return node;
}

/** Put a node in a corner of the map, where clicks and scrolling on it do not reach the map. */
function control(position, node) {
  L.DomEvent.disableClickPropagation(node);
  L.DomEvent.disableScrollPropagation(node);
  return Object.assign(L.control({ position }), { onAdd: () => node });
}

/** What is known of one street: its name, its homes, who collects it or why nobody does. */
function streetTooltip(index, { streets, routes, flags, groupOfTrip }) {
  const { name, homes } = streets[index];
  const lines = new Set();
  if (homes) lines.add(`About ${homes} ${homes === 1 ? "home" : "homes"}`);
  for (const [street, , , trip, collects] of routes?.passes ?? []) {
    if (street === index && collects && groupOfTrip[trip]) lines.add(`Collected: ${routes.trips[trip]}`);
  }
  if (flags[index]) lines.add(flags[index]);
  const rows = [...lines].map((line) => element("", line));
  return element("tip", "", element("title", name || "Unnamed street"), ...rows);
}
