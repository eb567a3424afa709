"""Help ▸ Manual: the viewer, on the real pages and on a few made for the test."""

from pathlib import Path
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from merge_gui.views.capacity.generator_dialog import generate_traffic
from merge_gui.views.shell.commands import WORKSPACES
from merge_gui.views.shell.manual import pages
from merge_gui.views.shell.manual.page_view import PageView
from merge_gui.views.shell.manual.pages import ManualSection, read_sections
from merge_gui.views.shell.manual.search import search
from merge_gui.views.shell.manual.window import WORKSPACE_PAGES
from merge_gui.views.widgets.theme import DARK, LIGHT, themes
from tests.manual import PAGES
from tests.merge_gui.state.waiting import wait_until

FILLER = "A paragraph.\n\n" * 60


@pytest.fixture
def view(qtbot, tmp_path):
    """Shows the first of two pages, in a folder whose name has a space, a # and Cyrillic."""
    folder = tmp_path / "Точка #1"
    (folder / "more").mkdir(parents=True)
    picture = QImage(2000, 500, QImage.Format.Format_RGB32)
    picture.fill("red")
    picture.save(str(folder / "wide.png"))
    links = "[onward](more/second.md#the-late-part) and [away](https://example.org/page)"
    (folder / "first.md").write_text(f"# First\n\n{links} <b>as typed</b>\n")
    second = f"# Second\n\n![Wide](../wide.png)\n\n{FILLER}## The `late` part\n\n{FILLER}needle\n"
    (folder / "more" / "second.md").write_text(second)
    qtbot.addWidget(view := PageView())
    view.resize(700, 400)
    view.show()
    view.show_page(folder / "first.md")
    return view


def place_of(view, text):
    cursor = view.document().find(text)
    cursor.movePosition(QTextCursor.MoveOperation.Left)
    cursor.movePosition(QTextCursor.MoveOperation.Right)
    return view.cursorRect(cursor).center()


def click_link(view, text):
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place_of(view, text))


def is_in_view(view, text):
    return view.viewport().rect().contains(place_of(view, text))


def picture_width(view):
    picture = view.viewport().grab().toImage()
    row = picture.height() // 3
    return sum(picture.pixelColor(x, row).name() == "#ff0000" for x in range(picture.width()))


def test_a_link_leads_to_its_heading_and_back_and_forward_retrace_it(view):
    assert "<b>as typed</b>" in view.toPlainText()
    click_link(view, "onward")
    assert view.page.name == "second.md"
    assert is_in_view(view, "The late part")
    QTest.mouseClick(view.viewport(), Qt.MouseButton.BackButton)
    assert view.toPlainText().startswith("First")
    QTest.mouseClick(view.viewport(), Qt.MouseButton.ForwardButton)
    assert is_in_view(view, "The late part")


