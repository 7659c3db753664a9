"""The orders that a day leaves for a later one."""

from collections import defaultdict

from routing.services.outcomes.results import DayRecord, Outcome, Result


def leftover_groups(record: DayRecord) -> list[list[Outcome]]:
    """Each order that failed or was unserved and is still wanted, with whatever is undone of its pair.

    A stop that was not reported is otherwise left alone, since it may well have been served.
    """
    listed = {row["id"] for row in record.customer_list.rows} - set(record.customer_list.left_out)
    undone = {each.place.id: each for each in record.outcomes if each.place.id in listed and each.result != Result.DONE}
    groups = defaultdict(list)
    for key, each in undone.items():
        groups[_first_collection(key, undone)].append(each)
    return [
        group for group in groups.values() if any(each.failures or each.result == Result.UNSERVED for each in group)
    ]


def _first_collection(key: str, undone: dict[str, Outcome]) -> str:
    chain = [key]
    while (source := undone[chain[-1]].place.pickup_from) in undone and source not in chain:
        chain.append(source)
    return chain[-1]
