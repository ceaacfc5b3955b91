// Keeps one Leaflet map in step with the scenes that Python sends, and reports clicks and drawn shapes back.
// `Scene` in ../scenes.py lists a scene's keys, and `show` in ../map_view.py adds the display settings to them.
"use strict";

const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
const MARGIN = 0.3; // of the view, painted beyond each edge so that a drag shows no blank
const MOST_LEGEND_GROUPS = 8;
const REACH = 8; // pixels within which the pointer is on a street
const EVENTS_REPEATED = 12;

/** The entry point, which Python's layer calls on every run with the scene as base64. */
function showScene(map, encoded) {
  window.townMap ??= new TownMap(map);
  window.townMap.show(JSON.parse(atob(encoded)));
}

/** `scene` is the one on show, and `drawing` is what `paint` needs of it, with its files loaded and unpacked. */
class TownMap {
  constructor(map) {
    this.map = map;
    this.files = new Map();
    this.events = [];
    this.canvas = document.createElement("canvas");
    // The overlay takes any element, and moves and scales it with the map until it is painted again.
    this.overlay = L.svgOverlay(this.canvas, map.getBounds()).addTo(map);
    this.markers = L.layerGroup().addTo(map);
    this.legend = element("legend");
    this.tooltip = L.tooltip({ direction: "top", offset: [0, -8], opacity: 1 });
    control("topright", button("Show all", () => this.fit())).addTo(map);
    this.shapeTools = new ShapeTools(map, (shape) => this.send(shape));
    control("bottomleft", this.legend).addTo(map);
    map.attributionControl.setPrefix(false);
    map.on("moveend", () => this.onMove());
    map.on("mousemove", (event) => this.onHover(event.latlng));
    map.on("mouseout movestart", () => this.tooltip.remove());
    map.on("click", (event) => this.shapeTools.takeClick(event) || this.sendClick(event.latlng, null));
    // Leaflet's styles and the frame's size both arrive after the map is made.
    new ResizeObserver(() => this.onResize()).observe(map.getContainer());
    Streamlit.events.addEventListener(Streamlit.RENDER_EVENT, () => {
      if (this.drawing && this.drawing.theme !== currentTheme()) this.show(this.scene);
    });
  }

  /** Load the scene's files and draw it, unless a later scene has arrived meanwhile. */
  async show(scene) {
    this.latestScene = scene;
    const urls = [scene.town, scene.routes, scene.flags];
    let streets, routes, flags;
    try {
      const files = [this.load(scene.town, unpackTown), this.load(scene.routes), this.load(scene.flags)];
      [streets = [], routes, flags = {}] = await Promise.all(files);
    } catch {
      this.files.clear();
      if (scene === this.latestScene) this.legend.replaceChildren(element("row", "The map could not be loaded."));
      return;
    }
    if (scene !== this.latestScene) return;
    for (const url of this.files.keys()) if (!urls.includes(url)) this.files.delete(url);

    const { groups = [], highlights = [], points = [], reverses } = scene;
    const [previous, theme, groupOfTrip] = [this.scene, currentTheme(), []];
    for (const group of groups) for (const trip of group.trips) groupOfTrip[trip] = group;
    this.scene = scene;
    this.drawing = { streets, routes, flags, groupOfTrip, theme, ...scene.themes[theme] };
    this.drawing.highlights = highlights.map(unpackHighlight);
    this.drawing.points = points.map((point) => ({ ...point, ...worldPoint(point.at) }));
    this.drawing.reverses = reverses?.map((line) => line.map(worldPoint));
    this.applySettings(previous);
    this.drawMarkers();
    const canvasContents = JSON.stringify([urls, groups, highlights, points, reverses, theme]);
    if (previous?.view.id !== scene.view.id) this.restoreView();
    else if (canvasContents !== this.canvasContents) this.repaint();
    this.canvasContents = canvasContents;
  }

  /** Each file is fetched once. With no address there is no file. */
  load(url, unpack = (data) => data) {
    if (url && !this.files.has(url)) this.files.set(url, fetch(url).then((reply) => reply.json()).then(unpack));
    return this.files.get(url);
  }

  /** The credit, the tools, the theme, the background tiles and the scale bar. */
  applySettings(previous) {
    const { tiles, metric, clickable, tools, credit = true, fill = false } = this.scene;
    this.map.attributionControl.removeAttribution(CREDIT);
    if (tiles || credit) this.map.attributionControl.addAttribution(CREDIT);
    const editable = clickable || tools.length > 0;
    this.shapeTools.offer(tools);
    this.map.doubleClickZoom[editable ? "disable" : "enable"]();
    document.body.dataset.theme = this.drawing.theme;
    document.body.classList.toggle("clickable", editable);
    document.body.classList.toggle("fill", fill);
    for (const [name, colour] of Object.entries(this.drawing.colours)) {
      document.body.style.setProperty(`--${name}`, colour);
    }
    if (previous?.tiles !== tiles) {
      this.tiles?.remove();
      this.tiles = tiles ? L.tileLayer(tiles, { maxNativeZoom: 19, maxZoom: 20 }).addTo(this.map) : null;
    }
    if (previous?.metric !== metric) {
      this.scaleBar?.remove();
      this.scaleBar = L.control.scale({ metric, imperial: !metric, position: "bottomright" }).addTo(this.map);
    }
  }

