import os

import pytest
from hypothesis import HealthCheck, settings

from yardedit import YardError
from yardedit.model.text import use_decimal_mark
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


@pytest.fixture(autouse=True)
def plain_numbers():
    """Whatever the machine's region, and whichever a test has set."""
    from PySide6.QtCore import QLocale

    QLocale.setDefault(QLocale.c())
    yield
    use_decimal_mark(".")
