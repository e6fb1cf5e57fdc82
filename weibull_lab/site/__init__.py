"""The HTML edition: the lessons as a site that needs neither a kernel nor a network."""

from ..views.templating import Templates

TEMPLATES = Templates(__name__)
