"""Names of months and weekdays in several European languages, for reading written dates."""

import re

from merge_gui.files.tables.headers import vocabulary, words

_MONTHS = {
    "Jan": "january januar jänner janvier janv enero ene janeiro янв январь января",
    "Feb": "february februar février févr fév febrero fevereiro фев февр февраль февраля",
    "Mar": "march märz mär mrz mars marzo março мар март марта",
    "Apr": "april avril avr abril abr апр апрель апреля",
    "May": "mai mayo maio май мая",
    "Jun": "june juni juin junio junho июн июнь июня",
    "Jul": "july juli juillet juil julio julho июл июль июля",
    "Aug": "august août agosto ago авг август августа",
    "Sep": "september sept septembre septiembre setembro set сен сент сентябрь сентября",
    "Oct": "october oktober okt octobre octubre outubro out окт октябрь октября",
    "Nov": "november novembre noviembre novembro ноя нояб ноябрь ноября",
    "Dec": "december dezember dez décembre diciembre dic dezembro дек декабрь декабря",
}
_WEEKDAYS = (
    "mon monday mo montag lun lundi lunes пн понедельник",
    "tue tues tuesday di dienstag mardi martes вт вторник",
    "wed wednesday mi mittwoch mer mercredi mié miércoles ср среда",
    "thu thur thurs thursday do donnerstag jeu jeudi jue jueves чт четверг",
    "fri friday fr freitag ven vendredi vie viernes пт пятница",
    "sat saturday sa samstag sam samedi sáb sábado сб суббота",
    "sun sunday so sonntag dim dimanche dom domingo вс воскресенье",
)
MONTHS = tuple(_MONTHS)
_MONTH_OF = {word: month for month, names in _MONTHS.items() for word in vocabulary(names)}
_WEEKDAY_OF = {word: day for day, names in enumerate(_WEEKDAYS) for word in vocabulary(names)}
_FILLERS = vocabulary("de г года")


def parse_weekday(text: str) -> int | None:
    """Return the weekday that `text` names, from 0 for Monday to 6, or None for any other text."""
    return _WEEKDAY_OF.get("".join(words(text)))


def translate_date(text: str) -> str:
    """Return the written date `text` with its month in English, and without its weekday."""

    def translate(found: re.Match[str]) -> str:
        word = "".join(words(found[0]))
        if word in _WEEKDAY_OF or word in _FILLERS:
            return ""
        return _MONTH_OF.get(word, found[0])

    return re.sub(r"[^\W\d_]+\.?", translate, text).strip(" ,")
