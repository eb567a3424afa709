"""What a PDF says."""

from pypdf import PdfReader


def pdf_text(path):
    """All its text, with any white space as one space."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
