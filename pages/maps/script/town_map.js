// Keeps one Leaflet map in step with the scenes that Python sends. A scene holds:
//   town, routes, flags   addresses of data files, each fetched once
//   view                  {id, bounds}: the view is kept for as long as the id is the same
//   groups                the routes to show: {name, sign, colour, at, trips}
//   sites, outline, key   pins, the rings of an area, and the rows of the map's key
//   highlights            streets and junctions that stand out: {look, streets (a bit each), junctions}
//   points, areas         dots {at, name, look} and outlines {rings, name, look}
//   credit                false for streets that are not OpenStreetMap's
//   fill                  whether the map takes the height that the page gives its frame
//   palettes, tiles, metric, clickable, tools
// Any other key belongs to the script in addons/ that asks for it with `addToMap`.
"use strict";

const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
const MARGIN = 0.3; // of the view, painted beyond each edge so that a drag shows no blank
const MOST_KEY_ROWS = 8;
const REACH = 8; // pixels within which the pointer is on a street
const EVENTS_REPEATED = 12;
const ADDONS = new Map();

/**
 * Let a script draw a key of the scene. `make(townMap)` is called once, when a scene first has the key, and
 * returns an object with either or both of:
 *   show(value)              after each scene has loaded; the value is undefined once the key is gone
 *   paint(pen, view, value)  on the canvas, above the routes, at each repaint while the key is there
 */
function addToMap(key, make) {
  ADDONS.set(key, make);
}

function showScene(map, encoded) {
  window.townMap ??= new TownMap(map);
  window.townMap.show(JSON.parse(atob(encoded)));
}

class TownMap {
  constructor(map) {
    this.map = map;
    this.files = new Map();
    this.addons = new Map();
    this.events = [];
    this.canvas = document.createElement("canvas");
    // The overlay takes any element, and moves and scales it with the map until it is painted again.
    this.overlay = L.svgOverlay(this.canvas, map.getBounds()).addTo(map);
    this.marks = L.layerGroup().addTo(map);
    this.key = element("key");
    this.tip = L.tooltip({ direction: "top", offset: [0, -8], opacity: 1 });
    control("topright", button("Show all", () => this.fit())).addTo(map);
    this.pencil = new Pencil(map, (shape) => this.send(shape));
    control("bottomleft", this.key).addTo(map);
    map.attributionControl.setPrefix(false);
    map.on("moveend", () => this.moved());
    map.on("mousemove", (event) => this.hover(event.latlng));
    map.on("mouseout movestart", () => this.tip.remove());
    map.on("click", (event) => this.pencil.uses(event) || this.report(event.latlng, null));
    // Leaflet's styles and the frame's size both arrive after the map is made.
    new ResizeObserver(() => this.resized()).observe(map.getContainer());
    Streamlit.events.addEventListener(Streamlit.RENDER_EVENT, () => {
      if (this.drawing && this.drawing.theme !== theme()) this.show(this.scene);
    });
  }

  async show(scene) {
    this.latest = scene;
    const wanted = [[scene.town, readTown], [scene.routes], [scene.flags]];
    let streets, routes, flags;
    try {
      [streets, routes, flags] = await Promise.all(wanted.map(([url, read]) => url && this.load(url, read)));
    } catch {
      this.files.clear();
      if (scene === this.latest) this.key.replaceChildren(element("row", "The map could not be loaded."));
      return;
    }
    if (scene !== this.latest) return;
    for (const url of this.files.keys()) if (!wanted.some(([used]) => used === url)) this.files.delete(url);

    const before = this.scene;
    const groupOfTrip = [];
    for (const group of scene.groups ?? []) for (const trip of group.trips) groupOfTrip[trip] = group;
    const look = { theme: theme(), palette: scene.palettes[theme()] };
    const { highlights = [], points = [] } = scene;
    const added = [...ADDONS.keys()].map((key) => scene[key]);
    const painted = JSON.stringify([wanted, scene.groups, highlights, points, added, look]);
    this.scene = scene;
    this.drawing = { streets: streets ?? [], routes, flags: flags ?? {}, groupOfTrip, ...look };
    this.drawing.highlights = highlights.map(readHighlight);
    this.drawing.points = points.map((point) => ({ ...point, ...flat(point.at) }));
    this.dress(before);
    this.mark();
    if (before?.view.id !== scene.view.id) this.restoreView();
    else if (painted !== this.painted) this.repaint();
    this.painted = painted;
    for (const [key, make] of ADDONS) {
      if (key in scene && !this.addons.has(key)) this.addons.set(key, make(this));
      this.addons.get(key)?.show?.(scene[key]);
    }
  }

  load(url, read = (data) => data) {
    if (!this.files.has(url)) this.files.set(url, fetch(url).then((reply) => reply.json()).then(read));
    return this.files.get(url);
  }