def test_an_outside_link_is_marked_and_goes_to_the_browser(view, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", browser := Mock(return_value=True))
    assert "onward and away ↗" in view.toPlainText()
    click_link(view, "away")
    browser.assert_called_once_with(QUrl("https://example.org/page"))
    assert view.page.name == "first.md"


def test_a_picture_follows_the_width_of_the_text(view):
    view.show_page(view.page.parent / "more" / "second.md")
    for width in (900, 500):
        view.resize(width, 400)
        wait_until(lambda width=width: width - 70 < picture_width(view) < width - 40)
        assert view.horizontalScrollBar().maximum() == 0


def test_a_new_theme_recolours_the_page_and_keeps_the_place_and_the_history(view):
    click_link(view, "onward")
    view.verticalScrollBar().setValue(view.verticalScrollBar().maximum())
    try:
        themes.use(DARK)
        assert DARK.window in view.toHtml()
        assert is_in_view(view, "needle")
    finally:
        themes.use(LIGHT)
    view.backward()
    assert view.page.name == "first.md"


def test_a_marked_word_is_brought_into_view(view):
    view.mark_words(["needle"])
    click_link(view, "onward")
    assert [each.cursor.selectedText() for each in view.extraSelections()] == ["needle"]
    assert not is_in_view(view, "needle")
    view.reveal_next_mark()
    assert is_in_view(view, "needle")


def test_a_search_needs_every_word_and_prefers_headings_and_then_the_phrase():
    apart = ManualSection(Path(), 2, "Other", "A distance behind a wake.")
    phrase = ManualSection(Path(), 2, "Other", "The wake distance.")
    headed = ManualSection(Path(), 2, "Wake", "Distances.")
    half = ManualSection(Path(), 2, "Wake", "Classes.")
    assert search([half, apart, phrase, headed], " Wake  DISTANCE") == [headed, phrase, apart]


def test_every_real_page_fits_a_laptop(view):
    view.resize(800, 640)
    too_wide = []
    for page in PAGES:
        view.show_page(page)
        if view.document().size().width() > view.viewport().width():
            too_wide.append(page.name)
    assert too_wide == []


def test_the_manual_opens_for_the_workspace_and_its_contents_and_search_lead_on(user):
    assert tuple(WORKSPACE_PAGES) == WORKSPACES
    assert set(WORKSPACE_PAGES.values()) <= set(PAGES)
    user.keys("Ctrl+2", "Shift+F1")
    manual = user.window.manual
    contents = manual.contents
    assert manual.view.page == WORKSPACE_PAGES["explore"]
    assert contents.currentItem().text(0) == read_sections(manual.view.page)[0].heading
    assert not manual.back.isEnabled()

    front_page = contents.visualItemRect(contents.topLevelItem(0)).topLeft() + QPoint(20, 5)
    user.click(contents.viewport(), front_page)
    assert manual.view.page == pages.FRONT_PAGE
    manual.back.trigger()
    assert contents.currentItem().section.page == WORKSPACE_PAGES["explore"]

    QTest.keyClicks(manual.search_box, "adding a criterion")
    QTest.keyClick(manual.search_box, Qt.Key.Key_Return)
    assert manual.view.page.name == "architecture.md"
    assert contents.currentItem().text(0) == "Adding a criterion"
    for line in range(contents.topLevelItemCount()):
        manual.search_box.setText("adding a criterion")
        contents.setCurrentItem(contents.topLevelItem(line))
        being_read = manual.view.source()
        manual.search_box.clear()
        assert manual.view.source() == being_read
    manual.search_box.setText("xyzzy")
    assert (manual.match_count.text(), contents.topLevelItemCount()) == ("Nothing found", 0)

    user.window.shut_down()
    assert not manual.isVisible()


def test_a_click_enlarges_a_picture(view):
    view.show_page(view.page.parent / "more" / "second.md")
    place = QPoint(100, view.viewport().height() // 3)
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place)
    dialog = QApplication.activeModalWidget()
    assert dialog.width() > picture_width(view) > 0
    assert dialog.grab().toImage().pixelColor(dialog.rect().center()).name() == "#ff0000"
    QTest.mouseClick(dialog, Qt.MouseButton.LeftButton)
    assert QApplication.activeModalWidget() is None


def test_the_manual_can_be_used_while_a_dialog_waits(user):
    user.keys("Shift+F1")
    manual = user.window.manual
    viewport = manual.contents.viewport()
    front_page = manual.contents.visualItemRect(manual.contents.topLevelItem(0)).center()

    def click_in_the_manual():
        place = viewport.mapTo(manual, front_page)
        QTest.mouseClick(manual.windowHandle(), Qt.MouseButton.LeftButton, pos=place)
        QApplication.activeModalWidget().reject()

    QTimer.singleShot(0, click_in_the_manual)
    generate_traffic(user.window, user.scenario)
    assert manual.view.page == pages.FRONT_PAGE


def test_a_missing_manual_is_reported(user, monkeypatch, tmp_path):
    monkeypatch.setattr(pages, "FRONT_PAGE", tmp_path / "gone.md")
    user.keys("Shift+F1")
    (message,) = user.boxes()
    assert "gone.md cannot be read" in message
