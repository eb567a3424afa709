from merge_gui.views.widgets.read_out import ReadOut

FINDING, HINT = "4 safe local minima in view.", "Click to start a descent."


def test_a_sentence_that_does_not_fit_moves_to_the_second_line(qtbot):
    read_out = ReadOut("Read-out", lines=2)
    qtbot.addWidget(read_out)
    read_out.setText(f"{FINDING} {HINT}")
    width = read_out.fontMetrics().horizontalAdvance(read_out.text())
    read_out.resize(width + 10, 40)
    assert read_out.shown_lines() == [f"{FINDING} {HINT}"]
    read_out.resize(width - 10, 40)
    assert read_out.shown_lines() == [FINDING, HINT]
