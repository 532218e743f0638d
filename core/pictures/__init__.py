"""Chart pictures: their ink, their place on the earth, and the lines drawn on them."""
