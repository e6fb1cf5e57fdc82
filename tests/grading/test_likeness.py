"""The marker sees whose essays or code are alike, and no student does. No notebook is run here."""

from . import desk
from .desk import grade, put, work

ESSAY = (
    "My points bend down at the left, so a threshold of 310 hours straightens them. But one thin panel moves it a "
    "long way, and thirty panels cannot show that none rusts earlier. I would promise a B1 life instead."
)
OTHER = "The plot is straight without a threshold, so I would not promise that no panel rusts. Thirty panels are few."
LOOP = "best = None\nfor guess in guesses:\n    line = fit(lives - guess)\n    best = max(best, line.r_squared)"


def test_copied_and_lightly_edited_work_is_named_to_the_marker_alone(course):
    handed_in = {
        "s1": (ESSAY, LOOP),
        "s2": (ESSAY.replace("310", "455").replace("a long way", "far"), "threshold = 455"),
        "s3": (OTHER, LOOP),
        "s4": (OTHER, "slope, offset = np.polyfit(x, y, 1)"),
        "s5": ("One panel decides the threshold, so I would promise a B1 life and test more panels.", ""),
        "s6": ("", ""),
        "s7": ("", ""),
    }
    desk.assign(course, "id\n" + "\n".join(handed_in))
    for student, (essay, code) in handed_in.items():
        put(course, f"{student}.ipynb", work(course, student, essay, solved=0, instead={"fit": code}))
    grade(course)
    rows = [[cell.text for cell in row("td")] for row in desk.Page(course).html.select("#alike tr")[1:]]
    assert rows == [
        ["Nearly the same judgement", "s1, s2"],
        ["The same judgement", "s3, s4"],
        ["The same code", "s1, s3"],
    ]
    assert "The judgement is much like that of s1." in desk.card(course, "s2")
    assert "that of" not in desk.card(course, "s5") + desk.feedback(course, "s2")
