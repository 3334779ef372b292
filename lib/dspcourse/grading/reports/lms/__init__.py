"""What each LMS's grade import takes."""

from dspcourse.grading.reports.lms.blackboard import Blackboard
from dspcourse.grading.reports.lms.brightspace import Brightspace
from dspcourse.grading.reports.lms.canvas import Canvas
from dspcourse.grading.reports.lms.moodle import Moodle

SYSTEMS = {system.name: system for system in (Canvas(), Moodle(), Blackboard(), Brightspace())}
