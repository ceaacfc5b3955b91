"""Special values in the search's integer arrays."""

#: A travel or service time that cannot be had. Several of them add up without overflow in 64 bits.
NEVER = 1 << 29
#: A shift limit or closing time that never binds, yet rules out anything that takes NEVER.
NO_LIMIT = NEVER - 1
NONE = -1
