"""From a wind field to marine warnings."""
