"""The sub-commands. Each is a module with `configure(parser)` and `run(arguments)`, and a line below."""

COMMANDS = {
    "info": "What a file holds, and how it was understood",
    "render": "The map as the window draws it, or its time line as an animation",
    "probe": "The pressure and wind at a point",
    "wind": "The wind over the whole chart, as CF NetCDF",
    "waves": "Wind sea and swell, at points or as CF NetCDF",
    "overlay": "Bijvoet's overlay, from lengths measured on a chart",
    "terrain": "The wind over terrain",
    "trajectory": "Paths of the air, as GeoJSON",
    "georef": "Place a chart picture by its graticule",
    "read": "The pressure in chart pictures, as CF NetCDF",
    "sheet": "Bijvoet's overlay at true scale, as a PDF for a paper chart",
    "warn": "Draft gale warnings for sea areas",
    "forecast": "The marine forecast for sea areas, in words",
    "profile": "The wind with height, from models and a sounding",
    "verify": "Scores against the file's own wind, or against reports",
    "pack": "A case and its files in one zip, for the next shift",
    "launcher": "Add Isotach to the desktop's menu",
}
