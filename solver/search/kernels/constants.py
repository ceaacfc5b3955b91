"""Special values in the search's integer arrays: an impossible time, no limit, and no index."""

#: A travel or service time that cannot be had. Several of them add up without overflow in 64 bits.
NEVER = 1 << 29
#: A shift limit or closing time that never binds, yet rules out anything that takes NEVER.
NO_LIMIT = NEVER - 1
#: In place of the number of a task, trip, shift or the like.
NONE = -1
