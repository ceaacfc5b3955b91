"""Calls for analysts in a notebook: GeoDataFrames, osmnx graphs, folium maps and plotly figures.

Each module imports one slow library, so this file imports none of them. docs/python.md describes the calls.
"""
