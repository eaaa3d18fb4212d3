"""Mock portals on this machine, each written from its service's documentation.

All serve the same synthetic accidents, at most 1,000 to a page.
"""
import csv
import datetime
import io
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from helpers import ORIGIN, UTM, crs, points_on_grid
from osgeo import osr

PAGE = 1000
LONGEST_HANG = 30
MOST_REQUESTS = 200


def accidents(count):
    to_degrees = osr.CoordinateTransformation(crs(UTM), crs(4326))
    places = points_on_grid(np.random.default_rng(5), count)
    degrees = [to_degrees.TransformPoint(x + ORIGIN[0], y + ORIGIN[1]) for x, y in places]
    return [{"ref": i + 1, "date": str(datetime.date(2020, 1, 1) + datetime.timedelta(i // 3)),
             "note": 'a "b",\nc' if i % 7 == 0 else "é", "longitude": lon, "latitude": lat}
            for i, (lon, lat, _) in enumerate(degrees)]


def as_csv(rows, names=("ref", "date", "note", "longitude", "latitude")):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(
        [names, *([row[name] for name in names] for row in rows)])
    return text.getvalue()


def fields(row):
    return {name: row[name] for name in ("ref", "date", "note")}


def as_geojson(rows, **members):
    return {"type": "FeatureCollection", "features": [
        {"type": "Feature", "id": row["ref"], "properties": fields(row),
         "geometry": {"type": "Point", "coordinates": [row["longitude"], row["latitude"]]}}
        for row in rows], **members}


def as_esri(rows, **members):
    kinds = {"ref": "OID", "date": "Date", "note": "String"}
    days = [datetime.date.fromisoformat(row["date"]) - datetime.date(1970, 1, 1) for row in rows]
    return {"objectIdFieldName": "ref", "geometryType": "esriGeometryPoint",
            "spatialReference": {"wkid": 4326},
            "fields": [{"name": name, "type": "esriFieldType" + kinds[name]} for name in kinds],
            **members,
            "features": [{"attributes": fields(row) | {"date": day.days * 86400000},
                          "geometry": {"x": row["longitude"], "y": row["latitude"]}}
                         for row, day in zip(rows, days)]}


def as_gml(rows, matched):
    members = "".join(
        f'<wfs:member><c:crash gml:id="crash.{row["ref"]}"><c:geom>'
        '<gml:Point srsName="urn:ogc:def:crs:EPSG::4326">'
        f'<gml:pos>{row["latitude"]} {row["longitude"]}</gml:pos></gml:Point></c:geom>'
        + "".join(f"<c:{name}>{value}</c:{name}>" for name, value in fields(row).items())
        + "</c:crash></wfs:member>" for row in rows)
    return ('<?xml version="1.0" encoding="UTF-8"?><wfs:FeatureCollection xmlns:c="urn:city" '
            'xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:gml="http://www.opengis.net/gml/3.2" '
            f'timeStamp="{datetime.datetime.now().isoformat()}" numberMatched="{matched}" '
            f'numberReturned="{len(rows)}">{members}</wfs:FeatureCollection>')


class Portal:
    """`faults` are what the requests for later pages meet, one each; `files` are served whole."""

    def __init__(self, count=2500):
        self.rows = accidents(count)
        self.faults, self.files, self.requests = [], {}, []
        self.uncounted = 0
        self.ignores_offset = False
        self.hanging, self.closing = threading.Event(), threading.Event()
        portal = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                portal.respond(self)

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server.server_port}"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=(0.02,)).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.server.shutdown()
        self.server.server_close()

    @property
    def total(self):
        return len(self.rows) + self.uncounted

    def page(self, query, offset, limit, default=PAGE):
        start = 0 if self.ignores_offset else int(query.get(offset, 0))
        return self.rows[start:start + min(int(query.get(limit, default)), PAGE)], start

    def arcgis(self, path, query):
        paged = "/old/" not in path
        if path.endswith("Server"):
            return {"layers": [{"id": 0, "name": "Crashes"}, {"id": 1, "name": "Signs"}]}
        if not path.endswith("/0/query"):
            return {"objectIdField": "ref", "maxRecordCount": PAGE,
                    "advancedQueryCapabilities": {"supportsPagination": paged}}
        if "where" not in query or (not paged and "resultoffset" in query):
            return {"error": {"code": 400, "message": "Invalid or missing input parameters."}}
        if query.get("returncountonly") == "true":
            return {"count": self.total}
        if query.get("returnidsonly") == "true":
            return {"objectIdFieldName": "ref", "objectIds": [row["ref"] for row in self.rows]}
        if "objectids" in query:
            return as_esri([self.rows[int(ref) - 1] for ref in query["objectids"].split(",")])
        rows, start = self.page(query, "resultoffset", "resultrecordcount")
        more = {"exceededTransferLimit": True} if start + len(rows) < len(self.rows) else {}
        return as_geojson(rows, properties=more) if query["f"] == "geojson" \
            else as_esri(rows, **more)

    def socrata(self, path, query):
        if query.get("$select") == "count(*)":
            return [{"count": str(self.total)}]
        if "$query" in query:
            words = query["$query"].split()
            query = {"$limit": words[words.index("LIMIT") + 1],
                     "$offset": words[words.index("OFFSET") + 1]}
        rows, _ = self.page(query, "$offset", "$limit")
        if path.endswith(".json"):  # Numbers are text, and what is empty is left out.
            return [{**{name: str(value) for name, value in fields(row).items()},
                     "location": {"type": "Point",
                                  "coordinates": [row["longitude"], row["latitude"]]},
                     **({"late": "yes"} if row["ref"] > 2000 else {})} for row in rows]
        if path.endswith(".geojson"):
            return as_geojson(rows)
        return as_csv(rows).rstrip("\n") if "unended" in query else as_csv(rows)

    def ckan(self, _, query):
        rows, _ = self.page(query, "offset", "limit", default=100)
        return {"success": True, "result": {
            "records": [{"_id": row["ref"], **row} for row in rows], "total": self.total}}

    def wfs(self, _, query):
        if query["request"] == "GetCapabilities":
            return ('<WFS_Capabilities version="2.0.0"><FeatureTypeList><FeatureType>'
                    "<Name>c:crash</Name></FeatureType></FeatureTypeList></WFS_Capabilities>")
        assert query["typenames"] == "c:crash"
        if query.get("resulttype") == "hits":
            return as_gml([], self.total)
        rows, _ = self.page(query, "startindex", "count")
        return as_geojson(rows) if "json" in query.get("outputformat", "") \
            else as_gml(rows, self.total)

    def ogc_api(self, path, query):
        if path.endswith("/collections"):
            return {"collections": [{"id": "crashes"}]}
        rows, start = self.page(query, "cursor", "limit", default=10)
        end = start + len(rows)
        links = [{"rel": "next", "type": "application/geo+json",
                  "href": f"{self.url}{path}?cursor={end}&limit={PAGE}"}]
        return as_geojson(rows, numberMatched=self.total, links=links[:end < len(self.rows)])

    def answer(self, path, query):
        if path in self.files:
            return self.files[path]
        for mark, service in (("Server", self.arcgis), ("/resource/", self.socrata),
                              ("datastore_search", self.ckan), ("/wfs", self.wfs),
                              ("/collections", self.ogc_api)):
            if mark in path:
                return 200, {}, service(path, query)
        return 404, {}, "no such thing"

    def respond(self, request):
        parts = urlsplit(request.path)
        query = {name.lower(): value for name, value in parse_qsl(parts.query)}
        self.requests.append((parts.path, query))
        assert len(self.requests) < MOST_REQUESTS
        status, headers, body = self.answer(parts.path, query)
        is_later = any(query.get(name, "0") != "0"
                       for name in ("resultoffset", "$offset", "offset", "startindex", "cursor"))
        fault = self.faults.pop(0) if self.faults and (is_later or self.files) else None
        if fault == "hang":
            self.hanging.set()
            self.closing.wait(LONGEST_HANG)
            return
        if fault == "error":
            body = {"error": {"code": 500, "message": f"Failed for {query.get('token')}"}}
        elif isinstance(fault, tuple):
            status, headers = fault
        if not isinstance(body, bytes):
            body = (body if isinstance(body, str) else json.dumps(body)).encode()
        request.send_response(status)
        for name, value in headers.items():
            request.send_header(name, value)
        if fault != "cut unannounced":
            request.send_header("Content-Length", str(len(body)))
        request.end_headers()
        request.wfile.write(body[:len(body) // 2] if fault in ("cut", "cut unannounced") else body)
