"""The dashboard's maps. Python describes a scene, and the scripts in script/ draw it in a folium frame."""
