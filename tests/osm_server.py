"""A stand-in for Overpass and Nominatim on a loopback port, serving from an OpenStreetMap file.

    with OsmServer(ROOT / "data" / "kotka.osm.pbf", name="Kotka, Finland", country_code="fi") as server:
        for variable, value in server.environment.items():   # or pass them to a subprocess
            monkeypatch.setenv(variable, value)
        server.fail("429", "remark")        # the next two Overpass requests fail; the third succeeds
        streets = download_streets(find_places("Kotka")[0])

A search matches the places whose name holds the query's first word. There is one to begin with: `name`,
outlined by the box around the file's roads. `add_place` adds more: `outline="point"` has no outline,
`outline="building"` is a 30 m square, and a list of (lat, lon) rings is served as it is.

`fail` scripts the next Overpass requests and `fail_search` the next searches, one word each:

    "ok"                answer properly
    "429", "504", ...   that HTTP status
    "remark"            HTTP 200 with half the map and Overpass's time-out remark
    "truncated"         the connection closes half way through the answer
    "partial"           well-formed, but with half the map missing
    "html"              HTTP 200 with a web page
    "slow"              no answer until `release()` or the end of the `with` block; `stalled` is then set

A download is two Overpass requests, a count and then the map, and each is attempted three times.
`ways` overrides the count, to play a larger town. `requests` lists what was asked. Answers are cached
under KERBLINE_HOME by server address, so a new server starts afresh.
"""

import json
import re
import threading
import uuid
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

import osmium
import shapely

_STATEMENT = re.compile(r'(node|way|rel)((?:\[[^\]]*\])+)\(poly:"([^"]*)"\)')
_RELATIONS_OF_ROADS = re.compile(r"rel\(bw\.roads\)((?:\[[^\]]*\])+)")
_FILTER = re.compile(r'\["([^"]+)"(?:(!?)([=~])"([^"]*)")?\]')
_TYPES = {"n": "node", "w": "way", "r": "relation"}


class Request(NamedTuple):
    service: str  # "overpass" or "search"
    query: str
    user_agent: str


