"""From the bytes of a text file or a workbook to headings and rows of text."""
