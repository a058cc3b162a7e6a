"""Internal: checks at run time of what the proofs already promise."""


def check(holds: object, claim: str) -> None:
    """Withhold an answer if a ``claim`` about it fails."""
    if not holds:
        raise RuntimeError(
            f"an internal check failed, so no answer is given: {claim}. This is a fault of "
            "sage_pathcross; please report it, with the call that raised it"
        )
