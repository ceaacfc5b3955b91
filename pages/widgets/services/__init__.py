"""What the screens for containers, barges and sweepers share."""
