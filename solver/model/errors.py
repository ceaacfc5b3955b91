"""Kerbline's errors. Each message is fit to show to a user as it stands."""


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


def raise_for_faults(faults: list[str], what: str = "plan") -> None:
    """Raise a CheckError that lists the checker's faults, if there are any."""
    if faults:
        listed = "\n".join(faults)
        raise CheckError(
            f"The {what} failed its check and is withheld. This is a fault in Kerbline.\n{listed}"
        )