  /** All that is not on the canvas: the outline, the areas, the pins, the routes' labels and the legend. */
  drawMarkers() {
    const { outline = [], areas = [], sites = [], groups = [], legend = [], clickable, tools } = this.scene;
    const passClickToMap = (marker) => tools.length && marker.on("click", (event) => this.map.fire("click", event));
    this.markers.clearLayers();
    if (outline.length) L.polygon(outline, { className: "outline", interactive: false }).addTo(this.markers);
    for (const { rings, name, look } of areas) {
      const color = colourOf(look, this.drawing);
      const shape = L.polygon(rings, { color, weight: 2, fillOpacity: 0.1, interactive: false }).addTo(this.markers);
      if (name) groupBadge({ sign: name, name, at: shape.getCenter() }, color, false).addTo(this.markers);
    }
    for (const site of sites) {
      const pin = sitePin(site, clickable && !tools.length && Boolean(site.address)).addTo(this.markers);
      passClickToMap(pin);
      pin.on("dragend", () => this.sendClick(pin.getLatLng(), site.address));
    }
    const rows = legend.map(([look, text]) => legendRow(look, text));
    for (const group of groups) {
      const colour = this.drawing.routeColours[group.colour];
      const badge = groupBadge(group, colour).addTo(this.markers);
      passClickToMap(badge);
      const row = legendRow("solid", group.name, colour);
      for (const node of [badge.getElement(), row]) {
        node.onmouseenter = () => this.showOnly(group);
        node.onmouseleave = () => this.showOnly(null);
      }
      if (groups.length <= MOST_LEGEND_GROUPS) rows.push(row);
    }
    this.legend.replaceChildren(...rows);
  }

  /** Hide the routes of all other groups; null shows them again. */
  showOnly(group) {
    this.drawing.onlyGroup = group;
    this.repaint();
  }

  /** The view is stored by its id, so that it outlives a page switch, which makes a new frame. */
  restoreView() {
    const stored = JSON.parse(sessionStorage.getItem(`view ${this.scene.view.id}`));
    this.map.invalidateSize({ pan: false });
    if (stored) this.map.setView(stored.centre, stored.zoom, { animate: false });
    else this.fit();
    this.isFitted = !stored;
    this.repaint();
  }

  fit() {
    this.map.fitBounds(this.scene.view.bounds, { padding: [24, 24], maxZoom: 18, animate: false });
    sessionStorage.removeItem(`view ${this.scene.view.id}`);
    this.isFitted = true;
  }

  onResize() {
    const wasFitted = this.isFitted; // resizing moves the map, which resets this
    this.map.invalidateSize();
    if (wasFitted) this.fit();
  }

  onMove() {
    if (!this.scene) return;
    const view = { centre: this.map.getCenter(), zoom: this.map.getZoom() };
    sessionStorage.setItem(`view ${this.scene.view.id}`, JSON.stringify(view));
    this.isFitted = false;
    this.repaint();
  }

  /** Paint the canvas at the next animation frame, once however often this is called until then. */
  repaint() {
    this.pendingFrame ??= requestAnimationFrame(() => {
      this.pendingFrame = null;
      const zoom = this.map.getZoom();
      const visible = this.map.getPixelBounds();
      const margin = visible.getSize().multiplyBy(MARGIN).round();
      const [from, to] = [visible.min.subtract(margin), visible.max.add(margin)];
      const pixelRatio = window.devicePixelRatio;
      this.canvas.width = (to.x - from.x) * pixelRatio;
      this.canvas.height = (to.y - from.y) * pixelRatio;
      this.overlay.setBounds(L.latLngBounds(this.map.unproject(from), this.map.unproject(to)));
      const context = this.canvas.getContext("2d");
      const scale = 2 ** zoom;
      context.scale(pixelRatio, pixelRatio);
      paint(context, { box: [from.x, from.y, to.x, to.y].map((edge) => edge / scale), scale, zoom }, this.drawing);
      this.canvas.dataset.streets = this.drawing.streets.length; // tells a test that it has been painted
    });
  }

  onHover(at) {
    if (!this.drawing) return;
    const [pointer, reach] = [this.map.project(at, 0), REACH / 2 ** this.map.getZoom()];
    const point = this.drawing.points.find(({ x, y }) => Math.hypot(x - pointer.x, y - pointer.y) < reach);
    const index = point ? -1 : nearestStreet(this.drawing.streets, pointer, reach);
    const content = point ? element("tip", point.name) : index >= 0 && streetTooltip(index, this.drawing);
    if (content && !this.shapeTools.boxStart) this.tooltip.setLatLng(at).setContent(content).addTo(this.map);
    else this.tooltip.remove();
  }

  /** `dragged` is the address of the site whose pin was dropped there, or null for a click. */
  sendClick(at, dragged) {
    if (!this.scene?.clickable) return;
    const { lat, lng } = at.wrap();
    const reach = at.distanceTo(this.map.unproject(this.map.project(at).add([REACH, 0])));
    this.send({ lat, lon: lng, dragged, reach });
  }

  /** Tell Python directly: st_folium's own report waits 250 ms, and drops a second click on the same spot. */
  send(event) {
    const id = `${Date.now()} ${Math.random()}`;
    this.events = [...this.events.slice(-EVENTS_REPEATED), { ...event, id, token: this.latestScene?.token }];
    Streamlit.setComponentValue({ events: this.events });
  }
}

/** Streamlit colours the frame's text to suit its theme, so light text means the dark theme. */
function currentTheme() {
  const [red, green, blue] = getComputedStyle(document.body).color.match(/\d+/g).map(Number);
  return red + green + blue > 384 ? "dark" : "light";
}
