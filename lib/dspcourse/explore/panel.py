"""The panel that an explorer draws on."""

from dspcourse.scene.panel import Limits as Limits
from dspcourse.scene.panel import Panel

__all__ = ["Panel"]