  /** The theme, the background tiles and the scale bar. */
  dress(before) {
    const { tiles, metric, clickable, tools } = this.scene;
    this.map.attributionControl.removeAttribution(CREDIT);
    if (tiles || this.scene.credit !== false) this.map.attributionControl.addAttribution(CREDIT);
    const editable = clickable || tools.length > 0;
    this.pencil.offer(tools);
    this.map.doubleClickZoom[editable ? "disable" : "enable"]();
    document.body.dataset.theme = this.drawing.theme;
    document.body.classList.toggle("clickable", editable);
    document.body.classList.toggle("fill", Boolean(this.scene.fill));
    for (const [name, colour] of Object.entries(INKS[this.drawing.theme])) {
      document.body.style.setProperty(`--${name}`, colour);
    }
    if (before?.tiles !== tiles) {
      this.tiles?.remove();
      this.tiles = tiles ? L.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 20 }).addTo(this.map) : null;
    }
    if (before?.metric !== metric) {
      this.scale?.remove();
      this.scale = L.control.scale({ metric, imperial: !metric, position: "bottomright" }).addTo(this.map);
    }
  }

  /** The outline, the pins, the routes' labels and the key. */
  mark() {
    const { outline = [], areas = [], sites = [], groups = [], key = [], clickable } = this.scene;
    const { palette } = this.drawing;
    this.marks.clearLayers();
    if (outline.length) L.polygon(outline, { className: "outline", interactive: false }).addTo(this.marks);
    for (const { rings, name, look } of areas) {
      const color = inkOf(look, this.drawing);
      const shape = L.polygon(rings, { color, weight: 2, fillOpacity: 0.1, interactive: false }).addTo(this.marks);
      if (name) groupBadge({ sign: name, name, at: shape.getCenter() }, color, false).addTo(this.marks);
    }
    for (const site of sites) {
      const pin = sitePin(site, clickable && !this.scene.tools.length && Boolean(site.address)).addTo(this.marks);
      if (this.scene.tools.length) pin.on("click", (event) => this.map.fire("click", event));
      pin.on("dragend", () => this.report(pin.getLatLng(), site.address));
    }
    const rows = key.map(([look, text]) => keyRow(look, text));
    for (const group of groups) {
      const badge = groupBadge(group, palette[group.colour]).addTo(this.marks);
      if (this.scene.tools.length) badge.on("click", (event) => this.map.fire("click", event));
      const row = keyRow("solid", group.name, palette[group.colour]);
      for (const node of [badge.getElement(), row]) {
        node.onmouseenter = () => this.focus(group);
        node.onmouseleave = () => this.focus(null);
      }
      if (groups.length <= MOST_KEY_ROWS) rows.push(row);
    }
    this.key.replaceChildren(...rows);
  }

  focus(group) {
    this.drawing.focus = group;
    this.repaint();
  }

  /** The view outlives a page switch, which makes a new frame. */
  restoreView() {
    const kept = JSON.parse(sessionStorage.getItem(`view ${this.scene.view.id}`));
    this.map.invalidateSize({ pan: false });
    if (kept) this.map.setView(kept.centre, kept.zoom, { animate: false });
    else this.fit();
    this.fitted = !kept;
    this.repaint();
  }

  fit() {
    this.map.fitBounds(this.scene.view.bounds, { padding: [24, 24], maxZoom: 18, animate: false });
    sessionStorage.removeItem(`view ${this.scene.view.id}`);
    this.fitted = true;
  }

  resized() {
    const wasFitted = this.fitted;
    this.map.invalidateSize();
    if (wasFitted) this.fit();
  }

  moved() {
    if (!this.scene) return;
    const view = { centre: this.map.getCenter(), zoom: this.map.getZoom() };
    sessionStorage.setItem(`view ${this.scene.view.id}`, JSON.stringify(view));
    this.fitted = false;
    this.repaint();
  }

  repaint() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      const zoom = this.map.getZoom();
      const shown = this.map.getPixelBounds();
      const margin = shown.getSize().multiplyBy(MARGIN).round();
      const [from, to] = [shown.min.subtract(margin), shown.max.add(margin)];
      const sharpness = window.devicePixelRatio;
      this.canvas.width = (to.x - from.x) * sharpness;
      this.canvas.height = (to.y - from.y) * sharpness;
      this.overlay.setBounds(L.latLngBounds(this.map.unproject(from), this.map.unproject(to)));
      const pen = this.canvas.getContext("2d");
      const scale = 2 ** zoom;
      pen.scale(sharpness, sharpness);
      const view = { box: [from.x, from.y, to.x, to.y].map((edge) => edge / scale), scale, zoom };
      paint(pen, view, this.drawing);
      for (const [key, addon] of this.addons) if (key in this.scene) addon.paint?.(pen, view, this.scene[key]);
      this.canvas.dataset.streets = this.drawing.streets.length;
    });
  }

  hover(at) {
    if (!this.drawing) return;
    const [here, reach] = [this.map.project(at, 0), REACH / 2 ** this.map.getZoom()];
    const point = this.drawing.points.find(({ x, y }) => Math.hypot(x - here.x, y - here.y) < reach);
    const index = point ? -1 : nearestStreet(this.drawing.streets, here, reach);
    const tip = point ? element("tip", point.name) : index >= 0 && streetTip(index, this.drawing);
    if (tip && !this.pencil.from) this.tip.setLatLng(at).setContent(tip).addTo(this.map);
    else this.tip.remove();
  }

  report(at, dragged) {
    if (!this.scene?.clickable) return;
    const { lat, lng } = at.wrap();
    const reach = at.distanceTo(this.map.unproject(this.map.project(at).add([REACH, 0])));
    this.send({ lat, lon: lng, dragged, reach });
  }

  /** Sent directly: st_folium's own report waits 250 ms, and drops a second click on the same spot. */
  send(event) {
    const id = `${Date.now()} ${Math.random()}`;
    this.events = [...this.events.slice(-EVENTS_REPEATED), { ...event, id, stamp: this.latest?.stamp }];
    Streamlit.setComponentValue({ events: this.events });
  }
}

/** Streamlit colours the frame's text to suit its theme. */
function theme() {
  const [red, green, blue] = getComputedStyle(document.body).color.match(/\d+/g).map(Number);
  return red + green + blue > 384 ? "dark" : "light";
}
