"""The PDF tools that the brief and the driver sheets share: fonts, pages, fast drawing and map scales."""
