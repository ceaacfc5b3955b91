"""What surrounds every screen: navigation, title, saving and undo."""
