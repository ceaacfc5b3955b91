"""The child process that asks the map servers through osmnx. `process.py` starts it and reads its messages.

osmnx's public functions return neither turn restrictions nor a list of matches, so this calls its two
request functions. requirements.txt holds osmnx to one minor version for that reason.
"""

import json
import os
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit

import osmium
import osmnx
import requests
from osmium.osm import mutable
from osmnx._errors import InsufficientResponseError
from osmnx._nominatim import _nominatim_request
from osmnx._overpass import _overpass_request

from solver.model.errors import DownloadError, InputError
from solver.readers.limits import MOST_STREETS
from solver.streets.downloading.queries import SERVER_TIMEOUT_S, count_query, map_queries
from solver.streets.downloading.servers import USER_AGENT, Servers
from solver.streets.osm.extract import too_many_streets

ATTEMPTS = 3
MOST_WAIT_S = 120
MOST_MATCHES = 10
SEARCH_TIMEOUT_S = 30

T = TypeVar("T")
Element = dict[str, Any]


class _FailedAttempt(Exception):
    """An attempt failed. The message continues "The map server ..."."""

    def __init__(self, message: str, *, final: bool = False, wait_s: float = 0) -> None:
        super().__init__(message)
        self.final, self.wait_s = final, wait_s


def _tell_parent(*message: object) -> None:
    print(json.dumps(message), flush=True)


def _check_status(response: requests.Response, **_: object) -> None:
    """See each reply before osmnx does, which would retry a 429 or 504 for ever."""
    status = response.status_code
    if status in (408, 429) or status >= 500:
        asked = response.headers.get("Retry-After", "")
        wait_s = min(int(asked), MOST_WAIT_S) if asked.isdecimal() else 0
        raise _FailedAttempt(f"is busy (HTTP {status})", wait_s=wait_s)
    if status >= 400:
        raise _FailedAttempt(f"refused the request (HTTP {status})", final=True)


def _configure(servers: Servers) -> None:
    settings = osmnx.settings
    settings.overpass_url, settings.nominatim_url = servers.overpass_url, servers.nominatim_url
    settings.http_user_agent = settings.http_referer = USER_AGENT
    settings.requests_kwargs = {"hooks": {"response": _check_status}}
    settings.overpass_rate_limit = False  # its polling of /status has no end
    settings.doh_url_template = None  # else it asks Google when DNS fails
    settings.use_cache = False  # its cache never expires, and would keep an answer that we reject


def _with_retries(ask: Callable[[], T], url: str, retry_s: float, stage: str, share: float | None) -> T:
    """The result of `ask`, tried up to ATTEMPTS times. `stage` and `share` are the progress to report meanwhile."""
    attempt = 1
    while True:
        _tell_parent("progress", stage, share)
        wait_s = retry_s
        try:
            return ask()
        except _FailedAttempt as error:
            failure, wait_s = error, max(retry_s, error.wait_s)
        except requests.Timeout:
            failure = _FailedAttempt("did not answer in time")
        except requests.exceptions.SSLError:
            failure = _FailedAttempt("has a certificate that this computer does not trust", final=True)
        except requests.ConnectionError:
            # Probably no internet: do not keep the user waiting to hear it.
            failure, wait_s = _FailedAttempt("cannot be reached"), retry_s / 15
        except (requests.RequestException, InsufficientResponseError, KeyError, TypeError):
            failure = _FailedAttempt("sent an incomplete or unreadable answer")
        if failure.final or attempt == ATTEMPTS:
            raise DownloadError(
                f"The map server {urlsplit(url).hostname} {failure}. Nothing was loaded. Check the internet "
                "connection and try again in a few minutes, or use a map file."
            )
        attempt += 1
        again = f"Attempt {attempt} of {ATTEMPTS} starts in {wait_s:.0f} s"
        _tell_parent("progress", f"The map server {failure}. {again}", share)
        time.sleep(wait_s)


