"""What a notebook shows."""

# A larger picture cannot be read in a notebook's cell, so the summary stands in for it.
MOST_STATES = 60
MOST_TRANSITIONS = 200


def is_drawn(states: int, transitions: int) -> bool:
    return 0 < states <= MOST_STATES and transitions <= MOST_TRANSITIONS


def count(number: int, noun: str) -> str:
    # Python refuses to print an integer of over 4,300 digits.
    digits = str(number) if number < 10**100 else f"about 2^{number.bit_length() - 1}"
    return f"{digits} {noun}{'' if number == 1 else 's'}"


def size(states: int, transitions: int) -> str:
    return f"{count(states, 'state')}, {count(transitions, 'transition')}"
