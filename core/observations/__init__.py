"""Reports from stations, buoys and ships."""
