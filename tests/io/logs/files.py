"""Small logs in each format, built in memory."""

import io
import zipfile
from xml.sax.saxutils import quoteattr

from patterngen.io.logs.options import ReadOptions
from patterngen.io.logs.read import read_log


def read(source, **options):
    content = source.encode() if isinstance(source, str) else source
    return read_log(content, ReadOptions(**options))


def traces(source, **options):
    """Each variant, as its activities joined by spaces, with its count."""
    return {" ".join(v.activities): v.count for v in read(source, **options).variants}


def notices(source, **options):
    return " ".join(read(source, **options).notices)


def event(name=None, transition=None, minute=None, more=""):
    text = "" if name is None else f'<string key="concept:name" value={quoteattr(name)}/>'
    if transition is not None:
        text += f'<string key="lifecycle:transition" value="{transition}"/>'
    if minute is not None:
        text += f'<date key="time:timestamp" value="2024-01-01T10:{minute:02}:00.000+01:00"/>'
    return f"<event>{text}{more}</event>\n"


def xes(*cases, header=""):
    """A case is a list of events, or a string with one activity per letter."""
    body = "".join(
        f'<trace><string key="concept:name" value="c{number}"/>\n'
        f"{''.join(map(event, case) if isinstance(case, str) else case)}</trace>\n"
        for number, case in enumerate(cases)
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<log>{header}\n{body}</log>\n'


def mxml(*cases):
    """A case is a list of (activity, transition, minute)."""
    body = "".join(
        f'<ProcessInstance id="c{number}">'
        + "".join(
            f"<AuditTrailEntry><WorkflowModelElement>{activity}</WorkflowModelElement>"
            f"<EventType>{transition}</EventType>"
            f"<Timestamp>2024-01-01T10:{minute:02}:00</Timestamp></AuditTrailEntry>"
            for activity, transition, minute in case
        )
        + "</ProcessInstance>"
        for number, case in enumerate(cases)
    )
    return f'<WorkflowLog><Process id="p">{body}</Process></WorkflowLog>'


def table(*rows, header="case,activity,timestamp"):
    return "\n".join([header, *rows]) + "\n"


def xlsx(edit=None, **sheets):
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def ods(rows, more=""):
    """One sheet of text cells; `more` is XML for further rows."""
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in rows
    )
    sheet = f'<table:table table:name="log">{body}{more}</table:table>'
    content = f"<office:body><office:spreadsheet>{sheet}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest {names}/>",
            "content.xml": f"<office:document-content {names}>{content}</office:document-content>",
        }
    )


def parquet(**columns):
    import pyarrow as pa
    from pyarrow.parquet import write_table

    content = io.BytesIO()
    write_table(pa.table(columns), content)
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
