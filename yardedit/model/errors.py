"""The errors that yardedit raises on purpose. Each message is one line that names the cause."""


class YardError(Exception):
    """Bad input of any kind."""


class EditError(YardError):
    """A yard, or a change to one, that cannot be."""


class RequestError(YardError):
    """A routing request that makes no sense."""


class FileError(YardError):
    """A file that cannot be read or written."""


class Cancelled(Exception):
    """Long work was stopped because its caller no longer wants the result."""
