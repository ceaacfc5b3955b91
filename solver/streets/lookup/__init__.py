"""Find the street, junction or kerb that a name, an address or a position means."""
