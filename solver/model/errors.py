"""Errors whose message is fit to show to a user as it stands."""


class KerblineError(Exception):
    """Base of every error that Kerbline raises on purpose."""


class InputError(KerblineError, ValueError):
    """A file or a setting is wrong. The message says which, and what to do."""


class DownloadError(KerblineError):
    """A map server did not deliver a complete answer."""


class Cancelled(KerblineError):
    """The work was cancelled before it had anything to return."""


class CheckError(KerblineError):
    """A plan failed the checker and is withheld. This is a bug in Kerbline, not in the input."""
