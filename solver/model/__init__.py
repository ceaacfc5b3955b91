"""Plain, validated data: scenarios, streets, plans and prices. It imports no other part of the project."""
