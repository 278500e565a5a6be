"""Measures of a PDF's page, and the browser that the tests use."""

import shutil
from itertools import pairwise

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PHONE = {"width": 375, "height": 700}
# The text's area, in points from the foot of the page.
BOTTOM, TOP = 46, 770


class Page:
    """`lines` has the height and the font of each text between the header and the footer."""

    def __init__(self, page):
        self.lines = []
        self.text = page.extract_text(visitor_text=self._note)

    def _note(self, text, outer, inner, font, size):
        height = inner[4] * outer[1] + inner[5] * outer[3] + outer[5]
        if text.strip() and BOTTOM <= height <= TOP:
            self.lines.append((height, font["/BaseFont"]))

    @property
    def filled_share(self):
        """All but its longest stretch with no text. A figure's own labels are text."""
        heights = [BOTTOM, *sorted(height for height, _ in self.lines), TOP]
        return 1 - max(b - a for a, b in pairwise(heights)) / (TOP - BOTTOM)

    @property
    def ends_in_a_heading(self):
        """Or in a line all in bold."""
        lowest, last_font = min(self.lines)
        is_bold = all("Bold" in font for height, font in self.lines if height < lowest + 2)
        return "DejaVuSans-Bold" in last_font or is_bold