def _search(query: str, servers: Servers, output: Path) -> None:
    osmnx.settings.requests_timeout = SEARCH_TIMEOUT_S
    parameters: OrderedDict[str, int | str] = OrderedDict(
        q=query,
        format="json",
        polygon_geojson=1,
        polygon_threshold="0.00002",
        addressdetails=1,
        limit=MOST_MATCHES,
    )
    ask = partial(_nominatim_request, parameters)
    matches = _with_retries(ask, servers.nominatim_url, servers.retry_s / 6, "Looking up the place", None)
    output.write_text(json.dumps(matches), encoding="utf-8")


def _overpass(query: str) -> tuple[list[Element], int | None]:
    """The map objects in an answer, and the server's own count if it gave one."""
    answer = _overpass_request(OrderedDict(data=query))
    if remark := answer.get("remark"):  # it ran out of time or memory, and sent what it had
        raise _FailedAttempt(f'gave up part way ("{str(remark)[:200]}")')
    counts = [int(element["tags"]["total"]) for element in answer["elements"] if element["type"] == "count"]
    elements = [element for element in answer["elements"] if element["type"] != "count"]
    return elements, counts[-1] if counts else None


def _complete_answer(query: str) -> list[Element]:
    elements, count = _overpass(query)
    if count is None:
        nodes = {element["id"] for element in elements if element["type"] == "node"}
        whole = all(nodes.issuperset(element["nodes"]) for element in elements if element["type"] == "way")
    else:
        whole = count == len(elements)
    if not whole:
        raise _FailedAttempt("sent an incomplete answer")
    return elements


def _download(job: dict[str, Any], servers: Servers, output: Path) -> None:
    osmnx.settings.requests_timeout = SERVER_TIMEOUT_S + 60
    url, retry_s = servers.overpass_url, servers.retry_s
    count = partial(_overpass, count_query(job["roads"]))
    _, ways = _with_retries(count, url, retry_s, "Measuring the area", None)
    if ways and ways > MOST_STREETS:
        raise too_many_streets(job["name"])

    queries = map_queries(job["roads"], job["homes"], ways or 0)
    seen: dict[str, set[int]] = {"node": set(), "way": set(), "relation": set()}
    with osmium.SimpleWriter(osmium.io.File(str(output), "pbf,add_metadata=false")) as writer:
        for done, query in enumerate(queries):
            part = f", part {done + 1} of {len(queries)}" if len(queries) > 1 else ""
            ask, stage = partial(_complete_answer, query), f"Downloading the map{part}"
            for element in _with_retries(ask, url, retry_s, stage, done / len(queries)):
                if element["id"] not in seen[element["type"]]:
                    seen[element["type"]].add(element["id"])
                    _write(writer, element)


def _write(writer: osmium.SimpleWriter, element: Element) -> None:
    common = {"id": element["id"], "tags": element.get("tags")}
    if element["type"] == "node":
        writer.add_node(mutable.Node(location=(element["lon"], element["lat"]), **common))
    elif element["type"] == "way":
        writer.add_way(mutable.Way(nodes=element["nodes"], **common))
    else:
        members = [(member["type"][0], member["ref"], member["role"]) for member in element["members"]]
        writer.add_relation(mutable.Relation(members=members, **common))


def _exit_when_parent_does() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def run(job: dict[str, Any], servers: Servers, output: Path) -> None:
    """Look up `job["query"]`, or download the job's regions, into `output`."""
    _configure(servers)
    if "query" in job:
        _search(job["query"], servers, output)
    else:
        _download(job, servers, output)


def main(job_file: Path) -> None:
    threading.Thread(target=_exit_when_parent_does, daemon=True).start()
    job = json.loads(job_file.read_text(encoding="utf-8"))
    try:
        run(job, Servers(*job["servers"]), Path(job["output"]))
    except InputError as error:
        _tell_parent("refused", str(error))
    except DownloadError as error:
        _tell_parent("failed", str(error))
    else:
        _tell_parent("done")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
