"""The frame around every screen: navigation, header, saving and undo."""
