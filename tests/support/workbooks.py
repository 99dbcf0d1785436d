"""Workbooks written as XML, for the shapes that a spreadsheet library will not write."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(rows="", *, strings="", styles="", prolog="", method=ZIP_DEFLATED):
    """An .xlsx file of one worksheet, from the XML inside each of its parts."""
    links = "".join(
        f'<Relationship Id="{part}" Type="{_TYPES}/{part}" Target="{part}.xml"/>'
        for part in ("worksheet", "sharedStrings", "styles")
    )
    parts = {
        "_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "workbook.xml": f'<workbook xmlns:r="{_TYPES}"><sheet name="Class" r:id="worksheet"/></workbook>',
        "worksheet.xml": f"{prolog}<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "sharedStrings.xml": f"<sst>{strings}</sst>",
        "styles.xml": f"<styleSheet>{styles}</styleSheet>",
    }
    file = io.BytesIO()
    with ZipFile(file, "w", method) as archive:
        for name, xml in parts.items():
            archive.writestr(f"xl/{name}", xml)
    return file.getvalue()
