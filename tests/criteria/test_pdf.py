import io

from reportlab.pdfgen.canvas import Canvas

from criteria.formats.pdf import pdf_rows


def test_a_figure_that_is_printed_twice_to_look_bold_is_read_once():
    file = io.BytesIO()
    canvas = Canvas(file)
    for left in (100, 100.3):
        canvas.drawString(left, 700, "110mm")
    canvas.save()
    assert pdf_rows(file.getvalue()) == [["110mm"]]
