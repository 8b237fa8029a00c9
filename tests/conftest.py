import os

import pytest
from hypothesis import HealthCheck, settings

from yardedit import YardError
from yardedit.pictures.qt_libraries import require_libraries

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":
    # Without a screen, Qt does not ask Windows for its fonts.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ.get("WINDIR", "C:\\Windows") + "\\Fonts")

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_configure():
    """Say what to install, before pytest-qt fails to import Qt."""
    try:
        require_libraries()
    except YardError as error:
        raise pytest.UsageError(str(error)) from None
