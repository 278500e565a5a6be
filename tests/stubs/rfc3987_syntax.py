"""jsonschema would spend seconds of each command on this optional grammar, which no notebook format uses."""

raise ImportError(__name__)
