"""The roadspot plugin for QGIS: a Processing provider that drives the roadspot program."""
from .provider import Plugin


def classFactory(_interface: object) -> Plugin:
    """The entry point that QGIS calls."""
    return Plugin()