class OsmServer:
    def __init__(self, path, name="Testville, Testland", country_code=""):
        self.requests = []
        self.places = []
        self.ways = None
        self.stalled = threading.Event()
        self._released = threading.Event()
        self._scripts = {"overpass": [], "search": []}
        self._map = _Map(path)
        self.add_place(name, country_code=country_code)

    def __enter__(self):
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.owner = self
        # A port can come round again; the random path keeps one test out of another's cache.
        self.url = f"http://127.0.0.1:{self._http.server_port}/{uuid.uuid4().hex}"
        threading.Thread(target=self._http.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.release()
        self._http.shutdown()
        self._http.server_close()

    @property
    def environment(self):
        """What points Kerbline at this server, with no waiting between attempts."""
        return {
            "KERBLINE_OVERPASS_URL": f"{self.url}/api",
            "KERBLINE_NOMINATIM_URL": self.url,
            "KERBLINE_RETRY_S": "0",
        }

    def add_place(self, name, outline="town", country_code="", centre=None):
        south, west, north, east = self._map.bounds
        lat, lon = centre or ((south + north) / 2, (west + east) / 2)
        kind = outline if isinstance(outline, str) else "town"
        if outline == "building":
            south, west, north, east = lat - 0.000135, lon - 0.0002, lat + 0.000135, lon + 0.0002
        if outline in ("town", "building"):
            outline = [[(south, west), (south, east), (north, east), (north, west), (south, west)]]
        if outline == "point":
            shape = {"type": "Point", "coordinates": [lon, lat]}
        else:
            shape = {"type": "Polygon", "coordinates": [[point[::-1] for point in ring] for ring in outline]}
        self.places.append(
            {
                "display_name": name,
                "lat": str(lat),
                "lon": str(lon),
                "addresstype": "village" if kind == "point" else kind,
                "address": {"country_code": country_code},
                "geojson": shape,
            }
        )

    def fail(self, *script):
        self._scripts["overpass"] += script

    def fail_search(self, *script):
        self._scripts["search"] += script

    def release(self):
        self._released.set()

    def answer(self, request):
        """The HTTP status, the body, and the length to announce."""
        self.requests.append(request)
        script = self._scripts[request.service]
        step = script.pop(0) if script else "ok"
        if step == "slow":
            self.stalled.set()
            self._released.wait(120)
        if step.isdigit() or step == "html":
            page = b"<html><body>Something went wrong</body></html>"
            return 200 if step == "html" else int(step), page, len(page)
        content = (
            self._search(request.query)
            if request.service == "search"
            else self._overpass(request.query, step)
        )
        body = json.dumps(content).encode()
        return 200, body[: len(body) // 2] if step == "truncated" else body, len(body)

    def _search(self, query):
        word = re.split(r"[\s,]", query.casefold())[0]
        return [place for place in self.places if word in place["display_name"].casefold()]

    def _overpass(self, query, step):
        elements = self._map.select(query)
        total = len(elements)
        if "out body" not in query:
            elements, total = [], self.ways or total
        if step in ("remark", "partial"):
            elements = elements[: len(elements) // 2]
        if step == "remark":
            return {"elements": elements, "remark": 'runtime error: Query timed out in "query" at line 1.'}
        return {"elements": [*elements, {"type": "count", "id": 0, "tags": {"total": str(total)}}]}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._reply("search", "/search", parse_qs(urlsplit(self.path).query).get("q"))

    def do_POST(self):
        form = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        self._reply("overpass", "/api/interpreter", form.get("data"))

    def _reply(self, service, path, query):
        if not query or not urlsplit(self.path).path.endswith(path):
            self.send_error(404)
            return
        status, body, length = self.server.owner.answer(
            Request(service, query[0], self.headers["User-Agent"])
        )
        with suppress(ConnectionError):  # the client was cancelled
            self.send_response(status)
            self.send_header("Content-Length", str(length))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        """Keep test output clean."""


class _Map:
    """A file's objects as Overpass prints them, and as much of its query language as Kerbline uses."""

    def __init__(self, path):
        self.elements = {}
        for item in osmium.FileProcessor(str(path)):
            element = {"type": _TYPES[item.type_str()], "id": item.id}
            if item.is_node():
                element |= {"lat": item.lat, "lon": item.lon}
            elif item.is_way():
                element["nodes"] = [node.ref for node in item.nodes]
            else:
                element["members"] = [
                    {"type": _TYPES[m.type], "ref": m.ref, "role": m.role} for m in item.members
                ]
            if item.tags:
                element["tags"] = dict(iter(item.tags))
            self.elements[element["type"], item.id] = element
        self._tagged = {key: element["tags"] for key, element in self.elements.items() if "tags" in element}
        roads = [key for key, tags in self._tagged.items() if "highway" in tags]
        south, west, north, east = shapely.total_bounds([self._shape(key) for key in roads]).tolist()
        self.bounds = south - 1e-3, west - 1e-3, north + 1e-3, east + 1e-3

    def select(self, query):
        found = set()
        for kind, filters, outline in _STATEMENT.findall(query):
            numbers = [float(number) for number in outline.split()]
            polygon = shapely.Polygon(zip(numbers[::2], numbers[1::2], strict=True))
            shapely.prepare(polygon)
            found |= {key for key in self._matching(kind, filters) if polygon.intersects(self._shape(key))}
        roads = {key for key in found if key[0] == "way" and "highway" in self._tagged[key]}
        if ".found >" in query:
            found |= {part for key in found for part in self._parts(key)}
        for filters in _RELATIONS_OF_ROADS.findall(query):
            found |= {key for key in self._matching("rel", filters) if roads & set(self._parts(key))}
        # "out qt" is not in the order of ids.
        return [self.elements[key] for key in sorted(found, key=lambda key: (key[0], key[1] % 97, key[1]))]

    def _matching(self, kind, filters):
        keys = [key for key in self._tagged if key[0].startswith(kind)]
        for name, negated, operator, value in _FILTER.findall(filters):
            pattern = re.compile(f"^{re.escape(value)}$" if operator == "=" else value)
            texts = [self._tagged[key].get(name) for key in keys]
            hits = [text is not None and bool(pattern.search(text)) for text in texts]
            keys = [key for key, hit in zip(keys, hits, strict=True) if hit != bool(negated)]
        return keys

    def _parts(self, key):
        element = self.elements[key]
        parts = [("node", node) for node in element.get("nodes", ())]
        parts += [(m["type"], m["ref"]) for m in element.get("members", ()) if m["type"] != "relation"]
        parts = [part for part in parts if part in self.elements]
        return parts + [node for part in parts if part[0] == "way" for node in self._parts(part)]

    def _shape(self, key):
        nodes = [self.elements[part] for part in (key, *self._parts(key)) if part[0] == "node"]
        points = [(node["lat"], node["lon"]) for node in nodes]
        return shapely.LineString(points) if len(points) > 1 else shapely.MultiPoint(points)
