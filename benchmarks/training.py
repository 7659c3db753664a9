"""How long training takes on all of this machine's cores, and how its model scores."""

import argparse
from time import perf_counter, process_time

from benchmarks.reference import add_data_flag, cases, read_problem
from routing.engine import search
from routing.engine.learning import train


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--match", default="n50-01", help="train for the city and start of each such case")
    parser.add_argument("--days", type=int, default=600)
    parser.add_argument("--customers", type=int, default=50)
    args = parser.parse_args()

    cities = {case.folder: case for case in cases(args.data, args.match)}
    search.warm_up()
    print("| City | Days | Customers | Seconds | CPU seconds | Zones | Held-out R² | Mean MAE, minutes |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for city, case in cities.items():
        sites = read_problem(args.data / city / "sites.csv", case.travel_times, case.start)
        began, began_cpu = perf_counter(), process_time()
        model = train(sites, customers=args.customers, days=args.days)
        mae = sum(zone.mae for zone in model.zones) / len(model.zones)
        print(
            f"| {city} | {args.days} | {model.customers} | {perf_counter() - began:.0f} "
            f"| {process_time() - began_cpu:.0f} | {len(model.zones)} | {model.r2:.2f} | {mae:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
