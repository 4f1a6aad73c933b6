"""Maps: OpenStreetMap's exports, GeoJSON, GIS layers, and tables with a column of lines."""
