"""Maps: folium supplies the frame, and the browser draws streets and routes from files fetched once."""
