"""Works the chart of the main window by mouse, in NM east and north of its centre."""

from PySide6.QtTest import QTest

from tests.merge_gui.views.user import LEFT, PLAIN


class Designer:
    def __init__(self, user):
        self.user = user
        self.panel = user.plan.chart
        self.view = self.panel.view

    @property
    def chart(self):
        return self.user.scenario.chart

    def pixel(self, where):
        """Of a place, or of a fix by its name."""
        place = self.chart.place_of(where) if isinstance(where, str) else where
        pixel = self.view.viewport.projection.pixel(place)
        assert self.view.rect().contains(pixel.toPoint()), f"{where} is out of sight"
        return pixel

    def use(self, tool, *clicks):
        self.user.press_button(self.panel, tool)
        self.click(*clicks)

    def click(self, *places, modifiers=PLAIN):
        for where in places:
            self.user.click(self.view, self.pixel(where), modifiers)

    def double_click(self, where):
        point = self.view.mapTo(self.user.window, self.pixel(where).toPoint())
        QTest.mouseDClick(self.user.window.windowHandle(), LEFT, PLAIN, point)

    def drag(self, start, end, *, let_go=True):
        self.user.drag(self.view, self.pixel(start), self.pixel(end), let_go=let_go)

    def handle(self, fix):
        """The place of the square by which the scheme at a fix is dragged."""
        handles = self.view.tool.context.picker.handles()
        return next(place for scheme, place in handles.items() if scheme.name == fix)

    def sheet(self, title):
        return self.user.tab("Chart").open(title)


def type_anything(page, rng):
    """Press one of a table's buttons, or put a likely or a senseless value in one of its cells."""
    model, actions = page.model, page.table.actions()
    if model.row_items:
        page.table.choose_row(rng.randrange(len(model.row_items)))
    if actions and (not model.row_items or rng.random() < 0.3):
        rng.choice(actions).trigger()
    elif model.row_items:
        index = model.index(page.row, rng.randrange(model.columnCount()))
        cell, names = model.cell(index), list(model.scenario.chart.fix_named)
        numbers = [
            "",
            "0",
            "-3",
            "nan",
            "1e99",
            *(str(rng.uniform(0, top)) for top in (9, 40, 300)),
        ]
        words = [
            rng.choice(names),
            " ".join(rng.choices(names, k=3)),
            "H M",
            f"N{rng.randrange(9)}",
        ]
        model.setData(index, rng.choice(cell.choices or numbers + words))
    for row in range(model.rowCount()):
        for column in range(model.columnCount()):
            model.make_cell(row, column)
