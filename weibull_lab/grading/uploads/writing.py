"""upload/SET.csv and upload/SET_feedback.zip. They hold only the grades that are final."""

from collections import Counter

from ..folder import Course
from ..reports import SetReport
from ..worksheets import Worksheet
from .canvas import canvas_upload
from .moodle import moodle_upload
from .plain import plain_upload
from .upload import Upload, zipped


def write_upload(course: Course, reports: list[SetReport], worksheet: Worksheet | None) -> list[str]:
    """For one set. Returns what to tell the instructor."""
    name = reports[0].source.name
    final = [report for report in reports if report.is_final]
    upload = _upload(course, reports, final, worksheet)
    grades, feedback = f"upload/{name}.csv", f"upload/{name}_feedback.zip"
    is_new = [course.write(grades, upload.grades), course.write(feedback, zipped(upload.feedback))]
    lines = [f"Upload: {len(final)} of {len(reports)} grades are final{'' if any(is_new) else ', as in the last run'}."]
    if not final:
        return lines
    for number, step in enumerate(upload.steps, start=1):
        step = step.replace("{grades}", str(course.folder / grades)).replace(
            "{feedback}", str(course.folder / feedback)
        )
        lines.append(f"  {number}. {step}")
    left_out = {
        "Left out, as they are still open": [report.id for report in reports if report.left_to_mark],
        "Left out, as missing. To upload a 0, give it on the marking page": [r.id for r in reports if r.is_missing],
        "Enter these by hand": upload.grade_by_hand,
        f"With no file on the platform to attach to, send their page in {course.folder / 'feedback' / name}": (
            upload.send_by_hand
        ),
    }
    return lines + [f"  {why}: {', '.join(students)}" for why, students in left_out.items() if students]


def _upload(course: Course, reports: list[SetReport], final: list[SetReport], worksheet: Worksheet | None) -> Upload:
    source, platform = reports[0].source, course.platform or _usual_platform(reports)
    if platform == "canvas":
        return canvas_upload(source, final, course.people)
    if platform == "moodle":
        return moodle_upload(source, final, course.people, worksheet)
    return plain_upload(source, final, course.people)


def _usual_platform(reports: list[SetReport]) -> str | None:
    senders = [report.work.submission.sender for report in reports if report.work]
    platforms = Counter(sender.platform if sender else None for sender in senders)
    return platforms.most_common(1)[0][0] if platforms else None
