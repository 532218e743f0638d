"""The meteogram: what is gathered for it, and how it is drawn, on the screen and on paper."""
