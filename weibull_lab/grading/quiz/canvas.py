"""A QTI zip for Canvas, made by text2qti. Each pool is a question group."""

import io
import re
import zipfile
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from ...lessons.questions.catalogue import Question
from ...lessons.questions.number import NumberQuestion
from ...views.templating import Templates
from . import numbers
from .pools import Quiz

TEMPLATES = Templates(__package__)
STEP = Decimal("0.0001")  # text2qti writes four decimals, since Canvas rounds what a student types to four
SMALLEST_KEY = 0.01  # below it, four decimals hold fewer than three digits
TEX_AND_CODE = re.compile(r"[$\\`]")  # text2qti looks for these even inside HTML
NO_DATE = (1980, 1, 1, 0, 0, 0)  # the earliest that a zip can hold
STEPS = """\
In Canvas, open Settings > Import Course Content, choose "QTI .zip file", and import it.
The quiz arrives unpublished under Quizzes. Preview it, set its dates and when its answers are shown, and publish it."""


def interval(question: NumberQuestion) -> tuple[Decimal, Decimal]:
    """text2qti takes one range, so this is the least that holds every answer that the bank calls right."""
    ends = [Decimal(str(end)) for pair in numbers.accepted(question) for end in pair]
    return min(ends).quantize(STEP, ROUND_FLOOR), max(ends).quantize(STEP, ROUND_CEILING)


def fits(question: Question) -> bool:
    """Whether Canvas can tell the right answer from every known mistake, rounded or not."""
    if not isinstance(question, NumberQuestion):
        return True
    if abs(question.right) < SMALLEST_KEY:
        return False
    low, high = map(float, interval(question))
    for mistake in question.mistakes.values():
        margin = abs(mistake) * question.tolerance + float(STEP) / 2
        if low - margin <= mistake <= high + margin:
            return False
        if question.tolerance and low <= round(numbers.rounded(mistake, 2), 4) <= high:
            return False
    return True


def files(quiz: Quiz) -> dict[str, bytes]:
    from text2qti.config import Config
    from text2qti.qti import QTI
    from text2qti.quiz import GroupStart
    from text2qti.quiz import Quiz as ParsedQuiz

    # Without its load(), a Config neither reads nor writes the file in the user's home.
    parsed = ParsedQuiz(_source(quiz), config=Config(run_code_blocks=False, pandoc_mathml=False))
    parsed.points_possible = len(quiz.pools)  # text2qti would count every variant
    groups = [part.group for part in parsed.questions_and_delims if isinstance(part, GroupStart)]
    for group, label in zip(groups, quiz.labelled):
        group.title_xml = parsed.md.xml_escape(label)  # its syntax has no title for a group
    package = QTI(parsed)
    package.imsmanifest_xml = re.sub(r"(?<=<imsmd:dateTime>)[\d-]+", "1980-01-01", package.imsmanifest_xml)
    return {f"{quiz.name}_canvas.zip": _undated(package.zip_bytes())}


def _source(quiz: Quiz) -> str:
    """Every text is a block of HTML, in which Markdown changes nothing."""
    source = TEMPLATES.fill("text2qti.txt", quiz=quiz, numbers=numbers, answer=_answer)
    return TEX_AND_CODE.sub(lambda found: f"&#{ord(found[0])};", source)


def _answer(question: NumberQuestion) -> str:
    low, high = interval(question)
    is_a_count = low == high == int(low)
    return str(int(low)) if is_a_count else f"[{low}, {high}]"


def _undated(content: bytes) -> bytes:
    """So that the same seed gives the same bytes on any day."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            entry = zipfile.ZipInfo(name, NO_DATE)
            entry.create_system = 0  # it would name this machine's
            new.writestr(entry, old.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
