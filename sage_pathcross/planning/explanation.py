"""What the planner would do, in words."""

from ..statistics import named, wording
from . import reductions
from .request import Method, Request


class Explanation(str):
    """Lines of text, which a prompt shows without quotes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return str, (str(self),)


def _passed_on(method: Method, r: Request) -> Request | None:
    """Return the request to which a method hands the work, if it does."""
    if method.answer is reductions.from_the_end:
        return reductions.without_settled(r)
    if method.answer is reductions.range_of_descents:
        return reductions.with_descents(r)
    if method.answer is reductions.from_the_whole:
        return reductions.without_range(r)
    if method.answer is reductions.as_major_index:
        return r._replace(statistics=[named.major_index])
    return r._replace(statistics=()) if method.answer is reductions.end_by_end else None


def explain(r: Request) -> Explanation:
    names = wording.listed([statistic.name for statistic in r.statistics])
    subject = f"The distribution of {names}" if names else "The count"
    methods, credits = [], []
    passed_over: dict[str, list[str]] = {}
    request: Request | None = r
    while request:
        for method, against in request.verdicts():
            if not against:
                break
            passed_over.setdefault(str(against), []).append(method.name)
        methods.append(method.name)
        credits += [method.credit] * bool(method.credit)
        request = _passed_on(method, request)
    lines = [f"{subject} is found by {', and then by '.join(methods)}."]
    lines += [f"Credit: {credit}." for credit in credits]
    lines += [
        f"Not by {', nor by '.join(names)}: {against}." for against, names in passed_over.items()
    ]
    return Explanation("\n".join(lines))
